//! The page as a Leptos signal, and the elements that follow it.

use std::{cell::Cell, rc::Rc};

use leptos::{mount::mount_to, prelude::*, task::spawn_local};
use web_sys::HtmlElement;
use widget_session::{Input, Session};

use super::focus;
use crate::{El, Page, Press, page::Change, screens};

pub(super) struct Stage {
    page: ArcRwSignal<Page>,
    /// The greatest change that is yet to be drawn.
    pending: Rc<Cell<Option<Change>>>,
    opener: Option<HtmlElement>,
    engaged: bool,
}

/// Shows what `draw` gives in `parent`, again whenever a signal that it reads changes.
pub(super) fn mount(parent: HtmlElement, draw: Box<dyn Fn() -> El + Send>) {
    mount_to(parent, move || move || draw().into_view()).forget();
}

impl Stage {
    pub(super) fn mount(parent: HtmlElement, page: Page) -> Self {
        let page = ArcRwSignal::new(page);
        let shown = page.clone();
        mount(parent, Box::new(move || screens::page(&shown.read())));
        Self { page, pending: Rc::default(), opener: None, engaged: false }
    }

    /// When the countdown on screen next changes.
    pub(super) fn deadline(&self) -> Option<u64> {
        self.page.read_untracked().deadline()
    }

    /// Draws the session's state, and says whether it had changed.
    pub(super) fn follow(&mut self, now: u64, session: &Session) -> bool {
        let change = self.page_at(now).update(session.view(), session.link());
        change.inspect(|change| self.draw(*change)).is_some()
    }

    /// Draws what `press` does to the page, and returns what it asks of the session.
    pub(super) fn press(&mut self, now: u64, press: Press) -> Vec<Input> {
        self.engaged = true;
        let (change, inputs) = self.page_at(now).press(press);
        if change == Change::Unfolded {
            self.opener = focus::current();
        }
        self.draw(change);
        inputs
    }

    pub(super) fn set_copied(&mut self, now: u64, copied: bool) {
        self.page_at(now).copied = Some(copied);
        self.draw(Change::Content);
    }

    /// Draws the same page again, for the time or the language has changed.
    pub(super) fn redraw(&mut self, now: u64) {
        self.page_at(now);
        self.draw(Change::Content);
    }

    fn page_at(&self, now: u64) -> impl std::ops::DerefMut<Target = Page> {
        // The countdown's next second is reckoned from `now`, so one may not pass undrawn.
        if self.deadline().is_some_and(|at| at <= now) {
            self.page.notify();
        }
        let mut page = self.page.write_untracked();
        page.now = now;
        page
    }

    fn draw(&self, change: Change) {
        if matches!(change, Change::Screen | Change::Returned(_)) {
            focus::clear_inputs();
        }
        self.page.notify();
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
