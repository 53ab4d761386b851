//! The form's inputs. What is typed stays in them, and is read only when it is sent.

use leptos::{html, prelude::*};

use crate::web::{
    controls::{block, button_with, icon, icons, words},
    reactive::spelled,
    texts::{self, Text},
};

pub(super) fn field(id: &'static str, label: &'static Text, input: AnyView) -> AnyView {
    let label = block("label", "", &[("for", id.into())], words(label.show()));
    block("div", "field", &[], vec![label, input])
}

pub(super) fn input(
    id: &'static str,
    autocomplete: &'static str,
    placeholder: &'static str,
    value: Option<String>,
    element: NodeRef<html::Input>,
) -> AnyView {
    view! {
        <input
            class="input"
            id=id
            autocomplete=autocomplete
            autocapitalize="none"
            spellcheck="false"
            placeholder=placeholder
            value=value
            node_ref=element
        />
    }
    .into_any()
}

pub(super) fn password_input(element: NodeRef<html::Input>) -> AnyView {
    let shown = RwSignal::new(false);
    let kind = Signal::derive(move || if shown.get() { "text" } else { "password" }.to_owned());
    let attributes = [
        ("aria-label", texts::SHOW_PASSWORD.show()),
        ("aria-pressed", spelled(move || shown.get())),
    ];
    let toggle = Box::new(move || shown.set(!shown.get_untracked()));
    let reveal = button_with(
        "button quiet square",
        "sign-in:reveal",
        &attributes,
        vec![icon(icons::EYE)],
        toggle,
    );
    view! {
        <div class="with-button">
            <input
                class="input"
                id="password"
                type=kind
                autocomplete="current-password"
                autocapitalize="none"
                spellcheck="false"
                node_ref=element
            />
            {reveal}
        </div>
    }
    .into_any()
}
