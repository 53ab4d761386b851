use serde_json::json;
use widget_api::{Capability, Event, Input};

use crate::rig::{LATE, ROOM, Rig, seven, to_widget};

const READY: Event = Event::Ready { missing: Vec::new() };

fn early(age: u64, answered: bool) -> Input {
    Input::Early { message: to_widget("capabilities", json!({})), age, answered }
}

#[test]
fn announces_itself_once_the_host_has_answered_and_shrugs_off_an_error_reply() {
    let mut rig = Rig::new();
    rig.start(&["msc2871"]);
    let loaded = json!({"api": "fromWidget", "widgetId": "w", "requestId": "0-2", "action": "content_loaded", "data": {}});
    assert_eq!(rig.posted(), std::slice::from_ref(&loaded));
    rig.answer(&loaded, json!({"error": {"message": "Improper sequence"}}));
    assert_eq!(rig.events(), []);
}

#[test]
fn announces_itself_to_a_silent_host_but_not_to_one_that_has_asked() {
    for (asked, expected) in [(false, vec!["content_loaded"]), (true, vec![])] {
        let mut rig = Rig::new();
        rig.input(Input::Start);
        assert_eq!(rig.actions(), ["supported_api_versions"]);
        if asked {
            rig.push("capabilities", json!({}));
        }
        rig.wait(500);
        assert_eq!(rig.actions(), expected);
    }
}

#[test]
fn is_ready_at_the_notification_and_then_needs_no_timer() {
    let mut rig = Rig::started();
    assert_eq!(rig.push("capabilities", json!({})), json!({"capabilities": seven()}));
    assert_eq!(rig.events(), [Event::AwaitingApproval]);
    assert_eq!(
        rig.push("notify_capabilities", json!({"requested": seven(), "approved": seven()})),
        json!({})
    );
    assert_eq!(rig.events(), [READY]);
    assert_eq!(rig.widget.deadline(), None);
}

#[test]
fn a_slow_dialog_is_no_error_and_opens_no_second_one() {
    let mut rig = Rig::started();
    rig.push("capabilities", json!({}));
    rig.wait(120_000);
    assert_eq!((rig.events(), rig.posted()), (vec![Event::AwaitingApproval], vec![]));
    rig.wait(180_000);
    assert_eq!(rig.events(), [Event::HandshakeTimedOut]);
}

#[test]
fn names_what_was_refused_until_it_is_granted() {
    let mut rig = Rig::started();
    rig.push("capabilities", json!({}));
    rig.events();
    rig.push("notify_capabilities", json!({"requested": seven(), "approved": seven()[2..]}));
    let missing = vec![Capability::Timeline(ROOM.into()), Capability::send_message("m.text")];
    assert_eq!(rig.events(), [Event::Ready { missing }]);
    rig.push("notify_capabilities", json!({"requested": [], "approved": seven()[2..]}));
    assert_eq!(rig.events(), []);
    rig.push("notify_capabilities", json!({"requested": [], "approved": seven()}));
    assert_eq!(rig.events(), [READY]);
}

#[test]
fn a_second_handshake_replaces_the_grants() {
    let mut rig = Rig::ready();
    rig.push("capabilities", json!({}));
    rig.push("notify_capabilities", json!({"requested": seven(), "approved": seven()[..6]}));
    assert_eq!(
        rig.events(),
        [Event::Ready { missing: vec![Capability::receive_state("m.room.member")] }]
    );
}

#[test]
fn a_silent_host_times_out_and_a_late_one_still_counts() {
    let mut rig = Rig::new();
    rig.input(Input::Start);
    rig.wait(14_999);
    assert_eq!(rig.events(), []);
    rig.wait(1);
    assert_eq!((rig.events(), rig.widget.deadline()), (vec![Event::HandshakeTimedOut], None));
    rig.push("capabilities", json!({}));
    rig.push("notify_capabilities", json!({"approved": seven()}));
    assert_eq!(rig.events(), [Event::AwaitingApproval, READY]);
}

#[test]
fn a_lost_request_is_made_up_for_once() {
    let mut rig = Rig::started();
    rig.wait(60_000);
    let posted = rig.posted();
    assert_eq!(posted.len(), 1);
    assert_eq!(
        (&posted[0]["action"], &posted[0]["data"]),
        (&json!(LATE), &json!({"capabilities": seven()}))
    );
}

#[test]
fn a_host_without_late_requests_is_sent_none() {
    let mut rig = Rig::new();
    rig.start(&["msc2871"]);
    rig.wait(60_000);
    assert_eq!(rig.actions(), ["content_loaded"]);
    assert_eq!(rig.events(), [Event::HandshakeTimedOut]);
}

#[test]
fn an_early_request_is_answered_and_asked_again_only_if_stale() {
    for (age, answered, expected) in [
        (2_000, false, vec!["capabilities"]),
        (12_000, false, vec!["capabilities", LATE]),
        (12_000, true, vec![]),
    ] {
        let mut rig = Rig::new();
        rig.input(early(age, answered));
        rig.start(&["msc2871", "msc2974"]);
        assert_eq!(rig.actions(), expected);
        rig.wait(60_000);
        assert_eq!((rig.events(), rig.posted()), (vec![Event::AwaitingApproval], vec![]));
    }
}

#[test]
fn a_host_that_never_notifies_is_taken_at_its_silence() {
    let mut rig = Rig::new();
    rig.start(&["msc2762"]);
    rig.push("capabilities", json!({}));
    assert_eq!(rig.events(), [Event::AwaitingApproval, READY]);
}
