use bot_sim::{Control, Kind};
use host_app::demo::Demo;
use serde_json::json;

fn open(kind: Kind, journal: Option<&str>, now: u64) -> Demo {
    Demo::open(kind, "@bot:demo.example", Some("!x"), journal, now)
}

fn say(demo: &mut Demo, now: u64, body: &str) {
    demo.send(now, json!({ "msgtype": "m.text", "body": body }));
    demo.tick(now + 999);
}

#[test]
fn a_reload_shows_the_same_qr_and_the_same_silence() {
    let mut demo = open(Kind::Discord, None, 1000);
    say(&mut demo, 2000, "!x login-qr");
    demo.control(3000, Control::Silent(true));
    let qr = demo.room().truth().shown;
    let journal = demo.journal().unwrap();

    let again = open(Kind::Discord, Some(&journal), 4000);
    assert!(!journal.contains(&qr[0]));
    assert_eq!(again.room().truth().shown, qr);
    assert_eq!(again.room().history(100), demo.room().history(100));
    assert!(again.silent());
}

#[test]
fn the_journal_keeps_a_login_but_nothing_that_was_typed_into_it() {
    let mut demo = open(Kind::Telegram, None, 0);
    let typed = ["login phone", "+12025550143", "24680", "my real password", "correct horse"];
    for (n, text) in (1..).zip(typed) {
        say(&mut demo, n * 1000, &format!("!x {text}"));
    }
    let journal = demo.journal().unwrap();
    assert!(!journal.contains("my real password"), "{journal}");
    assert_eq!(open(Kind::Telegram, Some(&journal), 9000).room().truth().accounts.len(), 1);
}

#[test]
fn a_journal_that_is_not_ours_starts_a_fresh_demo() {
    let fresh = open(Kind::Discord, None, 5).room().history(100);
    let newer = r#"{"version":2,"started":1,"entries":[[2,"control","link"]]}"#;
    for journal in ["", "[", "7", newer, r#"{"version":1,"entries":[[],[1,"control","?"]]}"#] {
        assert_eq!(open(Kind::Discord, Some(journal), 5).room().history(100), fresh, "{journal}");
    }
}
