//! The admin room of matrix-appservice-irc 1.0.1.

use serde_json::json;

use crate::{
    Account, Control, Health, Truth,
    bot::{self, Bot, Message, WRONG, World, among},
};

const SERVERS: [&str; 2] = ["irc.example.net", "irc.example.com"];
const SERVER_COMMANDS: &str =
    "!whois !listrooms !nick !join !username !storepass !removepass !reconnect !quit !cmd";
const OTHER_COMMANDS: &str = "!help !bridgeversion !active !plumb !unlink";
/// Someone else's nick.
const TAKEN: &str = "bob";
const HELP: &str = "This is an IRC admin room for controlling your IRC connection and sending commands directly to IRC.\n\
    - !join [irc.example.net] #channel [key] : Join a channel (with optional channel key)\n\
    - !listrooms [irc.example.net] : List all of your joined channels, and the rooms they are bridged into.\n\
    - !nick [irc.example.net] DesiredNick : Change your nick. If no arguments are supplied, your current nick is shown.\n\
    - !quit : Leave all bridged channels, on all networks, and remove your connections to all networks.\n\
    - !reconnect [irc.example.net] : Reconnect to an IRC network.\n\
    - !removepass [irc.example.net] : Remove a previously stored NickServ password\n\
    - !storepass [irc.example.net] passw0rd : Store a NickServ OR SASL password (server password)\n\
    - !whois [irc.example.net] NickName|@alice:matrix.org : Do a /whois lookup.";

pub(crate) struct Irc {
    clients: Vec<Client>,
}

/// The user's presence on one network.
struct Client {
    server: &'static str,
    nick: String,
    connected: bool,
    /// The connection was lost, and the bridge will bring it back.
    lost: bool,
    channels: Vec<String>,
}

impl Irc {
    pub(crate) fn new() -> Self {
        Self { clients: vec![Client::new(SERVERS[0])] }
    }

    fn reply(&mut self, world: &mut World, command: &str, args: &[&str]) -> Option<String> {
        let named = self.clients.iter().position(|client| args.first() == Some(&client.server));
        let args = &args[usize::from(named.is_some())..];
        let index = named.or(Some(0).filter(|_| self.clients.len() == 1));
        let fixed = match (command, index) {
            ("!help", _) => HELP,
            ("!bridgeversion", _) => "BridgeVersion: 1.0.1",
            ("!active", _) => "You have been marked as active by the bridge",
            ("!plumb" | "!unlink", _) => "You do not have permission to use this command",
            (_, None) => "A server address must be specified.",
            ("!nick", _) if args.len() != 1 => return Some(self.nicks()),
            ("!quit", _) if self.clients.iter().all(|client| !client.connected) => {
                "You are not connected to any networks."
            }
            (_, Some(index)) => return self.clients[index].reply(world, command, args),
        };
        Some(fixed.into())
    }

    fn nicks(&self) -> String {
        let connected = self.clients.iter().filter(|client| client.connected);
        let list: String =
            connected.map(|client| format!("{} as {}\n", client.server, client.nick)).collect();
        let state = match list.is_empty() {
            true => {
                "You are not currently connected to any IRC networks which have nick changes enabled."
            }
            false => "Currently connected to IRC networks:\n",
        };
        format!("Format: '!nick DesiredNick' or '!nick irc.server.name DesiredNick'\n{state}{list}")
    }
}

impl Client {
    fn new(server: &'static str) -> Self {
        Self {
            server,
            nick: "alice[m]".into(),
            connected: false,
            lost: false,
            channels: Vec::new(),
        }
    }

    fn connect(&mut self, world: &mut World) {
        let (server, nick) = (self.server, &self.nick);
        if !self.connected {
            world.say(&format!("Connecting to the IRC network '{server}' as {nick}..."));
            world.say(&format!("You've been connected to the IRC network '{server}' as {nick}. User modes +Ri have been set."));
        }
        (self.connected, self.lost) = (true, false);
    }

