//! Keeps the page and the address bar in step.

use leptos::{ev, prelude::*};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, HtmlAnchorElement, MouseEvent, Url};

use super::browser;
use crate::route::Route;

/// The current page.
#[derive(Clone, Copy)]
pub(super) struct Router {
    current: RwSignal<Route>,
    /// Where the sign-in page leads.
    before_sign_in: StoredValue<Route>,
}

impl Router {
    /// Follows the history, and every plain click on a link to one of our pages.
    pub(super) fn start() -> Self {
        let router = Self {
            current: RwSignal::new(in_address_bar()),
            before_sign_in: StoredValue::new(Route::Bots),
        };
        window_event_listener(ev::popstate, move |_| router.show(in_address_bar()));
        window_event_listener(ev::click, move |click| {
            if let Some(route) = clicked_route(&click) {
                click.prevent_default();
                router.go(route, false);
            }
        });
        router
    }

    pub(super) fn route(self) -> Route {
        self.current.get()
    }

    /// The page to be on once signed in.
    pub(super) fn after_sign_in(self) -> Route {
        match self.current.get_untracked() {
            Route::SignIn => self.before_sign_in.get_value(),
            route => route,
        }
    }

    /// Opens `route`, in place of the current history entry if `replace`.
    pub(super) fn go(self, route: Route, replace: bool) {
        let replace = replace || route == self.current.get_untracked();
        set_address(&href(&route), replace);
        self.show(route);
    }

    fn show(self, route: Route) {
        if route != self.current.get_untracked() {
            self.before_sign_in.set_value(self.after_sign_in());
            self.current.set(route);
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    }
}

/// The path of `route`, for a link.
pub(super) fn href(route: &Route) -> String {
    route.path(&base_path())
}

/// Changes the address bar without loading anything.
pub(super) fn set_address(path: &str, replace: bool) {
    let Ok(history) = window().history() else {
        return;
    };
    // Browsers refuse this only when it is done many times a second. The page still changes.
    let _ = if replace {
        history.replace_state_with_url(&JsValue::NULL, "", Some(path))
    } else {
        history.push_state_with_url(&JsValue::NULL, "", Some(path))
    };
}

fn base_path() -> String {
    Url::new(&browser::asset("./")).map_or_else(|_| "/".to_owned(), |url| url.pathname())
}

fn in_address_bar() -> Route {
    Route::parse(&base_path(), &location().pathname().unwrap_or_default())
}

fn clicked_route(click: &MouseEvent) -> Option<Route> {
    if click.ctrl_key() || click.meta_key() || click.shift_key() || click.alt_key() {
        return None;
    }
    let target: Element = click.target()?.dyn_into().ok()?;
    let link: HtmlAnchorElement = target.closest("a[href]:not([target])").ok()??.unchecked_into();
    Some(Route::parse(&base_path(), &link.pathname()))
}
