use host_driver::{Call, Config, Input, RoomError, Status};
use serde_json::{Value, json};

use crate::rig::{LATE, READ, REDACT, Rig, config, members, seven, text, with};

#[test]
fn grants_the_seven_and_nothing_wider() {
    let mut greedy = seven().as_array().unwrap().clone();
    greedy.extend(
        ["m.sticker", "m.always_on_screen", "org.matrix.msc4039.download_file", REDACT]
            .map(Value::from),
    );
    for rest in [
        "timeline:*",
        "timeline:!other:example.org",
        "send.event:m.room.message",
        "send.event:m.room.message#m.notice",
        "send.state_event:m.room.member",
        "receive.event:m.room.message",
        "receive.event:m.room.encrypted",
        "receive.state_event:m.room.power_levels",
    ] {
        greedy.push(format!("org.matrix.msc2762.{rest}").into());
    }
    let mut rig = Rig::started(config());
    rig.load(json!(greedy));
    assert_eq!(
        rig.pushed("notify_capabilities"),
        [json!({"requested": greedy, "approved": seven()})]
    );
    assert_eq!(rig.host.deadline(), None);
}

#[test]
fn redaction_is_granted_late_and_only_if_the_room_can() {
    for can_redact in [true, false] {
        let mut rig = Rig::ready_with(Config { can_redact, ..config() }, json!([]));
        rig.ask(LATE, json!({"capabilities": [REDACT, "m.sticker"]}));
        assert_eq!(rig.response(), json!({}));
        let approved = if can_redact { json!([REDACT]) } else { json!([]) };
        assert_eq!(
            rig.pushed("notify_capabilities"),
            [json!({"requested": [REDACT, "m.sticker"], "approved": approved})]
        );
    }
}

#[test]
fn a_widget_that_missed_the_request_is_asked_again_at_content_loaded() {
    let mut rig = Rig::started(config());
    rig.input(Input::FrameLoaded);
    assert_eq!(rig.pushed("capabilities").len(), 1);
    rig.wait(12_000);
    rig.ask("content_loaded", json!({}));
    assert_eq!(rig.response(), json!({}));
    rig.answer("capabilities", json!({"capabilities": seven()}));
    assert_eq!(rig.statuses, [Status::Loading, Status::Ready]);
}

#[test]
fn the_second_signal_of_one_page_changes_nothing() {
    let mut rig = Rig::ready();
    rig.ask("content_loaded", json!({}));
    assert_eq!((rig.response(), rig.posted(), rig.statuses), (json!({}), vec![], vec![]));
}

#[test]
fn a_reload_starts_without_grants_or_the_old_pages_answers() {
    let mut rig = Rig::ready();
    rig.ask("send_event", text("before"));
    rig.input(Input::Theme("light".into()));
    rig.posted();
    rig.input(Input::FrameLoaded);
    let content = text("before")["content"].clone();
    rig.complete(Call::Send { event_type: "m.room.message".into(), content }, Ok(json!("$1")));
    rig.assert_refused("send_event", text("during"));
    rig.answer("capabilities", json!({"capabilities": []}));
    rig.assert_refused("send_event", text("after"));
    assert_eq!(rig.statuses, [Status::Loading, Status::Ready]);
    assert_eq!(rig.pushed("theme_change"), [json!({"name": "light"})]);
}

#[test]
fn an_answer_from_the_page_before_a_retry_is_ignored() {
    let mut rig = Rig::started(config());
    rig.input(Input::FrameLoaded);
    let stale = with(rig.posted().remove(0), "response", json!({"capabilities": seven()}));
    rig.input(Input::Start);
    rig.input(Input::Message(stale));
    assert_eq!(rig.statuses, [Status::Loading]);
}

#[test]
fn a_stock_widget_that_announces_itself_twice_keeps_its_grants() {
    let mut rig = Rig::ready();
    rig.ask("content_loaded", json!({}));
    rig.ask("content_loaded", json!({}));
    rig.answer(
        "capabilities",
        json!({"error": {"message": "Capability negotiation already completed"}}),
    );
    assert_eq!(rig.pushed("notify_capabilities")[0]["approved"], seven());
}

#[test]
fn times_out_and_takes_a_late_widget_or_a_retry() {
    for retry in [false, true] {
        let mut rig = Rig::started(config());
        rig.wait(20_000);
        assert_eq!((rig.statuses.last(), rig.host.deadline()), (Some(&Status::TimedOut), None));
        if retry {
            rig.input(Input::Start);
            assert_eq!(
                (rig.statuses.last(), rig.host.deadline()),
                (Some(&Status::Loading), Some(40_000))
            );
        }
        rig.load(seven());
        assert_eq!(rig.statuses.last(), Some(&Status::Ready));
    }
}

#[test]
fn nothing_is_granted_until_the_members_are_known() {
    let mut rig = Rig::new(config());
    rig.load(seven());
    rig.complete(Call::Members, Err(RoomError::default()));
    rig.wait(60_000);
    assert_eq!((rig.posted(), rig.statuses.last()), (vec![], Some(&Status::RoomFailed)));
    rig.input(Input::Start);
    rig.load(seven());
    rig.complete(Call::Members, Ok(members()));
    assert_eq!(rig.statuses.last(), Some(&Status::Ready));
}

#[test]
fn a_room_that_never_answers_is_blamed_and_not_the_widget() {
    let mut rig = Rig::new(config());
    rig.load(seven());
    rig.wait(60_000);
    assert_eq!(rig.statuses, [Status::Loading, Status::RoomFailed]);
}

#[test]
fn requests_before_the_handshake_and_unserved_actions_get_errors() {
    let mut rig = Rig::started(config());
    for action in ["send_event", READ, LATE, "get_openid"] {
        rig.assert_refused(action, text("hi"));
    }
    let mut rig = Rig::ready();
    for action in [
        "m.sticker",
        "send_to_device",
        "org.matrix.msc2931.navigate",
        "open_modal",
        "capabilities",
        "?",
    ] {
        rig.assert_refused(action, json!({}));
    }
}

#[test]
fn advertises_what_it_serves() {
    let mut rig = Rig::started(config());
    rig.ask("supported_api_versions", json!({}));
    let mut versions = vec!["0.0.1".to_owned(), "0.0.2".to_owned()];
    versions.extend(
        ["2762", "2762_update_state", "2871", "2873", "2876", "2974"]
            .map(|msc| format!("org.matrix.msc{msc}")),
    );
    assert_eq!(rig.response(), json!({"supported_versions": versions}));
}

#[test]
fn another_widgets_messages_are_dropped() {
    let mut rig = Rig::ready();
    let request = json!({"api": "fromWidget", "widgetId": "x", "requestId": "1", "action": "send_event", "data": text("hi")});
    rig.input(Input::Message(request));
    assert_eq!((rig.posted(), rig.calls()), (vec![], vec![]));
}
