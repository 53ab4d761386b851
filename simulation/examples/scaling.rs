//! How the parsers' time grows with their input: each at its usual size, then at ten times that.

use std::hint::black_box;
use std::time::{Duration, Instant};

use simulation::untrusted;

/// A name, a parser, an input of `n` parts, and the usual `n`.
type Case = (&'static str, fn(&[u8]), fn(usize) -> String, usize);

fn repeated(count: usize, part: impl Fn(usize) -> String, separator: &str) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

/// The sizes keep the larger input within the limit at which it would be refused unread.
const CASES: [Case; 7] = [
    (
        "Discord servers",
        untrusted::conversation,
        |n| {
            let row = |i| format!("* Club {} (`{i}`) - never bridge messages", i * 7919 % n);
            format!("List of guilds:\n\n{}", repeated(n, row, "\n"))
        },
        100,
    ),
    (
        "Accounts",
        untrusted::conversation,
        |n| repeated(n, |i| format!("* `{i}` (a) - `CONNECTED`"), "\n"),
        20,
    ),
    (
        "A notice of marks",
        untrusted::conversation,
        |n| format!("State update for {}", ": `A (".repeat(n)),
        1_000,
    ),
    (
        "Messages in a row",
        untrusted::conversation,
        |n| repeated(n, |i| format!("notice {i}"), "\0"),
        1_000,
    ),
    (
        "Pasted cookies",
        untrusted::pasted_cookies,
        |n| repeated(n, |i| format!("c{i}=value-{i:020}"), "; "),
        80,
    ),
    (
        "A room event",
        untrusted::room_event,
        |n| {
            let keys = repeated(n, |i| format!(r#""key{i}":[{i}]"#), ",");
            format!(
                r#"{{"type":"m.room.message","sender":"@bot:example.org","content":{{"msgtype":"m.text","body":"a",{keys}}}}}"#
            )
        },
        1_000,
    ),
    (
        "Bots in config.json",
        untrusted::catalog,
        |n| {
            let bot = |i| format!(r#"{{"id":"b{i}","mxid":"@b{i}:example.org","name":"Bot"}}"#);
            format!(r#"{{"bots":[{}]}}"#, repeated(n, bot, ","))
        },
        50,
    ),
];

fn fastest(parse: fn(&[u8]), input: &str) -> Duration {
    let once = |_| {
        let start = Instant::now();
        parse(black_box(input.as_bytes()));
        start.elapsed()
    };
    (0..15).map(once).min().unwrap_or_default()
}

fn main() {
    println!("| Input | Usual size | Time | At ten times the size |\n| --- | --- | --- | --- |");
    for (name, parse, input, usual) in CASES {
        let [small, large] = [usual, 10 * usual].map(|size| fastest(parse, &input(size)));
        println!("| {name} | {usual} | {small:.1?} | {:.1}x |", large.div_duration_f64(small));
    }
}
