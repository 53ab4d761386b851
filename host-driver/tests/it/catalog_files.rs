//! `config.json` as people save it.

use host_driver::Catalog;

pub(crate) const CLEAN: &str = r#"{
  "homeserver": "https://matrix.example.org",
  "widgetOrigins": ["https://widgets.example.org"],
  "bots": [
    { "id": "discord", "mxid": "@discordbot:example.org", "name": "Дискорд 🎮", "encrypted": false,
      "experience": { "type": "matrix-widget", "url": "https://widgets.example.org/Discord/", "commandPrefix": "!discord" } }
  ]
}"#;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn prints_as_the_host_reads_it() {
    let expected = "\
homeserver: https://matrix.example.org
widget origins: https://widgets.example.org
default theme: dark
default media setting: never
bots: 1

/bots/discord
  name: Дискорд 🎮
  mxid: @discordbot:example.org
  new DM: unencrypted
  widget: https://widgets.example.org/Discord/
  command prefix: !discord";
    assert_eq!(Catalog::parse(CLEAN.as_bytes(), None, None).unwrap().to_string(), expected);
}

#[test]
fn encodings_line_ends_and_stray_characters_read_like_a_clean_file() {
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let variants = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        marked.into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace("\": \"", "\": \" \u{a0}").replace("\",", "\u{200b} \",").into(),
        CLEAN.replace("https://widgets.example.org\"", "HTTPS://Widgets.Example.org:443/\"").into(),
        CLEAN.replace("https://widgets.example.org/", "https://WIDGETS.example.org/").into(),
        CLEAN.replace("matrix.example.org", "Matrix.example.org/").into(),
    ];
    for (index, bytes) in variants.iter().enumerate() {
        assert_eq!(
            Catalog::parse(bytes, None, None),
            Catalog::parse(CLEAN.as_bytes(), None, None),
            "variant {index}"
        );
    }
}

#[test]
fn anything_else_is_refused_with_its_line_and_cause() {
    let changed = |from: &str, to: &str| CLEAN.replacen(from, to, 1).into_bytes();
    let cases: [(Vec<u8>, &str); 15] = [
        (changed("} }", "} },"), "line 7: not valid JSON at column 3: trailing comma"),
        (
            changed("\"bots\"", "// ours\n\"bots\""),
            "line 4: not valid JSON at column 3: JSON has no comments",
        ),
        (
            changed("false", "“no”"),
            "line 5: not valid JSON at column 93: JSON needs straight double quotes",
        ),
        (
            changed("  \"bots\"", "\u{a0}\"bots\""),
            "line 4: not valid JSON at column 1: there is an invisible character",
        ),
        (changed("]\n}", "]"), "the file ends too early"),
        (changed("\"encrypted\"", "\"id\""), "line 5: \"id\" is given twice"),
        (
            changed("https://matrix", "matrix"),
            "\"homeserver\" \"matrix.example.org\" must start with https://",
        ),
        (changed("homeserver", "homeServer"), "\"homeServer\" must be spelled \"homeserver\""),
        (b"{\n\"name\": \"\xc4\xe8\xf1\"}".into(), "line 2: this is neither UTF-8 nor UTF-16"),
        (b"{\0\0\0}\0\0\0".into(), "line 1: this is neither UTF-8 nor UTF-16"),
        (b"<!doctype html>".into(), "this is an HTML page"),
        (b" \n".into(), "it is empty"),
        (b"{\"bots\": {}}".into(), "\"bots\" must be a list"),
        ("[".repeat(100_000).into(), "line 1: not valid JSON"),
        (format!("{CLEAN}{}", " ".repeat(1 << 20)).into(), "larger than the limit of 1 MiB"),
    ];
    for (bytes, expected) in cases {
        let refusal = Catalog::parse(&bytes, None, None).unwrap_err().to_string();
        assert!(refusal.starts_with("config.json") && refusal.contains(expected), "{refusal}");
    }
}

#[test]
fn a_fault_in_the_overlay_names_that_file() {
    let refusal = Catalog::parse(CLEAN.as_bytes(), Some(b"[]"), None).unwrap_err();
    assert_eq!(refusal.to_string(), "config.local.json: the file must be an object, in { }");
}
