//! Legacy Discord: its QR login, its connection and its servers.

use bridge_protocol::{
    EventKind, GuildMode, Health, Input, Intent, Problem, Secret, Sender, Status, Step, dialect,
};

use crate::rig::{Rig, image};

pub(crate) const PING: &str = "!discord ping";
pub(crate) const NOT_LINKED: &str = "You're not logged in";
pub(crate) const LINKED: &str = "You're logged in as @mira (`4123`)";
pub(crate) const TOKEN: &str = "NDEyMzQ1Njc4OTAxMjM0NTY3.Gx-_9a.s3cretPart";
const DEAD: &str = "You're logged in, but the Discord connection seems to be dead 💥";
const QR: &str = "https://discordapp.com/ra/first";
const NEW_QR: &str = "https://discordapp.com/ra/second";
const CAPTCHA: &str = "Error logging in: HTTP 400, {\n\"captcha_key\": 1\n}\n\n\
    CAPTCHAs are currently not supported - use token login instead";

pub(crate) fn discord(status: &str) -> Rig {
    let mut rig = Rig::new(&dialect::DISCORD, "!discord");
    rig.exchange(PING, status);
    rig
}

fn showing_qr() -> (Rig, String) {
    let mut rig = discord(NOT_LINKED);
    rig.log_in("qr");
    rig.expect_sent(&["!discord login-qr"]);
    let id = rig.image(QR, None);
    (rig, id)
}

#[test]
fn a_scan_connects_and_a_probe_confirms_it() {
    let (mut rig, id) = showing_qr();
    assert_eq!((rig.status(), rig.qr().as_deref()), (Status::SigningIn, Some(QR)));
    rig.redact(&id);
    assert_eq!(rig.step(), Some(Step::Finishing));
    rig.bot("Successfully logged in as @mira");
    assert_eq!((rig.status(), rig.step()), (Status::Connected, None));
    rig.exchange(PING, LINKED);
    assert_eq!(rig.view().accounts[0].id, "4123");
    assert!(rig.is_idle());
}

#[test]
fn a_redaction_with_an_error_or_with_silence_is_an_expiry() {
    for error in [Some("<nil>"), Some("websocket: close sent"), None] {
        let (mut rig, id) = showing_qr();
        rig.redact(&id);
        match error {
            Some(error) => drop(rig.bot(&format!("Error logging in: {error}"))),
            None => rig.wait(8_000),
        }
        assert_eq!((rig.step(), rig.login_problem()), (Some(Step::Failed), Some(Problem::Expired)));
        assert_eq!(rig.status(), Status::Disconnected);
    }
}

#[test]
fn the_countdown_runs_from_the_code_and_takes_it_down() {
    let mut rig = discord(NOT_LINKED);
    rig.log_in("qr");
    rig.wait(20_000);
    rig.image(QR, None);
    let end = Some(rig.device_now() + 120_000);
    assert!(matches!(rig.step(), Some(Step::Qr { expires_at, .. }) if expires_at == end));
    rig.wait(120_000);
    assert_eq!((rig.qr(), rig.login_problem()), (None, Some(Problem::Expired)));
}

#[test]
fn an_old_attempts_ending_leaves_the_new_code() {
    let (mut rig, old) = showing_qr();
    rig.click(Intent::Cancel);
    assert_eq!(rig.step(), None);
    rig.log_in("qr");
    let new = rig.image(NEW_QR, None);
    rig.redact(&old);
    rig.bot("Error logging in: websocket: close sent");
    assert_eq!(rig.qr().as_deref(), Some(NEW_QR));
    rig.reload();
    assert_eq!(rig.qr().as_deref(), Some(NEW_QR));
    rig.redact(&new);
    rig.bot(CAPTCHA);
    assert_eq!(rig.login_problem(), Some(Problem::Captcha));
}

#[test]
fn a_code_that_arrives_after_its_success_is_not_shown() {
    let mut rig = discord(NOT_LINKED);
    rig.log_in("qr");
    let qr = rig.write(Sender::Bot, image(QR, None));
    rig.redact(&qr.id);
    rig.bot("Successfully logged in as @mira");
    rig.input(Input::Event(qr));
    assert_eq!((rig.status(), rig.step()), (Status::Connected, None));
}

