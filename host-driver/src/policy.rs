//! What a widget may have, and how often.

use widget_api::Capability;

use crate::Config;

pub(crate) const MESSAGE: &str = "m.room.message";
pub(crate) const REDACTION: &str = "m.room.redaction";
pub(crate) const MEMBER: &str = "m.room.member";

/// The most capabilities that one request is read for, and that one widget holds.
pub(crate) const MAX_CAPABILITIES: usize = 256;

/// Whether a capability is granted. Redaction is only granted `late`, after the handshake.
pub(crate) fn grants(config: &Config, capability: &Capability, late: bool) -> bool {
    Capability::bot_chat(&config.room_id).iter().any(|allowed| allowed.covers(capability))
        || (late && config.can_redact && *capability == Capability::send_event(REDACTION))
}

/// Allows a burst, and after it one use per interval.
#[derive(Debug)]
pub(crate) struct RateLimit {
    burst: u64,
    interval: u64,
    /// When the whole burst is available again.
    full_at: u64,
}

impl RateLimit {
    pub(crate) fn sends() -> Self {
        Self { burst: 10, interval: 1_000, full_at: 0 }
    }

    /// For whatever else costs the homeserver or the user something: reads and OpenID requests.
    pub(crate) fn lookups() -> Self {
        Self { burst: 60, interval: 250, full_at: 0 }
    }

    pub(crate) fn admit(&mut self, now: u64) -> bool {
        let full_at = self.full_at.max(now) + self.interval;
        let admitted = full_at - now <= self.burst * self.interval;
        if admitted {
            self.full_at = full_at;
        }
        admitted
    }
}
