//! Bots that say nothing, or refuse.

use bridge_protocol::{EventKind, Intent, Membership, Problem, Sender, Status, dialect};

use crate::discord::{LINKED, NOT_LINKED, PING, discord};
use crate::rig::Rig;

const UNKNOWN: &str = "Unknown command, use the `help` command for help.";

fn help(prefix: &str) -> String {
    format!("This is your management room: prefixing commands with `{prefix}` is not required.")
}

fn unanswered() -> Rig {
    let mut rig = Rig::new(&dialect::DISCORD, "!discord");
    rig.expect_sent(&[PING]);
    rig
}

#[test]
fn thirty_silent_seconds_end_the_wait_and_a_late_reply_counts() {
    let mut rig = unanswered();
    rig.wait(29_000);
    assert_eq!(rig.status(), Status::Checking);
    rig.wait(1_000);
    assert_eq!((rig.status(), rig.view().problem), (Status::Unreachable, Some(Problem::NoReply)));
    assert!(rig.is_idle());
    rig.bot(LINKED);
    assert_eq!((rig.status(), rig.view().problem), (Status::Connected, None));
    rig.expect_sent(&[]);
}

#[test]
fn a_command_that_changes_something_is_not_sent_again() {
    let mut rig = discord(LINKED);
    rig.click(Intent::Logout("4123".into()));
    rig.click(Intent::Logout("4123".into()));
    rig.wait(3_600_000);
    rig.expect_sent(&["!discord logout"]);
    assert_eq!(rig.status(), Status::Unreachable);
}

#[test]
fn a_wrong_prefix_is_named_and_the_account_stays() {
    let mut rig = discord(LINKED);
    rig.reload();
    rig.exchange(PING, UNKNOWN);
    rig.exchange("help", &help("!dc"));
    let view = rig.view();
    assert_eq!(view.problem, Some(Problem::WrongPrefix(Some("!dc".into()))));
    assert_eq!((view.status, view.accounts.len()), (Status::Unreachable, 1));
    assert!(rig.is_idle());
}

#[test]
fn a_bot_with_the_right_prefix_and_other_commands_is_unsupported() {
    let mut rig = unanswered();
    rig.bot(UNKNOWN);
    rig.exchange("help", &help("!discord"));
    rig.exchange(PING, UNKNOWN);
    assert_eq!(rig.view().problem, Some(Problem::NotSupported));
    assert!(rig.is_idle());
}

#[test]
fn a_typo_in_the_chat_is_no_wrong_prefix() {
    let mut rig = discord(LINKED);
    rig.typed("!discord pnig");
    rig.bot(UNKNOWN);
    assert_eq!((rig.status(), rig.view().problem), (Status::Connected, None));
}

#[test]
fn a_bot_that_joins_late_is_asked_again() {
    let mut rig = unanswered();
    rig.post(Sender::User, EventKind::Member(Membership::Invited));
    rig.wait(30_000);
    assert_eq!(rig.view().problem, Some(Problem::BotNotJoined));
    rig.post(Sender::Bot, EventKind::Member(Membership::Joined));
    rig.exchange(PING, NOT_LINKED);
    assert_eq!(rig.status(), Status::Disconnected);
}

#[test]
fn a_refusal_outlasts_the_bot_leaving_and_a_reload() {
    let mut rig = unanswered();
    rig.bot("You are not whitelisted to use this bridge.\nIf you're the owner…");
    rig.post(Sender::Bot, EventKind::Member(Membership::Gone));
    for _ in 0..2 {
        assert!(matches!(rig.view().problem, Some(Problem::NotAllowed(_))));
        rig.reload();
        rig.wait(60_000);
    }
}

#[test]
fn encryption_that_the_bridge_cannot_read_is_named_but_a_retry_is_waited_for() {
    let mut rig = unanswered();
    rig.bot(
        "⚠ Your message was not bridged: no decryption keys. The bridge will retry for 22 seconds.",
    );
    assert_eq!(rig.status(), Status::Checking);
    rig.bot("🔒 This bridge has not been configured to support encryption");
    assert!(matches!(rig.view().problem, Some(Problem::CannotDecrypt(_))));
}

#[test]
fn a_send_that_the_host_refuses_is_reported() {
    let mut rig = discord(NOT_LINKED);
    rig.can_send = false;
    rig.log_in("qr");
    let failure = Some(Problem::SendFailed("M_FORBIDDEN".into()));
    assert_eq!((rig.step(), rig.view().problem), (None, failure));
    rig.click(Intent::Refresh);
    assert_eq!(rig.status(), Status::Unreachable);
}

#[test]
fn the_probe_does_not_wait_for_ever_for_history() {
    let mut rig = unanswered();
    rig.reopen();
    rig.wait(5_000);
    rig.expect_sent(&[PING]);
}
