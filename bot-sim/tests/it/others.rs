//! The Python Telegram bridge, matrix-appservice-irc and mx-puppet-bridge.

use bot_sim::{Health, Kind};

use crate::chat::{Chat, NOTHING};

#[test]
fn python_takes_list_logins_for_an_answer_and_one_word_for_a_number() {
    let mut chat = Chat::new(Kind::TelegramPython);
    assert_eq!(chat.play("login\n+1 202 555 0143")[1], "That phone number is not valid.");
    assert_eq!(
        chat.play("login\n+12025550143\nlist-logins\nping")[2..],
        ["Invalid phone code.", "You're not logged in."]
    );
}

#[test]
fn python_redacts_its_qr_at_each_renewal_and_not_on_success() {
    let mut chat = Chat::new(Kind::TelegramPython);
    assert_eq!(
        chat.play("/two-factor off\nlogin-qr\ncancel\n/wait 30\n/scan"),
        [
            "(image)",
            "No ongoing command.",
            "(redaction)",
            "(edit)",
            "Successfully logged in as @alice_w"
        ]
    );
}

#[test]
fn irc_replies_point_at_their_command() {
    let mut chat = Chat::new(Kind::Irc);
    let command = chat.send("!whois @alice:example.org");
    assert_eq!(chat.play("/wait 1"), ["@alice:example.org has no IRC connection via this bridge."]);
    assert_eq!(chat.heard[0]["content"]["m.relates_to"]["m.in_reply_to"]["event_id"], command);
}

#[test]
fn irc_joins_and_quits_without_a_reply_and_runs_its_list_together() {
    let mut chat = Chat::new(Kind::Irc);
    assert_eq!(chat.play("/link\n!join #a key"), NOTHING);
    assert!(
        chat.play("!listrooms")[0]
            .ends_with("!irc1:example.org- `#a` which is bridged to !irc2:example.org")
    );
    assert_eq!(chat.play("!quit"), NOTHING);
    assert_eq!(chat.play("!quit"), ["You are not connected to any networks."]);
}

#[test]
fn irc_needs_a_server_when_it_has_two_and_leaves_a_password_in_the_room() {
    let mut chat = Chat::new(Kind::Irc);
    assert_eq!(
        chat.play("/networks 2\n!storepass a b\n!storepass irc.example.com a b"),
        [
            "A server address must be specified.",
            "Successfully stored password for irc.example.com. Use !reconnect to use this password now."
        ]
    );
}

#[test]
fn irc_reconnects_only_a_connected_client() {
    let mut chat = Chat::new(Kind::Irc);
    assert_eq!(chat.play("/link\n!reconnect").len(), 3);
    assert_eq!(chat.health(), [Health::Connected]);
    assert_eq!(
        chat.play("/drop\n!reconnect")[1],
        "No clients connected to this network, not reconnecting"
    );
    assert_eq!(chat.health(), [Health::Down]);
}

#[test]
fn a_puppet_prompt_swallows_even_a_command_for_a_minute() {
    let mut chat = Chat::new(Kind::Puppet);
    assert_eq!(chat.play("link a@b.c\nlist")[1], "ERROR: Wrong code");
    assert_eq!(chat.play("link a@b.c\n/wait 60\nlist")[1], "Nothing linked yet!");
    assert_eq!(
        chat.play("link a@b.c\n24680\nlist")[1..],
        ["Created new link with ID 1", "Links:\n - 1: GroupMe as alice1\n"]
    );
    assert_eq!(
        chat.play("relink 1 a-long-enough-token\nunlink 1"),
        ["Updated link with ID 1", "Removed link with ID 1"]
    );
}

#[test]
fn a_long_puppet_list_is_split_and_only_its_first_part_has_the_heading() {
    let mut chat = Chat::new(Kind::Puppet);
    let parts = chat.play(&("/link\n".repeat(200) + "list"));
    assert!(parts.len() == 2 && parts[0].len() <= 4000 && parts[1].starts_with(" - "));
    assert_eq!(parts.concat().lines().count(), 201);
}
