//! The room as the widget sees it: live events, and who is in it.

use std::collections::VecDeque;

use serde_json::Value;
use widget_api::{Action, Capability, Direction, object};

use super::{Host, Status};
use crate::{policy::MEMBER, sanitise};

const RECENT_IDS: usize = 512;

/// The newest few event ids of some kind.
#[derive(Debug, Default)]
pub(super) struct RecentIds(VecDeque<String>);

impl RecentIds {
    pub(super) fn contains(&self, id: &str) -> bool {
        self.0.iter().any(|known| known == id)
    }

    /// Returns whether the id is new.
    pub(super) fn insert(&mut self, id: &str) -> bool {
        let new = !self.contains(id);
        if new {
            self.0.truncate(RECENT_IDS - 1);
            self.0.push_front(id.to_owned());
        }
        new
    }
}

#[derive(Debug, Default)]
pub(super) struct Timeline {
    pub(super) members_known: bool,
    /// The sanitised membership of the user and the bot.
    pub(super) members: Vec<Value>,
    pushed: RecentIds,
    /// Messages that were sent for the widget, and so are the user's.
    pub(super) sent: RecentIds,
}

impl Host {
    pub(super) fn on_event(&mut self, raw: &Value) {
        if self.close_if_third_member(raw) {
            return;
        }
        let Some(event) = sanitise::event(&self.config, raw) else {
            return;
        };
        let (is_member, wanted) = (event["type"] == MEMBER, self.may_receive(&event));
        // Not noted as seen: a client's placeholder for an undecrypted event has the real one's id.
        if !wanted && !is_member {
            return;
        }
        let id = settled_id(&event);
        if id.is_some_and(|id| !self.timeline.pushed.insert(id)) {
            return;
        }
        if is_member {
            self.timeline.members.retain(|known| known["state_key"] != event["state_key"]);
            self.timeline.members.push(event.clone());
        }
        if !wanted {
            return;
        }
        if is_member && self.handshake.wants_state {
            self.push(Action::UpdateState, object([("state", vec![event.clone()].into())]));
        }
        if id.is_some() {
            self.push(Action::SendEvent, event);
        }
    }

    pub(super) fn on_members(&mut self, list: Option<Value>) {
        let Some(Value::Array(list)) = list else {
            return self.set_status(Status::RoomFailed);
        };
        if list.iter().any(|event| self.close_if_third_member(event)) {
            return;
        }
        for event in list.iter().filter_map(|event| sanitise::event(&self.config, event)) {
            // A change that came live meanwhile is newer than this list.
            let known =
                self.timeline.members.iter().any(|known| known["state_key"] == event["state_key"]);
            if event["type"] == MEMBER && !known {
                self.timeline.members.push(event);
            }
        }
        self.timeline.members_known = true;
        self.complete_handshake();
    }

    pub(super) fn push_members(&mut self) {
        let state: Vec<Value> =
            self.timeline.members.iter().filter(|event| self.may_receive(event)).cloned().collect();
        if self.handshake.wants_state && !state.is_empty() {
            self.push(Action::UpdateState, object([("state", state.into())]));
        }
    }

    /// Whether the grants cover a sanitised event and, if it is an edit, its new content.
    pub(super) fn may_receive(&self, event: &Value) -> bool {
        let holds = |wanted: Capability| self.grants.iter().any(|grant| grant.covers(&wanted));
        let new_msgtype = event["content"]["m.new_content"]["msgtype"].as_str();
        self.grants.iter().any(|grant| grant.allows(Direction::Receive, event))
            && new_msgtype.is_none_or(|msgtype| holds(Capability::receive_message(msgtype)))
    }

    fn close_if_third_member(&mut self, event: &Value) -> bool {
        let present = matches!(event["content"]["membership"].as_str(), Some("join" | "invite"));
        if let Some(user) = event["state_key"].as_str()
            && present
            && event["type"] == MEMBER
            && self.config.is_room_of(event)
            && user != self.config.user_id
            && user != self.config.bot_id
        {
            self.set_status(Status::ThirdMember(user.to_owned()));
        }
        self.is_closed()
    }
}

/// The id of an event that the homeserver has. matrix-js-sdk marks its local echoes with `~`.
pub(super) fn settled_id(event: &Value) -> Option<&str> {
    event["event_id"].as_str().filter(|id| !id.is_empty() && !id.starts_with('~'))
}
