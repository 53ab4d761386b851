use proptest::{collection::vec, prelude::*, sample::select};
use serde_json::{Value, json};
use widget_api::{Capability, Event, Input, Message, Params, Request, origin_of};

use crate::rig::{ROOM, Rig, seven};

/// Any JSON, with the protocol's own words likely.
fn any_json() -> impl Strategy<Value = Value> {
    let keys = &[
        "state",
        "events",
        "error",
        "message",
        "approved",
        "requested",
        "event_id",
        "type",
        "sender",
        "content",
        "name",
        "lang",
    ];
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        ".{0,8}".prop_map(Value::from),
        select(&["request", "allowed", "blocked", ROOM]).prop_map(Value::from),
        select(seven()).prop_map(Value::from),
    ];
    leaf.prop_recursive(3, 24, 5, move |inner| {
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map(Value::from),
            vec((select(keys), inner), 0..6).prop_map(Value::from_iter)
        ]
    })
}

fn any_action() -> impl Strategy<Value = &'static str> {
    select(&[
        "capabilities",
        "notify_capabilities",
        "send_event",
        "update_state",
        "openid_credentials",
        "theme_change",
        "language_change",
        "visibility",
        "supported_api_versions",
        "content_loaded",
        "unheard_of",
    ])
}

proptest! {
    #[test]
    fn an_envelope_survives_the_round_trip(action in ".{1,8}", id in ".{1,8}", data in any_json(), response in any_json()) {
        let json = json!({"api": "toWidget", "widgetId": "w", "requestId": id, "action": action, "data": [data], "response": [response]});
        prop_assert_eq!(Message::from_json(json.clone()).map(Message::into_json), Some(json));
    }

    #[test]
    fn a_request_id_that_is_no_text_is_no_envelope(id in any_json()) {
        let message = Message::from_json(json!({"api": "toWidget", "widgetId": "w", "requestId": id, "action": "x"}));
        prop_assert_eq!(message.is_some(), id.as_str().is_some_and(|id| !id.is_empty()));
    }

    #[test]
    fn every_push_gets_exactly_one_reply(pushes in vec((any_action(), any_json()), 1..8)) {
        let mut rig = Rig::ready();
        for (action, data) in pushes {
            let data = if data.is_null() { json!({}) } else { data };
            prop_assert!(rig.push(action, data).is_object());
            prop_assert!(rig.posted().is_empty());
        }
    }

    #[test]
    fn every_request_ends_exactly_once(kind in 0..4_usize, responses in vec(any_json(), 0..6)) {
        let mut rig = Rig::ready();
        let requests = [Request::text("hi"), Request::History(5), Request::OpenId, Request::Redact("$a".into())];
        let posted = rig.request(requests[kind].clone());
        for (request, response) in posted.iter().cycle().zip(responses) {
            rig.input(Input::Message(response.clone()));
            rig.answer(request, response);
        }
        rig.wait(300_000);
        let ended_once = matches!(rig.events()[..], [Event::Done { id: 7, .. }]);
        prop_assert!(ended_once);
        prop_assert_eq!(rig.widget.deadline(), None);
    }

    #[test]
    fn a_capability_string_survives_the_round_trip(
        name in r"(org\.matrix\.msc2762\.)?(timeline|(send|receive)\.(state_)?event)?:?(m\.room\.message)?[aé#\\:*]{0,8}",
    ) {
        let capability = Capability::parse(&name);
        prop_assert_eq!(capability.name(), name);
        prop_assert!(capability.covers(&capability));
    }

    #[test]
    fn an_encoded_parameter_is_decoded_once(value in "[^$].{0,12}") {
        let encoded: String = value.bytes().map(|byte| format!("%{byte:02x}")).collect();
        let params = Params::parse(&format!("https://w/?a=1&v={encoded}#v=2"));
        prop_assert_eq!(params.get("v"), Some(value.as_str()));
    }

    #[test]
    fn an_origin_is_its_own_origin(url in r"(https?|é|)://[aB1é.:@\[\]/\\]{0,10}") {
        let origin = origin_of(&url);
        prop_assert_eq!(origin.as_deref().and_then(origin_of), origin);
    }
}
