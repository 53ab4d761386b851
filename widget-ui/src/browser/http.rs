//! Calls to the provisioning API.

use std::cell::RefCell;

use bridge_protocol::{HttpRequest, Secret};
use serde_json::Value;
use wasm_bindgen::prelude::*;
use web_sys::{AbortController, RequestInit, Response};
use widget_api::{object, web::to_js};

use super::promise::Promise;

/// Takes a request's ticket, and its status and body if a response came.
pub(crate) type Done = fn(u64, Option<(u16, Secret)>);

#[wasm_bindgen]
extern "C" {
    // Whatever is wrong with a request, this rejects and does not throw.
    #[wasm_bindgen(js_name = fetch)]
    fn send(url: &str, init: &RequestInit) -> Promise;
}

thread_local! {
    static OPEN: RefCell<Vec<(u64, AbortController)>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn fetch(request: HttpRequest, done: Done) {
    let ticket = request.ticket;
    let init: RequestInit = to_js(&options(&request)).unchecked_into();
    if let Ok(controller) = AbortController::new() {
        init.set_signal(Some(&controller.signal()));
        OPEN.with_borrow_mut(|open| open.push((ticket, controller)));
    }
    let finish = move |response| {
        close(ticket);
        done(ticket, response);
    };
    send(&request.url, &init).settle(move |response| {
        let response = response.map(Response::unchecked_from_js);
        let Some((status, Ok(body))) = response.map(|it| (it.status(), it.text())) else {
            return finish(None);
        };
        body.unchecked_into::<Promise>().settle(move |body| {
            finish(body.and_then(|body| body.as_string()).map(|body| (status, Secret::new(body))));
        });
    });
}

pub(crate) fn abort(ticket: u64) {
    if let Some(controller) = close(ticket) {
        controller.abort();
    }
}

fn close(ticket: u64) -> Option<AbortController> {
    OPEN.with_borrow_mut(|open| {
        let at = open.iter().position(|(open, _)| *open == ticket)?;
        Some(open.swap_remove(at).1)
    })
}

fn options(request: &HttpRequest) -> Value {
    let body = request.body.as_ref().map(Secret::expose);
    object([
        ("method", if body.is_some() { "POST" } else { "GET" }.into()),
        ("headers", object([("Authorization", request.authorization.expose().into())])),
        ("body", body.into()),
        ("cache", "no-store".into()),
        ("credentials", "omit".into()),
        // A redirect would take a password to an address that the operator never named.
        ("redirect", "error".into()),
    ])
}
