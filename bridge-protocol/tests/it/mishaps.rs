//! Logins that meet a slow bot, a lost message or a wrong clock.

use bridge_protocol::{EventKind, Input, Intent, Problem, Secret, Sender, Status, Step, dialect};

use crate::bridgev2::{LIST, at, telegram};
use crate::discord::{LINKED, NOT_LINKED, PING, discord};
use crate::rig::{Rig, image};

const NOBODY: &str = "You're not logged in";
const FLOWS: &str =
    "Invalid login flow `--list`. Available options:\n\n* `qr` - Scan\n* `phone` - Code";
const VERSION: &str = "[mautrix-whatsapp](https://x.org) [v26.08](https://x.org) (today)";
const QR: &str = "https://discordapp.com/ra/first";

fn text(body: &str) -> EventKind {
    EventKind::Text(Secret::new(body))
}

pub(crate) fn whatsapp() -> Rig {
    let mut rig = Rig::new(&dialect::BRIDGEV2, "!wa");
    rig.exchange("!wa list-logins", NOBODY);
    rig.exchange("!wa login --list", FLOWS);
    rig.exchange("!wa version", VERSION);
    rig
}

#[test]
fn a_server_clock_that_was_set_back_does_not_hide_new_replies() {
    let mut rig = discord(LINKED);
    rig.room.iter_mut().for_each(|event| event.ts += 3_600_000);
    rig.reload();
    rig.exchange(PING, NOT_LINKED);
    let at_once = rig.status();
    rig.wait(31_000);
    assert_eq!((at_once, rig.status()), (Status::Disconnected, Status::Disconnected));
}

#[test]
fn a_prompt_left_open_yesterday_leaves_a_way_on() {
    let mut rig = Rig::new(&dialect::BRIDGEV2, "!wa");
    rig.room.clear();
    rig.write(Sender::User, text("!wa login phone"));
    rig.write(Sender::Bot, text("Please enter your Phone number"));
    rig.now += 86_400_000;
    rig.reload();
    rig.exchange("!wa list-logins", NOBODY);
    rig.exchange(
        "!wa login --list",
        "You already have an ongoing login. You can use `!wa cancel` to cancel it.",
    );
    rig.exchange("!wa version", VERSION);
    rig.wait(60_000);
    rig.expect_sent(&[]);
    assert_eq!(rig.login_problem(), Some(Problem::LoginOngoing));
    rig.click(Intent::Cancel);
    rig.exchange("!wa cancel", "Login cancelled.");
    rig.exchange("!wa login --list", FLOWS);
    assert_eq!(rig.view().flows.len(), 2);
}

#[test]
fn a_login_that_the_bridge_never_heard_does_not_swallow_the_next_ones_error() {
    let mut rig = whatsapp();
    rig.log_in("phone");
    rig.expect_sent(&["!wa login phone"]);
    rig.wait(31_000);
    rig.click(Intent::Refresh);
    rig.exchange("!wa list-logins", NOBODY);
    rig.log_in("phone");
    rig.exchange("!wa cancel", "No ongoing command.");
    rig.exchange("!wa login phone", "Please enter your Phone number");
    rig.submit(&["+12025550143"]);
    rig.exchange("!wa +12025550143", "`7K2M-QX9D`");
    rig.bot("Login failed: Entering code or scanning QR timed out. Please try again.");
    assert_eq!((rig.step(), rig.login_problem()), (Some(Step::Failed), Some(Problem::Expired)));
}

#[test]
fn a_cancel_survives_a_slow_bot() {
    let mut rig = discord(NOT_LINKED);
    rig.log_in("qr");
    rig.wait(10_000);
    rig.click(Intent::Cancel);
    rig.wait(25_000);
    rig.image(QR, None);
    assert_eq!(rig.qr(), None);
}

#[test]
fn a_cancel_that_could_not_be_sent_still_holds() {
    let mut rig = telegram(NOBODY);
    rig.log_in("qr");
    let id = rig.image("tg://login?token=a", None);
    rig.can_send = false;
    rig.click(Intent::Cancel);
    rig.can_send = true;
    rig.image("tg://login?token=b", Some(&id));
    assert_eq!(rig.qr(), None);
}

#[test]
fn a_code_delivered_late_does_not_get_a_full_countdown() {
    let mut rig = discord(NOT_LINKED);
    rig.log_in("qr");
    let event = rig.write(Sender::Bot, image(QR, None));
    rig.wait(90_000);
    rig.input(Input::Event(event));
    let Some(Step::Qr { expires_at: Some(end), .. }) = rig.step() else { panic!("no code") };
    assert!(end - rig.device_now() <= 31_000, "{} ms offered", end - rig.device_now());
}

#[test]
fn a_healthy_account_signed_in_again_in_unknown_words_ends_the_login() {
    const ANN: &str = "* `7` (ann) - `CONNECTED`";
    let mut rig = telegram(ANN);
    rig.click(Intent::Login { flow: "bot".into(), relogin: Some("7".into()) });
    rig.exchange("!tg relogin 7 bot", "Please enter your Bot token");
    rig.submit(&["abcdef"]);
    rig.exchange("!tg abcdef", "Welcome back, ann");
    rig.wait(2_000);
    rig.exchange(LIST, ANN);
    rig.wait(500_000);
    let waiting = rig.step();
    rig.wait(120_000);
    assert_eq!((waiting, rig.login_problem()), (None, None));
}

#[test]
fn an_answer_queued_behind_a_lost_probe_is_not_shown_as_accepted() {
    let mut rig = at("Please enter your Password");
    rig.wait(20_000);
    rig.click(Intent::Returned);
    rig.expect_sent(&[LIST]);
    rig.submit(&["hunter2pw"]);
    rig.wait(31_000);
    rig.expect_sent(&[]);
    // The page empties a form that stops submitting with no problem.
    assert!(rig.view().login.is_some_and(|it| it.submitting || it.problem.is_some()));
}

#[test]
fn a_slow_help_does_not_let_a_wrong_prefix_answer_the_prompt() {
    let mut rig = Rig::new(&dialect::BRIDGEV2, "!wrong");
    rig.room.clear();
    rig.write(Sender::Bot, text("Hello, I'm a WhatsApp bridge bot.\n\nUse `help` for help or `login` to log in.\n\nThis room has been marked as your management room."));
    rig.write(Sender::User, text("login phone"));
    rig.write(Sender::Bot, text("Please enter your Password"));
    rig.reload();
    rig.wait(5_000);
    rig.expect_sent(&["help"]);
}

#[test]
fn only_the_probes_that_a_bot_provokes_are_held_back() {
    let mut rig = telegram(NOBODY);
    for _ in 0..6 {
        rig.log_in("qr");
        rig.exchange("!tg login qr", "Successfully logged in");
        rig.exchange(LIST, NOBODY);
    }
    for _ in 0..50 {
        rig.bot("State update for a stranger: `BAD_CREDENTIALS`");
        rig.bot(NOBODY);
    }
    rig.expect_sent(&[LIST, LIST]);
}
