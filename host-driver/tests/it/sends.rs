use host_driver::{Call, Input, RoomError};
use serde_json::{Value, json};

use crate::rig::{BOT, LATE, REDACT, ROOM, Rig, USER, member, message, seven, text, with};

fn send(body: &str) -> Call {
    Call::Send {
        event_type: "m.room.message".into(),
        content: json!({"msgtype": "m.text", "body": body}),
    }
}

fn redaction(target: &str) -> Value {
    json!({"type": "m.room.redaction", "room_id": ROOM, "content": {"redacts": target, "reason": "smuggled"}})
}

fn may_redact() -> Rig {
    let mut rig = Rig::ready();
    rig.assert_refused("send_event", redaction("$mine"));
    rig.ask(LATE, json!({"capabilities": [REDACT]}));
    rig.posted();
    rig
}

#[test]
fn content_is_rebuilt_from_the_body_alone() {
    let mut rig = Rig::ready();
    let content = json!({
        "msgtype": "m.text", "body": " a*b*_c  d!", "formatted_body": "<b>x</b>", "redacts": "$x",
        "m.relates_to": {"rel_type": "m.replace", "event_id": "$x"}, "m.new_content": {}, "m.mentions": {"room": true},
    });
    rig.ask("send_event", with(text(""), "content", content));
    rig.complete(send(" a*b*_c  d!"), Ok(json!("$1")));
    assert_eq!(rig.response(), json!({"room_id": ROOM, "event_id": "$1"}));
}

#[test]
fn anything_but_a_text_message_to_the_dm_is_refused() {
    let mut rig = Rig::ready();
    for (key, value) in [
        ("room_id", json!("!other:example.org")),
        ("state_key", json!("")),
        ("state_key", json!(5)),
        ("delay", json!(1000)),
        ("sticky_duration_ms", json!(1000)),
        ("type", json!("m.reaction")),
        ("content", json!({"msgtype": "m.notice", "body": "x"})),
        ("content", json!({"msgtype": "m.text", "body": ["x"]})),
        ("content", json!({"msgtype": "m.text", "body": "я".repeat(32 * 1024 + 1)})),
    ] {
        rig.assert_refused("send_event", with(text("hi"), key, value));
    }
}

#[test]
fn ten_at_once_then_one_a_second_even_across_a_reload() {
    let mut rig = Rig::ready();
    let flood = |rig: &mut Rig| {
        (0..30).for_each(|_| rig.ask("send_event", text("hi")));
        let (sent, refused) = (rig.calls().len(), rig.responses());
        assert_eq!(refused.len(), 30 - sent);
        assert_eq!(
            refused[0]["error"]["matrix_api_error"]["response"]["errcode"],
            "M_LIMIT_EXCEEDED"
        );
        sent
    };
    assert_eq!(flood(&mut rig), 10);
    rig.load(seven());
    rig.wait(999);
    assert_eq!(flood(&mut rig), 0);
    rig.wait(1);
    assert_eq!(flood(&mut rig), 1);
    rig.wait(60_000);
    assert_eq!(flood(&mut rig), 10);
}

#[test]
fn a_failure_passes_on_the_error_code_and_no_free_text() {
    let mut rig = Rig::ready();
    for (errcode, passed) in
        [("M_FORBIDDEN", json!("M_FORBIDDEN")), ("https://hs/?access_token=x", Value::Null)]
    {
        rig.ask("send_event", text("hi"));
        rig.complete(
            send("hi"),
            Err(RoomError { errcode: Some(errcode.into()), http_status: Some(403) }),
        );
        let error = rig.response()["error"].clone();
        assert_eq!(error["message"], "The homeserver did not confirm the message");
        assert_eq!(error["matrix_api_error"]["response"]["errcode"], passed);
    }
}

#[test]
fn a_room_that_never_answers_ends_in_one_error() {
    let mut rig = Rig::ready();
    rig.ask("send_event", text("hi"));
    rig.wait(120_000);
    rig.complete(send("hi"), Ok(json!("$late")));
    assert!(rig.response()["error"].is_object());
}

#[test]
fn a_message_sent_for_the_widget_can_be_redacted() {
    let mut rig = may_redact();
    rig.ask("send_event", text("hunter2"));
    rig.complete(send("hunter2"), Ok(json!("$mine")));
    rig.response();
    rig.ask("send_event", redaction("$mine"));
    rig.complete(Call::Redact("$mine".into()), Ok(Value::Null));
    assert_eq!(rig.response(), json!({"room_id": ROOM}));
}

#[test]
fn any_other_target_must_be_a_message_of_the_users() {
    let mut rig = may_redact();
    let history = json!([
        message("$mine", USER, "m.text"),
        message("$bots", BOT, "m.notice"),
        member(USER, "join")
    ]);
    rig.input(Input::Room(history[1].clone()));
    for target in ["$bots", "$join@ann:example.org", "$unknown"] {
        rig.ask("send_event", redaction(target));
        rig.complete(Call::History(500), Ok(history.clone()));
        assert!(rig.response()["error"].is_object());
        assert_eq!(rig.calls(), []);
    }
    rig.ask("send_event", redaction("$mine"));
    rig.complete(Call::History(500), Ok(history));
    assert_eq!(rig.calls(), [Call::Redact("$mine".into())]);
}
