//! Requests to the host, from the asking to their one outcome.

use serde_json::Value;

use super::{DIALOG_TIMEOUT, REPLY_TIMEOUT, Widget, items};
use crate::{Action, Answer, Capability, Error, Event, Message, OpenIdToken, Request, object};

/// A send waits on the homeserver too, which may be slow or rate-limiting.
const SEND_TIMEOUT: u64 = 30_000;
const REDACTION: &str = "m.room.redaction";

#[derive(Debug)]
pub(super) struct Pending {
    /// The caller's number.
    id: u64,
    request_id: String,
    purpose: Purpose,
    pub(super) deadline: u64,
}

#[derive(Debug)]
pub(super) enum Purpose {
    Versions,
    Send,
    Redact,
    /// One of the reads behind a history request, by its place among them.
    Read(usize),
    OpenId,
    /// Capabilities, and the event to redact once they are held.
    Grant(Vec<Capability>, Option<String>),
    Other,
}

impl Widget {
    pub(super) fn request(&mut self, id: u64, request: Request) {
        match request {
            _ if !self.handshake.is_ready() => self.finish(id, Err(Error::NotReady)),
            Request::Send { event_type, content } => {
                self.send(id, Purpose::Send, &event_type, content)
            }
            Request::Redact(target) => {
                self.acquire(id, vec![Capability::send_event(REDACTION)], Some(target))
            }
            Request::History(limit) => self.read_history(id, limit),
            Request::OpenId => self.ask(id, Purpose::OpenId, Action::GetOpenId, object([])),
            Request::Capabilities(list) => self.acquire(id, list, None),
            Request::Other { action, data } => {
                self.ask(id, Purpose::Other, Action::Other(action), data)
            }
        }
    }

    pub(super) fn ask(&mut self, id: u64, purpose: Purpose, action: Action, data: Value) {
        let request_id = self.post(action, data);
        self.wait(id, request_id, purpose);
    }

    fn wait(&mut self, id: u64, request_id: String, purpose: Purpose) {
        let timeout = match purpose {
            Purpose::Send | Purpose::Redact => SEND_TIMEOUT,
            Purpose::Grant(..) => DIALOG_TIMEOUT,
            _ => REPLY_TIMEOUT,
        };
        self.pending.push(Pending { id, request_id, purpose, deadline: self.now + timeout });
    }

    pub(super) fn finish(&mut self, id: u64, result: Result<Answer, Error>) {
        self.emit(Event::Done { id, result });
    }

    fn send(&mut self, id: u64, purpose: Purpose, event_type: &str, content: Value) {
        // Without a room, Element would post to whichever room is on screen.
        let room = self.room_id.as_str().into();
        let data = object([("type", event_type.into()), ("content", content), ("room_id", room)]);
        self.ask(id, purpose, Action::SendEvent, data);
    }

    /// Asks for whichever capabilities of `list` are not held, unless the answer is known.
    fn acquire(&mut self, id: u64, mut list: Vec<Capability>, redact: Option<String>) {
        list.retain(|capability| !self.handshake.holds(capability));
        if list.is_empty() {
            return match redact {
                Some(target) => {
                    self.send(id, Purpose::Redact, REDACTION, object([("redacts", target.into())]))
                }
                None => self.finish(id, Ok(Answer::Granted)),
            };
        }
        if list.iter().any(|capability| self.handshake.refused.contains(capability)) {
            return self.finish(id, Err(Error::Refused));
        }
        if self.handshake.host.is_some_and(|host| !host.late_capabilities) {
            return self.finish(id, Err(Error::Unsupported));
        }
        // A second request for the same thing would open a second dialog.
        let same = |pending: &&Pending| matches!(&pending.purpose, Purpose::Grant(open, _) if *open == list);
        let request_id = match self.pending.iter().find(same) {
            Some(open) => open.request_id.clone(),
            None => {
                let data = object([("capabilities", Capability::to_list(&list))]);
                self.post(Action::RequestCapabilities, data)
            }
        };
        self.wait(id, request_id, Purpose::Grant(list, redact));
    }

    /// Goes on with the capability requests that the host has now decided.
    pub(super) fn settle_late_requests(&mut self) {
        let decided = |widget: &Self, pending: &Pending| {
            let known = |capability| {
                widget.handshake.holds(capability) || widget.handshake.refused.contains(capability)
            };
            matches!(&pending.purpose, Purpose::Grant(list, _) if list.iter().all(known))
        };
        while let Some(at) = self.pending.iter().position(|pending| decided(self, pending)) {
            let pending = self.pending.remove(at);
            if let Purpose::Grant(list, redact) = pending.purpose {
                self.acquire(pending.id, list, redact);
            }
        }
    }

    pub(super) fn on_reply(&mut self, message: Message) {
        let error = message.error().map(str::to_owned);
        let mut response = message.response.unwrap_or_default();
        let errcode = response["error"]["matrix_api_error"]["response"]["errcode"]
            .as_str()
            .map(str::to_owned);
        let error = error.map(|message| Error::Host { message, errcode });
        while let Some(at) =
            self.pending.iter().position(|open| open.request_id == message.request_id)
        {
            // These two are only acknowledged here. Their outcome comes as a request from the host.
            match self.pending[at].purpose {
                Purpose::Grant(..) if error.is_none() => return,
                Purpose::OpenId if response["state"].as_str() == Some("request") => {
                    self.pending[at].deadline = self.now + DIALOG_TIMEOUT;
                    return;
                }
                _ => {}
            }
            let pending = self.pending.remove(at);
            self.settle(pending, error.clone().map_or_else(|| Ok(response.take()), Err));
        }
    }

    pub(super) fn on_credentials(&mut self, data: &Value) -> Option<()> {
        let original = data["original_request_id"].as_str()?;
        let is_it =
            |open: &Pending| matches!(open.purpose, Purpose::OpenId) && open.request_id == original;
        let pending = self.pending.remove(self.pending.iter().position(is_it)?);
        self.settle(pending, Ok(data.clone()));
        Some(())
    }

    pub(super) fn settle(&mut self, pending: Pending, response: Result<Value, Error>) {
        let result = match (pending.purpose, response) {
            (Purpose::Versions, response) => {
                return self.on_versions(&response.unwrap_or_default()["supported_versions"]);
            }
            (Purpose::Read(place), response) => {
                let events = response.and_then(|mut data| {
                    items(data.get_mut("events")).ok_or_else(Error::malformed)
                });
                return self.on_read(pending.id, place, events);
            }
            (_, Err(error)) => Err(error),
            (Purpose::Redact, Ok(_)) => Ok(Answer::Redacted),
            (Purpose::Send, Ok(response)) => response["event_id"]
                .as_str()
                .map(|id| Answer::Sent(id.to_owned()))
                .ok_or_else(Error::malformed),
            (Purpose::OpenId, Ok(response)) if response["state"].as_str() == Some("blocked") => {
                Err(Error::Refused)
            }
            (Purpose::OpenId, Ok(response)) => {
                OpenIdToken::from_json(&response).map(Answer::OpenId).ok_or_else(Error::malformed)
            }
            (Purpose::Grant(..) | Purpose::Other, Ok(response)) => Ok(Answer::Other(response)),
        };
        self.finish(pending.id, result);
    }
}
