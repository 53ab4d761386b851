//! matrix-appservice-irc and mx-puppet, against the replies in their fixtures.

use bridge_protocol::{Intent, Problem, Secret, Status, dialect};
use serde_json::Value;

use crate::rig::{Rig, USER};

fn fixtures(lines: &str) -> impl Iterator<Item = Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap_or_default())
}

fn text<'a>(line: &'a Value, key: &str) -> &'a str {
    line[key].as_str().unwrap_or_default()
}

fn run(rig: &mut Rig, action: &str, values: &[&str]) {
    let values = values.iter().map(|&value| Secret::new(value)).collect();
    rig.click(Intent::Run { action: action.into(), values });
}

fn irc() -> Rig {
    let mut rig = Rig::new(&dialect::IRC, "!unused");
    rig.exchange(&format!("!whois {USER}"), &format!("{USER} is connected to irc.x.org as 'ann'."));
    rig
}

fn puppet() -> Rig {
    let mut rig = Rig::new(&dialect::MX_PUPPET, "");
    rig.exchange("list", "Links:\n - 1: Ann");
    rig
}

/// What a reply led to, in the fixtures' words.
fn outcome(rig: &Rig) -> String {
    let view = rig.view();
    let accounts = view.accounts.iter().map(|account| format!("{}={}", account.id, account.name));
    match (view.problem.or(rig.login_problem()), view.done, rig.field()) {
        (Some(problem), ..) => problem.code().into(),
        (_, Some(done), _) => format!("done {}", done.items.join(" ")).trim().into(),
        (.., Some(_)) => "prompt".into(),
        _ => format!("{} {}", view.status.code(), accounts.collect::<Vec<_>>().join(", "))
            .trim()
            .into(),
    }
}

#[test]
fn every_irc_reply_has_its_outcome() {
    for line in fixtures(include_str!("../fixtures/irc.jsonl")) {
        let mut rig = irc();
        let mut words = text(&line, "action").split(' ');
        match words.next() {
            Some("status") => rig.click(Intent::Refresh),
            Some(action) => run(&mut rig, action, &words.collect::<Vec<_>>()),
            None => {}
        }
        rig.expect_sent(&line["trigger"].as_str().into_iter().collect::<Vec<_>>());
        rig.bot(text(&line, "body"));
        assert_eq!(outcome(&rig), text(&line, "means"), "{line}");
    }
}

#[test]
fn every_mx_puppet_reply_has_its_outcome() {
    for line in fixtures(include_str!("../fixtures/mx-puppet.jsonl")) {
        let mut rig = puppet();
        match text(&line, "trigger").split(' ').collect::<Vec<_>>()[..] {
            ["list"] => rig.click(Intent::Refresh),
            ["unlink", id] => rig.click(Intent::Logout(id.into())),
            [verb, .., details] => {
                let relogin = (verb == "relink").then(|| "1".to_owned());
                rig.click(Intent::Login { flow: "link".into(), relogin });
                rig.submit(&[details]);
            }
            _ => {}
        }
        rig.expect_sent(&line["trigger"].as_str().into_iter().collect::<Vec<_>>());
        rig.bot(text(&line, "body"));
        assert_eq!(outcome(&rig), text(&line, "means"), "{line}");
    }
}

#[test]
fn an_irc_value_cannot_change_the_command() {
    let mut rig = irc();
    for (action, value) in [("nick", "a b"), ("storepass", "a\n!quit"), ("join", "#a #b")] {
        run(&mut rig, action, &[value]);
        assert_eq!(rig.view().problem, Some(Problem::BadValue));
    }
    rig.expect_sent(&[]);
}

#[test]
fn a_silent_irc_action_ends_and_the_chosen_network_is_kept() {
    let mut rig = irc();
    run(&mut rig, "network", &["irc.y.org"]);
    let whois = format!("!whois irc.y.org {USER}");
    rig.exchange(&whois, &format!("{USER} has no IRC connection via this bridge."));
    run(&mut rig, "join", &["tea"]);
    rig.wait(4_000);
    rig.expect_sent(&["!join irc.y.org #tea", &whois]);
    assert_eq!(rig.view().done.map(|done| (done.action, done.text)), Some(("join", None)));
    rig.reload();
    rig.expect_sent(&[&whois]);
}

#[test]
fn mx_puppet_is_not_probed_while_it_would_take_that_for_an_answer() {
    for skew in [0, 10_800_000, -10_800_000] {
        let mut rig = puppet();
        rig.log_in("link");
        rig.submit(&[""]);
        rig.exchange("link", "What is your code?");
        rig.skew = skew;
        rig.reload();
        rig.click(Intent::Cancel);
        rig.click(Intent::Refresh);
        rig.wait(60_000);
        rig.expect_sent(&[]);
        rig.wait(2_000);
        rig.exchange("list", "Links:\n - 1: Ann");
        rig.bot(" - 2: Ann again");
        assert_eq!((rig.status(), rig.view().accounts.len()), (Status::Connected, 2));
    }
}
