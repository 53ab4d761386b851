//! Forms. What is typed lives only in the inputs, and is read when the form is submitted.

use bridge_protocol::{Field, FieldKind, Intent, Problem, Secret};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlInputElement};

use super::rich;
use crate::{El, Page, Press, Text, el, texts};

texts! {
    OPTIONAL: "{} (optional)", "{} (необязательно)";
    SENDING: "Sending…", "Отправляем…";
}

/// A form that reports what `intent` makes of its values, one for each field.
pub(crate) fn form(intent: impl Fn(Vec<Secret>) -> Option<Intent> + Send + Sync + 'static) -> El {
    el("form", "stack narrow")
        .attr("novalidate", "")
        .listen("submit", move |event| intent(values(event)?).map(Press::Intent))
}

fn values(event: &Event) -> Option<Vec<Secret>> {
    event.prevent_default();
    let form: Element = event.target()?.unchecked_into();
    let inputs = form.query_selector_all("input:not([type=radio]),input:checked").ok()?;
    let value = |at| Some(inputs.item(at)?.unchecked_into::<HtmlInputElement>().value());
    let values = (0..inputs.length()).filter_map(value);
    Some(values.map(Secret::new).collect())
}

fn typed(event: &Event) -> Option<Press> {
    let input: HtmlInputElement = event.target()?.unchecked_into();
    Some(Press::Choose(input.value()))
}

/// A form's main button.
pub(crate) fn submit(label: Text, sending: bool) -> El {
    el("button", "button primary")
        .attr("type", "submit")
        .attr("data-action", "submit")
        .attr_if(sending, "aria-disabled", "true")
        .text(if sending { SENDING } else { label }.get())
}

/// A form for `fields`: an answer to the login step, or with `action` that action's values.
/// `error` stands between the fields and the buttons, and `beside` after the main button.
pub fn fields_form(
    page: &Page,
    fields: &[Field],
    action: Option<&'static str>,
    error: Option<El>,
    label: Text,
    beside: Option<El>,
) -> El {
    let sending = match &page.view.login {
        Some(login) => login.submitting,
        None => page.is_working(),
    };
    let mut form = form(move |values| {
        let intent = match action {
            Some(action) => Intent::Run { action: action.to_owned(), values },
            None => Intent::Submit(values),
        };
        (!sending).then_some(intent)
    });
    let problem = page.view.login.as_ref().and_then(|login| login.problem.as_ref());
    let invalid = error.is_some() && problem != Some(&Problem::ApiUnreachable);
    for (index, field) in fields.iter().enumerate() {
        let id = ["field-", &index.to_string()].concat();
        form = form.child(self::field(page, &id, field, invalid, sending));
    }
    let buttons = super::actions().child(submit(label, sending)).maybe(beside);
    form.maybe(error.map(|error| error.attr("id", "error"))).child(buttons)
}

fn field(page: &Page, id: &str, field: &Field, invalid: bool, sending: bool) -> El {
    let guide = page.field_guide(&field.name);
    let mut label = guide.map_or(&*field.name, |guide| guide.label.get()).to_owned();
    if field.optional {
        label = OPTIONAL.with(&label);
    }
    let hint = guide.and_then(|guide| guide.hint).map(Text::get);
    let hint = hint.or(field.description.as_deref());
    if field.kind == FieldKind::Choice {
        let labels = guide.map(|guide| guide.options).unwrap_or_default();
        let choices = field.options.iter().map(|value| {
            let label = labels.iter().find(|(known, _)| known == value);
            (value.as_str(), label.map_or(value.as_str(), |(_, label)| label.get()))
        });
        return options(id, &label, &choices.collect::<Vec<_>>(), false)
            .maybe(hint.map(|hint| rich(el("p", "small"), hint)));
    }
    let input = input(id, field.kind, page.guide().lettered_codes)
        .attr_if(!field.optional, "required", "")
        .attr_if(sending, "readonly", "")
        .attr_if(invalid, "aria-invalid", "true");
    labelled(id, &label, input, hint)
}

/// A text input with the keyboard, autofill and masking that suit `kind`.
pub(crate) fn input(id: &str, kind: FieldKind, letters: bool) -> El {
    let (input_type, mode, autocomplete) = match kind {
        FieldKind::Phone => ("tel", "tel", "tel"),
        FieldKind::Code if letters => ("password", "text", "one-time-code"),
        FieldKind::Code => ("password", "numeric", "one-time-code"),
        FieldKind::Password => ("password", "text", "current-password"),
        FieldKind::Email => ("email", "email", "email"),
        FieldKind::Username => ("text", "text", "username"),
        FieldKind::Url => ("url", "url", "url"),
        _ if kind.is_secret() => ("password", "text", "off"),
        _ => ("text", "text", "off"),
    };
    el("input", "input")
        .attr("id", id)
        .attr("type", input_type)
        .attr("inputmode", mode)
        .attr("autocomplete", autocomplete)
        .attr("autocapitalize", "none")
        .attr("spellcheck", "false")
}

/// `input` between its label and its hint.
pub(crate) fn labelled(id: &str, label: &str, input: El, hint: Option<&str>) -> El {
    let hint_id = [id, "-hint"].concat();
    el("div", "field")
        .child(el("label", "").attr("for", id).text(label))
        .child(input.attr("aria-describedby", &[&hint_id, " error"].concat()))
        .maybe(hint.map(|hint| rich(el("p", "small").attr("id", &hint_id), hint)))
}

/// Radio buttons for pairs of value and label, the first one chosen. With `report`, the choice
/// becomes the page's.
pub(crate) fn options(name: &str, legend: &str, choices: &[(&str, &str)], report: bool) -> El {
    let mut group = el("fieldset", "field options").child(el("legend", "").text(legend));
    for (index, (value, label)) in choices.iter().enumerate() {
        let radio = el("input", "")
            .attr("type", "radio")
            .attr("name", name)
            .attr("value", value)
            .attr_if(index == 0, "checked", "");
        group = group.child(el("label", "option").child(radio).text(label));
    }
    if report { group.listen("change", typed) } else { group }
}

/// A search box whose text becomes the page's choice as it is typed.
pub fn filter(label: Text) -> El {
    let input = el("input", "input")
        .attr("type", "search")
        .attr("aria-label", label.get())
        .attr("placeholder", label.get())
        .listen("input", typed);
    el("div", "grow").attr("role", "search").child(input)
}
