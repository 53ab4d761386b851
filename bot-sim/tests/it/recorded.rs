//! Every recorded reply of the simulated releases is something that the simulated bot says.

use bot_sim::{DISCORD_TOKEN, Kind};
use serde_json::Value;

use crate::chat::Chat;

const DISCORD: &str = include_str!("../../../bridge-protocol/tests/fixtures/discord.jsonl");
const BRIDGEV2: &str = include_str!("../../../bridge-protocol/tests/fixtures/bridgev2.jsonl");

/// Checks the lines of `kind` at `version`. Those that the bot never says must be exactly the
/// ones that start with `left_out`, so that the list cannot go stale.
fn check(kind: Kind, version: &str, script: &str, left_out: &[&str]) {
    let mut chat = Chat::new(kind);
    chat.play(&script.replace("TOKEN", DISCORD_TOKEN).replace('|', "\n"));
    let recorded: Vec<Value> = DISCORD
        .lines()
        .chain(BRIDGEV2.lines())
        .map(|line| serde_json::from_str::<Value>(line).expect("a JSON line"))
        .filter(|line| line["bridge"] == kind.id() && line["version"] == version)
        .collect();
    assert!(!recorded.is_empty());
    let unsaid: Vec<&str> = recorded
        .iter()
        .filter(|line| !was_said(&chat, line))
        .map(|line| text(&line["body"]))
        .collect();
    let as_listed = unsaid.len() == left_out.len()
        && unsaid.iter().zip(left_out).all(|(body, start)| body.starts_with(start));
    assert!(as_listed, "never said: {unsaid:#?}");
}

