//! A room's state, and what it means for a DM between the user and a bot.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;

/// In the creation content of our DMs: `{bot, encrypted}`, as they were asked for. By it a DM is
/// found again when the page closed before `m.direct` was written.
pub(crate) const MARK: &str = "chat.vojo.bot_dm";

const MEMBER: &str = "m.room.member";

/// A message counts as the bot's reason for leaving if it left this soon after.
const LAST_WORDS_MS: u64 = 60_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Phase {
    Ready,
    Invited,
    Refused,
    Left,
    Crowded,
    Closed,
}

pub(crate) struct Roster {
    user: String,
    bot: String,
    state: BTreeMap<(String, String), Value>,
    last_words: Option<Value>,
    abandoned: bool,
}

impl Roster {
    pub(crate) fn new(user: &str, bot: &str, state: &[Value]) -> Self {
        let mut roster = Self {
            user: user.to_owned(),
            bot: bot.to_owned(),
            state: BTreeMap::new(),
            last_words: None,
            abandoned: false,
        };
        state.iter().for_each(|event| roster.set_state(event));
        roster
    }

    /// Does nothing for an event that is not state.
    pub(crate) fn set_state(&mut self, event: &Value) {
        if let (Some(kind), Some(key)) = (event["type"].as_str(), event["state_key"].as_str()) {
            self.state.insert((kind.to_owned(), key.to_owned()), event.clone());
        }
    }

    /// Follows the timeline, for the bot's last words.
    pub(crate) fn hear(&mut self, event: &Value) {
        let is_text = matches!(event["content"]["msgtype"].as_str(), Some("m.notice" | "m.text"));
        if is_text && event["sender"] == self.bot {
            self.last_words = Some(event.clone());
        } else {
            self.last_words.take_if(|words| words["event_id"] == event["redacts"]);
        }
    }

    /// The user has left, or has moved on to another DM.
    pub(crate) fn abandon(&mut self) {
        self.abandoned = true;
    }

    fn get(&self, kind: &str, key: &str) -> &Value {
        self.state.get(&(kind.to_owned(), key.to_owned())).unwrap_or(&Value::Null)
    }

    fn membership(&self, user: &str) -> Option<&str> {
        self.get(MEMBER, user)["content"]["membership"].as_str()
    }

    fn creation(&self) -> &Value {
        &self.get("m.room.create", "")["content"]
    }

