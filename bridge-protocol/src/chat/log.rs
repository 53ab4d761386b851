//! The recent conversation in its true order, whatever order it arrives in.
//!
//! An event at the end is folded into the room at once. One that belongs earlier is put there, and
//! the room is folded again from the oldest entry kept.

use std::collections::VecDeque;

use super::clock::{Clock, Stamp};
use super::exposure::Fate;
use super::room::Room;
use crate::command::Command;
use crate::dialect::Dialect;
use crate::{Event, EventKind, FieldKind, Line, LineBody, Secret, Sender};

/// The transcript's length, and so how far back a late event can still be put in its place.
const MAX_LINES: usize = 200;
/// Redactions are entries but not lines; this bounds them too.
const MAX_ENTRIES: usize = 2 * MAX_LINES;
/// An event that seems later than this is not late: the server's clock has been set back.
const MAX_LATENESS: u64 = 120_000;

pub(super) struct Entry {
    pub(super) stamp: Stamp,
    /// `None` until the host has named a message of ours.
    pub(super) id: Option<String>,
    pub(super) sender: Sender,
    pub(super) kind: EventKind,
    /// What it was meant as, if this route sent it.
    pub(super) command: Option<Command>,
    pub(super) fate: Fate,
    pub(super) reading: Reading,
    revision: u16,
}

/// What the room made of an entry.
#[derive(Default, PartialEq)]
pub(super) struct Reading {
    pub(super) line: Option<LineBody>,
    /// It holds a credential of this kind, which should not stay in the room.
    pub(super) credential: Option<FieldKind>,
}

impl Entry {
    fn new(stamp: Stamp, id: Option<String>, sender: Sender, kind: EventKind) -> Self {
        let (fate, reading) = (Fate::InRoom, Reading::default());
        Self { stamp, id, sender, kind, command: None, fate, reading, revision: 0 }
    }

    fn fold_into(&mut self, room: &mut Room) {
        let reading = room.apply(self);
        if reading != self.reading {
            self.reading = reading;
            self.revision = self.revision.wrapping_add(1);
        }
    }

    pub(super) fn line(&self, clock: &Clock) -> Option<Line> {
        Some(Line {
            body: self.reading.line.clone()?,
            key: self.stamp.seq << 16 | u64::from(self.revision),
            at: clock.local(self.stamp).min(clock.now),
            sender: self.sender,
        })
    }
}

pub(super) struct Log {
    /// The room as it was before the first entry.
    base: Room,
    entries: VecDeque<Entry>,
    /// The room after the last entry.
    room: Room,
    seq: u64,
    /// Entries have been dropped, so nothing can be put before them any more.
    is_trimmed: bool,
}

impl Log {
    pub(super) fn new(dialect: &'static Dialect, prefix: &str, user: &str) -> Self {
        let room = Room::new(dialect, prefix, user);
        Self { base: room.clone(), entries: VecDeque::new(), room, seq: 0, is_trimmed: false }
    }

    pub(super) fn room(&self) -> &Room {
        &self.room
    }

    /// The position of the entry that arrived last.
    pub(super) fn seq(&self) -> u64 {
        self.seq
    }

    pub(super) fn entries(&self) -> &VecDeque<Entry> {
        &self.entries
    }

    pub(super) fn entries_mut(&mut self) -> impl Iterator<Item = &mut Entry> {
        self.entries.iter_mut()
    }

    fn stamp(&mut self, ts: u64, arrived: Option<u64>) -> Stamp {
        self.seq += 1;
        Stamp { seq: self.seq, ts, arrived }
    }

    fn position(&self, id: &str) -> Option<usize> {
        self.entries.iter().rposition(|entry| entry.id.as_deref() == Some(id))
    }

    /// Puts history before whatever has arrived live meanwhile.
    pub(super) fn prepend(&mut self, events: Vec<Event>) {
        if self.is_trimmed {
            return;
        }
        let live = std::mem::take(&mut self.entries);
        let skipped = events.len().saturating_sub(MAX_ENTRIES);
        for event in events.into_iter().skip(skipped) {
            let is_ours = |entry: &Entry| entry.id.as_ref() == Some(&event.id);
            let is_known = self.position(&event.id).is_some() || live.iter().any(is_ours);
            if !is_known && !matches!(event.kind, EventKind::Member(_)) {
                let stamp = self.stamp(event.ts, None);
                self.place(Entry::new(stamp, Some(event.id), event.sender, event.kind));
            }
        }
        for entry in live {
            self.place(entry);
        }
        self.refold();
    }

