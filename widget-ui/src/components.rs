//! The parts that screens are made of.

mod form;

use bridge_protocol::Secret;

pub use form::{fields_form, filter};
pub(crate) use form::{form, input, labelled, options, submit};

use crate::{
    El, Page, Press, Text, el,
    markup::{Span, is_web_address, spans},
    texts,
};

texts! {
    CANCEL: "Cancel", "Отмена";
    COPIED: "Copied", "Скопировано";
    NOT_COPIED: "The browser did not allow copying. Select the text and copy it yourself.",
        "Браузер не разрешил копирование. Выделите текст и скопируйте его сами.";
}

/// How a message reads at a glance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// All is well.
    Good,
    /// Something is under way, or worth knowing.
    Waiting,
    /// Something is wrong.
    Bad,
    /// Nothing is going on.
    Neutral,
}

impl Tone {
    /// `class`, with this tone's colour.
    pub(crate) fn on(self, class: &str) -> String {
        let tone = match self {
            Self::Good => " good",
            Self::Waiting => " waiting",
            Self::Bad => " bad",
            Self::Neutral => "",
        };
        [class, tone].concat()
    }
}

/// A column of things with a gap between them.
pub fn stack() -> El {
    el("div", "stack")
}

/// A wrapping row of buttons.
pub fn actions() -> El {
    el("div", "actions")
}

/// A paragraph.
pub fn para(class: &str, text: Text) -> El {
    el("p", class).text(text.get())
}

/// A button whose `data-action` is `hook`. With no `press` it is disabled, but keeps the focus.
pub fn control(class: &str, hook: &str, press: Option<Press>) -> El {
    let button = el("button", class).attr("type", "button").attr("data-action", hook);
    match press {
        Some(press) => button.on("click", press),
        None => button.attr("aria-disabled", "true"),
    }
}

/// A button with a label. `look` is `primary`, `danger`, `quiet` or empty.
pub fn button(look: &str, hook: &str, label: Text, press: Option<Press>) -> El {
    control(&["button ", look].concat(), hook, press).text(label.get())
}

/// A button that shows only an icon.
pub fn icon_button(icon: &str, hook: &str, label: Text, press: Option<Press>) -> El {
    control("button round", hook, press)
        .attr("data-icon", icon)
        .attr("aria-label", label.get())
        .attr("title", label.get())
}

/// A large button with an icon, a title and a line of explanation.
pub fn tile(icon: &str, hook: &str, title: &str, summary: &str, press: Option<Press>) -> El {
    let words = el("span", "grow")
        .child(el("strong", "").text(title))
        .child(el("span", "small").text(summary));
    control("tile", hook, press).attr("data-icon", icon).child(words)
}

/// A heading that takes the focus when its screen has no field to take it.
pub(crate) fn heading(title: &str) -> El {
    el("h2", "grow").attr("tabindex", "-1").attr("aria-live", "polite").text(title)
}

/// A coloured box. A bad one is an alert, which screen readers read out.
pub fn callout(tone: Tone, body: El) -> El {
    let icon = match tone {
        Tone::Good => "check",
        Tone::Bad => "warning",
        Tone::Waiting | Tone::Neutral => "info",
    };
    el("div", &tone.on("alert"))
        .attr("data-icon", icon)
        .attr_if(tone == Tone::Bad, "role", "alert")
        .attr("tabindex", "-1")
        .child(el("div", "grow").child(body))
}

/// Asks in place before something that cannot be undone, since a client may block `confirm()`.
pub fn confirmation(question: Text, verb: Text, confirm: Option<Press>, decline: Press) -> El {
    let answer = |button: El| button.attr("aria-describedby", "question");
    let answers = actions()
        .child(answer(button("danger", "confirm", verb, confirm)))
        .child(answer(button("", "cancel", CANCEL, Some(decline))));
    let question = para("", question).attr("id", "question");
    callout(Tone::Waiting, stack().child(question).child(answers)).attr("data-unfolded", "")
}

/// A spinner, with what is being waited for.
pub fn progress(text: Text) -> El {
    para("progress", text)
}

/// A coloured dot and a few words on how something stands.
pub fn state(tone: Tone, text: Text) -> El {
    el("div", &tone.on("state")).text(text.get())
}

/// A list item with a name, and what is said about it underneath.
pub fn row(name: &str, about: El) -> El {
    let words = el("div", "grow").child(el("strong", "").text(name));
    el("li", "row").child(words.child(about))
}

/// A numbered list with one step for each line of `text`.
pub(crate) fn steps(text: &str) -> El {
    let step = |line| el("li", "").child(rich(el("span", "grow"), line));
    el("ol", "steps").children(text.split_terminator('\n').map(step))
}

/// A link that opens in a new tab. Anything but a web address is left unlinked.
pub(crate) fn link(class: &str, url: &str, label: &str) -> El {
    el("a", class)
        .attr_if(is_web_address(url), "href", url)
        .attr("target", "_blank")
        .attr("rel", "noopener noreferrer")
        .text(label)
}

/// Appends `text` to `parent`, with its links, code and bold parts marked up.
pub fn rich(parent: El, text: &str) -> El {
    spans(text).into_iter().fold(parent, |parent, span| match span {
        Span::Plain(text) => parent.text(text),
        Span::Code(text) => parent.child(el("code", "").text(text)),
        Span::Bold(text) => parent.child(el("strong", "").text(text)),
        Span::Link(label, url) => parent.child(link("", url, label).attr("title", url)),
    })
}

/// The bridge's own words.
pub fn quote(text: &str) -> El {
    rich(el("p", "quote"), text)
}

/// A button that copies `value`, and beside it how that went.
pub(crate) fn copy_button(page: &Page, label: Text, value: Secret) -> El {
    let outcome = match page.copied {
        Some(true) => COPIED.get(),
        Some(false) => NOT_COPIED.get(),
        None => "",
    };
    actions()
        .child(button("", "copy", label, Some(Press::Copy(value))).attr("data-icon", "copy"))
        .child(el("span", "small").attr("aria-live", "polite").text(outcome))
}
