//! `search`, `resolve-identifier` and `start-chat`.

use super::Bridge;
use crate::{bot::World, markdown::mangle};

/// The contact that has a room from the start, one with no name.
const OLD_FRIEND: &str = "5550001";

/// Id, name, username, phone number, and the chat's room id.
const CONTACTS: [[&str; 5]; 4] = [
    [OLD_FRIEND, "Bob (work)", "bob_builder", "+12025550101", "!dmRoomAbc:example.org"],
    ["5550002", "Zoë M", "zoe_m", "+12025550102", "!newDmXyz:example.org"],
    [
        "5550003",
        "Bo / Bobby - B",
        "bobby",
        "+12025550103",
        "!Xq3v_Tm8-LnB2xLw7YcR5dHs0aJp9UeG4iOfN1tKy6A",
    ],
    ["5550004", "<i>Eve</i> & `co`", "eve", "+12025550104", "!dmRoomGhi:example.org"],
];

impl Bridge {
    /// `args` is not empty. Its first word picks the account if it is a login id and more follow.
    pub(super) fn chat_command(
        &mut self,
        world: &mut World,
        command: &str,
        args: &[&str],
    ) -> String {
        let query = args[usize::from(args.len() > 1 && self.accounts.has(args[0]))..].join(" ");
        match command {
            "search" if !self.network.searches => {
                "This bridge does not support searching users".into()
            }
            "search" => search(world, &query),
            _ if !self.network.resolves => {
                "This bridge does not support resolving identifiers".into()
            }
            _ => self.resolve(world, &query, command != "resolve-identifier"),
        }
    }

    fn resolve(&mut self, world: &mut World, identifier: &str, create: bool) -> String {
        let network = world.config.kind.name();
        let failure = world.next_failure.take().or_else(|| {
            identifier.contains(' ').then(|| {
                format!("invalid identifier: \"{identifier}\" (must be a phone number, username, or {network} user ID)")
            })
        });
        if let Some(why) = failure {
            return format!("Failed to resolve identifier: {}", mangle(&why));
        }
        let wanted = identifier.trim_start_matches('@');
        let found = CONTACTS
            .into_iter()
            .find(|[id, _, username, phone, _]| [*id, username, phone].contains(&wanted));
        let Some([id, name, _, _, room]) = found else {
            return format!("Identifier `{identifier}` not found");
        };
        let link = format!("https://matrix.to/#/{room}");
        if !create {
            format!("Found `{id}` / {name}")
        } else if id == OLD_FRIEND {
            format!("You already have a direct chat with `{id}` / {name} at {link}")
        } else if self.chats.contains(&id) {
            format!("You already have a direct chat with `{id}` / {name} at {name} ({link})")
        } else {
            self.chats.push(id);
            format!("Created chat with `{id}` / {name}: {name} ({link})")
        }
    }
}

fn search(world: &mut World, query: &str) -> String {
    if let Some(why) = world.next_failure.take() {
        return format!("Failed to search for users: {}", mangle(&why));
    }
    let query = query.trim_start_matches('@').to_ascii_lowercase();
    let mut reply = String::from("Search results:\n");
    for [id, name, username, ..] in CONTACTS {
        if name.to_ascii_lowercase().contains(&query) || username.contains(&query) {
            reply.extend(["\n* `", id, "` / ", name]);
        }
    }
    reply.trim_end().into()
}
