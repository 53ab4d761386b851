use serde_json::{Value, json};
use widget_api::{Answer, Error, Request};

use crate::rig::{ROOM, Rig, message};

/// Answers the four reads (text, notice, image, redaction) and returns the merged ids.
fn merged(mut rig: Rig, limit: u32, lists: [&[(&str, u64)]; 4]) -> Vec<Value> {
    for (read, list) in rig.request(Request::History(limit)).iter().zip(lists).rev() {
        let events: Vec<Value> = list.iter().map(|(id, ts)| message(id, *ts)).collect();
        rig.answer(read, json!({"events": events}));
    }
    let Ok(Answer::History(events)) = rig.outcome() else { panic!("no history") };
    events.iter().map(|event| event["event_id"].clone()).collect()
}

#[test]
fn reads_each_granted_kind_and_sends_no_null() {
    let reads = Rig::ready().request(Request::History(50));
    let data: Vec<&Value> = reads.iter().map(|read| &read["data"]).collect();
    let of = |msgtype| json!({"type": "m.room.message", "msgtype": msgtype, "limit": 50, "room_ids": [ROOM]});
    let redactions = json!({"type": "m.room.redaction", "limit": 50, "room_ids": [ROOM]});
    assert_eq!(data, [&of("m.text"), &of("m.notice"), &of("m.image"), &redactions]);
}

#[test]
fn names_no_room_without_the_timeline_grant() {
    let reads = Rig::ready_under_rust_sdk().request(Request::History(50));
    assert_eq!(reads[3]["data"], json!({"type": "m.room.redaction", "limit": 50}));
}

#[test]
fn a_tie_puts_the_command_before_its_answer_and_the_image_before_its_redaction() {
    let lists: [&[_]; 4] =
        [&[("$ping", 9), ("$login", 1)], &[("$pong", 9)], &[("$qr", 5)], &[("$gone", 5)]];
    assert_eq!(merged(Rig::ready(), 50, lists), ["$login", "$qr", "$gone", "$ping", "$pong"]);
}

#[test]
fn a_host_that_ignores_msgtype_gives_each_event_once_in_the_rooms_order() {
    let all = &[("$c", 5), ("$b", 9), ("$a", 5)];
    assert_eq!(merged(Rig::ready_under_rust_sdk(), 50, [all, all, all, &[]]), ["$a", "$b", "$c"]);
}

#[test]
fn the_limit_leaves_no_stretch_that_only_some_reads_reach() {
    let lists: [&[_]; 4] = [&[("$old", 1)], &[("$c", 9), ("$b", 8)], &[], &[]];
    assert_eq!(merged(Rig::ready(), 2, lists), ["$b", "$c"]);
}

#[test]
fn foreign_and_malformed_events_are_left_out() {
    let mut rig = Rig::ready();
    let mut foreign = message("$foreign", 2);
    foreign["room_id"] = json!("!other");
    for read in rig.request(Request::History(50)) {
        rig.answer(&read, json!({"events": [foreign, null, {"type": "x"}, message("$a", 1)]}));
    }
    assert_eq!(rig.outcome(), Ok(Answer::History(vec![message("$a", 1)])));
}

#[test]
fn one_unanswered_read_fails_the_history() {
    let mut rig = Rig::ready();
    for read in &rig.request(Request::History(50))[..3] {
        rig.answer(read, json!({"events": [message("$qr", 1)]}));
    }
    rig.wait(10_000);
    assert_eq!((rig.outcome(), rig.widget.deadline()), (Err(Error::TimedOut), None));
}

#[test]
fn a_limit_of_zero_asks_nothing() {
    let mut rig = Rig::ready();
    assert!(rig.request(Request::History(0)).is_empty());
    assert_eq!(rig.outcome(), Ok(Answer::History(vec![])));
}
