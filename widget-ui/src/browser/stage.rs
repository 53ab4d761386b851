//! The page and the transcript as Leptos signals, and the elements that follow them.

use std::{cell::Cell, rc::Rc};

use bridge_protocol::Line;
use leptos::{mount::mount_to, prelude::*, task::spawn_local};
use web_sys::HtmlElement;
use widget_session::{Input, Session};

use super::focus;
use crate::{El, Page, Press, el, page::Change, screens};

pub(super) struct Stage {
    /// Read without tracking: the two triggers say which half of the screen is out of date.
    shown: ArcStoredValue<(Page, Vec<Line>)>,
    page_changed: ArcTrigger,
    transcript_changed: ArcTrigger,
    /// The greatest change that is yet to be drawn.
    pending: Rc<Cell<Option<Change>>>,
    opener: Option<HtmlElement>,
    engaged: bool,
}

pub(super) fn mount(parent: HtmlElement, root: El) {
    mount_to(parent, move || root.into_view()).forget();
}

impl Stage {
    pub(super) fn mount(parent: HtmlElement, page: Page) -> Self {
        let stage = Self {
            shown: ArcStoredValue::new((page, Vec::new())),
            page_changed: ArcTrigger::new(),
            transcript_changed: ArcTrigger::new(),
            pending: Rc::default(),
            opener: None,
            engaged: false,
        };
        let live = |changed: &ArcTrigger, draw: fn(&Page, &[Line]) -> El| {
            let (changed, shown) = (changed.clone(), stage.shown.clone());
            let region = move || {
                changed.track();
                shown.with_value(|(page, lines)| draw(page, lines).into_view())
            };
            region.into_any()
        };
        let root = el("div", "page")
            .view(live(&stage.page_changed, |page, _| screens::page(page)))
            .view(live(&stage.transcript_changed, |page, lines| {
                screens::transcript(lines.to_vec(), page.now)
            }));
        mount(parent, root);
        stage
    }

    /// When the countdown on screen next changes.
    pub(super) fn deadline(&self) -> Option<u64> {
        self.shown.with_value(|(page, _)| page.deadline())
    }

    /// Draws the session's state, and says whether it had changed.
    pub(super) fn follow(&mut self, now: u64, session: &Session) -> bool {
        let change = self.page(now, |page| page.update(session.view(), session.link()));
        change.inspect(|change| self.draw(*change)).is_some()
    }

    /// Draws what `press` does to the page, and returns what it asks of the session.
    pub(super) fn press(&mut self, now: u64, press: Press) -> Vec<Input> {
        self.engaged = true;
        let (change, inputs) = self.page(now, |page| page.press(press));
        if change == Change::Unfolded {
            self.opener = focus::current();
        }
        self.draw(change);
        inputs
    }

    /// Draws the page again at `now`, after `edit`.
    pub(super) fn redraw(&mut self, now: u64, edit: impl FnOnce(&mut Page) -> Change) {
        let change = self.page(now, edit);
        self.draw(change);
    }

    pub(super) fn show_transcript(&mut self, lines: Vec<Line>, even_if_same: bool) {
        let shown = &mut self.shown.write_value().1;
        let keys = shown.iter().map(|line| line.key);
        if even_if_same || !keys.eq(lines.iter().map(|line| line.key)) {
            *shown = lines;
            self.transcript_changed.notify();
        }
    }

    fn page<T>(&mut self, now: u64, edit: impl FnOnce(&mut Page) -> T) -> T {
        let page = &mut self.shown.write_value().0;
        // The countdown's next second is reckoned from this time, so it may not pass undrawn.
        if page.deadline().is_some_and(|at| at <= now) {
            self.page_changed.notify();
        }
        page.now = now;
        edit(page)
    }

    fn draw(&self, change: Change) {
        if matches!(change, Change::Screen | Change::Returned(_)) {
            focus::clear_inputs();
        }
        self.page_changed.notify();
        let earlier = self.pending.get();
        self.pending.set(earlier.max(Some(change)));
        if earlier.is_some() {
            return;
        }
        // This task is queued after the one in which Leptos draws.
        let (pending, had) = (self.pending.clone(), focus::current());
        let (opener, engaged) = (self.opener.clone(), self.engaged);
        spawn_local(async move {
            if let Some(change) = pending.take() {
                focus::follow(change, had, opener, engaged);
            }
        });
    }
}
