//! The components in a real browser, drawn from a real session.

mod rig;

use bridge_protocol::Intent;
use wasm_bindgen::JsCast;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::HtmlInputElement;

use super::focus;
use crate::Language;
use rig::{DISCORD, Rig, TELEGRAM, get, text};

wasm_bindgen_test_configure!(run_in_browser);

const UNLINKED: &str = "You're not logged in";
const LINKED: &str = "You're logged in as @<b>mira (`1`)";

fn input() -> HtmlInputElement {
    get("input").unwrap().unchecked_into()
}

/// A Telegram login at the prompt for `field`.
async fn prompted(field: &str) -> Rig {
    let mut rig = Rig::new(&TELEGRAM).await;
    rig.bot_says(UNLINKED).await;
    rig.bot_says("Invalid login flow `x`. Available options:\n\n* `phone` - By phone").await;
    rig.click("login:phone").await;
    assert_eq!(rig.sent.last().unwrap(), "!b login phone");
    rig.bot_says(&["Please enter your ", field].concat()).await;
    rig
}

#[wasm_bindgen_test]
async fn the_pill_is_one_element_whose_words_follow_the_bot_and_the_language() {
    let mut rig = Rig::new(&DISCORD).await;
    let pill = get("[role=status]").unwrap();
    assert_eq!(pill.get_attribute("data-status").unwrap(), "checking");
    rig.bot_says(LINKED).await;
    assert_eq!(pill.get_attribute("data-status").unwrap(), "connected");
    assert_eq!(pill.text_content().unwrap(), "Connected as <b>mira");
    Language::Russian.make_current();
    rig.advance(0).await;
    assert_eq!(pill.text_content().unwrap(), "Подключено: <b>mira");
    assert!(get("b").is_none());
}

#[wasm_bindgen_test]
async fn a_qr_code_is_one_path_with_a_countdown_and_no_trace_of_its_payload() {
    let mut rig = Rig::new(&DISCORD).await;
    rig.bot_says(UNLINKED).await;
    rig.click("login:qr").await;
    rig.bot_shows("https://discordapp.com/ra/fingerprint").await;
    let path = get("svg[data-qr=''] > path:only-child").unwrap();
    assert_eq!(path.namespace_uri().unwrap(), "http://www.w3.org/2000/svg");
    assert!(!get("#rig").unwrap().inner_html().contains("fingerprint"));
    assert_eq!(text("[role=timer]"), "Expires in about 2:00");
    assert_eq!(rig.stage.deadline(), Some(rig.now + 1000));
    rig.advance(55_000).await;
    assert_eq!(text("[role=timer]"), "Expires in about 1:05");
    rig.click("cancel").await;
    assert!(get("[data-qr]").is_none());
    assert_eq!(rig.stage.deadline(), None);
}

#[wasm_bindgen_test]
async fn each_field_gets_its_keyboard_autofill_and_masking() {
    for (field, expected) in [
        ("Phone number", ["tel", "tel", "tel"]),
        ("Code", ["password", "numeric", "one-time-code"]),
        ("Password", ["password", "text", "current-password"]),
        ("Bot token", ["password", "text", "off"]),
        ("Email", ["email", "email", "email"]),
    ] {
        let _rig = prompted(field).await;
        let found =
            ["type", "inputmode", "autocomplete"].map(|name| input().get_attribute(name).unwrap());
        assert_eq!(found, expected, "{field}");
        assert_eq!(text(&format!("label[for={}]", input().id())), field);
    }
}

#[wasm_bindgen_test]
async fn a_refused_answer_stays_in_its_field_and_an_accepted_one_does_not() {
    let mut rig = prompted("Code").await;
    input().set_value("11111");
    rig.click("submit").await;
    assert!(input().read_only());
    rig.click("submit").await;
    assert_eq!(rig.sent.iter().filter(|body| body.ends_with("11111")).count(), 1);

    rig.bot_says("Incorrect code").await;
    rig.bot_says("Please enter your Code").await;
    assert_eq!(input().value(), "11111");
    assert_eq!(input().get_attribute("aria-invalid").unwrap(), "true");
    assert_eq!(text("#error[role=alert]"), "That code is wrong. Check it and try again.");

    input().set_value("24680");
    rig.click("submit").await;
    rig.bot_says("Please enter your Password").await;
    assert_eq!(text("h2[aria-live]"), "Enter your password");
    assert_eq!(input().value(), "");
    assert!(!input().has_attribute("aria-invalid") && !input().read_only());
    assert!(focus::current().is_none_or(|focused| focused.id() == input().id()));
    assert!(!get("#rig").unwrap().inner_html().contains("24680"));
}

#[wasm_bindgen_test]
async fn options_are_radio_buttons_and_the_chosen_one_is_sent() {
    let mut rig = prompted("Workspace\nOptions: `Acme, Inc.`, `R&D`").await;
    assert_eq!(text("fieldset"), "WorkspaceAcme, Inc.R&D");
    get("label:last-of-type [type=radio]").unwrap().click();
    rig.click("submit").await;
    assert_eq!(rig.sent.last().unwrap(), "!b R&D");
}

#[wasm_bindgen_test]
async fn a_logout_waits_for_its_confirmation() {
    let mut rig = Rig::new(&DISCORD).await;
    rig.bot_says(LINKED).await;
    rig.click("logout").await;
    rig.click("cancel").await;
    assert!(get("[data-action=confirm]").is_none());
    rig.click("logout").await;
    assert_eq!(rig.sent, ["!b ping"]);
    rig.click("confirm").await;
    assert_eq!(rig.sent, ["!b ping", "!b logout"]);
    assert!(get("[data-action=logout][aria-disabled]").is_some());
}

#[wasm_bindgen_test]
async fn a_login_closes_the_open_panel() {
    let mut rig = Rig::new(&DISCORD).await;
    rig.bot_says(UNLINKED).await;
    rig.click("details").await;
    rig.ask(Intent::Login { flow: "token".into(), relogin: None }).await;
    rig.click("cancel").await;
    assert!(get("[data-action=back]").is_none() && get("[data-action=details]").is_some());
}

#[wasm_bindgen_test]
async fn a_new_line_goes_on_top_and_leaves_the_others_alone() {
    let mut rig = Rig::new(&DISCORD).await;
    rig.bot_says("See https://a.example/x, <i>now</i>").await;
    let link = get("[role=log] a[href='https://a.example/x']").unwrap();
    rig.bot_says("Second").await;
    assert!(text("[role=log] > :first-child").ends_with("Bot: Second"));
    assert!(link.is_connected() && get("[role=log] i").is_none());
    for n in 0..199 {
        rig.bot_says(&format!("Line {n}")).await;
    }
    assert!(text("[role=log] > :last-child").ends_with("Bot: Second"));
    assert_eq!(get("[role=log]").unwrap().child_element_count(), 200);
}
