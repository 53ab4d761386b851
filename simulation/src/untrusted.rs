//! Feeds arbitrary bytes to each parser, and panics if what must hold does not.
//!
//! The property tests and the fuzz targets both call these.

use bridge_protocol::dialect::{self, Dialect};
use bridge_protocol::{
    ApiRoute, ChatRoute, Effect, Event, EventKind, Input, Intent, LineBody, Problem, Route, Secret,
    Sender, Status,
};
use host_driver::{Call, Catalog, Host};
use serde_json::{Value, json};
use widget_api::{Capability, Message, Widget};

const ROOM: &str = "!dm:example.org";
const USER: &str = "@ann:example.org";
const BOT: &str = "@bot:example.org";

const DIALECTS: [&Dialect; 5] =
    [&dialect::DISCORD, &dialect::TELEGRAM, &dialect::BRIDGEV2, &dialect::IRC, &dialect::MX_PUPPET];

fn event(number: u64, sender: Sender, kind: EventKind) -> Input {
    Input::Event(Event { id: format!("${number}"), ts: number, sender, kind })
}

fn notice(number: u64, text: &str) -> Input {
    event(number, Sender::Bot, EventKind::Text(Secret::new(text)))
}

/// A conversation, with NUL between messages. A leading `>` marks the user's, `#` an image.
pub fn conversation(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    for dialect in DIALECTS {
        let mut route = ChatRoute::new(dialect, "!p", USER, 0);
        route.handle(0, Input::History(Vec::new()));
        for (now, message) in (1..).map(|n| n * 1_000).zip(text.split('\0')) {
            let input = match (message.strip_prefix('>'), message.strip_prefix('#')) {
                (Some(text), _) => event(now, Sender::User, EventKind::Text(Secret::new(text))),
                (_, Some(body)) => event(
                    now,
                    Sender::Bot,
                    EventKind::Image { body: Secret::new(body), replaces: None },
                ),
                _ => notice(now, message),
            };
            // With no click, the widget may only ask: nothing that a bot says makes it act.
            for effect in route.handle(now, input) {
                let Effect::Send { body, .. } = effect else { panic!("{effect:?}") };
                let command = body.expose().trim_start_matches("!p ");
                assert!(crate::checks::is_probe(command), "sent {command:?}");
                assert!(!command.contains('\n'), "sent {command:?}");
            }
            assert!(route.deadline().is_none_or(|deadline| deadline > now));
            let view = route.view();
            assert!(view.status != Status::Unreachable || view.problem.is_some());
            assert!(view.chat.is_none_or(|chat| chat.url.starts_with("https://matrix.to/#/!")));
        }
        let transcript = route.transcript();
        assert!(transcript.len() <= 200);
        let is_short = |body: &LineBody| !matches!(body, LineBody::Text(it) if it.len() > 9_000);
        assert!(transcript.iter().all(|line| is_short(&line.body)));
    }
}

/// Responses of the provisioning API, with NUL between them, each to the newest request.
pub fn api_responses(bytes: &[u8]) {
    let mut route = ApiRoute::new("https://bridge.example.org", USER);
    route.handle(0, Input::History(Vec::new()));
    let mut effects = route.handle(0, Input::OpenId(Some(Secret::new("token"))));
    let mut ticket = 0;
    for (now, body) in (1..).zip(String::from_utf8_lossy(bytes).split('\0')) {
        for effect in effects {
            if let Effect::Http(request) = effect {
                let path =
                    request.url.strip_prefix("https://bridge.example.org/_matrix/provision/v3/");
                assert!(path.is_some_and(|it| !it.contains("/../") && !it.contains('#')));
                ticket = request.ticket;
            }
        }
        effects =
            route.handle(now, Input::Http { ticket, response: Some((200, Secret::new(body))) });
        let view = route.view();
        let intent = match (view.login, view.flows.first()) {
            (None, Some(flow)) => Intent::Login { flow: flow.id.clone(), relogin: None },
            (None, None) => Intent::Refresh,
            _ => Intent::Submit(vec![Secret::new("a=b")]),
        };
        effects.extend(route.handle(now, Input::Intent(intent)));
    }
}

/// Text pasted at a cookies step is sent as a JSON object of strings, or refused with a reason.
pub fn pasted_cookies(bytes: &[u8]) {
    let mut route = ChatRoute::new(&dialect::BRIDGEV2, "!p", USER, 0);
    route.handle(0, Input::History(Vec::new()));
    route.handle(1, notice(1, "Login URL: <https://example.org/>"));
    route.handle(40_000, Input::Tick);
    let pasted = Secret::new(String::from_utf8_lossy(bytes));
    match &route.handle(40_000, Input::Intent(Intent::Submit(vec![pasted])))[..] {
        [Effect::Send { body, .. }] => {
            let sent: Value = serde_json::from_str(&body.expose()[3..]).unwrap_or_default();
            assert!(sent.as_object().is_some_and(|it| it.values().all(Value::is_string)));
            // Matrix takes 64 KiB, and the body is escaped once more on the way.
            assert!(Value::from(body.expose()).to_string().len() < 48 * 1024);
        }
        effects => {
            let problem = route.view().login.and_then(|login| login.problem);
            let reasons = [Problem::Empty, Problem::BadValue, Problem::CookiesUnreadable];
            assert!(effects.is_empty() && problem.is_some_and(|it| reasons.contains(&it)));
        }
    }
}

