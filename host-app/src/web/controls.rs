//! Icons, buttons, notices and dialogs.
//!
//! Every `view!` is a type of its own, with its own code in the module. So the pages' small parts
//! are made by the functions here, and `view!` is kept for their layouts.

use leptos::{
    attr::{
        any_attribute::{AnyAttribute, IntoAnyAttribute},
        custom::custom_attribute,
    },
    html,
    prelude::*,
};

use super::{router::href, texts::Text};
use crate::route::Route;

/// Outlines on a 24 by 24 grid.
pub(super) mod icons {
    pub(in crate::web) const BACK: &str = "M14.5 6l-6 6 6 6";
    pub(in crate::web) const FORWARD: &str = "M9.5 6l6 6-6 6";
    pub(in crate::web) const SETTINGS: &str = "M4 7h9M19 7h1M4 17h1M11 17h9M13 7a3 3 0 1 0 6 0 3 3 0 1 0-6 0M5 17a3 3 0 1 0 6 0 3 3 0 1 0-6 0";
    pub(in crate::web) const SIGN_OUT: &str =
        "M10 4H6a2 2 0 0 0-2 2v12a2 2 0 0 0 2 2h4M10 12h10M16 8l4 4-4 4";
    pub(in crate::web) const INFO: &str = "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M12 11v5M12 8v.01";
    pub(in crate::web) const WARNING: &str = "M12 4l9.5 16h-19zM12 10v4M12 17v.01";
    pub(in crate::web) const SEARCH: &str = "M4 11a7 7 0 1 0 14 0 7 7 0 1 0-14 0M16 16l4 4";
    pub(in crate::web) const EXPORT: &str =
        "M10 5H6a2 2 0 0 0-2 2v11a2 2 0 0 0 2 2h11a2 2 0 0 0 2-2v-4M14 4h6v6M20 4l-9 9";
    pub(in crate::web) const EYE: &str = "M2.5 12s3.5-6.5 9.5-6.5 9.5 6.5 9.5 6.5-3.5 6.5-9.5 6.5S2.5 12 2.5 12zM9 12a3 3 0 1 0 6 0 3 3 0 1 0-6 0";
    pub(in crate::web) const LOCK: &str = "M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3";
    pub(in crate::web) const SEND: &str = "M12 19V5M6 11l6-6 6 6";
    pub(in crate::web) const PLAY: &str = "M8 5.5v13l11-6.5z";
}

pub(super) fn icon(outline: &'static str) -> AnyView {
    view! {
        <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
            <path d=outline />
        </svg>
    }
    .into_any()
}

