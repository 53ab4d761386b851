//! A [`Host`] running in a page: the iframe on one side, the JavaScript `room` on the other.

mod frame;
mod room;

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    fmt,
    rc::{Rc, Weak},
};

use js_sys::{Function, Promise};
use wasm_bindgen::prelude::*;
use web_sys::{Element, MessageEvent, Window};
use widget_api::web::{Timer, now};

use crate::{Bot, Call, Config, Effect, Host, Input, Status};
use frame::Frame;
use room::Room;

/// What [`mount`] needs.
pub struct Options {
    /// A bot that has a widget.
    pub bot: Bot,
    /// The DM with that bot: an object with `roomId`, `userId`, `members`, `send`, `history` and
    /// `subscribe`, and optionally `redact` and `openId`.
    pub room: JsValue,
    /// The theme's name.
    pub theme: String,
    /// The language's BCP 47 tag.
    pub language: String,
    /// Told of each change, starting with [`Status::Loading`] from within [`mount`].
    pub on_status: Box<dyn Fn(&Status)>,
    /// Asks the user whether the widget may learn who they are, and resolves to `true` for yes.
    /// A yes holds until the widget is unmounted.
    pub ask_consent: Box<dyn Fn() -> Promise>,
}

/// Why a widget cannot be mounted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MountError {
    /// The bot has no `experience`.
    NoWidget,
    /// The widget is on the page's own origin, where no sandbox holds.
    SameOrigin,
    /// The room's property of this name is missing or does not work.
    Room(&'static str),
    /// The page has no origin that a widget could post to, or took no iframe.
    Page,
}

impl fmt::Display for MountError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoWidget => f.write_str("this bot has no widget"),
            Self::SameOrigin => {
                f.write_str("the widget's origin is the host's own, where no sandbox holds")
            }
            Self::Room(name) => write!(f, "room.{name} is missing or does not work"),
            Self::Page => {
                f.write_str("this page cannot embed a widget: serve it over http or https")
            }
        }
    }
}

impl std::error::Error for MountError {}

/// A mounted widget. Dropping it removes the iframe and every listener.
#[must_use = "dropping the view unmounts the widget"]
pub struct View(Rc<Mounted>);

struct Mounted {
    host: RefCell<Host>,
    bot: Bot,
    room: Room,
    window: Window,
    element: Element,
    frame: RefCell<Option<Frame>>,
    timer: Timer,
    /// Inputs wait here while the room or a callback is being called, since those may call back.
    inputs: RefCell<VecDeque<Input>>,
    busy: Cell<bool>,
    stopped: Cell<bool>,
    unsubscribe: Cell<Option<Function>>,
    on_message: Closure<dyn Fn(MessageEvent)>,
    on_status: Box<dyn Fn(&Status)>,
    ask_consent: Box<dyn Fn() -> Promise>,
}

/// Appends a sandboxed iframe with the bot's widget to `element`, and serves it from the room.
pub fn mount(element: &Element, options: Options) -> Result<View, MountError> {
    let Options { bot, room, theme, language, on_status, ask_consent } = options;
    let widget = bot.widget.as_ref().ok_or(MountError::NoWidget)?;
    let window = web_sys::window().ok_or(MountError::Page)?;
    let room = Room::new(room)?;
    let host = Host::new(Config {
        widget_id: format!("bot-{}", bot.id),
        room_id: room.text("roomId")?,
        user_id: room.text("userId")?,
        bot_id: bot.mxid.clone(),
        can_redact: room.has("redact"),
        open_id: widget.open_id && room.has("openId"),
        theme,
        language,
    });
    let view = View(Rc::new_cyclic(|weak: &Weak<Mounted>| {
        let (ticked, messaged) = (weak.clone(), weak.clone());
        Mounted {
            host: RefCell::new(host),
            bot,
            room,
            window,
            element: element.clone(),
            frame: RefCell::default(),
            timer: Timer::new(Box::new(move || feed(&ticked, Input::Tick))),
            inputs: RefCell::default(),
            busy: Cell::default(),
            stopped: Cell::default(),
            unsubscribe: Cell::default(),
            on_message: Closure::new(move |event| {
                let Some(mounted) = messaged.upgrade() else {
                    return;
                };
                let message =
                    mounted.frame.borrow().as_ref().and_then(|frame| frame.port()?.read(&event));
                if let Some(message) = message {
                    mounted.feed(Input::Message(message));
                }
            }),
            on_status,
            ask_consent,
        }
    }));
    let (mounted, weak) = (&view.0, Rc::downgrade(&view.0));
    let listening = mounted
        .window
        .add_event_listener_with_callback("message", mounted.on_message.as_ref().unchecked_ref());
    listening.map_err(|_| MountError::Page)?;
    mounted.unsubscribe.set(mounted.room.subscribe(move |event| feed(&weak, Input::Room(event)))?);
    mounted.load()?;
    Ok(view)
}