/// A host and a widget that have finished their handshake.
fn pair() -> (Host, Widget) {
    let mut host = Host::new(host_driver::Config {
        widget_id: "w".into(),
        room_id: ROOM.into(),
        user_id: USER.into(),
        bot_id: BOT.into(),
        can_redact: true,
        open_id: false,
        theme: "dark".into(),
        language: "en".into(),
    });
    let mut widget = Widget::new("w", ROOM, Capability::bot_chat(ROOM));
    widget.handle(0, widget_api::Input::Start);
    let mut inputs = vec![host_driver::Input::FrameLoaded, host_driver::Input::Start];
    let mut is_ready = false;
    while let Some(input) = inputs.pop() {
        for effect in host.handle(0, input) {
            match effect {
                host_driver::Effect::Post(message) => {
                    for effect in widget.handle(0, widget_api::Input::Message(message)) {
                        if let widget_api::Effect::Post(reply) = effect {
                            inputs.insert(0, host_driver::Input::Message(reply));
                        }
                    }
                }
                host_driver::Effect::Call { id, .. } => {
                    inputs.insert(0, host_driver::Input::Done { id, result: Ok(json!([])) });
                }
                host_driver::Effect::Status(status) => {
                    is_ready = status == host_driver::Status::Ready;
                }
            }
        }
    }
    assert!(is_ready);
    (host, widget)
}

/// A `postMessage`, to either end. The host sends plain text in the DM, or nothing.
pub fn envelope(bytes: &[u8]) {
    let Ok(value) = serde_json::from_slice::<Value>(bytes) else { return };
    if let Some(wire) = Message::from_json(value.clone()).map(Message::into_json) {
        assert_eq!(Message::from_json(wire.clone()).map(Message::into_json), Some(wire));
    }
    let (mut host, mut widget) = pair();
    widget.handle(1, widget_api::Input::Message(value.clone()));
    for effect in host.handle(1, host_driver::Input::Message(value)) {
        match effect {
            host_driver::Effect::Call { call: Call::Send { event_type, content }, .. } => {
                assert_eq!(event_type, "m.room.message");
                assert_eq!(
                    content,
                    json!({ "msgtype": "m.text", "body": content["body"].as_str() })
                );
            }
            host_driver::Effect::Call { call, .. } => {
                assert!(matches!(call, Call::Members | Call::History(_)), "{call:?}");
            }
            _ => {}
        }
    }
}

/// A capability string keeps its meaning when it is written and read again.
pub fn capability(bytes: &[u8]) {
    let capability = Capability::parse(&String::from_utf8_lossy(bytes));
    assert_eq!(Capability::parse(&capability.name()), capability);
}

/// A room event reaches the widget with none but the listed keys, at any depth.
pub fn room_event(bytes: &[u8]) {
    const KEYS: &str = "type event_id room_id sender origin_server_ts state_key redacts content \
        unsigned msgtype body m.new_content m.relates_to rel_type m.in_reply_to membership \
        displayname reason state";
    fn is_clean(value: &Value) -> bool {
        let is_listed = |key: &str| KEYS.split(' ').any(|listed| listed == key);
        match value {
            Value::Object(map) => map.iter().all(|(key, inner)| is_listed(key) && is_clean(inner)),
            Value::Array(list) => list.iter().all(is_clean),
            _ => true,
        }
    }
    let Ok(event) = serde_json::from_slice::<Value>(bytes) else { return };
    for effect in pair().0.handle(1, host_driver::Input::Room(event)) {
        if let host_driver::Effect::Post(message) = effect {
            assert!(is_clean(&message["data"]), "{message}");
        }
    }
}

/// A `config.json` is refused with a reason, or has widgets on allowed origins only.
pub fn catalog(bytes: &[u8]) {
    const HOST: &str = "https://chat.example.org";
    match Catalog::parse(bytes, None, Some(HOST)) {
        Err(problem) => assert!(!problem.cause.is_empty()),
        Ok(catalog) => {
            assert!(catalog.bots.len() <= 500);
            for widget in catalog.bots.iter().filter_map(|bot| bot.widget.as_ref()) {
                assert!(widget.origin != HOST && catalog.widget_origins.contains(&widget.origin));
                assert!(widget.url.starts_with(&widget.origin), "{}", widget.url);
            }
        }
    }
}
