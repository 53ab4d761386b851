//! The transcript's lines on the page.
//!
//! Lines come and go but never change or swap places, so each is built once. That spares a flood
//! any comparing, keeps a selection in place, and is a fraction of the size of a keyed list.

use bridge_protocol::Line;
use leptos::{prelude::*, tachys::view::any_view::AnyViewState};

use super::document::find;
use crate::screens;

/// The lines shown, with their keys, oldest first.
#[derive(Default)]
pub(super) struct Log(Vec<(u64, AnyViewState)>);

impl Log {
    /// Makes the page show `lines`, which are newest first.
    pub(super) fn show(&mut self, lines: &[Line], now: u64) {
        let Some(log) = find("[role=log]") else {
            return;
        };
        self.0.retain_mut(|(key, row)| {
            let kept = lines.iter().any(|line| line.key == *key);
            if !kept {
                row.unmount();
            }
            kept
        });
        for (at, line) in lines.iter().rev().enumerate() {
            if self.0.iter().any(|(key, _)| *key == line.key) {
                continue;
            }
            let mut row = screens::line(line, now).into_view().build();
            if at == 0 || !self.0[at - 1].1.insert_before_this(&mut row) {
                row.mount(&log, None);
            }
            self.0.insert(at, (line.key, row));
        }
    }
}
