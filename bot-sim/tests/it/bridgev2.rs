//! The bridgev2 framework's traps.

use bot_sim::{Config, Health, Kind};

use crate::chat::{Chat, NOTHING};

const UNKNOWN: &str = "Unknown command, use the `help` command for help.";
const AT_PASSWORD: &str = "login phone\n+12025550143\n24680";

#[test]
fn a_prompt_swallows_whatever_is_not_a_command() {
    let mut chat = Chat::new(Kind::Telegram);
    chat.play(AT_PASSWORD);
    chat.play("ping\n!telegram list-logins\nlist-logins\nversion\n!tg  a*b*_c  d! \n!tg !tg x");
    assert_eq!(
        chat.room.truth().answers[2..],
        ["ping", "!telegram list-logins", " a*b*_c  d! ", "!tg x"]
    );
}

#[test]
fn a_password_that_starts_with_a_command_runs_and_stays_in_the_room() {
    let mut chat = Chat::new(Kind::Telegram);
    chat.play(AT_PASSWORD);
    assert_eq!(
        chat.play("  PM me later\nPack it"),
        ["That command requires you to be logged in."; 2]
    );
    assert_eq!(chat.play("correct horse")[0], "(redaction)");
    assert_eq!(chat.health(), [Health::Connected]);
}

#[test]
fn nothing_is_pending_between_an_answer_and_the_next_prompt() {
    let mut chat = Chat::new(Kind::Telegram);
    chat.play("login phone");
    chat.send("+12025550143");
    let replies = chat.play("cancel");
    assert_eq!(replies[0], "No ongoing command.");
    assert!(replies[1].starts_with("Please enter your Code"));
}

#[test]
fn a_restart_forgets_the_prompt_in_silence() {
    let mut chat = Chat::new(Kind::Telegram);
    chat.play(AT_PASSWORD);
    assert_eq!(chat.play("/restart\ncorrect horse"), [UNKNOWN]);
}

#[test]
fn a_qr_is_renewed_by_editing_the_first_event_which_alone_is_redacted() {
    let mut chat = Chat::new(Kind::WhatsApp);
    chat.play("login qr\n/wait 80");
    let live = chat.room.truth().shown;
    chat.play("/scan");
    let first = &chat.heard[1]["event_id"];
    let edit = &chat.heard[5]["content"];
    assert_eq!(&edit["m.relates_to"]["event_id"], first);
    assert_eq!([&edit["body"], &edit["m.new_content"]["body"]], [&live[0], &live[0]]);
    assert_eq!(&chat.heard[6]["redacts"], first);
    assert!(chat.room.history(9).contains(&chat.heard[5]));
}

#[test]
fn cancelling_a_qr_answers_twice_in_either_order() {
    let mut first_replies: Vec<String> = (0..16)
        .map(|seed| {
            let mut chat = Chat::with(Config { seed, ..Config::new(Kind::Signal) });
            chat.play("login");
            let mut replies = chat.play("cancel");
            replies.retain(|reply| reply != "(redaction)");
            assert_eq!(replies.len(), 2);
            replies.remove(0)
        })
        .collect();
    first_replies.sort();
    first_replies.dedup();
    assert_eq!(first_replies, ["Login cancelled.", "Login failed: Login process was cancelled"]);
}

#[test]
fn an_old_framework_goes_on_with_a_cancelled_qr() {
    let mut chat = Chat::new(Kind::WhatsApp);
    chat.play("/old-framework on\nlogin qr");
    let replies = chat.play("cancel\n/wait 160");
    assert_eq!(replies[0], "No ongoing command.");
    assert_eq!(replies.iter().filter(|reply| *reply == "(edit)").count(), 5);
}

#[test]
fn a_relogin_as_another_account_logs_the_old_one_out() {
    let mut chat = Chat::new(Kind::Slack);
    chat.play("/link\n/revoke\nrelogin T01EXAMPLE-U02EXAMPLE email\na@b.c\nABC-123\nAcme, Inc. (acme-inc.slack.com)");
    let ids: Vec<String> =
        chat.room.truth().accounts.into_iter().map(|account| account.id).collect();
    assert_eq!(ids, ["T03EXAMPLE-U04EXAMPLE"]);
}

#[test]
fn a_short_drop_is_never_announced() {
    let mut chat = Chat::new(Kind::Signal);
    assert_eq!(chat.play("/link\n/drop\n/wait 179"), NOTHING);
    assert_eq!(chat.health(), [Health::Down]);
    assert_eq!(chat.play("/recover\n/wait 900"), NOTHING);
}

#[test]
fn help_leaves_out_what_the_network_cannot_do_only_once_there_is_a_login() {
    let mut chat = Chat::new(Kind::Pigeon);
    assert!(chat.play("help")[0].contains("**search**"));
    let replies = chat.play("/link\nhelp\nsearch bo\npm bob");
    assert!(!replies[0].contains("**search**") && !replies[0].contains("**start-chat**"));
    assert_eq!(
        replies[1..],
        [
            "This bridge does not support searching users",
            "This bridge does not support resolving identifiers"
        ]
    );
}

#[test]
fn every_flow_ends_in_an_account_given_the_answers_it_hints_at() {
    let mut completed = 0;
    for kind in Kind::ALL {
        let list = Chat::new(kind).play("login ?").concat();
        for id in list.lines().filter_map(|line| line.strip_prefix("* `")?.split('`').next()) {
            let mut chat = Chat::new(kind);
            chat.play(&format!("login {id}"));
            for _ in 0..5 {
                chat.play(&chat.room.truth().prompt.map_or("/scan".into(), |prompt| prompt.answer));
            }
            let needs_client_http = id == "relay";
            assert_eq!(chat.health().is_empty(), needs_client_http, "{kind:?} {id}");
            completed += chat.health().len();
        }
    }
    assert_eq!(completed, 20);
}
