//! The bridgev2 framework, and telling it from the Python Telegram bridge.

use bridge_protocol::{Health, Intent, Problem, Status, Step, Unsupported, dialect};

use crate::rig::Rig;

pub(crate) const LIST: &str = "!tg list-logins";
const NOBODY: &str = "You're not logged in";
const ALICE: &str = "* `7` (alice) - `CONNECTED`";
const GO_VERSION: &str = "[mautrix-telegram](https://x.org) [v26.08](https://x.org) (today)";
const PYTHON_VERSION: &str = "[mautrix-telegram](https://x.org) [0.15.3](https://x.org)";

pub(crate) fn telegram(accounts: &str) -> Rig {
    let mut rig = Rig::new(&dialect::TELEGRAM, "!tg");
    rig.exchange("!tg version", GO_VERSION);
    rig.exchange(LIST, accounts);
    rig
}

/// A login whose first reply is `reply`.
pub(crate) fn at(reply: &str) -> Rig {
    let mut rig = telegram(NOBODY);
    rig.log_in("phone");
    rig.exchange("!tg login phone", reply);
    rig
}

#[test]
fn a_wrong_code_keeps_the_form_and_its_hint() {
    let mut rig = at("Please enter your Phone number");
    rig.submit(&["020 7946 0958"]);
    assert_eq!(rig.login_problem(), Some(Problem::NeedsCountryCode));
    rig.submit(&[" +1 (202) 555-01-43 "]);
    rig.submit(&[" +1 (202) 555-01-43 "]);
    rig.exchange("!tg +12025550143", "Please enter your Code\nIt went to the app");
    let form = rig.step();
    rig.submit(&["111 11"]);
    rig.exchange("!tg 11111", "Incorrect code");
    rig.bot("Please enter your Code");
    assert_eq!((rig.step(), rig.login_problem()), (form, Some(Problem::WrongCode)));
    rig.submit(&["24680"]);
    rig.exchange("!tg 24680", "You have two-factor authentication enabled.");
    rig.bot("Please enter your Password");
    assert_eq!((rig.field().as_deref(), rig.login_problem()), (Some("Password"), None));
}

#[test]
fn a_password_goes_byte_for_byte_unless_it_would_run_as_a_command() {
    let mut rig = at("Please enter your Password");
    for password in ["help me", "  Cancel", "pm\tme later", "UPGRADE", "İd"] {
        rig.submit(&[password]);
        assert_eq!(rig.login_problem(), Some(Problem::LooksLikeCommand));
    }
    rig.submit(&[" a*b*_c  d!"]);
    rig.exchange("!tg  a*b*_c  d!", "Successfully logged in as alice (`7`)");
    assert_eq!(rig.status(), Status::Checking);
    rig.exchange(LIST, ALICE);
    assert_eq!(rig.status(), Status::Connected);
}

#[test]
fn a_reload_resumes_the_prompt_and_start_over_cancels_first() {
    let mut rig = at("Please enter your Code");
    rig.now += 300_000;
    rig.reload();
    rig.exchange(LIST, NOBODY);
    assert_eq!(rig.field().as_deref(), Some("Code"));
    rig.click(Intent::Restart);
    rig.exchange("!tg cancel", "Login cancelled.");
    rig.expect_sent(&["!tg login phone"]);
}

#[test]
fn with_a_prompt_open_an_unproven_prefix_is_not_used() {
    let mut rig = Rig::new(&dialect::BRIDGEV2, "!wrong");
    rig.room.clear();
    rig.typed("login phone");
    rig.bot("Please enter your Code");
    rig.reload();
    rig.exchange(
        "help",
        "This is your management room: prefixing commands with `!wa` is not required.",
    );
    rig.click(Intent::Refresh);
    rig.wait(60_000);
    rig.expect_sent(&["help"]);
    assert_eq!(rig.view().problem, Some(Problem::WrongPrefix(Some("!wa".into()))));
}

#[test]
fn fatal_errors_explain_themselves() {
    for (reply, problem) in [
        (
            "Failed to submit input: rpc error code 420: FLOOD_WAIT (3412)",
            Problem::FloodWait(Some(3412)),
        ),
        ("Unknown command, use the `help` command for help.", Problem::LoginLost),
    ] {
        let mut rig = at("Please enter your Code");
        rig.submit(&["24680"]);
        rig.bot(reply);
        assert_eq!((rig.step(), rig.login_problem()), (Some(Step::Failed), Some(problem)));
    }
}

