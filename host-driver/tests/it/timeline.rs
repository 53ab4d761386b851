use host_driver::{Call, Input, Status};
use serde_json::{Value, json};

use crate::rig::{BOT, Rig, USER, config, event, member, members, message, seven, text, with};

const EVE: &str = "@eve:example.org";

fn passed(events: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let mut rig = Rig::ready();
    events.into_iter().for_each(|event| rig.input(Input::Room(event)));
    rig.pushed("send_event")
}

#[test]
fn media_and_markup_are_stripped_from_nested_copies_too() {
    let image = json!({
        "msgtype": "m.image", "body": "qr", "url": "mxc://a/b", "file": {"key": {"k": "secret"}},
        "info": {"thumbnail_url": "mxc://a/c"}, "formatted_body": "<img>",
    });
    let relation =
        json!({"rel_type": "m.replace", "event_id": "$0", "m.in_reply_to": {"event_id": "$q"}});
    let content = with(
        with(image.clone(), "m.new_content", image.clone()),
        "m.relates_to",
        with(relation.clone(), "key", json!("x")),
    );
    let unsigned = json!({"prev_content": image, "redacted_because": {"content": image}, "m.relations": {"m.replace": {"content": image}}});
    let raw = with(event("$1", BOT, "m.room.message", content), "unsigned", unsigned);

    let clean = json!({"msgtype": "m.image", "body": "qr", "m.new_content": {"msgtype": "m.image", "body": "qr"}, "m.relates_to": relation});
    assert_eq!(
        passed([with(raw, "prev_content", image)]),
        [event("$1", BOT, "m.room.message", clean)]
    );
}

#[test]
fn a_redaction_names_its_target_in_both_places_for_any_room_version() {
    let redaction = |id, content| event(id, BOT, "m.room.redaction", content);
    let both = |id| with(redaction(id, json!({"redacts": "$qr"})), "redacts", json!("$qr"));
    let (v10, v11) = (
        with(redaction("$1", json!({})), "redacts", json!("$qr")),
        redaction("$2", json!({"redacts": "$qr"})),
    );
    assert_eq!(passed([v10, v11]), [both("$1"), both("$2")]);
}

#[test]
fn what_is_not_granted_or_not_of_the_dm_stays_behind() {
    let edit_to_file = json!({"msgtype": "m.text", "body": "x", "m.new_content": {"msgtype": "m.file", "body": "x"}});
    let events = [
        message("$1", BOT, "m.file"),
        message("$2", EVE, "m.text"),
        message("~local-echo", USER, "m.text"),
        with(message("$3", BOT, "m.text"), "room_id", json!("!other:example.org")),
        with(message("$4", BOT, "m.text"), "state_key", json!("")),
        event("$5", BOT, "m.room.message", edit_to_file),
        event("$6", BOT, "m.room.message", json!({})),
        with(event("$7", BOT, "m.room.topic", json!({"topic": "x"})), "state_key", json!("")),
        member(EVE, "leave"),
    ];
    assert_eq!(passed(events), [] as [Value; 0]);
}

#[test]
fn an_event_that_decrypts_late_or_twice_passes_once() {
    let plain = message("$1", BOT, "m.notice");
    let ciphertext = event("$1", BOT, "m.room.encrypted", json!({"ciphertext": "x"}));
    let events = [ciphertext, message("$1", BOT, "m.bad.encrypted"), plain.clone(), plain.clone()];
    assert_eq!(passed(events), [plain]);
}

#[test]
fn a_huge_body_is_cut_but_still_reads_as_oversize() {
    let huge = event(
        "$1",
        BOT,
        "m.room.message",
        json!({"msgtype": "m.notice", "body": "€".repeat(1 << 20)}),
    );
    assert_eq!(passed([huge])[0]["content"]["body"].as_str().map(str::len), Some(131_070));
}

#[test]
fn state_is_pushed_to_a_widget_that_lists_the_version() {
    for (versions, pushes) in
        [(json!(["org.matrix.msc2762_update_state"]), 2), (json!(["0.0.1"]), 0)]
    {
        let mut rig = Rig::started(config());
        rig.load(seven());
        rig.answer("supported_api_versions", json!({"supported_versions": versions}));
        let left = with(
            member(BOT, "leave"),
            "content",
            json!({"membership": "leave", "avatar_url": "mxc://a/b"}),
        );
        rig.input(Input::Room(left));
        let expected = [json!({"state": members()}), json!({"state": [member(BOT, "leave")]})];
        assert_eq!(rig.pushed("update_state"), expected[..pushes]);
        assert_eq!(rig.pushed("send_event"), [member(BOT, "leave")]);
    }
}

#[test]
fn a_third_member_ends_everything_for_good() {
    let mut rig = Rig::ready();
    rig.ask(crate::rig::READ, json!({"type": "m.room.message"}));
    rig.input(Input::Room(member(EVE, "invite")));
    rig.complete(Call::History(100), Ok(json!([message("$0", BOT, "m.notice")])));
    for input in [
        Input::Room(member(EVE, "leave")),
        Input::Start,
        Input::FrameLoaded,
        Input::Room(message("$1", BOT, "m.notice")),
    ] {
        rig.input(input);
    }
    rig.ask("send_event", text("hunter2"));
    assert_eq!((rig.posted(), rig.calls(), rig.host.deadline()), (vec![], vec![], None));
    assert_eq!(rig.statuses, [Status::ThirdMember(EVE.into())]);
}

#[test]
fn only_someone_joined_or_invited_is_a_third_member() {
    for (membership, status) in [
        ("join", Status::ThirdMember(EVE.into())),
        ("leave", Status::Ready),
        ("ban", Status::Ready),
    ] {
        let mut rig = Rig::new(config());
        rig.load(seven());
        rig.input(Input::Room(with(member(EVE, "join"), "room_id", json!("!other:example.org"))));
        rig.complete(Call::Members, Ok(json!([member(USER, "join"), member(EVE, membership)])));
        assert_eq!(rig.pushed("notify_capabilities").len(), usize::from(status == Status::Ready));
        assert_eq!(rig.statuses, [Status::Loading, status]);
    }
}
