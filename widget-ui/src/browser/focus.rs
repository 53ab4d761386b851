//! Keeps the keyboard's focus where the user is, as screens come and go.

use leptos::prelude::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{HtmlDialogElement, HtmlElement, HtmlInputElement};

use super::document::find;
use crate::page::Change;

const FIELD: &str = "#screen input:not([type=radio])";
/// Where a new screen begins, best first.
const STARTS: [&str; 5] =
    ["[data-outcome]", FIELD, "[data-first]", "#screen h2[tabindex]", "[data-status]"];

/// The control that has the focus, if the widget has it.
pub(super) fn current() -> Option<HtmlElement> {
    let element = document().active_element()?;
    let ours = element.tag_name() != "BODY" && document().has_focus().unwrap_or(false);
    ours.then(|| element.unchecked_into())
}

/// Empties the inputs, which the next screen may reuse.
pub(super) fn clear_inputs() {
    let Ok(inputs) = document().query_selector_all("#screen input") else {
        return;
    };
    for input in (0..inputs.length()).filter_map(|at| inputs.item(at)) {
        let input: HtmlInputElement = input.unchecked_into();
        if input.type_() == "radio" {
            input.set_checked(input.default_checked());
        } else {
            input.set_value("");
        }
    }
}

/// Moves the focus after `change` has been drawn. `had` is what had it before, and `opener` the
/// control that unfolded something. `engaged` is whether the user has used the widget at all.
pub(super) fn follow(
    change: Change,
    had: Option<HtmlElement>,
    opener: Option<HtmlElement>,
    engaged: bool,
) {
    if let Some(dialog) = find("dialog:not([open])") {
        _ = dialog.unchecked_ref::<HtmlDialogElement>().show_modal();
        return;
    }
    // Only a field that waits for an answer may take the focus from the client around the widget.
    if had.is_none() {
        let field = find(FIELD).filter(|_| engaged && change == Change::Screen);
        return field.into_iter().for_each(|field| _ = field.focus());
    }
    if change == Change::Screen {
        window().scroll_to_with_x_and_y(0.0, 0.0);
    }
    let start = || STARTS.into_iter().find_map(find);
    let target = match change {
        Change::Content => None,
        Change::Folded => opener.filter(|opener| opener.is_connected()),
        Change::Unfolded => find("[data-unfolded] [data-action=cancel]"),
        Change::Outcome => find("[aria-invalid]")
            .inspect(|field| field.unchecked_ref::<HtmlInputElement>().select())
            .or_else(|| find("[data-problem],[data-outcome]")),
        Change::Returned(tile) => find(&["[data-action='", tile, "']"].concat()).or_else(start),
        Change::Screen => start(),
    };
    if let Some(target) = target.or_else(|| current().is_none().then(start)?) {
        _ = target.focus();
    }
}
