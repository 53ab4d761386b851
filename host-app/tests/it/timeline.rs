use host_app::chat::{
    secrets::Syntax,
    timeline::{Body, MAX_EVENTS, Timeline},
};
use serde_json::{Value, json};

pub(crate) const USER: &str = "@ann:example.org";
pub(crate) const BOT: &str = "@bot:example.org";

pub(crate) fn event(id: &str, sender: &str, content: Value) -> Value {
    json!({ "type": "m.room.message", "event_id": id, "sender": sender, "content": content })
}

pub(crate) fn said(id: &str, sender: &str, body: &str) -> Value {
    event(id, sender, json!({ "msgtype": "m.text", "body": body }))
}

fn edit(id: &str, sender: &str, target: &str, body: &str) -> Value {
    let content = json!({
        "body": format!("* {body}"),
        "m.new_content": { "msgtype": "m.text", "body": body },
        "m.relates_to": { "rel_type": "m.replace", "event_id": target },
    });
    event(id, sender, content)
}

fn redaction(id: &str, target: &str) -> Value {
    json!({ "type": "m.room.redaction", "event_id": id, "content": { "redacts": target } })
}

fn timeline(events: impl IntoIterator<Item = Value>) -> Timeline {
    let mut timeline = Timeline::default();
    events.into_iter().for_each(|event| timeline.push(event));
    timeline
}

fn bodies(timeline: &Timeline) -> Vec<Body> {
    let rows = timeline.rows(USER, &Syntax::Prefixed("!tg".into()));
    rows.into_iter().map(|row| row.body).collect()
}

fn plain(text: &str) -> Body {
    Body::Text(text.into(), None)
}

#[test]
fn the_last_edit_by_the_sender_wins_even_if_it_comes_first() {
    let timeline = timeline([
        edit("$1", BOT, "$a", "second"),
        said("$a", BOT, "first"),
        edit("$2", BOT, "$a", "third"),
        edit("$3", "@eve:example.org", "$a", "forged"),
        edit("$4", BOT, "$a", "withdrawn"),
        redaction("$5", "$4"),
    ]);
    assert_eq!(bodies(&timeline), [plain("third")]);
    assert!(timeline.rows(USER, &Syntax::Conversation)[0].edited);
}

#[test]
fn a_redaction_removes_a_message_with_its_edits_in_any_room_version() {
    let timeline = timeline([
        said("$a", BOT, "one"),
        edit("$1", BOT, "$a", "one again"),
        redaction("$2", "$a"),
        json!({ "type": "m.room.redaction", "event_id": "$3", "redacts": "$b", "content": {} }),
        said("$b", BOT, "two"),
        event("$c", BOT, json!({})),
    ]);
    assert_eq!(bodies(&timeline), [Body::Removed, Body::Removed, Body::Removed]);
}

#[test]
fn history_and_live_events_merge_in_order_and_once() {
    let message = |name: &str| said(name, BOT, name);
    let mut timeline = timeline(["c", "d", "d"].map(message));
    timeline.merge(["c", "b", "a"].map(message).into());
    assert_eq!(bodies(&timeline), ["a", "b", "c", "d"].map(plain));
    timeline.merge(["e", "d"].map(message).into());
    assert_eq!(bodies(&timeline), ["a", "b", "c", "d", "e"].map(plain));
}

#[test]
fn a_secret_seen_before_its_removal_still_masks_echoes() {
    let echo = said("$b", BOT, "Failed: hunter2 is wrong");
    let mut timeline = timeline([said("$a", USER, "!tg hunter2"), echo.clone()]);
    timeline.merge(vec![echo, event("$a", USER, json!({}))]);
    assert_eq!(bodies(&timeline), [Body::Removed, Body::Literal("Failed: •••••• is wrong".into())]);
}

#[test]
fn a_qr_payload_is_no_caption() {
    let picture = |id, body| event(id, BOT, json!({ "msgtype": "m.image", "body": body }));
    let timeline = timeline([picture("$a", "tg://login?token=AQ"), picture("$b", "A cat")]);
    let shown = bodies(&timeline);
    assert!(matches!(&shown[0], Body::Picture(_, None)));
    assert!(matches!(&shown[1], Body::Picture(_, Some(caption)) if caption == "A cat"));
}

#[test]
fn an_oversize_body_is_cut_short_and_not_parsed() {
    let timeline = timeline([said("$a", BOT, &"я".repeat(40_000))]);
    assert_eq!(bodies(&timeline), [Body::Literal("я".repeat(2000) + "…")]);
}

#[test]
fn malformed_events_cost_no_others() {
    let timeline = timeline([
        json!(null),
        json!({ "event_id": 7 }),
        event("$a", BOT, json!("text")),
        said("$b", BOT, "fine"),
    ]);
    assert_eq!(bodies(&timeline), [Body::Removed, plain("fine")]);
}

#[test]
fn only_the_newest_events_are_kept() {
    let all = (0..MAX_EVENTS + 5).map(|n| said(&format!("${n}"), BOT, &n.to_string()));
    let shown = bodies(&timeline(all));
    assert_eq!((shown.len(), &shown[0]), (MAX_EVENTS, &plain("5")));
}
