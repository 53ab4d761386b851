use bot_sim::{Config, Input, Kind, Room};
use host_app::chat::{
    secrets::Syntax,
    timeline::{Body, Timeline},
};
use proptest::prelude::*;
use serde_json::json;

use crate::timeline::{BOT, USER, event, said};

/// What the chat shows of a conversation in which the user's lines start with `> `.
fn shown(syntax: Syntax, lines: &[&str]) -> Vec<String> {
    let mut timeline = Timeline::default();
    for (n, line) in lines.iter().enumerate() {
        let (sender, body) = line.strip_prefix("> ").map_or((BOT, *line), |body| (USER, body));
        timeline.push(said(&format!("${n}"), sender, body));
    }
    let rows = timeline.rows(USER, &syntax).into_iter();
    rows.map(|row| match row.body {
        Body::Text(text, _) | Body::Literal(text) | Body::Secret(text) => text,
        other => panic!("{other:?} is not text"),
    })
    .collect()
}

fn prefixed(prefix: &str) -> Syntax {
    Syntax::Prefixed(prefix.into())
}

#[test]
fn a_command_keeps_all_but_its_secret() {
    for (syntax, sent, expected) in [
        (
            prefixed("!discord"),
            "!discord login-token user a.b.c",
            "!discord login-token user ••••••",
        ),
        (prefixed("!discord"), "login-token a.b.c", "login-token ••••••"),
        (prefixed("!tg"), "!tg 24680", "!tg ••••••"),
        (prefixed("!tg"), "!tg   spaces count", "!tg ••••••"),
        (prefixed("!tg"), "!tg login 123:AAbot", "!tg login ••••••"),
        (prefixed("!tg"), "!tg relogin 42 bot 123:AAbot", "!tg relogin 42 bot ••••••"),
        (prefixed("!tg"), "!tg ping pong", "!tg ping ••••••"),
        (prefixed("!"), "!storepass irc.example a b", "!storepass ••••••"),
        (prefixed("!"), "!join irc.example #rust key", "!join irc.example #rust ••••••"),
        (Syntax::Bare, "link abc123", "link ••••••"),
        (Syntax::Bare, "relink 2 abc123", "relink 2 ••••••"),
        (Syntax::Bare, "an answer to a prompt", "••••••"),
        (Syntax::Conversation, "login-matrix syt_abc", "login-matrix ••••••"),
    ] {
        assert_eq!(shown(syntax, &[&format!("> {sent}")]), [expected]);
    }
}

#[test]
fn harmless_messages_are_shown_whole() {
    for sent in [
        "!tg login phone",
        "!tg list-logins",
        "!tg logout 42",
        "!tg +12025550143",
        "!tg search ann lee",
        "!tg guilds bridge 123 --entire",
        "help me please",
        "link to the video: https://a.example",
    ] {
        assert_eq!(shown(prefixed("!tg"), &[&format!("> {sent}")]), [sent]);
    }
}

#[test]
fn an_answer_is_masked_whatever_it_looks_like_until_the_prompt_is_over() {
    let lines = [
        "Please enter your Password",
        "> !tg list-logins",
        "You're not logged in",
        "> !tg search me",
        "Invalid value: too short",
        "> typed by hand",
        "Successfully logged in",
        "> thanks",
    ];
    let shown = shown(prefixed("!tg"), &lines);
    let own = [&shown[1], &shown[3], &shown[5], &shown[7]];
    assert_eq!(own, ["!tg list-logins", "!tg ••••••", "••••••", "thanks"]);
}

#[test]
fn answers_that_are_no_secret_stay_readable() {
    let lines =
        ["Please enter your Email", "> !tg ann@example.org", "Logged in as ann@example.org"];
    assert_eq!(shown(prefixed("!tg"), &lines)[1..], ["!tg ann@example.org", lines[2]]);
}

