//! The page around the widget's own elements. `shell/` has prepared it.

use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement};
use widget_api::Theme;

use crate::Language;

pub(super) fn find(selector: &str) -> Option<HtmlElement> {
    let element = document().query_selector(selector).ok()?;
    element.map(Element::unchecked_into)
}

/// Removes the loading shell, and returns the element to draw in.
pub(super) fn take_over() -> HtmlElement {
    for part in ["[data-loading]", "[data-load-error]"].into_iter().filter_map(find) {
        part.remove();
    }
    find("#app").expect("the page has an #app")
}

/// The language that the shell chose from the URL or the browser.
pub(super) fn language() -> Language {
    let tag = find("html").and_then(|root| root.get_attribute("lang"));
    Language::from_tag(&tag.unwrap_or_default())
}

pub(super) fn set_language(language: Language) {
    set_on_root("lang", language.tag());
}

pub(super) fn set_theme(theme: Theme) {
    set_on_root("data-theme", theme.as_str());
}

fn set_on_root(name: &str, value: &str) {
    if let Some(root) = find("html") {
        _ = root.set_attribute(name, value);
    }
}

pub(super) fn is_visible() -> bool {
    !document().hidden()
}

pub(super) fn on_visibility(listener: fn()) {
    let listener = Closure::<dyn Fn()>::new(listener).into_js_value();
    _ = document().add_event_listener_with_callback("visibilitychange", listener.unchecked_ref());
}
