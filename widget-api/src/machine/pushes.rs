//! Requests from the host. Each is answered at once: matrix-rust-sdk stops at 15 open ones.

use serde_json::Value;

use super::{Effect, Widget, items};
use crate::{Action, Capability, Event, Message, Theme, object, version};

const VERSIONS: [&str; 8] = [
    version::BASE_1,
    version::BASE_2,
    version::EVENTS,
    version::UPDATE_STATE,
    version::NOTIFY_CAPABILITIES,
    version::APPEARANCE,
    version::READ_EVENTS,
    version::LATE_CAPABILITIES,
];
const MALFORMED: &str = "Malformed request data";
const SEEN_LIMIT: usize = 256;

/// The ids of the newest live events, so that one pushed twice is passed on once.
#[derive(Debug, Default)]
pub(super) struct Seen {
    ids: Vec<String>,
    oldest: usize,
}

impl Seen {
    fn is_new(&mut self, id: &str) -> bool {
        if self.ids.iter().any(|seen| seen == id) {
            return false;
        }
        if self.ids.len() < SEEN_LIMIT {
            self.ids.push(id.to_owned());
        } else {
            self.ids[self.oldest] = id.to_owned();
            self.oldest = (self.oldest + 1) % SEEN_LIMIT;
        }
        true
    }
}

impl Widget {
    pub(super) fn on_push(&mut self, message: Message, age: u64, answered: bool) {
        let first = self.effects.len();
        let reply = match self.serve(&message, if answered { 0 } else { age }) {
            Ok(response) => message.reply(response),
            Err(reason) => message.refuse(reason),
        };
        if !answered {
            self.effects.insert(first, Effect::Post(reply));
        }
    }

    fn serve(&mut self, message: &Message, age: u64) -> Result<Value, &'static str> {
        let data = &message.data;
        match message.action {
            Action::SupportedVersions => {
                let versions = VERSIONS.iter().map(|name| Value::from(*name)).collect();
                return Ok(object([("supported_versions", Value::Array(versions))]));
            }
            Action::Capabilities => return Ok(self.on_capabilities(age)),
            Action::NotifyCapabilities => {
                data["approved"].as_array().ok_or(MALFORMED)?;
                let requested = Capability::parse_list(&data["requested"]);
                self.on_decision(requested, Capability::parse_list(&data["approved"]));
            }
            Action::SendEvent => {
                let id = data["event_id"].as_str().filter(|_| self.is_ours(data));
                if self.seen.is_new(id.ok_or("Not an event of this widget's room")?) {
                    self.emit(Event::Room(data.clone()));
                }
            }
            Action::UpdateState => {
                let mut state = items(data.clone().get_mut("state")).ok_or(MALFORMED)?;
                state.retain(|event| self.is_ours(event) && event["state_key"].is_string());
                self.emit(Event::State(state));
            }
            Action::OpenIdCredentials => {
                self.on_credentials(data).ok_or("No such request is open")?
            }
            Action::ThemeChange => {
                self.emit(Event::Theme(data["name"].as_str().and_then(Theme::from_name)))
            }
            Action::LanguageChange => {
                self.emit(Event::Language(data["lang"].as_str().ok_or(MALFORMED)?.to_owned()));
            }
            Action::Visibility => {
                self.emit(Event::Visibility(data["visible"].as_bool().ok_or(MALFORMED)?))
            }
            _ => return Err("Unknown or unsupported action"),
        }
        Ok(object([]))
    }
}
