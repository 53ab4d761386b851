//! The `/addwidget` line that puts a bot's widget into Element.

use js_sys::Promise;
use leptos::{html, prelude::*};
use wasm_bindgen::prelude::*;

use super::{
    controls::{button, dialog, icon_button, icons, paragraph},
    reactive::{dynamic, spawn},
    texts::{self, Text},
};

#[wasm_bindgen]
extern "C" {
    // Caught, because a page that is not a secure context has no clipboard at all.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    fn write_clipboard(text: &str) -> Result<Promise, JsValue>;
}

/// A button that opens the line in a dialog.
pub(super) fn offer(bot_id: String, line: String) -> AnyView {
    let open = RwSignal::new(false);
    let button =
        icon_button("addwidget", icons::EXPORT, texts::ELEMENT, Box::new(move || open.set(true)));
    let dialog = dynamic(move || open.get().then(|| show(&bot_id, line.clone(), open)));
    vec![button, dialog].into_any()
}

fn show(bot_id: &str, line: String, open: RwSignal<bool>) -> AnyView {
    let field = NodeRef::<html::Textarea>::new();
    let outcome = RwSignal::new(None::<&'static Text>);
    let copy = move || {
        let Some(field) = field.get_untracked() else {
            return;
        };
        let writing = write_clipboard(&field.value());
        spawn(async move {
            let written = async { wasm_bindgen_futures::JsFuture::from(writing?).await };
            if written.await.is_ok() {
                outcome.try_set(Some(texts::COPIED));
            } else {
                field.select();
                outcome.try_set(Some(texts::COPY_BY_HAND));
            }
        });
    };
    let said = Signal::derive(move || outcome.get().map_or("", Text::get).to_owned());
    let line = view! {
        <textarea
            class="input"
            rows="7"
            readonly
            aria-label=texts::ELEMENT_LINE.show()
            prop:value=line
            node_ref=field
        />
        <p class="small" aria-live="polite">{said}</p>
    };
    let close = move || open.set(false);
    let body = vec![paragraph("", texts::ELEMENT_WHY.with(bot_id)), line.into_any()];
    let actions = vec![
        button("button", "close", texts::CLOSE, close),
        button("button primary", "copy", texts::COPY, copy),
    ];
    dialog(texts::ELEMENT.show(), body, actions, Box::new(close))
}
