//! [`host_driver::mount`] for JavaScript. `index.js` wraps it as `mountBot`.

use host_driver::{Bot, Options, Status, View};
use js_sys::{Function, Promise, Reflect};
use wasm_bindgen::prelude::*;
use web_sys::Element;
use widget_api::web::from_js;

/// A mounted widget. Freeing it unmounts.
#[wasm_bindgen]
pub struct Mounted(View);

#[wasm_bindgen]
impl Mounted {
    /// Checks the catalog entry and mounts its widget. `wasm.d.ts` describes `options`.
    #[wasm_bindgen(constructor)]
    pub fn new(element: &Element, options: &JsValue) -> Result<Self, JsError> {
        let option = |name: &str| Reflect::get(options, &name.into()).unwrap_or_default();
        let json = |name| {
            from_js(&option(name)).map_err(|_| JsError::new(&format!("{name} is not plain JSON")))
        };
        let text = |name| option(name).as_string().unwrap_or_default();
        let on_status: Function = option("onStatus").unchecked_into();
        let ask_consent: Function = option("askConsent").unchecked_into();
        let options = Options {
            bot: Bot::from_json(&json("bot")?, &json("widgetOrigins")?, None)?,
            room: option("room"),
            theme: text("theme"),
            language: text("language"),
            on_status: Box::new(move |status| {
                let _ = on_status.call1(&JsValue::UNDEFINED, &status_name(status).into());
            }),
            ask_consent: Box::new(move || {
                Promise::resolve(&ask_consent.call0(&JsValue::UNDEFINED).unwrap_or_default())
            }),
        };
        Ok(Self(host_driver::mount(element, options)?))
    }

    /// Tells the widget of a new theme.
    #[wasm_bindgen(js_name = setTheme)]
    pub fn set_theme(&self, name: &str) {
        self.0.set_theme(name);
    }

    /// Tells the widget of a new language.
    #[wasm_bindgen(js_name = setLanguage)]
    pub fn set_language(&self, tag: &str) {
        self.0.set_language(tag);
    }

    /// Loads the widget again in a new iframe.
    pub fn retry(&self) {
        self.0.retry();
    }
}

fn status_name(status: &Status) -> &'static str {
    match status {
        Status::Loading => "loading",
        Status::Ready => "ready",
        Status::TimedOut => "timed-out",
        Status::RoomFailed => "room-failed",
        Status::ThirdMember(_) => "third-member",
    }
}