fn was_said(chat: &Chat, line: &Value) -> bool {
    let wanted = text(&line["body"]);
    let contents = chat.heard.iter().map(|event| &event["content"]);
    let mut alike = contents.filter(|content| {
        content["msgtype"] == line["msgtype"]
            && content["m.relates_to"]["rel_type"] == line["edit"]["rel_type"]
            && state(content) == state(&line["extra"])
    });
    match text(&line["means"]) {
        "qr" | "qr_code" | "qr_refresh" | "display_code" => {
            alike.any(|content| shape(text(&content["body"])) == shape(wanted))
        }
        "login_list" => alike.any(|content| sorted(text(&content["body"])) == sorted(wanted)),
        "guild_list" => {
            let said: Vec<String> = alike
                .flat_map(|content| text(&content["body"]).lines())
                .map(without_digits)
                .collect();
            wanted.lines().all(|line| said.contains(&without_digits(line)))
        }
        _ => alike.any(|content| content["body"] == wanted),
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// The structured part of a state notice, but for its time. Lines that were only read have none.
fn state(content: &Value) -> Option<Value> {
    let mut state = content.get("fi.mau.bridge_state")?.clone();
    state["timestamp"].take();
    (state["state_event"] != "TRANSIENT_DISCONNECT").then_some(state)
}

/// What is not random in a payload: its address, and how many fields it has.
fn shape(payload: &str) -> (&str, usize) {
    let end = ["?c=", "#2@", "?token=", "?pub_key=", "/ra/", "`"]
        .iter()
        .find_map(|mark| Some(payload.find(mark)? + mark.len()));
    (&payload[..end.unwrap_or(payload.len())], payload.split([',', '&']).count())
}

fn sorted(body: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = body.lines().collect();
    lines.sort_unstable();
    lines
}

fn without_digits(line: &str) -> String {
    line.replace(|c: char| c.is_ascii_digit(), "")
}

#[test]
fn discord() {
    let script = "/invite|ping|logout|reconnect|set-pl 50|list-logins|cancel|version|help|\
        login-qr|/decline|login-qr|/expire|login-qr|/captcha|\
        login-qr|/fail websocket: close 1006 (abnormal closure): unexpected EOF|/expire|\
        /fail websocket: bad handshake|login-qr|\
        login-qr|/fail websocket: close 4004: Authentication failed.|/scan|\
        login-token TOKEN|login-token user x|login-token me TOKEN|\
        /fail websocket: close 4004: Authentication failed.|login-token user TOKEN|\
        /name 天気 Bot|login-token bot TOKEN|logout|/name mira.k.|login-qr|/scan|logout|\
        /name _mira_|/link|ping|/name __mira__|/link|ping|logout|login-qr|/scan|ping|login-qr|/invite|\
        /drop|ping|reconnect|disconnect|disconnect|ping|\
        /fail websocket: close 4004: Authentication failed.|reconnect|disconnect|reconnect|\
        /guilds 0|guilds status|/guilds 12|guilds status|guilds|guilds show|guilds bridge|guilds unbridge|\
        guilds bridge 1|guilds bridging-mode 1|guilds unbridge 700000000000000101|\
        guilds bridge 700000000000000101|guilds bridge 700000000000000107|guilds bridge 700000000000000106 --entire|\
        guilds bridge 700000000000000110 --entire|guilds status|guilds bridging-mode 700000000000000101|\
        guilds bridging-mode 700000000000000106|guilds bridging-mode 700000000000000101 if-portal-exists|\
        guilds bridging-mode 700000000000000101 everything|guilds bridging-mode 700000000000000101 all|\
        /fail only bridge admins can unbridge guilds with other users|guilds unbridge 700000000000000101|\
        guilds unbridge 700000000000000101|rejoin-space main|rejoin-space dms|rejoin-space 1|\
        ping-matrix|/fail whoami result does not match custom mxid|login-matrix x|login-matrix x|logout-matrix|\
        /encrypted on|ping|/permitted off|/invite";
    let left_out = [
        "Error logging in: HTTP 403",
        "Failed to prepare login",
        "Failed to upload QR code",
        "Error while disconnecting",
        "That command can only be ran in portal rooms.",
        "[mautrix-discord](https://github.com/mautrix/discord) v0.7.6+dev",
        "Confirmed valid access token for @mira_k",
        "⚠ Your message was not bridged: the bridge hasn't",
        "* ⚠",
        "⚠ Your message was not bridged: unencrypted",
    ];
    check(Kind::Discord, "v0.7.6", script, &left_out);
}

#[test]
fn telegram() {
    let script = "/invite|help|version|ping|list-logins|cancel|search bob|logout|login|login SMS|\
        login phone|login qr|020 7946 0958|+1.202.555.0143|+1 (202) 555-0143|11111|!tg 24680|wrong horse|correct horse|\
        /state|list-logins|/state CONNECTED|login qr|/refresh|/scan|correct horse|/revoke|list-logins|\
        relogin 412345678|relogin 412345678 phone|24680|correct horse|logout 412345678|logout 999|relogin|\
        login qr|/wait 600|login qr|cancel|login phone +1 202 555 0143|login phone 2025550143|login phone +10000|\
        /fail send code: rpc error code 420: FLOOD_WAIT (3412)|login phone +12025550143|\
        login phone +12025550143|/expire|13579|login bot|not-a-token|cancel|\
        /management off|/invite|!tg login phone|!tg cancel|!tg set-management-room|set-preferred-login 7012345678|\
        resolve-identifier @bob_builder|resolve-identifier +12025550199|start-chat two words|\
        start-chat @bob_builder|start-chat @zoe_m|search bo|search nobody|\
        ping-matrix|login-matrix|login-matrix x|ping-matrix|/drop|/wait 180|/encrypted on|list-logins";
    check(Kind::Telegram, "v0.2608.0", script, &["You do not have permissions"]);
}

#[test]
fn python_telegram() {
    let script = "/invite|version|list-logins|ping|login|+10000|login|+12025550143|11111|/expire|13579|\
        login|+12025550143|24680|enter-password wrong horse|enter-password correct horse|ping|logout|\
        login-qr|/wait 120|login-qr|/scan|cancel|/name +12025550143|/link|login";
    check(Kind::TelegramPython, "v0.15.3", script, &["[Click here to log in]"]);
}

#[test]
fn whatsapp() {
    let script = "login|login qr|/wait 160|login qr|/passkey|cancel|login phone|+44 7700 900456|/scan|\
        /max-logins 1|login qr|/revoke";
    check(Kind::WhatsApp, "v0.2608.0", script, &[]);
}

#[test]
fn signal() {
    let dev_build = "[mautrix-signal](https://github.com/mautrix/signal) v26.08+dev";
    check(Kind::Signal, "v0.2608.0", "login|/wait 900|login|/scan|/revoke", &[dev_build]);
}

#[test]
fn twilio() {
    check(Kind::Twilio, "925c75c", "login|AC1|0123456789abcdef0123456789abcdef|+12025550110", &[]);
}

#[test]
fn slack() {
    let script = r#"login|login token|{"auth_token":"oops-example","cookie_token":"xoxd-example"}|cancel|login app|cancel|login email|alice@example.org|ABC-123|R&D - Berlin (rd-berlin.slack.com)|list-logins"#;
    check(Kind::Slack, "v0.2608.0", script, &[]);
}

#[test]
fn meta() {
    let script = r#"login|login facebook|c_user=100001|{"c_user":"100001"}|{"c_user":"100001","xs":"a","datr":"b"}|login messenger-lite|alice@example.org|correct horse"#;
    check(Kind::Meta, "v0.2608.0", script, &[]);
}

#[test]
fn google_messages() {
    let script = "login|login google|curl 'https://x' -b 'SID=1; HSID=1; OSID=1; SSID=1; APISID=1; SAPISID=1'|cancel|\
        login qr|/scan|/revoke|list-logins";
    check(Kind::GoogleMessages, "v0.2602.0", script, &[]);
}