#[test]
fn a_reload_resumes_the_code_whatever_the_device_clock_says() {
    for skew in [0, 10_800_000, -10_800_000] {
        let (mut rig, _) = showing_qr();
        rig.wait(30_000);
        rig.click(Intent::Refresh);
        rig.bot(NOT_LINKED);
        rig.skew = skew;
        rig.reload();
        rig.exchange(PING, NOT_LINKED);
        let Some(Step::Qr { expires_at: Some(end), .. }) = rig.step() else { panic!("{skew}") };
        assert!((89_000..=90_000).contains(&(end - rig.device_now())));
        rig.now += 100_000;
        rig.reload();
        assert_eq!(rig.qr(), None);
    }
}

#[test]
fn a_cancelled_code_does_not_return_on_reload() {
    let (mut rig, _) = showing_qr();
    rig.click(Intent::Cancel);
    rig.reload();
    assert_eq!((rig.status(), rig.step()), (Status::Disconnected, None));
}

#[test]
fn a_code_cancelled_before_it_came_is_never_shown() {
    let mut rig = discord(NOT_LINKED);
    rig.log_in("qr");
    rig.click(Intent::Cancel);
    rig.image(QR, None);
    rig.expect_sent(&["!discord login-qr", "!discord cancel"]);
    assert_eq!(rig.step(), None);
}

#[test]
fn a_redaction_that_overtakes_history_still_ends_the_code() {
    let (mut rig, id) = showing_qr();
    let history = rig.room.clone();
    rig.reopen();
    rig.redact(&id);
    rig.input(Input::History(history));
    assert_eq!(rig.qr(), None);
    rig.expect_sent(&[PING]);
}

#[test]
fn a_code_asked_for_in_the_chat_shows_and_outlives_a_late_status() {
    let mut rig = discord(NOT_LINKED);
    rig.typed("login");
    rig.image(QR, None);
    rig.bot(DEAD);
    assert_eq!(rig.qr().as_deref(), Some(QR));
}

#[test]
fn a_captcha_opens_the_token_form_even_after_a_refresh() {
    let (mut rig, id) = showing_qr();
    rig.redact(&id);
    rig.click(Intent::Refresh);
    rig.exchange(PING, NOT_LINKED);
    rig.bot(CAPTCHA);
    assert_eq!(
        (rig.field().as_deref(), rig.login_problem()),
        (Some("Token"), Some(Problem::Captcha))
    );
    for (token, problem) in
        [("", Problem::Empty), ("a b", Problem::BadToken), ("abc.d.e", Problem::BadToken)]
    {
        rig.submit(&["user", token]);
        assert_eq!(rig.login_problem(), Some(problem));
    }
    rig.submit(&["user", &format!(" \"{TOKEN}\"\n")]);
    rig.exchange(&format!("!discord login-token user {TOKEN}"), "Successfully logged in as @mira");
    assert_eq!((rig.status(), rig.step()), (Status::Connected, None));
}

#[test]
fn after_a_failed_connect_the_form_stays_and_ping_is_not_believed() {
    let mut rig = discord(NOT_LINKED);
    rig.log_in("token");
    rig.submit(&["bot", TOKEN]);
    rig.bot("Error connecting to Discord: websocket: close 4004: Authentication failed.");
    assert!(matches!(rig.login_problem(), Some(Problem::CredentialsRefused(_))));
    assert_eq!(rig.field().as_deref(), Some("Token"));
    rig.reload();
    rig.exchange("!discord ping-matrix", "That command requires you to be logged in.");
    rig.bot(DEAD);
    assert_eq!(rig.status(), Status::Disconnected);
}

#[test]
fn reconnect_disconnects_first_and_only_a_probe_turns_it_green() {
    let mut rig = discord(DEAD);
    rig.click(Intent::Reconnect);
    rig.click(Intent::Reconnect);
    rig.exchange("!discord disconnect", "Successfully disconnected");
    rig.exchange("!discord reconnect", "You're already connected");
    assert_eq!(rig.status(), Status::Degraded);
    rig.exchange(PING, LINKED);
    assert_eq!(rig.status(), Status::Connected);
}

