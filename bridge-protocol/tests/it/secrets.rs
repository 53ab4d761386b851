//! Secrets stay out of all that is shown, and do not stay in the room.

use bridge_protocol::{EventKind, Exposure, Input, Intent, Sender};

use crate::bridgev2::at;
use crate::discord::{NOT_LINKED, TOKEN, discord};
use crate::mishaps::whatsapp;
use crate::rig::Rig;

#[track_caller]
fn assert_hidden_live_and_replayed(mut rig: Rig, secret: &str) {
    assert!(!rig.everything().contains(secret), "{}", rig.everything());
    rig.reload();
    assert!(!rig.everything().contains(secret), "{}", rig.everything());
}

#[test]
fn an_echo_is_hidden_whether_or_not_the_answer_is_still_in_the_room() {
    for (prompt, answer, echo, secret) in [
        (
            "Please enter your Password",
            "my *own* pw",
            "Failed to submit input: my _own_ pw?",
            "_own_",
        ),
        ("Please enter your Code", "24680", "The code 24680 is wrong", "24680"),
        ("Please enter your Bot token", "1:wr0ng-token", "Login failed: 1:wr0ng-token", "wr0ng"),
        (
            "Login URL: <https://x.org>",
            "xs=oops",
            "Invalid value for xs: `oops` doesn't match",
            "oops",
        ),
    ] {
        for redacted in [false, true] {
            let mut rig = at(prompt);
            rig.submit(&[answer]);
            if redacted {
                rig.redact(&rig.last_own_id());
            }
            rig.bot(echo);
            assert_hidden_live_and_replayed(rig, secret);
        }
    }
}

#[test]
fn what_the_bot_issues_is_hidden() {
    let mut rig = at("Enter this code");
    rig.bot("`7K2M-QX9D`");
    assert_hidden_live_and_replayed(rig, "7K2M");
    let mut rig = at("Scan this");
    rig.image("tg://login?token=abcdef", None);
    rig.bot("Or open tg://login?token=abcdef");
    assert_hidden_live_and_replayed(rig, "abcdef");
}

#[test]
fn what_is_typed_in_the_chat_is_hidden_unless_it_is_a_plain_command() {
    for text in ["hunter2", "login-token hunter2", "!dc login-token user hunter2", "ping hunter2"] {
        let mut rig = discord(NOT_LINKED);
        rig.typed(text);
        assert!(rig.everything().contains("!discord ping"));
        assert_hidden_live_and_replayed(rig, "hunter2");
    }
    let mut rig = at("Please enter your Password");
    rig.typed("pm hunter2");
    assert_hidden_live_and_replayed(rig, "hunter2");
}

fn after_token_login() -> (Rig, String) {
    let mut rig = discord(NOT_LINKED);
    rig.log_in("token");
    rig.submit(&["user", TOKEN]);
    let id = rig.last_own_id();
    rig.wait(10_000);
    assert!(rig.redactions.is_empty(), "the bot has not read it yet");
    rig.bot("Invalid token");
    (rig, id)
}

#[test]
fn a_secret_that_the_bot_redacts_is_left_to_it() {
    let (mut rig, id) = after_token_login();
    rig.redact(&id);
    rig.wait(120_000);
    assert_eq!((rig.redactions.len(), rig.view().exposure), (0, None));
}

#[test]
fn a_secret_that_the_bot_leaves_is_redacted_or_warned_of() {
    for (removed, exposure) in [(true, None), (false, Some(Exposure::Stuck))] {
        let (mut rig, event_id) = after_token_login();
        rig.wait(2_000);
        assert_eq!(rig.redactions, std::slice::from_ref(&event_id));
        rig.input(Input::Redacted { event_id, removed });
        assert_eq!(rig.view().exposure, exposure);
    }
}

#[test]
fn a_secret_found_in_history_is_redacted_only_on_request() {
    let (mut rig, id) = after_token_login();
    rig.reload();
    assert_eq!((rig.redactions.len(), rig.view().exposure), (0, Some(Exposure::Removable)));
    rig.click(Intent::RemoveSecrets);
    rig.post(Sender::User, EventKind::Redaction(id.clone()));
    rig.wait(120_000);
    assert_eq!((rig.view().exposure, rig.redactions), (None, vec![id]));
}

#[test]
fn a_token_in_a_state_notice_is_hidden_after_a_reload() {
    const TOKEN: &str = "123456789:AAHdqTcvCH1vGWJxfSeofSAs0K5PALDsaw";
    let mut rig = at("Please enter your Bot token");
    rig.submit(&[TOKEN]);
    let own = rig.last_own_id();
    rig.redact(&own);
    rig.bot("Successfully logged in as alice (`7`)");
    rig.bot("* `7` (alice) - `CONNECTED`");
    rig.bot(&format!(
        "State update for alice: `BAD_CREDENTIALS` (`auth`): token {TOKEN} was revoked"
    ));
    assert!(!rig.everything().contains(TOKEN), "live");
    rig.reload();
    assert_eq!(rig.everything().matches(TOKEN).count(), 0, "replayed");
}

#[test]
fn a_password_typed_after_login_is_a_secret() {
    let mut rig = whatsapp();
    rig.typed("!wa login password ann hunter2pw");
    rig.bot("Failed to submit input: wrong password hunter2pw");
    assert_eq!(rig.everything().matches("hunter2pw").count(), 0);
}

#[test]
fn only_the_wanted_sites_cookies_enter_the_room() {
    let mut rig = at("Login URL: <https://www.facebook.com/>");
    let row = |site: &str, name: &str, value: &str| {
        format!("{site}\tTRUE\t/\tTRUE\t0\t{name}\t{value}\n")
    };
    let file = [
        row(".facebook.com", "xs", "aaaa"),
        row(".facebook.com", "c_user", "1001"),
        row(".facebook.com", "datr", "bbbb"),
        row(".bank.example", "session", "BANKSESSION"),
    ];
    rig.submit(&[&file.concat()]);
    rig.expect_sent(&[r#"!tg {"xs":"aaaa","c_user":"1001","datr":"bbbb"}"#]);
}
