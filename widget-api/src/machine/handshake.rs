//! Start-up, and the capabilities that come of it.

use serde_json::Value;

use super::{DIALOG_TIMEOUT, Purpose, REPLY_TIMEOUT, Widget};
use crate::{Action, Capability, Event, object, version};

/// How long `content_loaded` waits for the host's versions.
const ANNOUNCE_AFTER: u64 = 500;
/// How long a host may take to ask for capabilities before its request counts as lost.
const LOST_AFTER: u64 = 3_000;
/// How long a host may take to ask at all.
const HOST_TIMEOUT: u64 = 15_000;
/// An answer this old may reach the host after it has stopped waiting.
const STALE_AFTER: u64 = REPLY_TIMEOUT - 250;

#[derive(Debug, PartialEq)]
enum Phase {
    /// The host does not have our list.
    Unasked,
    /// The host has our list and is deciding.
    Deciding,
    /// The host has decided, and withheld these.
    Ready(Vec<Capability>),
}

/// The versions of the host that change what the widget does.
#[derive(Clone, Copy, Debug)]
pub(super) struct HostVersions {
    notifies: bool,
    pub(super) late_capabilities: bool,
}

#[derive(Debug)]
pub(super) struct Handshake {
    phase: Phase,
    wanted: Vec<Capability>,
    approved: Vec<Capability>,
    /// What the host has considered and not granted.
    pub(super) refused: Vec<Capability>,
    pub(super) host: Option<HostVersions>,
    /// Whether the next notification starts afresh, as opposed to adding to the last.
    fresh: bool,
    /// When to send `content_loaded`, unless the host asks for capabilities first.
    announce_at: Option<u64>,
    /// When to stop waiting for the host's `capabilities` request and send the list unasked.
    volunteer_at: Option<u64>,
    give_up_at: Option<u64>,
}

impl Handshake {
    pub(super) fn new(wanted: Vec<Capability>) -> Self {
        Self {
            phase: Phase::Unasked,
            wanted,
            approved: Vec::new(),
            refused: Vec::new(),
            host: None,
            fresh: true,
            announce_at: None,
            volunteer_at: None,
            give_up_at: None,
        }
    }

    pub(super) fn deadline(&self) -> Option<u64> {
        let volunteer_at = self.volunteer_at.filter(|_| self.takes_late_requests());
        self.announce_at.or(volunteer_at).or(self.give_up_at)
    }

    pub(super) fn is_ready(&self) -> bool {
        matches!(self.phase, Phase::Ready(_))
    }

    pub(super) fn holds(&self, capability: &Capability) -> bool {
        self.approved.iter().any(|held| held.covers(capability))
    }

    pub(super) fn approved(&self) -> &[Capability] {
        &self.approved
    }

    fn takes_late_requests(&self) -> bool {
        self.host.is_some_and(|host| host.late_capabilities)
    }
}

impl Widget {
    /// matrix-widget-api throws at a `content_loaded` that overtakes the frame's `load`, or that
    /// follows a reload when it was not waiting for one. Once a host has answered the query, it
    /// has seen `load`, and has asked for capabilities unless it does wait.
    pub(super) fn start(&mut self) {
        self.ask(0, Purpose::Versions, Action::SupportedVersions, object([]));
        if self.handshake.phase == Phase::Unasked {
            self.handshake.announce_at = Some(self.now + ANNOUNCE_AFTER);
            self.handshake.volunteer_at.get_or_insert(self.now + LOST_AFTER);
            self.handshake.give_up_at = Some(self.now + HOST_TIMEOUT);
        }
    }

    pub(super) fn on_versions(&mut self, list: &Value) {
        self.handshake.announce_at = self.handshake.announce_at.map(|_| self.now);
        let Some(list) = list.as_array() else { return };
        let has = |name| list.iter().any(|listed| listed.as_str() == Some(name));
        self.handshake.host = Some(HostVersions {
            notifies: has(version::NOTIFY_CAPABILITIES),
            late_capabilities: has(version::LATE_CAPABILITIES),
        });
    }

    /// The host's `capabilities` request, which waited `age` milliseconds for its answer.
    pub(super) fn on_capabilities(&mut self, age: u64) -> Value {
        self.handshake.fresh = true;
        if age < STALE_AFTER {
            self.await_decision();
        } else if self.handshake.phase == Phase::Unasked {
            self.handshake.volunteer_at = Some(self.now);
        }
        self.wanted_list()
    }

    pub(super) fn on_decision(&mut self, requested: Vec<Capability>, approved: Vec<Capability>) {
        let handshake = &mut self.handshake;
        if std::mem::take(&mut handshake.fresh) {
            handshake.approved.clear();
        }
        for capability in approved {
            if !handshake.approved.contains(&capability) {
                handshake.approved.push(capability);
            }
        }
        for capability in requested {
            if !handshake.holds(&capability) && !handshake.refused.contains(&capability) {
                handshake.refused.push(capability);
            }
        }
        let mut missing = Vec::new();
        for wanted in &handshake.wanted {
            // matrix-rust-sdk drops the timeline capability from both lists and needs none.
            let ignored =
                matches!(wanted, Capability::Timeline(_)) && !handshake.refused.contains(wanted);
            if !handshake.holds(wanted) && !ignored {
                missing.push(wanted.clone());
            }
        }
        (handshake.announce_at, handshake.volunteer_at, handshake.give_up_at) = (None, None, None);
        let phase = Phase::Ready(missing.clone());
        if handshake.phase != phase {
            handshake.phase = phase;
            self.emit(Event::Ready { missing });
        }
        self.settle_late_requests();
    }

    pub(super) fn advance_handshake(&mut self) {
        let due = |at: Option<u64>| at.is_some_and(|at| at <= self.now);
        let (volunteer, give_up) =
            (due(self.handshake.volunteer_at), due(self.handshake.give_up_at));
        if volunteer && self.handshake.takes_late_requests() {
            self.post(Action::RequestCapabilities, self.wanted_list());
            self.await_decision();
        } else if give_up {
            self.handshake.give_up_at = None;
            self.emit(Event::HandshakeTimedOut);
        }
        if self.handshake.announce_at.take_if(|at| *at <= self.now).is_some() {
            // A host that was not waiting for this answers with an error, which means nothing.
            self.post(Action::ContentLoaded, object([]));
        }
        // A host from before MSC2871 never says what it approved.
        if self.handshake.phase == Phase::Deciding
            && self.handshake.host.is_some_and(|host| !host.notifies)
        {
            self.on_decision(Vec::new(), self.handshake.wanted.clone());
            self.handshake.fresh = true;
        }
    }

    fn await_decision(&mut self) {
        (self.handshake.announce_at, self.handshake.volunteer_at) = (None, None);
        if self.handshake.phase == Phase::Unasked {
            self.handshake.phase = Phase::Deciding;
            self.handshake.give_up_at = Some(self.now + DIALOG_TIMEOUT);
            self.emit(Event::AwaitingApproval);
        }
    }

    fn wanted_list(&self) -> Value {
        object([("capabilities", Capability::to_list(&self.handshake.wanted))])
    }
}