#[test]
fn a_reconnect_that_cannot_work_says_why() {
    let mut rig = discord(DEAD);
    rig.click(Intent::Reconnect);
    rig.exchange("!discord disconnect", "You're already not connected");
    rig.exchange("!discord reconnect", "Error while reconnecting: close 4004");
    rig.exchange(PING, DEAD);
    assert_eq!(rig.view().problem, Some(Problem::ReconnectFailed("close 4004".into())));
    rig.click(Intent::Reconnect);
    rig.exchange("!discord disconnect", "That command requires you to be logged in.");
    rig.expect_sent(&[]);
    assert_eq!((rig.status(), rig.view().busy), (Status::Disconnected, None));
}

#[test]
fn a_dead_connection_is_checked_for_a_login_on_refresh() {
    let mut rig = discord(DEAD);
    assert_eq!(rig.view().accounts[0].health, Health::Dropped);
    rig.click(Intent::Refresh);
    rig.exchange(PING, DEAD);
    rig.exchange("!discord ping-matrix", "That command requires you to be logged in.");
    assert_eq!(rig.status(), Status::Disconnected);
}

#[test]
fn any_word_of_a_logout_turns_a_linked_account_off() {
    for reply in [NOT_LINKED, "Logged out successfully."] {
        let mut rig = discord(LINKED);
        rig.bot(reply);
        assert_eq!(rig.status(), Status::Disconnected);
    }
}

#[test]
fn returning_to_the_page_probes_but_never_in_a_loop() {
    let mut rig = discord(LINKED);
    rig.click(Intent::Returned);
    rig.expect_sent(&[]);
    rig.now += 60_000;
    (0..20).for_each(|_| rig.click(Intent::Returned));
    rig.exchange(PING, NOT_LINKED);
    rig.click(Intent::Returned);
    rig.expect_sent(&[]);
    assert_eq!(rig.view().checked_at, Some(rig.device_now()));
}

#[test]
fn history_shows_its_status_at_once_as_unconfirmed() {
    let mut rig = discord(LINKED);
    let then = rig.now;
    rig.now += 3_600_000;
    rig.reload();
    let view = rig.view();
    assert_eq!(
        (view.status, view.confirmed, view.checked_at),
        (Status::Connected, false, Some(then))
    );
    rig.exchange(PING, LINKED);
    assert!(rig.view().confirmed);
}

#[test]
fn servers_are_listed_again_after_each_change() {
    let list = "List of guilds:\n\n* tea (`2`) - never bridge messages\n\
        * CAPTCHAs are currently not supported - use token login instead (`1`) - never bridge messages";
    let mut rig = discord(LINKED);
    rig.click(Intent::ListGuilds);
    rig.exchange("!discord guilds status", list);
    let ids: Vec<_> = rig.view().guilds.into_iter().flatten().map(|guild| guild.id).collect();
    assert_eq!((ids, rig.step()), (vec!["1".to_owned(), "2".to_owned()], None));
    for (mode, command, reply) in [
        (Some(GuildMode::Busy), "bridge 2", "Successfully bridged guild"),
        (Some(GuildMode::Everything), "bridge 2 --entire", "Successfully bridged guild"),
        (
            Some(GuildMode::Existing),
            "bridging-mode 2 if-portal-exists",
            "Set guild bridging mode to x",
        ),
        (None, "unbridge 2", "Error unbridging guild: that guild is not bridged"),
    ] {
        rig.click(Intent::SetGuild { id: "2".into(), mode });
        rig.exchange(&format!("!discord guilds {command}"), reply);
        rig.exchange("!discord guilds status", list);
    }
    assert_eq!(rig.view().problem, Some(Problem::Failed("that guild is not bridged".into())));
}

#[test]
fn the_transcript_keeps_200_lines_and_an_oversize_body_is_not_parsed() {
    let mut rig = discord(LINKED);
    (0..1_000).for_each(|n| drop(rig.bot(&format!("noise {n}"))));
    rig.post(Sender::Bot, EventKind::Text(Secret::new([NOT_LINKED, &"!".repeat(70_000)].concat())));
    assert_eq!((rig.transcript().len(), rig.status()), (200, Status::Connected));
    assert!(format!("{:?}", rig.transcript()[0]).ends_with("!…\") }"));
    assert!(format!("{:?}", rig.transcript()[1]).contains("noise 999"));
}
