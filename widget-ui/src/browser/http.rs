//! Calls to the provisioning API.

use std::cell::RefCell;

use bridge_protocol::{HttpRequest, Secret};
use leptos::{prelude::window, task::spawn_local};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AbortController, Headers, RequestCache, RequestCredentials, RequestInit, RequestRedirect,
    Response,
};

/// Takes a request's ticket, and its status and body if a response came.
pub(crate) type Done = fn(u64, Option<(u16, Secret)>);

thread_local! {
    static OPEN: RefCell<Vec<(u64, AbortController)>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn fetch(request: HttpRequest, done: Done) {
    let init = init(&request);
    spawn_local(async move {
        let response = match init {
            Ok(init) => call(&request.url, &init).await.ok(),
            Err(_) => None,
        };
        close(request.ticket);
        done(request.ticket, response);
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

fn init(request: &HttpRequest) -> Result<RequestInit, JsValue> {
    let (init, headers) = (RequestInit::new(), Headers::new()?);
    headers.set("Authorization", request.authorization.expose())?;
    if let Some(body) = &request.body {
        init.set_method("POST");
        init.set_body(&body.expose().into());
    }
    init.set_headers(&headers);
    init.set_cache(RequestCache::NoStore);
    init.set_credentials(RequestCredentials::Omit);
    // A redirect would take a password to an address that the operator never named.
    init.set_redirect(RequestRedirect::Error);
    let controller = AbortController::new()?;
    init.set_signal(Some(&controller.signal()));
    OPEN.with_borrow_mut(|open| open.push((request.ticket, controller)));
    Ok(init)
}

async fn call(url: &str, init: &RequestInit) -> Result<(u16, Secret), JsValue> {
    let response = JsFuture::from(window().fetch_with_str_and_init(url, init)).await?;
    let response: Response = response.unchecked_into();
    let body = JsFuture::from(response.text()?).await?.as_string();
    Ok((response.status(), Secret::new(body.unwrap_or_default())))
}
