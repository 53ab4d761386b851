//! A simulated bot's room over standard input and output, for tests in other languages.
//!
//! `bot-sim KIND [SEED [ROOM_ID [USER_ID [BOT_ID]]]]`, where an empty argument takes the default.
//! Each line in is a JSON request with `now` and an `op`; each gets one line out, with the new
//! `events`, the next `deadline`, and a `result` or an `error`.
//!
//! | `op` | Further keys | `result` |
//! | --- | --- | --- |
//! | `config` | | `roomId`, `userId`, `botMxid`, `prefix` |
//! | `invite`, `tick` | | |
//! | `send` | `type`, `content` | the event id |
//! | `receive` | `event` | |
//! | `redact` | `eventId` | |
//! | `control` | `control`, as text | |
//! | `history` | `limit` | events, newest first |
//! | `members` | | events |
//! | `truth` | | the bot's real state |

use std::{
    env,
    io::{self, Write},
    process::ExitCode,
};

use bot_sim::{Config, Control, Health, Input, Kind, Room, Truth};
use serde_json::{Value, json};

fn main() -> ExitCode {
    match configure().and_then(|config| serve(Room::new(config)).map_err(|error| error.to_string()))
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("bot-sim: {error}");
            ExitCode::FAILURE
        }
    }
}

fn configure() -> Result<Config, String> {
    let mut args = env::args().skip(1);
    let mut next = || args.next().filter(|arg| !arg.is_empty());
    let kind = next().and_then(|id| Kind::from_id(&id)).ok_or_else(|| {
        let kinds = Kind::ALL.map(Kind::id).join(", ");
        format!("usage: bot-sim KIND [SEED [ROOM_ID [USER_ID [BOT_ID]]]]\nKIND is one of {kinds}")
    })?;
    let mut config = Config::new(kind);
    if let Some(seed) = next() {
        config.seed = seed.parse().map_err(|_| format!("the seed is not a number: {seed}"))?;
    }
    for id in [&mut config.room_id, &mut config.user_id, &mut config.bot_id] {
        if let Some(given) = next() {
            *id = given;
        }
    }
    Ok(config)
}

fn serve(mut room: Room) -> io::Result<()> {
    let mut out = io::stdout().lock();
    for line in io::stdin().lines() {
        let request = serde_json::from_str(&line?).map_err(|error| error.to_string());
        let mut reply = request
            .and_then(|request| answer(&mut room, &request))
            .unwrap_or_else(|error| json!({ "error": error, "events": [] }));
        reply["deadline"] = room.deadline().into();
        writeln!(out, "{reply}")?;
    }
    Ok(())
}

fn answer(room: &mut Room, request: &Value) -> Result<Value, String> {
    let text = |key: &str| request[key].as_str().ok_or_else(|| format!("`{key}` must be a string"));
    let number =
        |key: &str| request[key].as_u64().ok_or_else(|| format!("`{key}` must be a whole number"));
    let (now, op) = (number("now")?, text("op")?);
    let limit = if op == "history" { number("limit")? } else { 0 };
    let input = match op {
        "send" => {
            let (id, events) = room.send(now, text("type")?, request["content"].clone());
            return Ok(json!({ "events": events, "result": id }));
        }
        "invite" => Input::Invite,
        "receive" => Input::Event(request["event"].clone()),
        "redact" => Input::Redact(text("eventId")?.into()),
        "control" => {
            Input::Control(text("control")?.parse::<Control>().map_err(|error| error.to_string())?)
        }
        "tick" | "config" | "history" | "members" | "truth" => Input::Tick,
        _ => return Err(format!("unknown op: {op}")),
    };
    let events = room.handle(now, input);
    let result = match op {
        "config" => {
            let Config { kind, room_id, user_id, bot_id, .. } = room.config();
            json!({ "roomId": room_id, "userId": user_id, "botMxid": bot_id, "prefix": kind.prefix() })
        }
        "history" => room.history(usize::try_from(limit).unwrap_or(usize::MAX)).into(),
        "members" => room.members().into(),
        "truth" => truth_json(&room.truth()),
        _ => Value::Null,
    };
    Ok(json!({ "events": events, "result": result }))
}

fn truth_json(truth: &Truth) -> Value {
    let accounts = truth.accounts.iter().map(|account| {
        let health = match account.health {
            Health::Connected => "connected",
            Health::Down => "down",
            Health::BadCredentials => "bad-credentials",
        };
        json!({ "id": account.id, "name": account.name, "health": health })
    });
    let guilds = truth
        .guilds
        .iter()
        .map(|guild| json!({ "id": guild.id, "name": guild.name, "mode": guild.mode }));
    json!({
        "accounts": accounts.collect::<Value>(),
        "prompt": truth.prompt.as_ref().map(|prompt| json!({ "name": prompt.name, "answer": prompt.answer })),
        "shown": truth.shown,
        "answers": truth.answers,
        "commands": truth.commands,
        "secrets": truth.secrets,
        "guilds": guilds.collect::<Value>(),
    })
}
