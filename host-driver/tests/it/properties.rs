use host_driver::{Call, Catalog, Input};
use proptest::{collection::vec, prelude::*, sample::select};
use serde_json::{Value, json};

use crate::{
    catalog_files::CLEAN,
    rig::{BOT, LATE, READ, REDACT, ROOM, Rig, member, message, text, with},
};

const FORBIDDEN: &str = "mxc://forbidden";

/// Any JSON whose keys are among `keys` and whose strings are likely among `words`.
fn any_json(
    keys: &'static [&'static str],
    words: &'static [&'static str],
) -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        1 => Just(Value::Null),
        1 => any::<bool>().prop_map(Value::from),
        1 => any::<i8>().prop_map(Value::from),
        1 => ".{0,6}".prop_map(Value::from),
        4 => select(words).prop_map(Value::from),
    ];
    leaf.prop_recursive(3, 24, 5, move |inner| {
        prop_oneof![
            vec(inner.clone(), 0..3).prop_map(Value::from),
            vec((select(keys), inner), 0..5).prop_map(Value::from_iter)
        ]
    })
}

/// Sets the value at a path of keys, making objects on the way.
fn plant(mut target: &mut Value, path: &[&str], value: Value) {
    for key in path {
        if !target.is_object() {
            *target = json!({});
        }
        target = &mut target[*key];
    }
    *target = value;
}

proptest! {
    #[test]
    fn media_never_reaches_the_widget_wherever_it_is_put(
        mut event in select(vec![message("$1", BOT, "m.image"), member(BOT, "leave")]),
        places in vec((
            vec(select(&["content", "m.new_content", "m.relates_to", "m.in_reply_to", "unsigned", "prev_content", "body", "reason"]), 0..4),
            select(&["url", "file", "info", "formatted_body", "avatar_url"]),
        ), 1..5),
    ) {
        if event["state_key"].is_null() {
            event["content"]["m.new_content"] = event["content"].clone();
        }
        for (mut path, key) in places {
            path.push(key);
            plant(&mut event, &path, json!(FORBIDDEN));
        }
        let mut rig = Rig::ready();
        rig.input(Input::Room(event.clone()));
        rig.ask(READ, json!({"type": "m.room.message"}));
        rig.complete(Call::History(100), Ok(json!([event])));
        let posted = Value::from(rig.posted()).to_string();
        prop_assert!(!posted.contains(FORBIDDEN), "{}", posted);
    }

    #[test]
    fn whatever_a_widget_asks_gets_one_reply_and_sends_only_plain_text(
        action in select(&["send_event", READ, LATE, "get_openid", "content_loaded", "m.sticker"]),
        changes in vec((
            vec(select(&["type", "room_id", "content", "msgtype", "body", "redacts", "state_key", "limit", "room_ids", "capabilities"]), 0..3),
            any_json(&["msgtype", "body", "redacts"], &["m.room.message", "m.room.redaction", "m.text", "!other", ROOM]),
        ), 0..3),
    ) {
        let mut data = text("hi");
        changes.into_iter().for_each(|(path, value)| plant(&mut data, &path, value));
        let mut rig = Rig::ready();
        rig.ask(LATE, json!({"capabilities": [REDACT]}));
        rig.response();
        rig.ask(action, data.clone());
        rig.wait(120_000);
        rig.response();
        for call in rig.calls() {
            prop_assert!(!matches!(call, Call::Redact(_) | Call::OpenId));
            if let Call::Send { event_type, content } = call {
                prop_assert!(data["room_id"].is_null() || data["room_id"] == ROOM);
                prop_assert_eq!(event_type, "m.room.message");
                prop_assert_eq!(content, json!({"msgtype": "m.text", "body": data["content"]["body"].as_str()}));
            }
        }
    }

    #[test]
    fn a_damaged_file_is_read_or_refused_by_name(edits in vec((0..CLEAN.len(), any::<u8>()), 1..4), length in 0..2 * CLEAN.len()) {
        let mut bytes = CLEAN.as_bytes().to_vec();
        edits.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        bytes.truncate(length);
        match Catalog::parse(&bytes, Some(&bytes), None) {
            Ok(catalog) => prop_assert!(catalog.bots.len() <= 1),
            Err(problem) => prop_assert!(problem.place.starts_with("config.json") && !problem.cause.is_empty()),
        }
    }

    #[test]
    fn every_entry_is_kept_or_reported(
        entries in vec(any_json(&["id", "mxid", "name", "experience", "type", "url", "description"], &["a", "@b:c", "matrix-widget"]), 0..5),
    ) {
        let catalog = Catalog::parse(json!({"bots": entries}).to_string().as_bytes(), None, None).unwrap();
        prop_assert_eq!(catalog.bots.len() + catalog.problems.len(), entries.len());
    }

    #[test]
    fn a_widget_that_is_kept_is_on_a_listed_origin(url in r"(https?|HTTPS)://[a@\\]?widgets\.example\.org[a.:@/\\?#34 ]{0,5}") {
        let mut file: Value = serde_json::from_str(CLEAN).unwrap();
        file["bots"][0]["experience"] = with(file["bots"][0]["experience"].take(), "url", json!(url));
        for bot in Catalog::parse(file.to_string().as_bytes(), None, None).unwrap().bots {
            prop_assert!(bot.widget.unwrap().url.starts_with("https://widgets.example.org/"));
        }
    }
}
