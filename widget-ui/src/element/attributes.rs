//! An element's attributes and listener, as one Leptos attribute.

use std::sync::Arc;

use leptos::attr::{Attribute, NextAttribute};
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event};

use crate::Press;

type Read = Arc<dyn Fn(&Event) -> Option<Press> + Send + Sync>;
type Listener = Closure<dyn Fn(JsValue)>;

#[derive(Clone, Default)]
pub(super) struct Attributes {
    values: Vec<(&'static str, String)>,
    pub(super) listener: Option<(&'static str, Read)>,
}

/// What an element on the page has now.
pub(super) struct Applied {
    element: Element,
    values: Vec<(&'static str, String)>,
    listener: Option<(&'static str, Listener)>,
}

impl Applied {
    fn stop_listening(&mut self) {
        if let Some((event, listener)) = self.listener.take() {
            _ = self
                .element
                .remove_event_listener_with_callback(event, listener.as_ref().unchecked_ref());
        }
    }
}

impl Drop for Applied {
    fn drop(&mut self) {
        self.stop_listening();
    }
}

impl Attributes {
    pub(super) fn set(&mut self, name: &'static str, value: &str) {
        self.values.push((name, value.to_owned()));
    }
}

impl Attribute for Attributes {
    const MIN_LENGTH: usize = 0;

    type State = Applied;
    type AsyncOutput = Self;
    type Cloneable = Self;
    type CloneableOwned = Self;

    fn build(self, element: &Element) -> Applied {
        let mut applied = Applied { element: element.clone(), values: Vec::new(), listener: None };
        self.rebuild(&mut applied);
        applied
    }

    fn rebuild(self, applied: &mut Applied) {
        for (name, _) in &applied.values {
            if !self.values.iter().any(|(kept, _)| kept == name) {
                _ = applied.element.remove_attribute(name);
            }
        }
        for pair in &self.values {
            if !applied.values.contains(pair) {
                _ = applied.element.set_attribute(pair.0, &pair.1);
            }
        }
        applied.values = self.values;
        applied.stop_listening();
        applied.listener = self.listener.map(|(event, read)| {
            let listener = Listener::new(move |event: JsValue| {
                if let Some(press) = read(event.unchecked_ref()) {
                    press.report();
                }
            });
            _ = applied
                .element
                .add_event_listener_with_callback(event, listener.as_ref().unchecked_ref());
            (event, listener)
        });
    }

    fn into_cloneable(self) -> Self {
        self
    }

    fn into_cloneable_owned(self) -> Self {
        self
    }

    // The rest is for rendering on a server, which a widget never is.

    fn html_len(&self) -> usize {
        0
    }

    fn to_html(self, _: &mut String, _: &mut String, _: &mut String, _: &mut String) {}

    fn hydrate<const FROM_SERVER: bool>(self, element: &Element) -> Applied {
        self.build(element)
    }

    fn dry_resolve(&mut self) {}

    async fn resolve(self) -> Self {
        self
    }
}

impl NextAttribute for Attributes {
    type Output<Next: Attribute> = (Self, Next);

    fn add_any_attr<Next: Attribute>(self, next: Next) -> (Self, Next) {
        (self, next)
    }
}
