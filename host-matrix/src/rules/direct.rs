//! The `m.direct` account data, which other clients write too, and rooms missing from it.

use serde_json::{Value, json};

use super::roster::MARK;

/// The rooms recorded for the bot, oldest first.
pub(crate) fn rooms<'a>(direct: &'a Value, bot: &str) -> Vec<&'a str> {
    direct[bot].as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

/// Makes `room` the bot's newest DM. Other people's entries stay as they are, even malformed.
pub(crate) fn record(direct: &Value, bot: &str, room: &str, replaced: Option<&str>) -> Value {
    let mut kept = rooms(direct, bot);
    kept.retain(|id| *id != room && Some(*id) != replaced);
    kept.push(room);
    let mut all = direct.as_object().cloned().unwrap_or_default();
    all.insert(bot.to_owned(), json!(kept));
    Value::Object(all)
}

/// Whether a room of a sliding sync answer is the bot's invitation to a DM.
pub(crate) fn is_invitation(room: &Value, user: &str, bot: &str) -> bool {
    room["invite_state"].as_array().into_iter().flatten().any(|event| {
        event["state_key"] == user
            && event["sender"] == bot
            && event["content"]["is_direct"] == true
    })
}

/// Whether a room of a sliding sync answer deserves a look at its whole state.
pub(crate) fn may_be_dm(room: &Value, bot: &str) -> bool {
    let mut state = room["required_state"].as_array().into_iter().flatten();
    room["joined_count"].as_u64().is_none_or(|count| count <= 2)
        && state.any(|event| event["state_key"] == bot || event["content"][MARK]["bot"] == bot)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recording_keeps_what_other_clients_wrote() {
        let before = json!({"@bot:x": ["!new", "!old", "!other"], "@eve:x": ["!e"], "odd": 1});
        assert_eq!(
            record(&before, "@bot:x", "!new", Some("!old")),
            json!({"@bot:x": ["!other", "!new"], "@eve:x": ["!e"], "odd": 1})
        );
    }

    #[test]
    fn malformed_account_data_is_survived() {
        for before in [Value::Null, json!([]), json!({"@bot:x": "!a"}), json!({"@bot:x": [7]})] {
            assert_eq!(record(&before, "@bot:x", "!r", None), json!({"@bot:x": ["!r"]}));
        }
    }

    #[test]
    fn only_the_bots_own_direct_invitation_counts() {
        let invite = |sender: &str, is_direct: bool| {
            let content = json!({"membership": "invite", "is_direct": is_direct});
            json!({"invite_state": [{"state_key": "@ann:x", "sender": sender, "content": content}]})
        };
        assert!(is_invitation(&invite("@bot:x", true), "@ann:x", "@bot:x"));
        assert!(!is_invitation(&invite("@bot:x", false), "@ann:x", "@bot:x"));
        assert!(!is_invitation(&invite("@eve:x", true), "@ann:x", "@bot:x"));
    }
}