    fn reply(&mut self, world: &mut World, command: &str, args: &[&str]) -> Option<String> {
        let server = self.server;
        let mut attempt = |done: String, failed: &str| {
            world.next_failure.take().map_or(done, |why| format!("Failed to {failed}: {why}"))
        };
        Some(match (command, args) {
            ("!storepass", [_, ..]) => attempt(
                format!(
                    "Successfully stored password for {server}. Use !reconnect to use this password now."
                ),
                "store password",
            ),
            ("!storepass", []) => {
                "Format: '!storepass password' or '!storepass irc.server.name password'\n".into()
            }
            ("!removepass", _) => {
                attempt("Successfully removed password.".into(), "remove password")
            }
            ("!username", [name]) if name.len() <= 64 => {
                format!(
                    "Successfully stored username for {server}. Use !reconnect to use this username now."
                )
            }
            ("!username", _) => {
                "Format: '!username username' or '!username irc.server.name username'\n".into()
            }
            ("!whois", [who]) if self.connected && *who == world.config.user_id => {
                format!("{who} is connected to {server} as '{}'.", self.nick)
            }
            ("!whois", [who]) => format!("{who} has no IRC connection via this bridge."),
            ("!whois", _) => "Format: '!whois nick|mxid'".into(),
            ("!listrooms", _) => self.rooms(),
            ("!nick", [nick]) => self.rename(world, nick),
            ("!join", [channel, ..]) if channel.starts_with('#') => {
                self.connect(world);
                match world.next_failure.take() {
                    Some(code) => {
                        world.say(&format!("Could not join {channel} on '{server}': {code}"))
                    }
                    None if self.channels.iter().any(|joined| joined == channel) => {}
                    None => self.channels.push((*channel).into()),
                }
                return None;
            }
            ("!join", _) => "Format: '!join irc.example.com #channel [key]'".into(),
            ("!reconnect", _) if !self.connected => {
                "No clients connected to this network, not reconnecting".into()
            }
            ("!reconnect", _) if world.next_failure.take().is_some() => {
                "Failed to reconnect".into()
            }
            ("!reconnect", _) => {
                self.connected = false;
                "Reconnecting to network...".into()
            }
            ("!quit", _) => {
                *self = Self { nick: std::mem::take(&mut self.nick), ..Self::new(server) };
                return None;
            }
            _ => return None,
        })
    }

    fn rooms(&self) -> String {
        let entry =
            |(index, channel)| format!("- `{channel}` which is bridged to !irc{index}:example.org");
        // The plain body has nothing between the entries.
        let entries: String = self.channels.iter().enumerate().map(entry).collect();
        match self.channels.len() {
            _ if !self.connected => "You are not currently connected to this irc network".into(),
            0 => "You are connected, but not joined to any channels.".into(),
            count => format!("You are joined to {count} rooms: \n\n{entries}"),
        }
    }

    fn rename(&mut self, world: &mut World, nick: &str) -> String {
        self.connect(world);
        match world.next_failure.take() {
            Some(code) => format!("Failed to change nick: {code}"),
            None if nick == self.nick => format!("Your nick is already '{nick}'."),
            None if nick == TAKEN => format!(
                "The nickname {nick} is taken on {}. Please pick a different nick.",
                self.server
            ),
            None => format!(
                "Nick changed from '{}' to '{nick}'.",
                std::mem::replace(&mut self.nick, nick.into())
            ),
        }
    }
}

impl Bot for Irc {
    fn message(&mut self, world: &mut World, message: &Message) {
        if !message.is_text || !world.permitted {
            return;
        }
        let line = message.body.trim().lines().next().unwrap_or_default();
        let words: Vec<&str> = line.split(' ').collect();
        let was_connected: Vec<bool> = self.clients.iter().map(|client| client.connected).collect();
        let reply = if among(SERVER_COMMANDS, words[0]) || among(OTHER_COMMANDS, words[0]) {
            world.record.commands.push(line.into());
            self.reply(world, words[0], &words[1..])
        } else {
            Some("The command was not recognised. Available commands are listed by !help".into())
        };
        if let Some(reply) = reply {
            let mut content = bot::text("m.notice", &reply);
            content["m.relates_to"] = json!({ "m.in_reply_to": { "event_id": message.id } });
            world.send(content);
        }
        for (client, was_connected) in self.clients.iter_mut().zip(was_connected) {
            if was_connected && words[0] == "!reconnect" {
                client.connect(world);
            }
        }
    }

    fn control(&mut self, world: &mut World, control: &Control) {
        if let Control::Networks(count) = control {
            self.clients = SERVERS.into_iter().take((*count).max(1)).map(Client::new).collect();
        }
        let client = &mut self.clients[0];
        match control {
            Control::Link => {
                client.nick = world.next_name.take().unwrap_or_else(|| client.nick.clone());
                client.channels = vec!["#rust".into(), "#tea-club".into()];
                (client.connected, client.lost) = (true, false);
            }
            Control::Drop if client.connected => {
                (client.connected, client.lost) = (false, true);
                world.say(&format!(
                    "Your connection to the IRC network '{}' has been lost. ",
                    client.server
                ));
            }
            Control::Recover | Control::Restart if client.lost => client.connect(world),
            _ => {}
        }
    }

    fn truth(&self, truth: &mut Truth) {
        let present = self.clients.iter().filter(|client| client.connected || client.lost);
        truth.accounts.extend(present.map(|client| Account {
            id: client.server.into(),
            name: client.nick.clone(),
            health: if client.connected { Health::Connected } else { Health::Down },
        }));
    }

    fn stand_in(&self, text: &str) -> String {
        let words: Vec<&str> = text.trim().split(' ').collect();
        let server = usize::from(words.get(1).is_some_and(|word| SERVERS.contains(word)));
        let plain = match words[0] {
            "!storepass" | "!cmd" => 1 + server,
            command if among(SERVER_COMMANDS, command) || among(OTHER_COMMANDS, command) => {
                2 + server
            }
            _ => 0,
        };
        let mut kept: Vec<&str> = words.iter().copied().take(plain).collect();
        kept.extend(words.get(plain).map(|_| WRONG));
        kept.join(" ")
    }
}