    fn is_ours(&self) -> bool {
        self.creation()[MARK]["bot"] == self.bot
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = &Value> {
        self.state.values().filter(|event| event["type"] == MEMBER)
    }

    /// Everyone else who is in the room or may walk in.
    pub(crate) fn others(&self) -> Vec<String> {
        self.members()
            .filter(|event| {
                matches!(event["content"]["membership"].as_str(), Some("join" | "invite"))
            })
            .filter_map(|event| event["state_key"].as_str())
            .filter(|id| *id != self.user && *id != self.bot)
            .map(str::to_owned)
            .collect()
    }

    pub(crate) fn phase(&self) -> Phase {
        let upgraded = self.get("m.room.tombstone", "")["content"]["replacement_room"].is_string();
        if self.abandoned || upgraded || self.membership(&self.user) != Some("join") {
            return Phase::Closed;
        }
        if !self.others().is_empty() {
            return Phase::Crowded;
        }
        let bot = self.get(MEMBER, &self.bot);
        let was_invited = bot["unsigned"]["prev_content"]["membership"] == "invite";
        match self.membership(&self.bot) {
            Some("join") => Phase::Ready,
            Some("invite") => Phase::Invited,
            Some("leave") if was_invited && bot["sender"] == self.bot => Phase::Refused,
            _ => Phase::Left,
        }
    }

    /// Why the bot is not in the room, if it said.
    pub(crate) fn reason(&self) -> Option<&str> {
        if !matches!(self.phase(), Phase::Refused | Phase::Left) {
            return None;
        }
        let leave = self.get(MEMBER, &self.bot);
        let time = |event: &Value| event["origin_server_ts"].as_u64().unwrap_or_default();
        let words = self.last_words.as_ref().filter(|words| {
            leave["sender"] == self.bot && time(leave).abs_diff(time(words)) <= LAST_WORDS_MS
        });
        let given = leave["content"]["reason"].as_str().filter(|reason| !reason.is_empty());
        given.or_else(|| words?["content"]["body"].as_str())
    }

    pub(crate) fn is_encrypted(&self) -> bool {
        !self.get("m.room.encryption", "").is_null()
    }

    /// Whether encryption was asked for, if we made the room.
    pub(crate) fn encryption_asked(&self) -> Option<bool> {
        self.creation()[MARK]["encrypted"].as_bool()
    }

    /// How good a DM this room is; higher is better, and `None` is no DM with this bot at all.
    ///
    /// A bridge's spaces and new portals also hold just the user and the bot. A room that
    /// `m.direct` has not `recorded` is taken only if nothing speaks against it.
    pub(crate) fn rank(&self, recorded: bool) -> Option<u8> {
        let is_portal = self.state.keys().any(|(kind, _)| kind.ends_with(".bridge"));
        if is_portal || self.creation()["type"].is_string() {
            return None;
        }
        let invite_only = self.get("m.room.join_rules", "")["content"]["join_rule"] == "invite";
        let known = self.is_ours() || (recorded && self.membership(&self.bot).is_some());
        match self.phase() {
            Phase::Ready if known || invite_only => Some(3),
            // A DM started to replace another must win before the bot has joined it.
            Phase::Invited if self.is_ours() => Some(3),
            Phase::Invited if known || invite_only => Some(2),
            Phase::Crowded if known => Some(1),
            Phase::Refused | Phase::Left if known => Some(0),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    const USER: &str = "@ann:x";
    const BOT: &str = "@bot:x";

    fn state(kind: &str, content: Value) -> Value {
        json!({"type": kind, "state_key": "", "content": content})
    }

    fn member(id: &str, from: &str, to: &str) -> Value {
        json!({
            "type": MEMBER, "state_key": id, "sender": id, "origin_server_ts": 100_000,
            "content": {"membership": to}, "unsigned": {"prev_content": {"membership": from}},
        })
    }

    fn room(more: &[Value]) -> Roster {
        let rules = state("m.room.join_rules", json!({"join_rule": "invite"}));
        let base = [rules, member(USER, "", "join"), member(BOT, "invite", "join")];
        Roster::new(USER, BOT, &[&base, more].concat())
    }

    fn notice(time: u64) -> Value {
        let content = json!({"msgtype": "m.notice", "body": "Not for you."});
        json!({"event_id": "$n", "sender": BOT, "origin_server_ts": time, "content": content})
    }

    #[test]
    fn the_phase_follows_membership() {
        let cases = [
            (member(BOT, "", "invite"), Phase::Invited),
            (member(BOT, "invite", "leave"), Phase::Refused),
            (member(BOT, "join", "leave"), Phase::Left),
            (member(BOT, "join", "ban"), Phase::Left),
            (member("@eve:x", "", "invite"), Phase::Crowded),
            (member("@eve:x", "join", "leave"), Phase::Ready),
            (member(USER, "join", "leave"), Phase::Closed),
            (state("m.room.tombstone", json!({"replacement_room": "!n"})), Phase::Closed),
        ];
        for (event, phase) in cases {
            assert_eq!(room(std::slice::from_ref(&event)).phase(), phase, "{event}");
        }
    }

    #[test]
    fn the_reason_is_what_the_bot_said_just_before_it_left() {
        let mut roster = room(&[member(BOT, "join", "leave")]);
        roster.hear(&notice(1_000));
        assert_eq!(roster.reason(), None);
        roster.hear(&notice(99_000));
        assert_eq!(roster.reason(), Some("Not for you."));
        roster.hear(&json!({"type": "m.room.redaction", "redacts": "$n"}));
        assert_eq!(roster.reason(), None);
    }

    #[test]
    fn spaces_and_portals_are_never_the_dm() {
        let space = state("m.room.create", json!({"type": "m.space"}));
        for event in [space, state("m.bridge", json!({})), state("uk.half-shot.bridge", json!({}))]
        {
            assert_eq!(room(&[event]).rank(true), None);
        }
    }

    #[test]
    fn an_unrecorded_room_must_be_private_or_ours() {
        let public = state("m.room.join_rules", json!({"join_rule": "public"}));
        let crowd = member("@eve:x", "", "join");
        let ours = state("m.room.create", json!({MARK: {"bot": BOT}}));
        assert!(room(&[]).rank(false).is_some());
        assert_eq!(room(&[public]).rank(false), None);
        assert_eq!(room(std::slice::from_ref(&crowd)).rank(false), None);
        assert!(room(&[crowd, ours]).rank(false).is_some());
    }

    #[test]
    fn a_working_dm_beats_a_broken_one_which_beats_a_new_one() {
        let left = room(&[member(BOT, "join", "leave")]).rank(true);
        assert!(room(&[]).rank(true) > left);
        assert!(left.is_some());
    }
}
