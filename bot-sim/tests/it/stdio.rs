//! The binary.

use std::{
    io::Write,
    process::{Command, Output, Stdio},
};

use serde_json::{Value, json};

fn run(args: &[&str], input: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bot-sim"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("the binary starts");
    child.stdin.take().expect("a pipe").write_all(input.as_bytes()).expect("it reads");
    child.wait_with_output().expect("it ends with its input")
}

#[test]
fn each_line_gets_one_answer_and_a_bad_one_loses_nothing() {
    let input = r#"{"now":0,"op":"send","type":"m.room.message","content":{"msgtype":"m.text","body":"ping"}}
not JSON
{"now":900,"op":"control","control":"dance"}
{"now":900,"op":"tick"}"#;
    let output = run(&["discord", "", "!a:b", "@me:b", "@bot:b"], input);
    let lines: Vec<Value> =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter().flatten().collect();
    let [sent, garbled, refused, tick] = lines.as_slice() else { panic!("{lines:?}") };
    assert_eq!((&sent["result"], &sent["deadline"]), (&sent["events"][0]["event_id"], &json!(150)));
    assert!(
        garbled["error"].is_string()
            && refused["error"].as_str().is_some_and(|error| error.ends_with("dance"))
    );
    assert_eq!(tick["events"][0]["sender"], "@bot:b");
    assert_eq!(tick["events"][0]["content"]["body"], "You're not logged in");
}

#[test]
fn an_unknown_kind_is_answered_with_the_known_ones() {
    let output = run(&["icq"], "");
    assert!(!output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("discord, telegram, "));
}
