//! What holds for the room, whichever bot is in it.

use bot_sim::{Config, Control, DISCORD_TOKEN, Input, Kind};
use serde_json::json;

use crate::chat::{Chat, NOTHING};

#[test]
fn the_seed_alone_decides_what_is_random() {
    let history = |seed| {
        let mut chat = Chat::with(Config { seed, ..Config::new(Kind::Telegram) });
        chat.play("/invite\nlogin qr\n/wait 90");
        chat.room.history(100)
    };
    assert_eq!(history(1), history(1));
    assert_ne!(history(1), history(2));
}

#[test]
fn history_is_newest_first_with_redactions_applied() {
    let mut chat = Chat::new(Kind::Discord);
    let id = chat.send("a secret");
    let live = chat.room.handle(chat.now, Input::Redact(id.clone()));
    let history = chat.room.history(2);
    assert_eq!(history[0], live[0]);
    assert_eq!(history[0]["origin_server_ts"], chat.now + 1);
    assert_eq!((&history[0]["redacts"], &history[1]["event_id"]), (&json!(id), &json!(id)));
    assert_eq!(
        (&history[1]["content"], &history[1]["unsigned"]["redacted_because"]),
        (&json!({}), &live[0])
    );
}

#[test]
fn a_reply_is_stamped_when_it_was_due_however_late_the_tick() {
    let mut chat = Chat::new(Kind::Discord);
    chat.play("/latency 40000");
    let due = chat.now + 40_000;
    assert_eq!(chat.play("ping"), NOTHING);
    assert_eq!(chat.room.deadline(), Some(due));
    chat.play("/wait 500");
    assert_eq!(chat.heard[0]["origin_server_ts"], due);
    assert_eq!(chat.room.deadline(), None);
}

#[test]
fn a_silent_bot_loses_messages_and_joins_when_it_is_back() {
    let mut chat = Chat::new(Kind::Signal);
    let membership = |chat: &Chat| chat.room.members()[1]["content"]["membership"].clone();
    assert_eq!(chat.play("/silent on\n/invite\nlogin"), NOTHING);
    assert_eq!(membership(&chat), "invite");
    assert_eq!(chat.play("/silent off\n/wait 5").len(), 2);
    assert_eq!((membership(&chat), chat.room.members().len()), (json!("join"), 2));
}

#[test]
fn a_user_without_permission_is_left() {
    let script = "/permitted off\n/invite\nhelp";
    assert_eq!(Chat::new(Kind::Telegram).play(script), ["(leave)"]);
    let discord = Chat::new(Kind::Discord).play(script);
    assert_eq!([&discord[0], &discord[2]], ["(join)", "(leave)"]);
}

#[test]
fn stand_ins_replay_to_the_same_state_and_hold_no_secret() {
    let token_login = format!("login-token hush\n!discord login-token user {DISCORD_TOKEN}");
    for (kind, script) in [
        (Kind::Discord, token_login.as_str()),
        (
            Kind::Telegram,
            "hush\nlogin phone\n+447700900123\nhush\n!tg 24680\nhelp hush\n!tg hush\ncorrect horse",
        ),
        (
            Kind::TelegramPython,
            "login\n+12025550143\n24680\nenter-password hush\nenter-password correct horse",
        ),
        (Kind::Meta, "login facebook\nxs=hush\n{\"xs\":\"hush\",\"c_user\":\"1\",\"datr\":\"2\"}"),
        (Kind::Irc, "!storepass hush hush\n!join #a hush"),
        (Kind::Puppet, "link hush\nlink hush-hush-hush\nlink a@b.c\n24680"),
    ] {
        let (mut original, mut replay) = (Chat::new(kind), Chat::new(kind));
        for line in script.lines() {
            let stand_in = original.room.stand_in(line);
            assert!(
                !["hush", "24680", "horse", DISCORD_TOKEN]
                    .iter()
                    .any(|secret| stand_in.contains(secret)),
                "{stand_in}"
            );
            original.play(line);
            replay.play(&stand_in);
            let (real, replayed) = (original.room.truth(), replay.room.truth());
            assert_eq!(
                (real.accounts, real.prompt),
                (replayed.accounts, replayed.prompt),
                "{line}"
            );
        }
        assert!(!replay.health().is_empty(), "{kind:?}");
    }
}

#[test]
fn controls_survive_being_written_and_read() {
    let valued = [
        Control::Silent(false),
        Control::Latency(7),
        Control::Guilds(200),
        Control::Fail(" a b".into()),
    ];
    for control in Kind::ALL.iter().flat_map(|kind| kind.controls()).chain(&valued) {
        assert_eq!(control.to_string().parse().as_ref(), Ok(control));
    }
    for text in ["", "scan twice", "silent", "latency soon"] {
        assert!(text.parse::<Control>().is_err(), "{text}");
    }
}

#[test]
fn no_order_of_messages_and_controls_panics_or_stalls_a_bot() {
    let moves: Vec<&str> = "login|login qr|login phone|login-qr|login bot x|login email|login ring|login facebook|\
        login messenger-lite|relogin 7012345678 phone|relogin 447700900456 phone|cancel|logout|ping|list| |é|!tg|\
        enter-code 1|!nick|!join #a|!reconnect|link a@b.c|relink|unlink 1|search x|guilds bridging-mode|\
        /scan|/refresh|/expire|/expire-oldest|/decline|/passkey|/drop|/recover|/revoke|/restart|/link|/fail x|\
        /old-framework on|/old-framework off|/latency 0|/latency 1500|/wait 45|ANSWER|ANSWER|ANSWER|ANSWER"
        .split('|')
        .collect();
    let mut dice = 1_usize;
    for kind in Kind::ALL {
        let mut chat = Chat::new(kind);
        for _ in 0..1500 {
            dice = dice * 48_271 % 0x7fff_ffff;
            let line = match (moves[dice % moves.len()], chat.room.truth().prompt) {
                ("ANSWER", Some(prompt)) => prompt.answer,
                (line, _) => line.into(),
            };
            chat.room.stand_in(&line);
            chat.play(&line);
            assert!(chat.room.deadline().is_none_or(|at| at > chat.now), "{kind:?} after {line}");
        }
        chat.play("/wait 2000");
        assert_eq!(chat.room.deadline(), None, "{kind:?}");
    }
}