#[test]
fn a_cancelled_code_stays_gone_while_the_bot_edits_it() {
    let mut rig = at("Scan the QR code");
    let id = rig.image("tg://login?token=a", None);
    rig.image("tg://login?token=b", Some(&id));
    assert_eq!(rig.qr().as_deref(), Some("tg://login?token=b"));
    rig.click(Intent::Cancel);
    for payload in ["tg://login?token=c", "tg://login?token=d"] {
        rig.wait(60_000);
        rig.image(payload, Some(&id));
        assert_eq!((rig.status(), rig.step()), (Status::Disconnected, None));
    }
    rig.bot("Login failed: context deadline exceeded");
    assert_eq!(rig.step(), None);
}

#[test]
fn cancel_waits_for_the_prompt_that_it_is_meant_for() {
    let mut rig = at("Please enter your Phone number");
    rig.submit(&["+12025550143"]);
    rig.click(Intent::Cancel);
    rig.exchange("!tg +12025550143", "Please enter your Code");
    rig.expect_sent(&["!tg cancel"]);
    assert_eq!(rig.step(), None);
}

#[test]
fn success_in_unknown_words_is_found_by_a_probe_and_survives_a_reload() {
    let mut rig = at("Please enter your Password");
    rig.submit(&["correct horse"]);
    let answer = rig.last_own_id();
    rig.redact(&answer);
    rig.exchange("!tg correct horse", "Coo! Your perch is ready.");
    rig.wait(1_500);
    assert_eq!(rig.step(), Some(Step::Wait));
    rig.exchange(LIST, ALICE);
    for _ in 0..2 {
        assert_eq!((rig.status(), rig.step()), (Status::Connected, None));
        rig.reload();
    }
}

#[test]
fn steps_that_a_widget_cannot_do_say_so() {
    let mut rig = at("Type the characters");
    rig.image("captcha.png", None);
    rig.bot("Please enter your Captcha code");
    assert_eq!(rig.step(), Some(Step::Unsupported(Unsupported::Picture)));
    assert_eq!(
        at("Run the following JS on <https://x.org>:").step(),
        Some(Step::Unsupported(Unsupported::Passkey))
    );
}

