//! The one element type that every component is built from.
//!
//! Leptos's `view!` gives each arrangement of tags and attributes a type of its own, with its own
//! code to build and update it. Here all elements share one type, so that code exists once.

mod attributes;

use std::sync::Arc;

use leptos::{
    html::custom,
    prelude::{AddAnyAttr, AnyView, ElementChild, IntoAny},
    svg,
};
use web_sys::Event;

use crate::Press;
use attributes::Attributes;

/// An HTML element being described. Leptos updates the page by comparing children by position.
#[must_use]
pub struct El(Box<Parts>);

struct Parts {
    tag: &'static str,
    attributes: Attributes,
    children: Vec<AnyView>,
}

/// An element with these classes, if any.
pub fn el(tag: &'static str, class: &str) -> El {
    let element =
        El(Box::new(Parts { tag, attributes: Attributes::default(), children: Vec::new() }));
    element.attr_if(!class.is_empty(), "class", class)
}

impl El {
    /// Sets an attribute.
    pub fn attr(mut self, name: &'static str, value: &str) -> Self {
        self.0.attributes.set(name, value);
        self
    }

    /// Sets an attribute if `condition` holds.
    pub fn attr_if(self, condition: bool, name: &'static str, value: &str) -> Self {
        if condition { self.attr(name, value) } else { self }
    }

    /// Appends text, which is never read as HTML.
    pub fn text(self, text: &str) -> Self {
        self.view(text.to_owned().into_any())
    }

    /// Appends an element.
    pub fn child(self, child: El) -> Self {
        self.view(child.into_view())
    }

    /// Appends an element, or holds its place so that later children keep their state.
    pub fn maybe(self, child: Option<El>) -> Self {
        match child {
            Some(child) => self.child(child),
            None => self.text(""),
        }
    }

    /// Appends each of `children`.
    pub fn children(self, children: impl IntoIterator<Item = El>) -> Self {
        children.into_iter().fold(self, Self::child)
    }

    /// Reports `press` whenever `event` fires.
    pub(crate) fn on(self, event: &'static str, press: Press) -> Self {
        self.listen(event, move |_| Some(press.clone()))
    }

    /// Reports what `read` makes of `event`. An element has one listener.
    pub(crate) fn listen(
        mut self,
        event: &'static str,
        read: impl Fn(&Event) -> Option<Press> + Send + Sync + 'static,
    ) -> Self {
        self.0.attributes.listener = Some((event, Arc::new(read)));
        self
    }

    pub(crate) fn view(mut self, view: AnyView) -> Self {
        self.0.children.push(view);
        self
    }

    pub(crate) fn into_view(self) -> AnyView {
        // Leptos keeps an element only if this equals its `tagName`, which is in capitals.
        custom(self.0.tag.to_ascii_uppercase())
            .add_any_attr(self.0.attributes)
            .child(self.0.children)
            .into_any()
    }

    /// An `<svg>` with this element's attributes, holding one path.
    pub(crate) fn into_svg(self, path: &str) -> AnyView {
        let path = svg::path().add_any_attr(el("path", "").attr("d", path).0.attributes);
        let svg = svg::svg().add_any_attr(self.0.attributes);
        svg.child(path).into_any()
    }
}
