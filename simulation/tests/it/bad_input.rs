//! Real input, cut up and spliced, through the same checks as the fuzz targets.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::Value;
use simulation::untrusted;

/// The value of `key` on each line: as it is if a string, else as JSON.
fn column(files: &[&str], key: &str) -> Vec<String> {
    let lines = files.iter().flat_map(|file| file.lines());
    let values =
        lines.filter_map(|line| serde_json::from_str::<Value>(line).ok()?.get(key).cloned());
    values.map(|value| value.as_str().map_or_else(|| value.to_string(), str::to_owned)).collect()
}

/// One of `samples`, whole or with a stretch replaced by anything.
fn mangled(samples: Vec<String>) -> impl Strategy<Value = Vec<u8>> {
    let filler = prop_oneof!["[`*():\\[\\]{}\",=%\\\\ \n-]{0,4}", "\\PC{0,6}"];
    let edit = proptest::option::of((any::<Index>(), 0..8usize, filler));
    (select(samples), edit).prop_map(|(sample, edit)| {
        let mut bytes = sample.into_bytes();
        if let Some((at, length, filler)) = edit {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + length), filler.bytes());
        }
        bytes
    })
}

fn joined(samples: Vec<String>) -> impl Strategy<Value = Vec<u8>> {
    proptest::collection::vec(mangled(samples), 1..12).prop_map(|messages| messages.join(&0))
}

fn messages() -> Vec<String> {
    let files = [
        include_str!("../../../bridge-protocol/tests/fixtures/discord.jsonl"),
        include_str!("../../../bridge-protocol/tests/fixtures/bridgev2.jsonl"),
        include_str!("../../../bridge-protocol/tests/fixtures/irc.jsonl"),
        include_str!("../../../bridge-protocol/tests/fixtures/mx-puppet.jsonl"),
    ];
    let typed = column(&files, "trigger").into_iter().map(|text| format!(">!p {text}"));
    column(&files, "body").into_iter().chain(typed).collect()
}

fn responses() -> Vec<String> {
    column(
        &[include_str!("../../../bridge-protocol/tests/fixtures/provisioning.jsonl")],
        "response",
    )
}

fn seeds(target: &str) -> Vec<String> {
    column(&[include_str!("../../../fuzz/seeds.jsonl")], target)
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::with_cases(1_000) })]

    #[test]
    fn no_conversation_makes_a_dialect_act_or_panic(bytes in joined(messages())) {
        untrusted::conversation(&bytes);
    }

    #[test]
    fn no_response_steers_a_request_off_the_api(bytes in joined(responses())) {
        let whoami = responses().swap_remove(0);
        untrusted::api_responses(&[whoami.as_bytes(), &bytes].join(&0));
    }

    #[test]
    fn pasted_cookies_are_converted_or_refused(bytes in mangled(seeds("pasted_cookies"))) {
        untrusted::pasted_cookies(&bytes);
    }

    #[test]
    fn an_envelope_gets_no_more_than_plain_text_sent(bytes in mangled(seeds("envelope"))) {
        untrusted::envelope(&bytes);
    }

    #[test]
    fn a_capability_keeps_its_meaning(bytes in mangled(seeds("capability"))) {
        untrusted::capability(&bytes);
    }

    #[test]
    fn an_event_keeps_only_the_listed_keys(bytes in mangled(seeds("room_event"))) {
        untrusted::room_event(&bytes);
    }

    #[test]
    fn a_catalog_keeps_widgets_on_allowed_origins(bytes in mangled(seeds("catalog"))) {
        untrusted::catalog(&bytes);
    }
}

#[test]
fn a_paste_at_the_size_limit_still_fits_in_an_event() {
    for filler in ["a", "\"", "\u{1}"] {
        for length in [6_000, 20_000, 40_000, 70_000] {
            untrusted::pasted_cookies(format!("a={}", filler.repeat(length)).as_bytes());
        }
    }
}
