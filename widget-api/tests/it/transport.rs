//! The `web` feature in a real browser. A blank iframe stands in for the other end.

use std::{cell::RefCell, rc::Rc};

use js_sys::{Function, Promise};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::MessageEvent;
use widget_api::{
    Error, Event, ParamError, Params, Request, Theme,
    web::{Client, Port, StartError, Timer, Unreadable, from_js, now, to_js},
};

wasm_bindgen_test_configure!(run_in_browser);

fn js(expression: &str, it: &JsValue) -> JsValue {
    Function::new_with_args("it", &format!("return ({expression})"))
        .call1(&JsValue::NULL, it)
        .expect(expression)
}

fn eval(expression: &str) -> JsValue {
    js(expression, &JsValue::NULL)
}

async fn resolved(promise: JsValue) -> JsValue {
    JsFuture::from(Promise::from(promise)).await.expect("the promise resolves")
}

fn origin() -> String {
    eval("location.origin").as_string().expect("an origin")
}

struct Peer(JsValue);

impl Peer {
    fn new() -> Self {
        let peer =
            eval("document.body.appendChild(document.createElement('iframe')).contentWindow");
        js(
            "it.got = [], it.onmessage = (event) => event.data === 'flush' ? it.flushed() : it.got.push(event.data)",
            &peer,
        );
        Self(peer)
    }

    fn port(&self) -> Port {
        Port::new(self.0.clone().unchecked_into(), &origin(), "w")
    }

    /// A `theme_change` from this window, with `fields` laid over the message and `init` over the event.
    fn event(&self, fields: &str, init: &str) -> MessageEvent {
        let data = format!(
            "{{api: 'toWidget', widgetId: 'w', requestId: '1', action: 'theme_change', data: {{}}, {fields}}}"
        );
        js(&format!("new MessageEvent('message', {{source: it, origin: location.origin, data: {data}, {init}}})"), &self.0).unchecked_into()
    }

    /// All that was posted to this window so far.
    async fn got(&self) -> Value {
        resolved(js(
            "new Promise((done) => { it.flushed = done; it.postMessage('flush', '*') })",
            &self.0,
        ))
        .await;
        from_js(&js("it.got.splice(0)", &self.0)).expect("JSON")
    }

    /// Starts a client with this window as its parent.
    fn client(&self) -> (Client, Rc<RefCell<Vec<Event>>>) {
        let events = Rc::new(RefCell::new(Vec::new()));
        let heard = events.clone();
        js("window.parent = it", &self.0);
        let client =
            Client::start(&params(), Vec::new(), move |_, event| heard.borrow_mut().push(event));
        eval("window.parent = window");
        (client.expect("a client"), events)
    }
}

fn params() -> Params {
    Params::parse(&format!("?widgetId=w&roomId=!r&parentUrl={}", origin()))
}

const CYCLIC: &str = "(() => { const a = {}; a.a = a; return a })()";

#[wasm_bindgen_test]
fn json_crosses_as_plain_objects() {
    let value = json!({"a": [1, -2, 0.5, 1_700_000_000_000_u64, null, true], "b": {"é": "😀"}});
    let text = js("JSON.stringify(it)", &to_js(&value)).as_string();
    assert_eq!(text, Some(value.to_string()));
    assert_eq!(from_js(&to_js(&value)), Ok(value));
    assert_eq!(
        eval("undefined"),
        js("it.polluted", &to_js(&json!({"__proto__": {"polluted": 1}})))
    );
    let odd = eval(r"{gone: undefined, map: new Map(), text: 'a\ud800'}");
    assert_eq!(from_js(&odd), Ok(json!({"map": null, "text": "a\u{fffd}"})));
}

#[wasm_bindgen_test]
fn the_limits_are_4_mib_and_64_levels() {
    let nested = |levels: usize| {
        from_js(&eval(&format!("{}1{}", "[".repeat(levels), "]".repeat(levels)))).err()
    };
    assert_eq!((nested(64), nested(65)), (None, Some(Unreadable::TooDeep)));
    assert_eq!(from_js(&eval(CYCLIC)), Err(Unreadable::TooDeep));
    assert!(from_js(&eval("'x'.repeat(4 * 2 ** 20 - 8)")).is_ok());
    for large in [
        "'x'.repeat(4 * 2 ** 20)",
        "'я'.repeat(3 * 2 ** 20)",
        "new Array(2 ** 31)",
        "Array.from({length: 50}).reduce((shared) => [shared, shared], 'x'.repeat(100))",
    ] {
        assert_eq!(from_js(&eval(large)).err(), Some(Unreadable::TooLarge), "{large}");
    }
}

