//! `check-config`, run as an operator runs it.

#![cfg(test)]

use std::path::Path;
use std::process::Command;

const EXAMPLE: &str = include_str!("../../../deploy/config.example.json");

/// The exit code, the standard output and the standard error.
fn check(name: &str, content: Option<&[u8]>) -> (i32, String, String) {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if let Some(content) = content {
        std::fs::write(&file, content).unwrap();
    }
    let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
    let output = xtask.arg("check-config").arg(file).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn prints_the_example_catalog() {
    let (code, printed, errors) = check("clean.json", Some(EXAMPLE.as_bytes()));
    assert_eq!((code, errors.as_str()), (0, ""));
    assert!(printed.contains("@discordbot:example.org"), "{printed}");
}

#[test]
fn a_file_from_notepad_reads_like_a_clean_one() {
    let untidy = EXAMPLE
        .replace('\n', "\r\n")
        .replace("\"discord\"", "\" discord \"")
        .replace("[\"https://widgets.vojo.chat\"]", "[\"https://Widgets.Vojo.chat/\"]");
    let units = format!("\u{feff}{untidy}");
    let utf16: Vec<u8> = units.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(check("utf16.json", Some(&utf16)), check("tidy.json", Some(EXAMPLE.as_bytes())));
}

#[test]
fn a_syntax_error_names_its_line() {
    let (code, _, errors) = check("comma.json", Some(b"{\n  \"bots\": [],\n}"));
    assert_eq!(code, 1);
    assert!(errors.contains("comma.json") && errors.contains("line 3"), "{errors}");
}

#[test]
fn a_bad_entry_is_named_and_fails_the_command() {
    let broken = EXAMPLE.replace("@discordbot:example.org", "discordbot");
    let (code, _, errors) = check("entry.json", Some(broken.as_bytes()));
    assert_eq!(code, 1);
    assert!(errors.contains("discord") && errors.contains("mxid"), "{errors}");
}

#[test]
fn an_oversize_file_names_the_limit() {
    let (code, _, errors) = check("large.json", Some(&vec![b' '; 9 << 20]));
    assert_eq!(code, 1);
    assert!(errors.contains("1 MiB"), "{errors}");
}

#[test]
fn a_missing_file_is_named() {
    let (code, _, errors) = check("absent.json", None);
    assert_eq!(code, 1);
    assert!(errors.contains("cannot read") && errors.contains("absent.json"), "{errors}");
}
