//! Puts events on the caller's clock, which may be hours away from the server's.

use crate::Sender;

/// An entry's place in the log and in time.
#[derive(Clone, Copy, Default)]
pub(super) struct Stamp {
    /// The order of arrival, from 1.
    pub(super) seq: u64,
    /// The server's time; 0 for a message of ours that has not come back yet.
    pub(super) ts: u64,
    /// The caller's time of arrival; `None` for history.
    pub(super) arrived: Option<u64>,
}

impl Stamp {
    pub(super) fn is_live(self) -> bool {
        self.arrived.is_some()
    }

    /// Whether this came less than `span` after `earlier`. A message that the server has not timed
    /// yet is one of ours, and those wait a prompt out.
    pub(super) fn within(self, span: u64, earlier: Self) -> bool {
        self.ts != 0 && self.ts < earlier.ts.saturating_add(span)
    }
}

pub(super) struct Clock {
    pub(super) now: u64,
    /// When history was read, and so the latest that anything in it can have happened.
    pub(super) read_at: u64,
    /// The server's clock minus the caller's, as the bot's and the user's events have shown it.
    /// Delivery takes time, so the largest sample is the best.
    skew: [Option<i64>; 2],
}

impl Clock {
    pub(super) fn new(now: u64) -> Self {
        Self { now, read_at: now, skew: [None; 2] }
    }

    /// Learns from an event that has just arrived.
    pub(super) fn witness(&mut self, sender: Sender, ts: u64) {
        let sample = ts.wrapping_sub(self.now).cast_signed();
        let skew = &mut self.skew[usize::from(sender == Sender::User)];
        *skew = (*skew).max(Some(sample));
    }

    fn skew(&self) -> Option<i64> {
        self.skew[0].max(self.skew[1])
    }

    /// Whether [`Self::local`] is more than a guess for this stamp.
    pub(super) fn is_sure_of(&self, stamp: Stamp) -> bool {
        stamp.is_live() || self.skew().is_some()
    }

    /// When it happened, on the caller's clock.
    pub(super) fn local(&self, stamp: Stamp) -> u64 {
        let skew = self.skew().unwrap_or(0);
        stamp.arrived.unwrap_or_else(|| {
            stamp.ts.saturating_add_signed(skew.saturating_neg()).min(self.read_at)
        })
    }

    /// When the bot sent it, however late it came, but not before `cause`.
    pub(super) fn sent(&self, stamp: Stamp, cause: Stamp) -> u64 {
        let by_server =
            self.skew[0].map(|skew| stamp.ts.saturating_add_signed(skew.saturating_neg()));
        by_server.map_or(u64::MAX, |time| time.max(self.local(cause))).min(self.local(stamp))
    }

    /// The time `span` after `stamp`.
    pub(super) fn after(&self, stamp: Stamp, span: u64) -> u64 {
        self.local(stamp).saturating_add(span)
    }
}
