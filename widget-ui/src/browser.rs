//! Runs a [`Session`] in a page: the host, the clock, the network and the screen.

mod clipboard;
mod clock;
mod document;
mod focus;
pub(crate) mod http;
mod stage;

use std::{cell::RefCell, rc::Rc};

use bridge_protocol::{Intent, Secret};
use widget_api::{
    Event, ParamError,
    web::{self, Client},
};
use widget_session::{Effect, Input, Session, Settings};

use crate::{Language, Network, Page, Press, pace::Pace, page::Change, screens};
use clock::Clock;
use stage::Stage;

thread_local! {
    static WIDGET: RefCell<Option<Widget>> = const { RefCell::new(None) };
}

struct Widget {
    network: &'static Network,
    session: Session,
    client: Client,
    stage: Stage,
    clock: Clock,
    pace: Pace,
}

/// Runs the widget for `network` in this page, or explains why the page cannot work.
pub fn start(network: &'static Network) {
    let settings = match Settings::read(&web::params(), network.bridge()) {
        Ok(settings) => settings,
        Err(errors) => return refuse(&errors),
    };
    let mut clock = Clock::new(Box::new(|| with_widget(Widget::on_timer)));
    let now = clock.now();
    let session = Session::new(network.bridge(), settings.clone(), now);
    let on_host = |_: &Client, event| with_widget(|widget| widget.on_host(event));
    let Ok(client) = Client::start(&web::params(), session.capabilities(), on_host) else {
        return refuse(&[]);
    };
    document::language().make_current();
    let stage = Stage::mount(document::take_over(), Page::new(network, settings, now));
    WIDGET.set(Some(Widget { network, session, client, stage, clock, pace: Pace::default() }));
    Press::listen(Rc::new(|press| with_widget(|widget| widget.on_press(press))));
    document::on_visibility(|| with_widget(Widget::on_visibility));
}

/// Shows the page that says where a widget is meant to be opened, and what is wrong with its URL.
pub fn refuse(errors: &[ParamError]) {
    document::language().make_current();
    let page = crate::el("div", "page").child(screens::outside(errors));
    stage::mount(document::take_over(), page);
}

fn with_widget(run: impl FnOnce(&mut Widget)) {
    WIDGET.with_borrow_mut(|widget| widget.as_mut().map(run));
}

fn on_response(ticket: u64, response: Option<(u16, Secret)>) {
    with_widget(|widget| widget.on_event(Input::Http { ticket, response }));
}

impl Widget {
    fn on_host(&mut self, event: Event) {
        match event {
            // A theme that does not say whether it is light leaves the page as it is.
            Event::Theme(theme) => theme.into_iter().for_each(document::set_theme),
            Event::Language(tag) => {
                let language = Language::from_tag(&tag);
                language.make_current();
                document::set_language(language);
                self.stage.redraw(self.clock.now(), |_| Change::Content);
                self.stage.show_transcript(self.session.transcript(), true);
            }
            event => self.on_event(Input::Host(event)),
        }
    }

    fn on_event(&mut self, input: Input) {
        let now = self.clock.now();
        self.feed(now, input);
        if self.pace.event(now) && self.stage.follow(now, &self.session) {
            self.pace.drew();
        }
        self.arm();
    }

    fn on_press(&mut self, press: Press) {
        if let Press::Copy(value) = &press {
            clipboard::write(value, |copied| {
                with_widget(|widget| widget.on_copied(copied));
            });
        }
        let now = self.clock.now();
        for input in self.stage.press(now, press) {
            self.feed(now, input);
        }
        self.stage.follow(now, &self.session);
        self.pace.event(now);
        self.arm();
    }

    fn on_copied(&mut self, copied: bool) {
        self.stage.redraw(self.clock.now(), |page| {
            page.copied = Some(copied);
            Change::Content
        });
    }

    fn on_visibility(&mut self) {
        if document::is_visible() {
            self.stage.redraw(self.clock.now(), |_| Change::Content);
            self.on_event(Input::Intent(Intent::Returned));
        } else {
            self.arm();
        }
    }

    fn on_timer(&mut self) {
        let now = self.clock.now();
        let due = |deadline: Option<u64>| deadline.is_some_and(|at| at <= now);
        let expired = due(self.session.deadline());
        if expired {
            self.feed(now, Input::Tick);
        }
        if self.pace.settle(now) || expired {
            self.stage.follow(now, &self.session);
            self.stage.show_transcript(self.session.transcript(), false);
        }
        if due(self.stage.deadline()) {
            self.stage.redraw(now, |_| Change::Content);
        }
        self.arm();
    }

    fn feed(&mut self, now: u64, input: Input) {
        for effect in self.session.handle(now, input) {
            match (effect, self.network.framework) {
                (Effect::Request { id, request }, _) => self.client.request(id, request),
                (Effect::Http(request), Some(framework)) => (framework.fetch)(request, on_response),
                (Effect::Abort(ticket), Some(framework)) => (framework.abort)(ticket),
                (Effect::Http(_) | Effect::Abort(_), None) => {}
            }
        }
    }

    /// Sets the one timer, or stops it if nothing is awaited and no countdown is in sight.
    fn arm(&mut self) {
        let countdown = self.stage.deadline().filter(|_| document::is_visible());
        let deadlines = [self.session.deadline(), self.pace.deadline(), countdown];
        self.clock.wake_at(deadlines.into_iter().flatten().min());
    }
}