/// An attribute's name and value.
pub(super) type Attribute = (&'static str, Signal<String>);

fn erased(attributes: &[Attribute]) -> Vec<AnyAttribute> {
    attributes.iter().map(|&(name, value)| custom_attribute(name, value).into_any_attr()).collect()
}

/// Any element that takes no events.
pub(super) fn block(
    tag: &'static str,
    class: &'static str,
    attributes: &[Attribute],
    content: Vec<AnyView>,
) -> AnyView {
    let class = Some(class).filter(|class| !class.is_empty());
    html::custom(tag)
        .attr("class", class)
        .child(content)
        .add_any_attr(erased(attributes))
        .into_any()
}

/// Text, as the content of a block or a button.
pub(super) fn words(text: Signal<String>) -> Vec<AnyView> {
    vec![text.into_any()]
}

/// The name and tooltip of a control that shows only an icon.
pub(super) fn named(label: &'static Text) -> [Attribute; 2] {
    [("aria-label", label.show()), ("title", label.show())]
}

pub(super) fn link(
    class: &'static str,
    to: &Route,
    attributes: &[Attribute],
    content: Vec<AnyView>,
) -> AnyView {
    block("a", class, &[&[("href", href(to).into())], attributes].concat(), content)
}

/// `action` is the button's `data-action`.
pub(super) fn button(
    class: &'static str,
    action: &'static str,
    label: &'static Text,
    on_click: impl Fn() + 'static,
) -> AnyView {
    button_with(class, action, &[], words(label.show()), Box::new(on_click))
}

pub(super) fn button_with(
    class: &'static str,
    action: &'static str,
    attributes: &[Attribute],
    content: Vec<AnyView>,
    on_click: Box<dyn Fn()>,
) -> AnyView {
    let button = view! {
        <button type="button" class=class data-action=action on:click=move |_| on_click()>
            {content}
        </button>
    };
    button.add_any_attr(erased(attributes)).into_any()
}

pub(super) fn icon_button(
    action: &'static str,
    outline: &'static str,
    label: &'static Text,
    on_click: Box<dyn Fn()>,
) -> AnyView {
    button_with("button quiet square", action, &named(label), vec![icon(outline)], on_click)
}

/// A page's title, which takes the focus when the page opens.
pub(super) fn heading(class: &'static str, text: Signal<String>) -> AnyView {
    block("h1", class, &[("tabindex", "-1".into())], words(text))
}

/// A page under its title and a line about it.
pub(super) fn titled_page(
    class: &'static str,
    title: &'static Text,
    lead: Signal<String>,
    content: Vec<Option<AnyView>>,
) -> AnyView {
    let header =
        block("header", "", &[], vec![heading("", title.show()), paragraph("muted", lead)]);
    block("div", class, &[], [header].into_iter().chain(content.into_iter().flatten()).collect())
}

pub(super) fn paragraph(class: &'static str, text: Signal<String>) -> AnyView {
    block("p", class, &[], words(text))
}

/// Someone else's words.
pub(super) fn quote(text: String) -> AnyView {
    block("blockquote", "", &[], words(text.into()))
}

/// A line about a failure, which a screen reader announces.
pub(super) fn alert(text: Signal<String>) -> AnyView {
    block("p", "problem", &[("role", "alert".into())], words(text))
}

/// A spinner, and what is being waited for.
pub(super) fn busy(text: &'static Text) -> AnyView {
    block("p", "busy", &[("aria-live", "polite".into())], words(text.show()))
}

/// How urgent a notice is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tone {
    Info,
    Waiting,
    Bad,
}

/// Something to know, with its causes and the ways on. `kind` is its `data-notice`.
pub(super) fn notice(
    kind: &'static str,
    tone: Tone,
    title: &'static Text,
    body: Vec<AnyView>,
    actions: Vec<AnyView>,
) -> AnyView {
    let (class, role, outline) = match tone {
        Tone::Info => ("notice info", "note", icons::INFO),
        Tone::Waiting => ("notice", "alert", icons::WARNING),
        Tone::Bad => ("notice bad", "alert", icons::WARNING),
    };
    view! {
        <div class=class role=role data-notice=kind>
            {icon(outline)}
            <div class="grow">
                <strong>{title.show()}</strong>
                {body}
                <div class="actions">{actions}</div>
            </div>
        </div>
    }
    .into_any()
}

/// A modal dialog, open for as long as it is on the page. Escape calls `on_close`.
pub(super) fn dialog(
    title: Signal<String>,
    body: Vec<AnyView>,
    actions: Vec<AnyView>,
    on_close: Box<dyn Fn()>,
) -> AnyView {
    let element = NodeRef::<html::Dialog>::new();
    element.on_load(|dialog| drop(dialog.show_modal()));
    // Closing, unlike removing, hands the focus back to what had it.
    on_cleanup(move || {
        if let Some(dialog) = element.try_get_untracked().flatten() {
            dialog.close();
        }
    });
    view! {
        <dialog
            class="card"
            role="dialog"
            aria-label=title
            node_ref=element
            on:cancel=move |_: web_sys::Event| on_close()
        >
            <div class="stack">
                <h2>{title}</h2>
                {body}
                <div class="actions">{actions}</div>
            </div>
        </dialog>
    }
    .into_any()
}