#[test]
fn cookies_are_converted_and_the_form_survives_a_refusal() {
    let mut rig = at("Login URL: <https://example.org/>");
    rig.submit(&["Cookie: a=1%3A2"]);
    rig.exchange(r#"!tg {"a":"1%3A2"}"#, "Missing some keys: [auth]");
    assert_eq!(rig.login_problem(), Some(Problem::CookiesMissing(vec!["auth".into()])));
    let curl = "curl https://example.org -b a=1 -H 'auth: 2'";
    rig.submit(&[curl]);
    rig.expect_sent(&[&format!("!tg {curl}")]);
}

#[test]
fn a_state_notice_marks_its_account_and_only_that_one_is_signed_in_again() {
    let mut rig = telegram(&format!("* `9` (bob) - `CONNECTED`\n{ALICE}"));
    rig.bot("State update for bob: `BAD_CREDENTIALS` (`tg-no-auth`): Key not registered");
    rig.wait(600_000);
    let health: Vec<_> = rig.view().accounts.iter().map(|account| account.health).collect();
    assert_eq!(
        (rig.status(), health),
        (Status::Degraded, vec![Health::Connected, Health::SignedOut])
    );
    rig.click(Intent::Login { flow: "phone".into(), relogin: Some("9".into()) });
    rig.expect_sent(&["!tg relogin 9 phone"]);
}

#[test]
fn an_account_that_never_finishes_connecting_needs_attention() {
    let connecting = "* `7` (alice) - `CONNECTING`";
    let mut rig = telegram(connecting);
    for pause in [2_000, 5_000, 15_000] {
        assert_eq!(rig.status(), Status::Connected);
        rig.wait(pause);
        rig.exchange(LIST, connecting);
    }
    assert_eq!(rig.status(), Status::Degraded);
    assert!(rig.is_idle());
}

#[test]
fn an_unknown_bridge_is_learnt_without_starting_a_login() {
    let mut rig = Rig::new(&dialect::BRIDGEV2, "!x");
    rig.exchange("!x list-logins", ALICE);
    rig.exchange("!x login --list", "You have reached the maximum number of logins (1).");
    rig.exchange(
        "!x relogin 7 --list",
        "Invalid login flow `--list`.\n\n* `qr` - Scan\n* `phone` - Type",
    );
    rig.exchange("!x version", "[mautrix-pigeon](https://x.org) [v1.0](https://x.org) (today)");
    rig.exchange(
        "!x help",
        "This is your management room: prefixing commands with `!x` is not\n**start-chat**",
    );
    let view = rig.view();
    assert_eq!(view.flows.iter().map(|flow| &flow.id[..]).collect::<Vec<_>>(), ["phone", "qr"]);
    assert_eq!((view.network.as_deref(), view.can_add, view.login), (Some("Pigeon"), false, None));
    assert_eq!((view.abilities.start_chat, view.abilities.search), (true, false));
    rig.reload();
    rig.exchange("!x list-logins", ALICE);
    rig.expect_sent(&[]);
}

#[test]
fn a_query_stays_one_command_and_a_chat_link_stays_on_matrix_to() {
    let mut rig = telegram(ALICE);
    rig.click(Intent::Search { account: "7".into(), query: " bo\nlogout 7".into() });
    rig.exchange("!tg search 7 bo logout 7", "Search results:\n\n* `5` / Bob");
    rig.click(Intent::StartChat { account: "7".into(), contact: "5".into() });
    rig.exchange(
        "!tg start-chat 7 5",
        "Created chat with `5` / Bob: https://matrix.to/#/!a\"b:x.org",
    );
    let view = rig.view();
    assert_eq!(view.contacts.map(|found| found.len()), Some(1));
    assert_eq!(view.chat.map(|chat| chat.url).as_deref(), Some("https://matrix.to/#/!a%22b:x.org"));
}

#[test]
fn the_python_bridge_is_recognised_and_so_is_its_upgrade() {
    let mut rig = Rig::new(&dialect::TELEGRAM, "!tg");
    rig.exchange("!tg version", PYTHON_VERSION);
    rig.exchange("!tg ping", "You're not logged in.");
    rig.log_in("qr");
    rig.expect_sent(&["!tg login-qr"]);
    let id = rig.image("tg://login?token=a", None);
    rig.image("tg://login?token=b", Some(&id));
    rig.redact(&id);
    assert_eq!(rig.qr().as_deref(), Some("tg://login?token=b"));
    rig.bot("Your account has two-factor authentication. Please send your password here.");
    rig.submit(&["help me"]);
    rig.exchange("!tg enter-password help me", "Successfully logged in as @alice");
    rig.exchange("!tg ping", "Unknown command, use the `help` command for help.");
    rig.exchange(LIST, ALICE);
    assert_eq!((rig.status(), rig.view().problem), (Status::Connected, None));
}

#[test]
fn a_network_that_starts_from_the_top_has_refused_the_answers() {
    let mut rig = at("Please enter your Email");
    rig.submit(&["a@example.org"]);
    rig.bot("Please enter your Password");
    rig.submit(&["wrong horse"]);
    rig.bot("Invalid username or password");
    rig.bot("Please enter your Email");
    assert_eq!(rig.login_problem(), Some(Problem::Rejected("Invalid username or password".into())));
}

#[test]
fn a_notice_that_comes_before_its_account_is_listed_keeps_its_reason() {
    let mut rig = telegram(NOBODY);
    rig.bot("State update for bob: `BAD_CREDENTIALS`: Unlinked on the phone");
    rig.exchange(LIST, "* `9` (bob) - `BAD_CREDENTIALS`");
    assert_eq!(rig.view().accounts[0].note.as_deref(), Some("Unlinked on the phone"));
}

#[test]
fn a_user_who_may_not_log_in_is_told_at_once() {
    let rig = telegram("You do not have permissions to log into this bridge.");
    assert_eq!(rig.view().problem, Some(Problem::NotAllowed(String::new())));
    assert!(rig.is_idle());
}

#[test]
fn the_newer_framework_has_optional_fields_and_a_note_after_the_login_url() {
    let mut rig = at("Please enter your Team\nIts short name\nEnter `skip` to skip this field");
    assert!(matches!(rig.step(), Some(Step::Form(fields))
        if fields[0].optional && fields[0].description.as_deref() == Some("Its short name")));
    rig.submit(&[" "]);
    rig.exchange("!tg skip", "Login URL: <https://x.org/>\n\nNote: This login step requires JS.");
    assert!(matches!(rig.step(), Some(Step::Cookies { url, .. }) if url == "https://x.org/"));
}
