//! Runs a [`Session`] in a page: the host, the clock, the network and the screen.

mod clipboard;
mod clock;
mod document;
mod focus;
pub(crate) mod http;
mod log;
mod promise;
mod stage;
#[cfg(test)]
#[cfg(target_family = "wasm")]
mod tests;

use std::{cell::RefCell, rc::Rc};

use bridge_protocol::{Intent, Secret};
use widget_api::{
    Event, ParamError,
    web::{self, Client},
};
use widget_session::{Effect, Input, Session, Settings};

use crate::{Language, Network, Page, Press, pace::Pace, screens};
use clock::Clock;
use log::Log;
use stage::Stage;

thread_local! {
    static WIDGET: RefCell<Option<Widget>> = const { RefCell::new(None) };
}

struct Widget {
    network: &'static Network,
    session: Session,
    client: Client,
    stage: Stage,
    log: Log,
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
    WIDGET.set(Some(Widget {
        network,
        session,
        client,
        stage,
        clock,
        log: Log::default(),
        pace: Pace::default(),
    }));
    Press::listen(Rc::new(|press| with_widget(|widget| widget.on_press(press))));
    document::on_visibility(|| with_widget(Widget::on_visibility));
}

/// Shows the page that says where a widget is meant to be opened, and what is wrong with its URL.
pub fn refuse(errors: &[ParamError]) {
    document::language().make_current();
    let errors = errors.to_vec();
    stage::mount(document::take_over(), Box::new(move || screens::outside(&errors)));
}

fn with_widget(run: impl FnOnce(&mut Widget)) {
    WIDGET.with_borrow_mut(|widget| widget.as_mut().map(run));
}

fn on_copied(copied: bool) {
    with_widget(|widget| widget.stage.set_copied(widget.clock.now(), copied));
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
                let now = self.clock.now();
                self.stage.redraw(now);
                self.log.show(&[], now);
                self.log.show(&self.session.transcript(), now);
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
        let now = self.clock.now();
        let cannot_copy =
            matches!(&press, Press::Copy(value) if !clipboard::write(value, on_copied));
        for input in self.stage.press(now, press) {
            self.feed(now, input);
        }
        if cannot_copy {
            self.stage.set_copied(now, false);
        }
        self.stage.follow(now, &self.session);
        self.pace.event(now);
        self.arm();
    }

    fn on_visibility(&mut self) {
        if document::is_visible() {
            self.stage.redraw(self.clock.now());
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
            self.log.show(&self.session.transcript(), now);
        }
        if due(self.stage.deadline()) {
            self.stage.redraw(now);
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
