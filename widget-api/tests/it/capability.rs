use serde_json::json;
use widget_api::{Capability, Direction};

fn parse(rest: &str) -> Capability {
    Capability::parse(&format!("org.matrix.msc2762.{rest}"))
}

#[test]
fn a_hash_starts_a_key_only_for_state_and_messages() {
    for (rest, event_type, key) in [
        ("send.event:m.room.message", "m.room.message", None),
        ("send.event:m.room.message#", "m.room.message", Some("")),
        ("send.event:m.room.message##x", "m.room.message", Some("#x")),
        ("send.event:com.example#k", "com.example#k", None),
        ("send.state_event:m.room.member#@a:b", "m.room.member", Some("@a:b")),
        (r"send.state_event:a\#b#k", "a#b", Some("k")),
    ] {
        let Capability::Events(Direction::Send, filter) = parse(rest) else { panic!("{rest}") };
        assert_eq!((filter.event_type.as_str(), filter.key.as_deref()), (event_type, key));
    }
}

#[test]
fn a_room_id_keeps_its_colons_and_unknown_strings_stay_whole() {
    assert_eq!(parse("timeline:!a:b:8448"), Capability::Timeline("!a:b:8448".into()));
    assert_eq!(Capability::parse("m.send.event:x"), Capability::Other("m.send.event:x".into()));
}

#[test]
fn only_a_wider_capability_covers() {
    let (any, text) = (parse("send.event:m.room.message"), Capability::send_message("m.text"));
    assert!(any.covers(&text) && !text.covers(&any));
    assert!(
        parse("timeline:*").covers(&parse("timeline:!a"))
            && !parse("timeline:!a").covers(&parse("timeline:*"))
    );
    assert!(!text.covers(&Capability::receive_message("m.text")));
}

#[test]
fn a_timeline_capability_allows_no_state_event_of_the_same_type() {
    let mut event = json!({"type": "m.room.message", "content": {"msgtype": "m.text"}});
    let text = Capability::send_message("m.text");
    assert!(text.allows(Direction::Send, &event) && !text.allows(Direction::Receive, &event));
    event["state_key"] = json!("");
    assert!(!text.allows(Direction::Send, &event));
}
