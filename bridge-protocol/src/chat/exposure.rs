//! Takes secrets out of the room where the bot leaves them there, or warns that they remain.

use super::ChatRoute;
use super::log::Entry;
use super::plan::REPLY_WAIT;
use crate::{Effect, Exposure, FieldKind, Sender};

/// How long after its reply the bot gets to do the redacting itself.
const GRACE: u64 = 2_000;
/// The host may be asking the user for permission.
const REDACTION_WAIT: u64 = 60_000;

/// What has become of a message.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    InRoom,
    /// Its redaction was asked for at this time.
    Removing(u64),
    Stuck,
    /// Redacted, or the user has read the warning.
    Gone,
}

impl ChatRoute {
    /// The messages that hold a secret, each with the time from which that is a problem.
    fn exposed(&self) -> impl Iterator<Item = (&Entry, u64)> {
        self.log.entries().iter().filter_map(|entry| {
            let kind = entry.reading.credential?;
            let due = match (entry.fate, entry.stamp.arrived) {
                (Fate::Gone, _) => return None,
                (Fate::Removing(since), _) => since + REDACTION_WAIT,
                // A code in history has been used or has expired.
                (_, None) if kind == FieldKind::Code => return None,
                (Fate::Stuck, _) | (_, None) => 0,
                // Redacted too early, it would reach the bot empty.
                (_, Some(sent)) if self.log.room().is_open(entry.stamp.seq) => sent + REPLY_WAIT,
                (_, Some(sent)) => {
                    let replied = self.log.room().heard.arrived.unwrap_or(sent);
                    replied.clamp(sent, sent + REPLY_WAIT) + GRACE
                }
            };
            Some((entry, due))
        })
    }

    pub(super) fn next_removal(&self) -> Option<u64> {
        self.exposed().map(|(_, due)| due).filter(|&due| due > self.clock.now).min()
    }

    pub(super) fn exposure(&self) -> Option<Exposure> {
        let due = self.exposed().filter(|&(_, due)| due <= self.clock.now);
        let kinds = due.map(|(entry, _)| is_removable(entry));
        kinds.max().map(|removable| if removable { Exposure::Removable } else { Exposure::Stuck })
    }

    /// Redacts what this route sent. What was sent elsewhere is only warned of.
    pub(super) fn remove_due_secrets(&mut self) {
        self.remove(|entry| entry.command.is_some());
    }

    pub(super) fn remove_secrets(&mut self) {
        self.remove(|_| true);
    }

    fn remove(&mut self, wanted: fn(&Entry) -> bool) {
        let now = self.clock.now;
        let due = self.exposed().filter(|&(entry, due)| due <= now && is_removable(entry));
        let ids: Vec<_> = due.filter(|it| wanted(it.0)).filter_map(|it| it.0.id.clone()).collect();
        for event_id in ids {
            self.set_fate(&event_id, Fate::Removing(now));
            self.effects.push(Effect::Redact { event_id });
        }
    }

    pub(super) fn redaction_ended(&mut self, event_id: &str, removed: bool) {
        self.set_fate(event_id, if removed { Fate::Gone } else { Fate::Stuck });
    }

    pub(super) fn ignore_secrets(&mut self) {
        let due = self.exposed().filter(|&(_, due)| due <= self.clock.now);
        let seqs: Vec<_> = due.map(|(entry, _)| entry.stamp.seq).collect();
        for entry in self.log.entries_mut().filter(|entry| seqs.contains(&entry.stamp.seq)) {
            entry.fate = Fate::Gone;
        }
    }

    fn set_fate(&mut self, id: &str, fate: Fate) {
        let is_target = |entry: &&mut Entry| entry.id.as_deref() == Some(id);
        if let Some(entry) = self.log.entries_mut().find(is_target)
            && entry.fate != Fate::Gone
        {
            entry.fate = fate;
        }
    }
}

fn is_removable(entry: &Entry) -> bool {
    entry.sender == Sender::User && entry.fate == Fate::InRoom && entry.id.is_some()
}
