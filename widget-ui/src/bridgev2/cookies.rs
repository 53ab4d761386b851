//! The cookies step: a guided paste into a masked field.

use bridge_protocol::{FieldKind, Intent, Login, Secret};
use wasm_bindgen::prelude::*;
use web_sys::{Event, HtmlInputElement};

use crate::{
    El, Page, Press,
    components::{actions, form, input, labelled, quote, stack, steps, submit},
    problem_alert, texts,
};

texts! {
    OPEN_SITE: "On a computer, open {} in a private window and sign in.",
        "На компьютере откройте {} в приватном окне и войдите.";
    COOKIE_STEPS: "Open the developer tools (F12), choose **Network** and reload the page.\nRight-click a request to that site and choose **Copy as cURL**.\nPaste it below, then close that window without logging out.",
        "Откройте инструменты разработчика (F12), вкладку **Сеть** и обновите страницу.\nЩёлкните правой кнопкой запрос к этому сайту и выберите **Копировать как cURL**.\nВставьте результат ниже и закройте то окно, не выходя из аккаунта.";
    COOKIES: "Cookies", "Cookie";
    FORMATS: "A `Cookie:` header, a JSON object or an extension's export works too. Cookies give full access to the account: share them with no one else.",
        "Подойдёт и заголовок `Cookie:`, объект JSON или экспорт из расширения. Cookie дают полный доступ к аккаунту: больше никому их не передавайте.";
    NEEDED: "Needed: `{}`.", "Нужны: `{}`.";
    CONTINUE: "Continue", "Продолжить";
}

pub(super) fn step(page: &Page, login: &Login, url: &str, keys: &[String]) -> El {
    let how = [&OPEN_SITE.with(url), "\n", COOKIE_STEPS.get()].concat();
    let mut hint = FORMATS.get().to_owned();
    if !keys.is_empty() {
        hint = [&NEEDED.with(&keys.join("`, `")), " ", &hint].concat();
    }
    // The bridge's own instructions repeat ours, unless they give an example.
    let example = login.instructions.as_deref().filter(|words| words.contains('`'));
    let sending = login.submitting;
    let error = login.problem.as_ref().map(|problem| problem_alert(page, problem));
    let paste = input("cookies", FieldKind::Token, false)
        .listen("paste", keep_line_breaks)
        .attr("required", "")
        .attr_if(sending, "readonly", "")
        .attr_if(error.is_some(), "aria-invalid", "true");
    let answer = |pasted: &Secret| Secret::new(pasted.expose().replace(LINE_BREAK, "\n"));
    let form = form(move |values| {
        Some(Intent::Submit(vec![answer(values.first().filter(|_| !sending)?)]))
    })
    .child(labelled("cookies", COOKIES.get(), paste, Some(&hint)))
    .maybe(error.map(|error| error.attr("id", "error")))
    .child(actions().child(submit(CONTINUE, sending)));
    stack().child(steps(&how)).maybe(example.map(quote)).child(form)
}

/// Stands for a line break inside the masked input, which would drop a real one.
const LINE_BREAK: &str = "\u{2028}";

#[wasm_bindgen]
extern "C" {
    type Paste;
    type Transfer;
    #[wasm_bindgen(method, getter, js_name = clipboardData)]
    fn clipboard_data(this: &Paste) -> Option<Transfer>;
    #[wasm_bindgen(method, js_name = getData)]
    fn get_data(this: &Transfer, format: &str) -> String;
}

/// Rows from the developer tools and `cookies.txt` have one cookie a line.
fn keep_line_breaks(event: &Event) -> Option<Press> {
    let text = event.unchecked_ref::<Paste>().clipboard_data()?.get_data("text");
    let input: HtmlInputElement = event.target()?.unchecked_into();
    event.prevent_default();
    input.set_value(&text.replace('\n', LINE_BREAK));
    None
}
