//! Finds the answers that history no longer holds.
//!
//! Most hosts leave a redacted message out altogether. A reply in known words still makes sense
//! without it, but one in a network's own words would look like noise. What gives it away is a
//! redaction, just before or after it, of an event that was never seen.

use super::Room;
use crate::chat::clock::Stamp;
use crate::command::Command;
use crate::{Secret, Sender};

const MAX_SEEN: usize = 16;

#[derive(Clone, Default)]
pub(super) struct Gaps {
    /// The ids of the user's latest messages.
    seen: Vec<String>,
    /// Unknown text that nothing the user sent accounts for.
    unexplained: Option<(Stamp, Secret)>,
    /// The bot has redacted an unseen message since it last said something known.
    pub(super) vanished: bool,
}

impl Gaps {
    pub(super) fn see(&mut self, id: Option<&String>) {
        if self.seen.len() == MAX_SEEN {
            self.seen.remove(0);
        }
        self.seen.extend(id.cloned());
    }

    /// The conversation has moved on, so there is no gap to fill before this point.
    pub(super) fn close(&mut self) {
        (self.unexplained, self.vanished) = (None, false);
    }
}

impl Room {
    pub(super) fn note_redaction(&mut self, stamp: Stamp, sender: Sender, target: &str) {
        if stamp.is_live() || self.gaps.seen.iter().any(|id| id == target) {
            return;
        }
        // The bot redacts as it replies, and this route only afterwards.
        self.gaps.vanished = sender == Sender::Bot;
        self.fill_gap();
    }

    pub(super) fn note_unknown_text(&mut self, stamp: Stamp, body: &str) {
        if stamp.is_live() || self.logins.active().is_some_and(|it| it.is_running()) {
            return;
        }
        self.gaps.unexplained = Some((stamp, Secret::new(body)));
        if self.gaps.vanished {
            self.fill_gap();
        }
    }

    /// Reads the unexplained text again, as the reply to a message that is gone.
    fn fill_gap(&mut self) {
        let Some((stamp, body)) = self.gaps.unexplained.take() else { return };
        let command = match self.logins.active() {
            Some(attempt) if attempt.is_prompt() => Command::Answer(Secret::default()),
            None if self.dialect.deaf_for.is_some() => {
                Command::login(self.dialect.flows.first().copied(), None)
            }
            _ => return,
        };
        self.censor.missed();
        self.command(stamp, command, true);
        self.bot_said(stamp, body.expose());
    }
}
