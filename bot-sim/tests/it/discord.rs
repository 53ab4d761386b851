//! The legacy Discord bot's traps.

use bot_sim::{DISCORD_TOKEN, Health, Kind};

use crate::chat::{Chat, NOTHING};

const DEAD: &str = "You're logged in, but the Discord connection seems to be dead 💥";

#[test]
fn the_qr_is_redacted_before_every_outcome() {
    let mut chat = Chat::new(Kind::Discord);
    assert_eq!(
        chat.play("login-qr\n/wait 120"),
        ["(image)", "(redaction)", "Error logging in: websocket: close sent"]
    );
    assert_eq!(chat.play("login-qr\n/hang\n/wait 900"), ["(image)", "(redaction)"]);
    assert_eq!(
        chat.play("login-qr\n/scan"),
        ["(image)", "(redaction)", "Successfully logged in as @mira"]
    );
    assert_eq!(chat.health(), [Health::Connected]);
}

#[test]
fn attempts_run_side_by_side_and_cannot_be_stopped() {
    let mut chat = Chat::new(Kind::Discord);
    chat.play("login-qr\ncancel\nlogout\nlogin-qr");
    let both = chat.room.truth().shown;
    assert_eq!(both.len(), 2);
    chat.play("/expire-oldest");
    assert_eq!(chat.room.truth().shown, both[1..]);
    assert_eq!(chat.heard[chat.heard.len() - 2]["redacts"], chat.heard[0]["event_id"]);
}

#[test]
fn reconnect_alone_does_not_mend() {
    let mut chat = Chat::new(Kind::Discord);
    assert_eq!(chat.play("/link\n/drop\nreconnect\nping"), ["You're already connected", DEAD]);
    assert_eq!(chat.health(), [Health::Down]);
    chat.play("disconnect\nreconnect");
    assert_eq!(chat.health(), [Health::Connected]);
}

#[test]
fn a_revoked_token_is_not_announced() {
    let mut chat = Chat::new(Kind::Discord);
    assert_eq!(chat.play("/link\n/revoke\nping"), ["You're not logged in"]);
}

#[test]
fn after_a_failed_login_ping_is_silent_or_misleads_until_logout() {
    let failed_login = "login-qr\n/fail no\n/scan";
    let mut chat = Chat::new(Kind::Discord);
    chat.play(failed_login);
    assert_eq!(chat.play("ping"), NOTHING);
    assert_eq!(chat.play("logout\nping")[1], "You're not logged in");
    chat.play(failed_login);
    assert_eq!(chat.play("ping\nreconnect"), [DEAD, "That command requires you to be logged in."]);
    assert_eq!(chat.health(), []);
}

#[test]
fn a_token_stays_in_the_room_when_the_command_is_malformed() {
    let mut chat = Chat::new(Kind::Discord);
    let redacts = |chat: &mut Chat, script: &str| {
        chat.play(script).last().is_some_and(|last| last == "(redaction)")
    };
    assert!(redacts(&mut chat, "login-token user nonsense"));
    assert!(!redacts(&mut chat, &format!("login-token {DISCORD_TOKEN}")));
    assert!(!redacts(&mut chat, &format!("!dc login-token user {DISCORD_TOKEN}")));
    assert!(!redacts(&mut chat, &format!("/can-redact off\nlogin-token user {DISCORD_TOKEN}")));
    assert_eq!(chat.health(), [Health::Connected]);
}

#[test]
fn a_wrong_prefix_is_refused_in_the_management_room_and_ignored_elsewhere() {
    let mut chat = Chat::new(Kind::Discord);
    assert_eq!(chat.play("!dc ping"), ["Unknown command, use the `help` command for help."]);
    assert_eq!(chat.play("/management off\n!dc ping\nping"), NOTHING);
    assert_eq!(chat.play("!discordPING"), ["You're not logged in"]);
}

#[test]
fn two_hundred_guilds_come_in_one_message_and_bridging_needs_a_connection() {
    let mut chat = Chat::new(Kind::Discord);
    let list = chat.play("/link\n/guilds 200\nguilds status");
    assert_eq!(list[0].lines().count(), 202);
    assert!(list[0].contains("\n* A (B) - <i>c</i> (`700000000000000109`) - "));
    chat.play("disconnect");
    assert_eq!(chat.play("guilds bridge 700000000000000101"), NOTHING);
}

#[test]
fn an_error_over_several_lines_loses_its_indentation() {
    let mut chat = Chat::new(Kind::Discord);
    chat.play("login-qr");
    let failure = bot_sim::Control::Fail("HTTP 403, {\n  \"code\": 50001\n}".into());
    chat.room.handle(chat.now, bot_sim::Input::Control(failure));
    assert_eq!(chat.play("/decline")[1], "Error logging in: HTTP 403, {\n\"code\": 50001\n}");
}
