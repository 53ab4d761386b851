//! The `Room` port on a simulated bot.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    time::Duration,
};

use bot_sim::{Control, Kind};
use js_sys::{Function, Object, Promise, Reflect};
use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen::prelude::*;

use super::{
    browser::{self, to_js},
    matrix::Room,
};
use crate::demo::{Demo, USER};

/// One bot's demo, running for as long as its page is open.
pub(super) struct DemoRoom {
    demo: RefCell<Demo>,
    storage_key: String,
    listeners: RefCell<Vec<Function>>,
    timer: Cell<Option<TimeoutHandle>>,
    /// Fires whenever the simulator may have changed.
    changed: ArcTrigger,
}

impl DemoRoom {
    /// Carries on this tab's demo of the bot, or starts one. It runs until the current view goes.
    pub(super) fn open(id: &str, kind: Kind, mxid: &str, prefix: Option<&str>) -> Rc<Self> {
        let storage_key = format!("vojo.demo.{id}");
        let journal = browser::read(browser::tab_storage(), &storage_key);
        let demo = Demo::open(kind, mxid, prefix, journal.as_deref(), browser::now());
        let room = Rc::new(Self {
            demo: RefCell::new(demo),
            storage_key,
            listeners: RefCell::default(),
            timer: Cell::default(),
            changed: ArcTrigger::new(),
        });
        room.publish(Vec::new());
        let running = StoredValue::new_local(room.clone());
        on_cleanup(move || running.read_value().stop_clock());
        room
    }

    fn stop_clock(&self) {
        if let Some(timer) = self.timer.take() {
            timer.clear();
        }
    }

    /// Makes the next [`DemoRoom::open`] start afresh.
    pub(super) fn forget(&self) {
        browser::write(browser::tab_storage(), &self.storage_key, None);
    }

    /// Reads the simulator. Whatever calls this follows its changes.
    pub(super) fn read<T>(&self, read: impl FnOnce(&Demo) -> T) -> T {
        self.changed.track();
        read(&self.demo.borrow())
    }

    pub(super) fn control(self: &Rc<Self>, control: Control) {
        let events = self.demo.borrow_mut().control(browser::now(), control);
        self.record(events);
    }

    /// The object that host-driver and the chat talk to.
    pub(super) fn port(self: &Rc<Self>) -> Room {
        let port = Object::new();
        let set = |name: &str, value: JsValue| drop(Reflect::set(&port, &name.into(), &value));
        let method = |name, call: fn(&Rc<Self>, JsValue, JsValue) -> JsValue| {
            let room = self.clone();
            let call = move |first, second| call(&room, first, second);
            set(name, Closure::<dyn Fn(_, _) -> JsValue>::new(call).into_js_value());
        };
        set("roomId", self.demo.borrow().room().config().room_id.as_str().into());
        set("userId", USER.into());
        method("members", |room, _, _| resolved(room.demo.borrow().room().members().into()));
        method("history", |room, limit, _| {
            let limit = limit.as_f64().unwrap_or_default() as usize;
            resolved(room.demo.borrow().room().history(limit).into())
        });
        method("send", |room, _, content| {
            let content = browser::from_js(&content);
            let (id, events) = room.demo.borrow_mut().send(browser::now(), content);
            room.record(events);
            resolved(id.into())
        });
        method("redact", |room, id, _| {
            let id = id.as_string().unwrap_or_default();
            let events = room.demo.borrow_mut().redact(browser::now(), &id);
            room.record(events);
            resolved(Value::Null)
        });
        method("subscribe", |room, listener, _| room.subscribe(listener.unchecked_into()));
        port.unchecked_into()
    }

    fn subscribe(self: &Rc<Self>, listener: Function) -> JsValue {
        self.listeners.borrow_mut().push(listener.clone());
        let room = self.clone();
        let stop = move || room.listeners.borrow_mut().retain(|other| *other != listener);
        Closure::<dyn Fn()>::new(stop).into_js_value()
    }

    fn record(self: &Rc<Self>, events: Vec<Value>) {
        let journal = self.demo.borrow().journal();
        browser::write(browser::tab_storage(), &self.storage_key, journal.as_deref());
        self.publish(events);
    }

    fn publish(self: &Rc<Self>, events: Vec<Value>) {
        // As with a real server, a listener is never called from inside its own `send`.
        let room = self.clone();
        queue_microtask(move || {
            for event in &events {
                let listeners = room.listeners.borrow().clone();
                for listener in listeners {
                    drop(listener.call1(&JsValue::NULL, &to_js(event)));
                }
            }
        });
        self.changed.notify();

        self.stop_clock();
        if let Some(deadline) = self.demo.borrow().room().deadline() {
            let room = self.clone();
            let tick = move || {
                let events = room.demo.borrow_mut().tick(browser::now());
                room.publish(events);
            };
            let wait = Duration::from_millis(deadline.saturating_sub(browser::now()));
            self.timer.set(set_timeout_with_handle(tick, wait).ok());
        }
    }
}

fn resolved(value: Value) -> JsValue {
    Promise::resolve(&to_js(&value)).into()
}