#[wasm_bindgen_test]
async fn a_port_hears_one_window_origin_and_widget() {
    let peer = Peer::new();
    assert!(peer.port().read(&peer.event("", "")).is_some());
    for (fields, init) in [
        ("", "source: window"),
        ("", "source: null"),
        ("", "origin: 'https://other.example'"),
        ("widgetId: 'other'", ""),
        ("", "data: null"),
        ("", "data: 'text'"),
    ] {
        assert_eq!(peer.port().read(&peer.event(fields, init)), None, "{fields}{init}");
    }
    assert_eq!(peer.got().await, json!([]));
}

#[wasm_bindgen_test]
async fn a_port_posts_to_its_origin_alone() {
    let peer = Peer::new();
    Port::new(peer.0.clone().unchecked_into(), "https://other.example", "w").post(&json!(1));
    peer.port().post(&json!(2));
    assert_eq!(peer.got().await, json!([2]));
}

#[wasm_bindgen_test]
async fn an_unreadable_request_is_refused_or_without_an_id_dropped() {
    let peer = Peer::new();
    for (data, problem) in [
        (CYCLIC, Unreadable::TooDeep),
        ("'x'.repeat(5e6)", Unreadable::TooLarge),
        (r"'\udc00'", Unreadable::NotJson),
        ("new Uint8Array(1e8)", Unreadable::NotJson),
        ("1n", Unreadable::NotJson),
    ] {
        assert_eq!(peer.port().read(&peer.event(&format!("data: {data}"), "")), None);
        assert_eq!(
            peer.port().read(&peer.event(&format!("data: {data}, requestId: undefined"), "")),
            None
        );
        let response = json!({"error": {"message": problem.as_str()}});
        let refusal = json!({"api": "toWidget", "widgetId": "w", "requestId": "1", "action": "theme_change", "data": {}, "response": response});
        assert_eq!(peer.got().await, json!([refusal]));
    }
}

#[wasm_bindgen_test]
async fn an_unreadable_reply_becomes_an_error_and_is_not_answered() {
    let peer = Peer::new();
    let read = |response: &str| {
        peer.port()
            .read(&peer.event(&format!("response: {response}"), ""))
            .map(|reply| reply["response"].clone())
    };
    assert_eq!(read(CYCLIC), Some(json!({"error": {"message": Unreadable::TooDeep.as_str()}})));
    assert_eq!(read(r"{body: '\ud800'}"), Some(json!({"body": "\u{fffd}"})));
    assert_eq!(peer.got().await, json!([]));
}

#[wasm_bindgen_test]
async fn a_timer_fires_once_at_its_last_setting() {
    let fired = Rc::new(RefCell::new(Vec::new()));
    let timer = |name| {
        let fired = fired.clone();
        let timer = Timer::new(Box::new(move || fired.borrow_mut().push(name)));
        timer.set(Some(now()));
        timer
    };
    let (moved, stopped) = (timer("moved"), timer("stopped"));
    drop(timer("dropped"));
    moved.set(Some(now() + 5));
    stopped.set(None);
    resolved(eval("new Promise((done) => setTimeout(done, 20))")).await;
    assert_eq!(*fired.borrow(), ["moved"]);
}

#[wasm_bindgen_test]
fn a_client_says_why_it_cannot_start() {
    let start = |params| Client::start(&params, Vec::new(), |_, _| {}).err();
    assert_eq!(start(Params::default()), Some(StartError::Param(ParamError::Missing("widgetId"))));
    assert_eq!(start(params()), Some(StartError::NotEmbedded));
}

#[wasm_bindgen_test]
async fn a_client_takes_over_from_the_boot_script_and_never_calls_back_at_once() {
    let peer = Peer::new();
    js("window.parent = it", &peer.0);
    Function::new_no_args(include_str!("../../boot.js"))
        .call0(&JsValue::NULL)
        .expect("the boot script runs");
    js("dispatchEvent(it)", &peer.event("data: {name: 'dark'}", ""));
    let (client, events) = peer.client();
    client.request(1, Request::text("too early"));
    assert_eq!(*events.borrow(), []);

    let got = peer.got().await;
    assert_eq!(
        (&got[0]["response"], &got[1]["action"]),
        (&json!({}), &json!("supported_api_versions"))
    );
    js("dispatchEvent(it)", &peer.event("data: {name: 'light'}", ""));
    let not_ready = Event::Done { id: 1, result: Err(Error::NotReady) };
    assert_eq!(
        *events.borrow(),
        [Event::Theme(Some(Theme::Dark)), not_ready, Event::Theme(Some(Theme::Light))]
    );
}
