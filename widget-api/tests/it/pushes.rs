use serde_json::json;
use widget_api::{Event, Input, Theme};

use crate::rig::{ROOM, Rig, message, to_widget};

#[test]
fn a_live_event_is_acknowledged_each_time_and_passed_on_once() {
    let mut rig = Rig::ready();
    for _ in 0..2 {
        assert_eq!(rig.push("send_event", message("$a", 1)), json!({}));
    }
    assert_eq!(rig.events(), [Event::Room(message("$a", 1))]);
    assert_eq!(rig.widget.deadline(), None);
}

#[test]
fn what_is_remembered_of_live_events_is_bounded() {
    let mut rig = Rig::ready();
    let sizes = [1_000..2_000, 2_000..5_000].map(|ids| {
        ids.for_each(|id| drop(rig.push("send_event", message(&format!("${id}"), 1))));
        format!("{:?}", rig.widget).len()
    });
    assert!(sizes[0].abs_diff(sizes[1]) < 10, "{sizes:?}");
}

#[test]
fn foreign_and_malformed_pushes_get_an_error_and_go_no_further() {
    let mut rig = Rig::ready();
    let with = |key: &str, value| {
        let mut event = message("$a", 1);
        event[key] = value;
        ("send_event", event)
    };
    for (action, data) in [
        with("room_id", json!("!other:example.org")),
        with("event_id", json!(5)),
        with("sender", json!(null)),
        with("content", json!("text")),
        ("send_event", json!([1])),
        ("update_state", json!({"state": {}})),
        ("notify_capabilities", json!({"approved": "all"})),
        ("language_change", json!({"lang": 1})),
        ("visibility", json!({})),
        ("openid_credentials", json!({"state": "allowed", "original_request_id": "none"})),
        ("screenshot", json!({})),
    ] {
        assert!(rig.push(action, data)["error"]["message"].is_string(), "{action}");
    }
    assert_eq!(rig.events(), []);
}

#[test]
fn messages_that_are_not_for_this_widget_are_dropped() {
    let mut rig = Rig::ready();
    for (key, value) in [
        ("widgetId", json!("other")),
        ("requestId", json!("")),
        ("action", json!(null)),
        ("api", json!("fromWidget")),
        ("response", json!({})),
    ] {
        let mut request = to_widget("theme_change", json!({"name": "dark"}));
        request[key] = value;
        rig.input(Input::Message(request));
    }
    assert_eq!((rig.posted(), rig.events()), (vec![], vec![]));
}

#[test]
fn follows_theme_language_and_visibility() {
    let mut rig = Rig::ready();
    for (name, theme) in [
        ("dark", Some(Theme::Dark)),
        ("light-high-contrast", Some(Theme::Light)),
        ("custom-Nord", None),
    ] {
        rig.push("theme_change", json!({"name": name}));
        assert_eq!(rig.events(), [Event::Theme(theme)]);
    }
    rig.push("language_change", json!({"lang": "ru-RU"}));
    rig.push("visibility", json!({"visible": false}));
    assert_eq!(rig.events(), [Event::Language("ru-RU".into()), Event::Visibility(false)]);
}

#[test]
fn state_updates_keep_to_the_room() {
    let mut rig = Rig::ready();
    let member = |room| json!({"type": "m.room.member", "room_id": room, "sender": "@a:b", "state_key": "@a:b", "content": {}});
    rig.push(
        "update_state",
        json!({"state": [member("!other"), member(ROOM), message("$a", 1), 4]}),
    );
    assert_eq!(rig.events(), [Event::State(vec![member(ROOM)])]);
}

#[test]
fn lists_the_version_that_makes_hosts_push_state() {
    let response = Rig::new().push("supported_api_versions", json!({}));
    assert!(
        response["supported_versions"]
            .as_array()
            .unwrap()
            .contains(&json!("org.matrix.msc2762_update_state"))
    );
}