impl View {
    /// Tells the widget of a new theme.
    pub fn set_theme(&self, name: &str) {
        self.0.feed(Input::Theme(name.to_owned()));
    }

    /// Tells the widget of a new language.
    pub fn set_language(&self, tag: &str) {
        self.0.feed(Input::Language(tag.to_owned()));
    }

    /// Loads the widget again in a new iframe. After [`Status::ThirdMember`] it does nothing.
    pub fn retry(&self) {
        if self.0.load().is_err() {
            (self.0.on_status)(&Status::TimedOut);
        }
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.0.stop();
    }
}

fn feed(mounted: &Weak<Mounted>, input: Input) {
    if let Some(mounted) = mounted.upgrade() {
        mounted.feed(input);
    }
}

impl Mounted {
    fn load(self: &Rc<Self>) -> Result<(), MountError> {
        if !self.stopped.get() {
            let weak = Rc::downgrade(self);
            let on_load = move || feed(&weak, Input::FrameLoaded);
            let frame = Frame::new(
                &self.window,
                &self.element,
                &self.bot,
                self.host.borrow().config(),
                on_load,
            )?;
            self.frame.replace(Some(frame));
            self.feed(Input::Start);
        }
        Ok(())
    }

    fn feed(self: &Rc<Self>, input: Input) {
        self.inputs.borrow_mut().push_back(input);
        if self.busy.replace(true) {
            return;
        }
        // A callback may drop the view, and with it the caller's reference.
        let this = self.clone();
        while let Some(input) = { this.inputs.borrow_mut().pop_front() } {
            let effects = this.host.borrow_mut().handle(now(), input);
            effects
                .into_iter()
                .take_while(|_| !this.stopped.get())
                .for_each(|effect| this.perform(effect));
        }
        this.timer.set(this.host.borrow().deadline().filter(|_| !this.stopped.get()));
        this.busy.set(false);
    }

    fn perform(self: &Rc<Self>, effect: Effect) {
        match effect {
            Effect::Post(message) => {
                if let Some(port) = self.frame.borrow().as_ref().and_then(Frame::port) {
                    port.post(&message);
                }
            }
            Effect::Call { id, call } => {
                let started = match call {
                    Call::Consent => Ok((self.ask_consent)().into()),
                    call => self.room.start(&call),
                };
                let weak = Rc::downgrade(self);
                wasm_bindgen_futures::spawn_local(async move {
                    let result = room::outcome(started).await;
                    feed(&weak, Input::Done { id, result });
                });
            }
            Effect::Status(status) => {
                if matches!(status, Status::ThirdMember(_)) {
                    self.stop();
                }
                (self.on_status)(&status);
            }
        }
    }

    fn stop(&self) {
        self.stopped.set(true);
        self.timer.set(None);
        self.frame.take();
        let _ = self.window.remove_event_listener_with_callback(
            "message",
            self.on_message.as_ref().unchecked_ref(),
        );
        if let Some(unsubscribe) = self.unsubscribe.take() {
            let _ = unsubscribe.call0(&JsValue::UNDEFINED);
        }
    }
}
