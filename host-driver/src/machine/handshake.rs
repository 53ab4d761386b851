//! The handshake, begun anew for each page that the frame loads.
//!
//! Widgets differ in what they wait for, so both the frame's `load` and the widget's
//! `content_loaded` start it. A page gives each signal at most once, so a repeat marks a new page.

use serde_json::Value;
use widget_api::{Action, Capability, Message, object, version};

use super::{Call, Host, Purpose, Status};
use crate::policy::{self, MAX_CAPABILITIES};

/// Long enough for a module on a slow connection.
const TIMEOUT: u64 = 20_000;

pub(super) fn versions() -> Value {
    let versions = [
        version::BASE_1,
        version::BASE_2,
        version::EVENTS,
        version::UPDATE_STATE,
        version::NOTIFY_CAPABILITIES,
        version::APPEARANCE,
        version::READ_EVENTS,
        version::LATE_CAPABILITIES,
    ];
    object([("supported_versions", versions.as_slice().into())])
}

#[derive(Debug, Default)]
pub(super) struct Handshake {
    frame_loaded: bool,
    content_loaded: bool,
    /// Replies to requests up to this number are from an earlier page.
    first_request: u64,
    /// The widget's list, while it waits for the room's members to be known.
    requested: Option<Vec<Capability>>,
    /// The list that was last acted on, for a page that turns out not to be new.
    earlier: Option<Vec<Capability>>,
    pub(super) wants_state: bool,
    pub(super) deadline: Option<u64>,
}

impl Host {
    pub(super) fn start(&mut self) {
        self.handshake.earlier = None;
        self.new_page();
    }

    fn new_page(&mut self) {
        self.handshake = Handshake {
            first_request: self.counter,
            earlier: self.handshake.earlier.take(),
            deadline: Some(self.now + TIMEOUT),
            ..Handshake::default()
        };
        self.grants.clear();
        self.forget_page_calls();
        self.set_status(Status::Loading);
        let asking = self.calls.iter().any(|call| matches!(call.purpose, Purpose::Members));
        if !self.timeline.members_known && !asking {
            self.call(Call::Members, Purpose::Members);
        }
    }

    pub(super) fn on_frame_loaded(&mut self) {
        if self.handshake.frame_loaded {
            self.new_page();
        }
        self.handshake.frame_loaded = true;
        self.ask_capabilities();
    }

    pub(super) fn on_content_loaded(&mut self) {
        if self.handshake.content_loaded {
            self.new_page();
        }
        self.handshake.content_loaded = true;
        self.ask_capabilities();
    }

    fn ask_capabilities(&mut self) {
        if !self.is_ready() && self.handshake.requested.is_none() {
            self.push(Action::Capabilities, object([]));
        }
    }

    pub(super) fn on_reply(&mut self, reply: &Message) {
        let ours = self.handshake.first_request + 1..=self.counter;
        let (Some(response), Ok(id)) = (&reply.response, reply.request_id.parse()) else {
            return;
        };
        match reply.action {
            _ if !ours.contains(&id) => {}
            Action::Capabilities if !self.is_ready() => {
                // matrix-widget-api answers only once per page, and with an error after that.
                let list = match reply.error() {
                    Some(_) => self.handshake.earlier.clone(),
                    None => capabilities(response),
                };
                self.handshake.requested = self.handshake.requested.take().or(list);
                self.complete_handshake();
            }
            Action::SupportedVersions if self.is_ready() && !self.handshake.wants_state => {
                let listed = response["supported_versions"].as_array();
                self.handshake.wants_state = listed
                    .is_some_and(|list| list.iter().any(|name| name == version::UPDATE_STATE));
                self.push_members();
            }
            _ => {}
        }
    }

    /// Grants capabilities, once the widget has asked and the room is known to be a DM.
    pub(super) fn complete_handshake(&mut self) {
        if !self.timeline.members_known || self.is_closed() {
            return;
        }
        let Some(requested) = self.handshake.requested.take() else {
            return;
        };
        self.handshake.deadline = None;
        self.decide(&requested, false);
        self.handshake.earlier = Some(requested);
        self.set_status(Status::Ready);
        // The frame's URL has them as they were when it was made.
        self.push_theme();
        self.push_language();
        self.push(Action::SupportedVersions, object([]));
    }

    pub(super) fn grant_more(&mut self, request: Message) {
        let Some(requested) = capabilities(&request.data) else {
            return self.refuse(request, "\"capabilities\" must be a list");
        };
        self.reply(request, object([]));
        let held = self.grants.len();
        self.decide(&requested, true);
        if self.grants[held..]
            .iter()
            .any(|new| matches!(new, Capability::Events(_, filter) if filter.state))
        {
            self.push_members();
        }
    }

    fn decide(&mut self, requested: &[Capability], late: bool) {
        for capability in requested {
            let room_left = self.grants.len() < MAX_CAPABILITIES;
            if room_left
                && policy::grants(&self.config, capability, late)
                && !self.grants.contains(capability)
            {
                self.grants.push(capability.clone());
            }
        }
        let lists = [
            ("requested", Capability::to_list(requested)),
            ("approved", Capability::to_list(&self.grants)),
        ];
        self.push(Action::NotifyCapabilities, object(lists));
    }

    pub(super) fn expire_handshake(&mut self) {
        let expired = self.handshake.deadline.take_if(|at| *at <= self.now).is_some();
        if expired && self.status == Some(Status::Loading) {
            self.set_status(Status::TimedOut);
        }
    }
}

fn capabilities(data: &Value) -> Option<Vec<Capability>> {
    let names = data["capabilities"].as_array()?.iter().filter_map(Value::as_str);
    Some(names.take(MAX_CAPABILITIES).map(Capability::parse).collect())
}
