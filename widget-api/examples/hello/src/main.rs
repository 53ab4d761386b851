//! A minimal widget: it lists the room's new messages, and its button says hello.

use wasm_bindgen::prelude::*;
use web_sys::{Document, HtmlElement};
use widget_api::{Capability, Event, Request, web};

fn main() {
    let params = web::params();
    let capabilities = vec![
        Capability::Timeline(params.room_id().unwrap_or_default().to_owned()),
        Capability::send_message("m.text"),
        Capability::receive_message("m.text"),
    ];
    match web::Client::start(&params, capabilities, |_, event| on_event(event)) {
        Ok(client) => {
            let say_hello =
                Closure::<dyn Fn()>::new(move || client.request(0, Request::text("Hello!")));
            element("button").set_onclick(Some(say_hello.into_js_value().unchecked_ref()));
        }
        Err(error) => set_status(&error.to_string()),
    }
}

fn on_event(event: Event) {
    match event {
        Event::Ready { missing } => match missing.first() {
            None => set_status("Ready"),
            Some(capability) => set_status(&format!("Not allowed: {capability}")),
        },
        Event::HandshakeTimedOut => set_status("The host does not answer"),
        Event::Room(message) => {
            let line = document().create_element("p").unwrap_throw();
            line.set_text_content(message["content"]["body"].as_str());
            element("[role=log]").append_child(&line).unwrap_throw();
        }
        Event::Done { result: Err(error), .. } => set_status(&error.to_string()),
        _ => {}
    }
}

fn set_status(text: &str) {
    element("[role=status]").set_text_content(Some(text));
}

fn element(selector: &str) -> HtmlElement {
    document().query_selector(selector).ok().flatten().unwrap_throw().unchecked_into()
}

fn document() -> Document {
    web_sys::window().and_then(|window| window.document()).unwrap_throw()
}
