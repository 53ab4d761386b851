use host_driver::{Call, RoomError};
use serde_json::{Value, json};

use crate::rig::{
    BOT, READ, ROOM, Rig, USER, config, event, member, members, message, seven, with,
};

fn history() -> Value {
    json!([
        message("$5", BOT, "m.notice"),
        message("$4", BOT, "m.file"),
        with(message("$3", BOT, "m.notice"), "room_id", json!("!other:example.org")),
        message("$2", USER, "m.text"),
        message("$1", BOT, "m.notice"),
        event("$0", BOT, "m.room.encrypted", json!({"ciphertext": "x"})),
    ])
}

fn ids(response: &Value) -> Vec<&str> {
    response["events"]
        .as_array()
        .expect("events")
        .iter()
        .filter_map(|event| event["event_id"].as_str())
        .collect()
}

#[test]
fn reads_made_together_share_one_history() {
    let mut rig = Rig::ready();
    for data in [
        json!({"type": "m.room.message", "msgtype": "m.notice", "room_ids": [ROOM]}),
        json!({"type": "m.room.message", "msgtype": "m.notice", "limit": 1}),
        json!({"type": "m.room.message", "room_ids": "*"}),
        json!({"type": "m.room.message", "since": "$2"}),
    ] {
        rig.ask(READ, data);
    }
    rig.complete(Call::History(100), Ok(history()));
    let responses = rig.responses();
    assert_eq!(
        responses.iter().map(ids).collect::<Vec<_>>(),
        [vec!["$5", "$1"], vec!["$5"], vec!["$5", "$2", "$1"], vec!["$5"]]
    );
    assert_eq!(rig.calls(), []);
}

#[test]
fn only_what_this_widget_was_granted_comes_back() {
    let mut rig = Rig::ready_with(config(), json!([seven()[2]]));
    rig.assert_refused(READ, json!({"type": "m.room.member", "state_key": true}));
    rig.ask(READ, json!({"type": "m.room.message", "limit": 1_000_000}));
    rig.complete(Call::History(500), Ok(history()));
    assert_eq!(ids(&rig.response()), ["$2"]);
}

#[test]
fn other_rooms_other_events_and_bad_arguments_are_refused() {
    let mut rig = Rig::ready();
    for (key, value) in [
        ("room_ids", json!([ROOM, "!other:example.org"])),
        ("type", json!("m.room.encrypted")),
        ("type", json!(null)),
        ("msgtype", json!("m.file")),
        ("state_key", json!(true)),
        ("limit", json!(0)),
        ("limit", json!(-1)),
        ("limit", json!("5")),
    ] {
        rig.assert_refused(READ, with(json!({"type": "m.room.message"}), key, value));
    }
}

#[test]
fn members_are_read_from_the_current_state() {
    let mut rig = Rig::ready();
    rig.ask(READ, json!({"type": "m.room.member", "state_key": true}));
    assert_eq!(rig.response(), json!({"events": members()}));
    rig.ask(READ, json!({"type": "m.room.member", "state_key": BOT}));
    assert_eq!(rig.response(), json!({"events": [member(BOT, "join")]}));
}

#[test]
fn a_failed_history_is_an_error_and_not_an_empty_room() {
    let mut rig = Rig::ready();
    for result in [Err(RoomError::default()), Ok(json!("nonsense"))] {
        rig.ask(READ, json!({"type": "m.room.redaction"}));
        rig.complete(Call::History(100), result);
        assert!(rig.response()["error"].is_object());
    }
}

#[test]
fn a_reply_stays_under_the_widgets_size_limit() {
    let mut rig = Rig::ready();
    let content = json!({"msgtype": "m.notice", "body": "x".repeat(60_000)});
    let history =
        (0..100).map(|id| event(&format!("${id}"), BOT, "m.room.message", content.clone()));
    rig.ask(READ, json!({"type": "m.room.message"}));
    rig.complete(Call::History(100), Ok(history.collect()));
    let response = rig.response();
    assert_eq!((ids(&response)[0], ids(&response).len()), ("$0", 52));
}

#[test]
fn a_flood_of_reads_is_cut_off() {
    let mut rig = Rig::ready();
    (0..100).for_each(|_| rig.ask(READ, json!({"type": "m.room.message"})));
    assert_eq!((rig.calls().len(), rig.responses().len()), (1, 40));
}
