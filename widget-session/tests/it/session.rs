use bridge_protocol::{Intent, LineBody, Problem, Status, Step};
use serde_json::{Value, json};
use widget_api::{Answer, Capability, Error, Event, OpenIdToken, Request};
use widget_session::{Bridge, Effect, Input, Link, Session, Settings};

use crate::{BRIDGEV2, DISCORD};

const NOW: u64 = 1_000_000;
const API: Option<&str> = Some("https://bridge.example");

fn session(bridge: Bridge, provisioning_url: Option<&str>) -> Session {
    let settings = Settings {
        room_id: "!room".into(),
        user_id: "@ann:hs".into(),
        bot_id: "@bot:hs".into(),
        prefix: "!b".into(),
        provisioning_url: provisioning_url.map(str::to_owned),
    };
    Session::new(bridge, settings, NOW)
}

fn host(session: &mut Session, event: Event) -> Vec<Effect> {
    session.handle(NOW, Input::Host(event))
}

fn ready(session: &mut Session) -> Vec<Effect> {
    host(session, Event::Ready { missing: Vec::new() })
}

/// Answers the one request in `effects`, which must be `expected`.
fn answer(
    session: &mut Session,
    effects: &[Effect],
    expected: Request,
    result: Result<Answer, Error>,
) -> Vec<Effect> {
    let [Effect::Request { id, request }] = effects else {
        panic!("not one request: {effects:?}");
    };
    assert_eq!(*request, expected);
    host(session, Event::Done { id: *id, result })
}

fn message(id: &str, msgtype: &str, body: &str) -> Value {
    json!({
        "type": "m.room.message", "event_id": id, "sender": "@bot:hs", "origin_server_ts": NOW,
        "content": { "msgtype": msgtype, "body": body },
    })
}

/// A Discord session whose history could not be read, with its first probe on the way.
fn probing() -> (Session, Vec<Effect>) {
    let mut session = session(DISCORD, None);
    let read = ready(&mut session);
    let probe = answer(&mut session, &read, Request::History(100), Err(Error::TimedOut));
    (session, probe)
}

#[test]
fn nothing_is_sent_or_awaited_before_the_host_is_ready() {
    let mut session = session(DISCORD, None);
    assert_eq!(host(&mut session, Event::AwaitingApproval), []);
    assert_eq!(session.handle(NOW, Input::Intent(Intent::Refresh)), []);
    assert_eq!((session.view().status, session.deadline()), (Status::Checking, None));
}

#[test]
fn a_silent_host_is_unreachable_until_it_answers() {
    let mut session = session(DISCORD, None);
    host(&mut session, Event::HandshakeTimedOut);
    assert_eq!((session.view().status, session.link()), (Status::Unreachable, &Link::Silent));
    assert_eq!(ready(&mut session).len(), 1);
    assert_eq!(session.view().status, Status::Checking);
}

#[test]
fn it_starts_once_and_only_when_it_may_send_and_hear() {
    for needed in [Capability::send_message("m.text"), Capability::receive_message("m.notice")] {
        let mut session = session(DISCORD, None);
        assert_eq!(host(&mut session, Event::Ready { missing: vec![needed] }), []);
        assert_eq!(session.view().status, Status::Unreachable);
        let missing = vec![Capability::receive_message("m.image")];
        assert_eq!(host(&mut session, Event::Ready { missing }).len(), 1);
        assert_eq!(ready(&mut session), []);
    }
}

#[test]
fn a_redaction_during_the_history_read_still_ends_the_code() {
    for redacted in [false, true] {
        let mut session = session(DISCORD, None);
        let read = ready(&mut session);
        let qr = message("$qr", "m.image", "https://discordapp.com/ra/abc");
        host(&mut session, Event::Room(qr.clone()));
        if redacted {
            let redaction = json!({
                "type": "m.room.redaction", "event_id": "$gone", "sender": "@bot:hs",
                "origin_server_ts": NOW, "content": { "redacts": "$qr" },
            });
            host(&mut session, Event::Room(redaction));
        }
        answer(&mut session, &read, Request::History(100), Ok(Answer::History(vec![qr])));
        let step = session.view().login.map(|login| login.step);
        assert_eq!(matches!(step, Some(Step::Qr { .. })), !redacted);
        let codes = session.transcript().into_iter().filter(|line| line.body == LineBody::Qr);
        assert_eq!(codes.count(), 1);
    }
}

#[test]
fn a_send_that_timed_out_may_still_be_answered() {
    let (mut session, probe) = probing();
    assert_eq!(answer(&mut session, &probe, Request::text("!b ping"), Err(Error::TimedOut)), []);
    assert_eq!(session.view().status, Status::Checking);
    assert!(session.deadline().is_some());
    host(&mut session, Event::Room(message("$1", "m.notice", "You're not logged in")));
    assert_eq!(session.view().status, Status::Disconnected);
}

#[test]
fn a_refused_send_is_a_problem_in_the_hosts_words() {
    let (mut session, probe) = probing();
    let error = Error::Host { message: "Too many requests".into(), errcode: None };
    answer(&mut session, &probe, Request::text("!b ping"), Err(error));
    assert_eq!(session.view().problem, Some(Problem::SendFailed("Too many requests".into())));
}

#[test]
fn the_api_is_called_with_the_hosts_token() {
    let mut session = session(BRIDGEV2, API);
    let asked = ready(&mut session);
    let token = OpenIdToken {
        access_token: "abc".into(),
        matrix_server_name: "hs".into(),
        expires_in: 3600,
    };
    let calls = answer(&mut session, &asked, Request::OpenId, Ok(Answer::OpenId(token)));
    let Some(Effect::Http(call)) = calls.first() else {
        panic!("no call: {calls:?}");
    };
    assert!(call.url.starts_with("https://bridge.example/_matrix/provision/v3/"));
    assert_eq!(call.authorization.expose(), "Bearer openid:abc");
}

#[test]
fn the_bot_takes_over_when_consent_is_refused() {
    let mut session = session(BRIDGEV2, API);
    let asked = ready(&mut session);
    answer(&mut session, &asked, Request::OpenId, Err(Error::Refused));
    assert_eq!(session.view().problem, Some(Problem::ConsentRefused));

    let read = session.handle(NOW, Input::UseBot);
    let probe = answer(&mut session, &read, Request::History(100), Ok(Answer::History(Vec::new())));
    assert!(matches!(probe[..], [Effect::Request { request: Request::Send { .. }, .. }]));
    assert_eq!(session.view().problem, None);
    assert_eq!(session.handle(NOW, Input::UseBot), []);
}
