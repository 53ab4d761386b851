//! A [`Widget`] running over `postMessage`.

use std::{
    cell::RefCell,
    fmt,
    rc::{Rc, Weak},
};

use js_sys::{Array, Function};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Window};

use super::{Port, Timer, json::property, now};
use crate::{Capability, Effect, Event, Input, ParamError, Params, Request, Widget};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = queueMicrotask)]
    fn queue_microtask(callback: &JsValue);
}

/// Why a widget cannot start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StartError {
    /// `widgetId`, `parentUrl` or `roomId` cannot be used.
    Param(ParamError),
    /// The page is not in a frame, so it has no host.
    NotEmbedded,
}

impl From<ParamError> for StartError {
    fn from(error: ParamError) -> Self {
        Self::Param(error)
    }
}

impl fmt::Display for StartError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Param(error) => error.fmt(f),
            Self::NotEmbedded => f.write_str("this page is a widget: open it in a Matrix client"),
        }
    }
}

impl std::error::Error for StartError {}

/// A widget's connection to its host. Clones share it, and it lasts as long as the page.
#[derive(Clone)]
pub struct Client(Rc<Inner>);

type Listener = dyn FnMut(&Client, Event);

struct Inner {
    widget: RefCell<Widget>,
    port: Port,
    timer: Timer,
    events: RefCell<Vec<Event>>,
    listener: RefCell<Box<Listener>>,
    deliver_soon: Closure<dyn Fn()>,
}

impl Client {
    /// Starts the handshake with the parent window.
    ///
    /// `listener` is never called from within `start` or [`Client::request`], so it may borrow
    /// what their caller holds.
    pub fn start(
        params: &Params,
        capabilities: Vec<Capability>,
        listener: impl FnMut(&Client, Event) + 'static,
    ) -> Result<Self, StartError> {
        let (widget_id, origin) = (params.widget_id()?, params.parent_origin()?);
        let widget = Widget::new(widget_id, params.room_id()?, capabilities);
        let window = web_sys::window().ok_or(StartError::NotEmbedded)?;
        let parent = window.parent().ok().flatten().filter(|parent| *parent != window);
        let port = Port::new(parent.ok_or(StartError::NotEmbedded)?, &origin, widget_id);
        Ok(Self::connect(&window, widget, port, Box::new(listener)))
    }

    /// Asks something of the host. The outcome arrives as [`Event::Done`] with the same `id`.
    pub fn request(&self, id: u64, request: Request) {
        self.feed(Input::Request { id, request }, None);
        queue_microtask(self.0.deliver_soon.as_ref());
    }

    fn connect(window: &Window, widget: Widget, port: Port, listener: Box<Listener>) -> Self {
        let client = Self(Rc::new_cyclic(|weak: &Weak<Inner>| {
            let wake = |tick: bool| {
                let weak = weak.clone();
                move || {
                    let Some(client) = weak.upgrade().map(Self) else {
                        return;
                    };
                    if tick {
                        client.feed(Input::Tick, None);
                    }
                    client.deliver();
                }
            };
            Inner {
                widget: RefCell::new(widget),
                port,
                timer: Timer::new(Box::new(wake(true))),
                events: RefCell::default(),
                listener: RefCell::new(listener),
                deliver_soon: Closure::new(wake(false)),
            }
        }));
        let receiver = client.clone();
        listen(window, "message", move |event| {
            let event: MessageEvent = event.unchecked_into();
            if let Some(message) = receiver.0.port.read(&event) {
                receiver.feed(Input::Message(message), Some(&event));
                receiver.deliver();
            }
        });
        client.take_early_messages(window);
        let document = property(window, "document");
        if property(&document, "readyState") == "complete" {
            client.feed(Input::Start, None);
        } else {
            let starter = client.clone();
            listen(window, "load", move |_| starter.feed(Input::Start, None));
        }
        queue_microtask(client.0.deliver_soon.as_ref());
        client
    }

    /// Takes over from `boot.js`, if the page has it.
    fn take_early_messages(&self, window: &Window) {
        let Ok(take) = property(window, "takeEarlyWidgetMessages").dyn_into::<Function>() else {
            return;
        };
        let Ok(queue) = take.call0(window) else {
            return;
        };
        for entry in queue.unchecked_into::<Array>().iter() {
            if let Some(message) = self.0.port.read(property(&entry, "event").unchecked_ref()) {
                let age = property(&entry, "age").as_f64().unwrap_or_default() as u64;
                let answered = property(&entry, "answered").is_truthy();
                self.feed(Input::Early { message, age, answered }, None);
            }
        }
    }

    /// `cause` is the event that the input came in. A reply can only be to that.
    fn feed(&self, input: Input, cause: Option<&MessageEvent>) {
        let mut widget = self.0.widget.borrow_mut();
        for effect in widget.handle(now(), input) {
            match effect {
                Effect::Post(message) => match (cause, message.get("response")) {
                    (Some(request), Some(response)) => self.0.port.reply(request, response),
                    _ => self.0.port.post(&message),
                },
                Effect::Event(event) => self.0.events.borrow_mut().push(event),
            }
        }
        self.0.timer.set(widget.deadline());
    }

    fn deliver(&self) {
        let Ok(mut listener) = self.0.listener.try_borrow_mut() else {
            return;
        };
        for event in self.0.events.take() {
            listener(self, event);
        }
    }
}

/// Adds a listener for as long as the page lasts.
fn listen(window: &Window, name: &str, listener: impl Fn(JsValue) + 'static) {
    let listener = Closure::<dyn Fn(JsValue)>::new(listener).into_js_value();
    let _ = window.add_event_listener_with_callback(name, listener.unchecked_ref());
}
