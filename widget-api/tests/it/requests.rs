use serde_json::json;
use widget_api::{Answer, Error, Event, Input, OpenIdToken, Request};

use crate::rig::{LATE, ROOM, Rig};

const REDACT: &str = "org.matrix.msc2762.send.event:m.room.redaction";

fn redact() -> Request {
    Request::Redact("$secret".into())
}

#[test]
fn a_send_names_its_room_and_ends_once() {
    let mut rig = Rig::ready_under_rust_sdk();
    let sent = rig.request(Request::text(" a*b*_c  d!")).remove(0);
    let content = json!({"msgtype": "m.text", "body": " a*b*_c  d!"});
    assert_eq!(
        sent["data"],
        json!({"type": "m.room.message", "room_id": ROOM, "content": content})
    );
    for _ in 0..2 {
        rig.answer(&sent, json!({"room_id": ROOM, "event_id": "$1"}));
    }
    assert_eq!(rig.outcome(), Ok(Answer::Sent("$1".into())));
    assert_eq!(rig.widget.deadline(), None);
}

#[test]
fn nothing_is_posted_before_approval() {
    let mut rig = Rig::started();
    assert!(rig.request(Request::text("hi")).is_empty());
    assert_eq!(rig.outcome(), Err(Error::NotReady));
}

#[test]
fn a_send_that_times_out_is_not_repeated() {
    let mut rig = Rig::ready();
    let sent = rig.request(Request::text("login")).remove(0);
    rig.wait(30_000);
    rig.answer(&sent, json!({"event_id": "$late"}));
    assert_eq!((rig.outcome(), rig.posted()), (Err(Error::TimedOut), vec![]));
}

#[test]
fn errors_and_malformed_replies_are_failures() {
    let details = json!({"http_status": 429, "response": {"errcode": "M_LIMIT_EXCEEDED"}});
    for (response, message, errcode) in [
        (
            json!({"error": {"message": "slow down", "matrix_api_error": details}}),
            "slow down",
            Some("M_LIMIT_EXCEEDED"),
        ),
        (json!({"error": true, "event_id": "$1"}), "no reason given", None),
        (json!({"event_id": 1}), "the host's answer is malformed", None),
    ] {
        let mut rig = Rig::ready();
        let sent = rig.request(Request::text("hi")).remove(0);
        rig.answer(&sent, response);
        assert_eq!(
            rig.outcome(),
            Err(Error::Host { message: message.into(), errcode: errcode.map(Into::into) })
        );
    }
}

#[test]
fn a_reply_meant_for_the_page_before_a_reload_matches_nothing() {
    let old = Rig::ready().request(Request::text("one")).remove(0);
    let mut rig = Rig::ready();
    rig.wait(500);
    rig.request(Request::text("two"));
    rig.answer(&old, json!({"event_id": "$old"}));
    assert_eq!(rig.events(), []);
}

#[test]
fn redactions_ask_for_their_capability_once() {
    let mut rig = Rig::ready();
    let asked = rig.request(redact()).remove(0);
    assert_eq!(
        (&asked["action"], &asked["data"]),
        (&json!(LATE), &json!({"capabilities": [REDACT]}))
    );
    rig.input(Input::Request { id: 8, request: Request::Redact("$other".into()) });
    rig.answer(&asked, json!({}));
    rig.wait(60_000);
    assert_eq!((rig.posted(), rig.events()), (vec![], vec![]));

    rig.push("notify_capabilities", json!({"requested": [REDACT], "approved": [REDACT]}));
    let sent = rig.posted();
    assert_eq!(
        sent[0]["data"],
        json!({"type": "m.room.redaction", "room_id": ROOM, "content": {"redacts": "$secret"}})
    );
    assert_eq!(sent[1]["data"]["content"], json!({"redacts": "$other"}));
    rig.answer(&sent[0], json!({"room_id": ROOM}));
    assert_eq!(rig.outcome(), Ok(Answer::Redacted));
    assert_eq!(rig.request(redact())[0]["action"], "send_event");
}

#[test]
fn a_refused_capability_is_not_asked_for_again() {
    let mut rig = Rig::ready();
    rig.request(redact());
    rig.push("notify_capabilities", json!({"requested": [REDACT], "approved": []}));
    assert_eq!(rig.outcome(), Err(Error::Refused));
    assert!(rig.request(redact()).is_empty());
    assert_eq!(rig.outcome(), Err(Error::Refused));
}

#[test]
fn a_host_without_late_requests_cannot_redact() {
    let mut rig = Rig::ready_under_rust_sdk();
    assert!(rig.request(redact()).is_empty());
    assert_eq!(rig.outcome(), Err(Error::Unsupported));
}

#[test]
fn open_id_comes_at_once_or_after_a_dialog() {
    let token = OpenIdToken {
        access_token: "t0ken".into(),
        matrix_server_name: "example.org".into(),
        expires_in: 3600,
    };
    let allowed = json!({"state": "allowed", "access_token": "t0ken", "matrix_server_name": "example.org", "expires_in": 3600});
    for (mut fields, expected) in
        [(allowed, Ok(Answer::OpenId(token))), (json!({"state": "blocked"}), Err(Error::Refused))]
    {
        let mut rig = Rig::ready();
        let asked = rig.request(Request::OpenId).remove(0);
        rig.answer(&asked, fields.clone());
        assert_eq!(rig.outcome(), expected);

        let asked = rig.request(Request::OpenId).remove(0);
        rig.answer(&asked, json!({"state": "request"}));
        rig.wait(60_000);
        fields["original_request_id"] = asked["requestId"].clone();
        assert_eq!(rig.push("openid_credentials", fields), json!({}));
        assert_eq!(rig.outcome(), expected);
        assert!(!format!("{expected:?}").contains("t0ken"));
    }
}

#[test]
fn other_actions_pass_through() {
    let mut rig = Rig::ready();
    let request =
        Request::Other { action: "set_always_on_screen".into(), data: json!({"value": true}) };
    let sent = rig.request(request).remove(0);
    assert_eq!(
        (&sent["action"], &sent["data"]),
        (&json!("set_always_on_screen"), &json!({"value": true}))
    );
    rig.answer(&sent, json!({"success": true}));
    assert_eq!(
        rig.events(),
        [Event::Done { id: 7, result: Ok(Answer::Other(json!({"success": true}))) }]
    );
}

#[test]
fn debug_output_hides_what_is_sent() {
    let input = Input::Request { id: 1, request: Request::text("hunter2") };
    assert!(!format!("{input:?}").contains("hunter2"));
}