    /// Adds a live event. False if it tells nothing new, not even the time.
    pub(super) fn insert(&mut self, event: Event, now: u64) -> bool {
        let is_unnamed_echo = |entry: &Entry| {
            entry.id.is_none() && entry.sender == event.sender && entry.kind == event.kind
        };
        let known = self.position(&event.id);
        if let Some(index) = known.or_else(|| self.entries.iter().position(is_unnamed_echo)) {
            let entry = &mut self.entries[index];
            let is_echo = entry.command.is_some() && entry.stamp.ts == 0;
            entry.id = Some(event.id);
            if is_echo {
                entry.stamp.ts = event.ts;
            }
            if event.kind == EventKind::Blank {
                entry.fate = Fate::Gone;
            }
            return is_echo;
        }
        if matches!(event.kind, EventKind::Member(_)) {
            return false;
        }
        let stamp = self.stamp(event.ts, Some(now));
        self.add(Entry::new(stamp, Some(event.id), event.sender, event.kind));
        true
    }

    /// Records a message that is about to be sent, and returns its position.
    pub(super) fn record(&mut self, command: Command, body: Secret, now: u64) -> u64 {
        let entry = Entry::new(self.stamp(0, Some(now)), None, Sender::User, EventKind::Text(body));
        self.add(Entry { command: Some(command), ..entry });
        self.seq
    }

    /// Gives the message at `seq` its event id.
    pub(super) fn name(&mut self, seq: u64, id: String) {
        let Some(index) = self.entries.iter().rposition(|entry| entry.stamp.seq == seq) else {
            return;
        };
        // Its echo was not recognised if it came already redacted.
        let twin = self.position(&id).filter(|&twin| twin != index);
        if twin.is_some() || self.room.logins.is_redacted(&id) {
            self.entries[index].fate = Fate::Gone;
        }
        self.entries[index].id = Some(id);
        if twin.and_then(|twin| self.entries.remove(twin)).is_some() {
            self.refold();
        }
    }

    /// Takes back the message at `seq`, unless it has been seen in the room after all.
    pub(super) fn withdraw(&mut self, seq: u64) -> bool {
        let unsent = |entry: &Entry| entry.stamp.seq == seq && entry.id.is_none();
        let index = self.entries.iter().rposition(unsent);
        let removed = index.and_then(|index| self.entries.remove(index)).is_some();
        self.refold();
        removed
    }

    fn add(&mut self, entry: Entry) {
        if !self.place(entry) {
            self.refold();
        } else if let Some(entry) = self.entries.back_mut() {
            entry.fold_into(&mut self.room);
            self.trim();
        }
    }

    /// Orders by server time among one sender's events only: the two may be on servers whose
    /// clocks differ. True if the entry went to the end.
    fn place(&mut self, mut entry: Entry) -> bool {
        if let EventKind::Redaction(target) = &entry.kind
            && let Some(index) = self.position(target)
        {
            self.entries[index].fate = Fate::Gone;
        }
        if entry.id.as_ref().is_some_and(|id| self.room.logins.is_redacted(id)) {
            entry.fate = Fate::Gone;
        }
        let ts = entry.stamp.ts;
        let same_sender = |(_, other): &(usize, &Entry)| {
            other.sender == entry.sender && other.stamp.ts != 0 && ts != 0
        };
        let newest_first = self.entries.iter().enumerate().rev().filter(same_sender);
        let overtook =
            |other: &Entry| (1..=MAX_LATENESS).contains(&other.stamp.ts.saturating_sub(ts));
        let overtaker = newest_first.take_while(|(_, other)| overtook(other)).last();
        let index = overtaker.map(|(index, _)| index);
        self.entries.insert(index.unwrap_or(self.entries.len()), entry);
        index.is_none()
    }

    fn refold(&mut self) {
        self.room = self.base.clone();
        for entry in &mut self.entries {
            entry.fold_into(&mut self.room);
        }
        self.trim();
    }

    fn trim(&mut self) {
        let mut lines = self.entries.iter().filter(|entry| entry.reading.line.is_some()).count();
        while (lines > MAX_LINES || self.entries.len() > MAX_ENTRIES)
            && let Some(entry) = self.entries.pop_front()
        {
            lines -= usize::from(entry.reading.line.is_some());
            self.is_trimmed = true;
            self.base.apply(&entry);
        }
    }
}