#[test]
fn echoes_are_masked_also_when_markdown_changed_them() {
    let lines = ["> !tg  a*b*_c  d!", "Failed: \"a_b__c d!\" is wrong"];
    assert_eq!(shown(prefixed("!tg"), &lines)[1], "Failed: \"••••••!\" is wrong");
    let lines = [r#"> !tg {"xs":"s3cr3t"}"#, "Cookie s3cr3t expired"];
    assert_eq!(shown(prefixed("!tg"), &lines)[1], "Cookie •••••• expired");
}

#[test]
fn a_reply_to_a_secret_that_is_gone_loses_what_could_be_a_quote() {
    for (reply, expected) in [
        ("Invalid value for xs: `s3cr3t` doesn't match", "Invalid value for xs: ••••••"),
        ("Failed to submit input: token 81:AAx was refused", "Failed to submit input: ••••••"),
        ("The password \"a horse\" is wrong", "The password: ••••••"),
        ("Code 24680 has expired", "Code •••••• has expired"),
        ("Now using xoxb-1234-abcdefgh here", "Now using •••••• here"),
        ("Incorrect password, please try again.", "Incorrect password, please try again."),
        ("Logged in as +12025550143", "Logged in as +12025550143"),
    ] {
        for before in [vec![], vec![event("$a", USER, json!({}))]] {
            let mut timeline = Timeline::default();
            before.into_iter().for_each(|removed| timeline.push(removed));
            timeline.push(said("$b", BOT, reply));
            let body = timeline.rows(USER, &prefixed("!tg")).pop().unwrap().body;
            assert!(
                matches!(&body, Body::Text(text, _) | Body::Literal(text) if text == expected),
                "{body:?}"
            );
        }
    }
}

#[test]
fn a_failure_that_answers_no_secret_is_shown_whole() {
    let lines = ["> !tg login qr", "Login failed: FLOOD_WAIT (60)"];
    assert_eq!(shown(prefixed("!tg"), &lines)[1], lines[1]);
}

#[test]
fn html_that_holds_a_secret_is_not_used() {
    let mut timeline = Timeline::default();
    timeline.push(said("$a", USER, "!tg hunter2"));
    let content = json!({
        "body": "Wrong",
        "format": "org.matrix.custom.html",
        "formatted_body": "<a href=\"https://a.example/hunter2\">Wrong</a>",
    });
    timeline.push(event("$b", BOT, content));
    assert_eq!(timeline.rows(USER, &prefixed("!tg"))[1].body, Body::Text("Wrong".into(), None));
}

proptest! {
    #[test]
    fn no_password_shows_where_it_was_sent_or_echoed(password in r"[ !*_`Ф]{0,3}Z7[a-z0-9 *_`ßİ]{0,20}q9") {
        let sent = format!("> !tg {password}");
        let echo = format!("Failed to submit input: {password}");
        let shown = shown(prefixed("!tg"), &["Please enter your Password", &sent, &echo]).join("\n");
        prop_assert!(!shown.contains("Z7") && !shown.contains("q9"), "{shown}");
    }
}

/// Walks a login with the answers that the simulator accepts. Returns the secret ones.
fn log_in(room: &mut Room, timeline: &mut Timeline, command: &str, prefix: &str) -> Vec<String> {
    let mut secrets = Vec::new();
    let mut text = command.to_owned();
    for now in (1..8).map(|step| step * 2000) {
        let content = json!({ "msgtype": "m.text", "body": format!("{prefix}{text}") });
        let mut events = room.send(now, "m.room.message", content).1;
        events.extend(room.handle(now + 1000, Input::Tick));
        // Without the bot's redactions, as when it lacks the power.
        events.retain(|event| event["type"] == "m.room.message");
        events.into_iter().for_each(|event| timeline.push(event));
        let Some(prompt) = room.truth().prompt else { break };
        let name = prompt.name.to_lowercase();
        if ["code", "pass", "token", "cookies"].iter().any(|word| name.contains(word)) {
            secrets.push(prompt.answer.clone());
        }
        text = prompt.answer;
    }
    secrets
}

#[test]
fn no_simulated_login_shows_a_secret_whether_a_widget_or_a_hand_typed_it() {
    for (kind, command) in [
        (Kind::Telegram, "login phone"),
        (Kind::Telegram, "login bot"),
        (Kind::TelegramPython, "login"),
        (Kind::Meta, "login facebook"),
        (Kind::Slack, "login token"),
        (Kind::Slack, "login app"),
        (Kind::Slack, "login email"),
        (Kind::Twilio, "login"),
        (Kind::Pigeon, "login loft"),
    ] {
        let prefix = kind.prefix().unwrap();
        for (typed, syntax) in
            [(format!("{prefix} "), prefixed(prefix)), (String::new(), Syntax::Conversation)]
        {
            let (mut room, mut timeline) = (Room::new(Config::new(kind)), Timeline::default());
            room.handle(0, Input::Invite);
            let secrets = log_in(&mut room, &mut timeline, command, &typed);
            let rows = timeline.rows(&room.config().user_id, &syntax);
            let masked = rows.iter().filter(|row| matches!(row.body, Body::Secret(_))).count();
            assert!(
                !secrets.is_empty() && masked >= secrets.len(),
                "{kind:?} {command}: {rows:#?}"
            );
            for row in rows.iter().filter(|row| row.sender == room.config().user_id) {
                let shown = format!("{:?}", row.body).replace('\\', "");
                assert!(!secrets.iter().any(|secret| shown.contains(secret)), "{kind:?}: {shown}");
            }
        }
    }
}
