//! The provisioning bot of mx-puppet-bridge 0.1.6, with an invented network behind it.
//!
//! `link` takes a token of 12 characters or more, or an email address, after which it asks for a code.

use crate::{
    Account, Control, Health, Prompt, Truth,
    bot::{Bot, CODE, Message, RIGHT, WRONG, World, among, verdict},
};

const COMMANDS: &str = "help list link relink unlink settype setispublic setautoinvite listusers listrooms setmatrixtoken";
const PROMPT_LIFETIME: u64 = 60_000;
const MESSAGE_LIMIT: usize = 4000;

#[derive(Default)]
pub(crate) struct Puppet {
    links: Vec<Link>,
    last_id: u32,
    question: Option<Question>,
}

struct Link {
    id: String,
    name: String,
    connected: bool,
    kind: String,
    public: bool,
}

/// Until it runs out, the next message is its answer, even a command.
struct Question {
    relink: Option<String>,
    until: u64,
}

impl Puppet {
    fn reply(&mut self, world: &mut World, command: &str, rest: &str) -> String {
        let (id, value) = rest.split_once(' ').unwrap_or((rest, ""));
        let index = self.links.iter().position(|link| link.id == id);
        let on = matches!(value, "1" | "true");
        let fixed = match (command, index) {
            ("help", _) => {
                return format!("Available commands: `{}`", COMMANDS.replace(' ', "`, `"));
            }
            ("list" | "listusers" | "listrooms", _) if self.links.is_empty() => {
                "Nothing linked yet!"
            }
            ("list", _) => return self.list(world),
            ("listusers" | "listrooms", _) => "Feature not implemented!",
            ("setmatrixtoken", _) if rest.is_empty() => "Removed matrix token!",
            ("setmatrixtoken", _) => "Set matrix token",
            ("link" | "relink", _) if !world.permitted => {
                "ERROR: You don't have permission to use this bridge"
            }
            ("link", _) => return self.link(world, None, rest),
            ("relink", Some(_)) => return self.link(world, Some(id.into()), value),
            ("unlink", _) if rest.is_empty() => "ERROR: You need to specify an index to unlink",
            ("unlink", _) if id.parse::<u32>().is_err() => "ERROR: The index must be a number",
            ("unlink", None) => "ERROR: You must own the index",
            (_, None) => "ERROR: PuppetID not found",
            ("unlink", Some(index)) => {
                return format!("Removed link with ID {}", self.links.remove(index).id);
            }
            ("settype", Some(index)) => {
                self.links[index].kind = value.into();
                return format!("Set puppet type to {value}");
            }
            ("setispublic", Some(index)) => {
                self.links[index].public = on;
                if on { "Set puppet to public" } else { "Set puppet to private" }
            }
            _ if on => "Set puppet to autoinvite",
            _ => "Set puppet to ignore",
        };
        fixed.into()
    }

    /// Sends all parts of the list but the last, which it returns.
    fn list(&self, world: &mut World) -> String {
        let mut part = String::from("Links:\n");
        for link in &self.links {
            let mut line = format!(" - {}: {}", link.id, link.name);
            if !link.kind.is_empty() {
                line.extend([" (type: ", &link.kind, ")"]);
            }
            line.push_str(if link.public { " **public!**\n" } else { "\n" });
            if part.len() + line.len() > MESSAGE_LIMIT {
                world.say(&std::mem::take(&mut part));
            }
            part.push_str(&line);
        }
        part
    }

    fn link(&mut self, world: &mut World, relink: Option<String>, text: &str) -> String {
        match world.next_failure.take() {
            Some(why) => format!("ERROR: {why}"),
            None if text.is_empty() => "ERROR: Please specify a token to link!".into(),
            None if is_email(text) => {
                self.question = Some(Question { relink, until: world.after(PROMPT_LIFETIME) });
                "Please send the code that was mailed to you".into()
            }
            None if is_token(text) => self.store(world, relink),
            None => "ERROR: Invalid token".into(),
        }
    }

    fn store(&mut self, world: &mut World, relink: Option<String>) -> String {
        if let Some(link) = self.links.iter_mut().find(|link| Some(&link.id) == relink.as_ref()) {
            link.connected = true;
            return format!("Updated link with ID {}", link.id);
        }
        self.last_id += 1;
        let id = self.last_id.to_string();
        let name = world.next_name.take().unwrap_or_else(|| format!("GroupMe as alice{id}"));
        self.links.push(Link { id, name, connected: true, kind: String::new(), public: false });
        format!("Created new link with ID {}", self.last_id)
    }
}

fn is_email(text: &str) -> bool {
    text.contains('@') && !text.contains(' ')
}

fn is_token(text: &str) -> bool {
    text.len() >= 12
}

impl Bot for Puppet {
    fn message(&mut self, world: &mut World, message: &Message) {
        let text = message.body.as_str();
        let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
        let command = word.to_ascii_lowercase();
        let reply = if let Some(question) = self.question.take() {
            world.record.answers.push(text.into());
            if text == CODE || text == RIGHT {
                self.store(world, question.relink)
            } else {
                "ERROR: Wrong code".into()
            }
        } else if among(COMMANDS, &command) {
            world.record.commands.push(text.into());
            self.reply(world, &command, rest)
        } else if text.starts_with('!') && command != "!groupme" {
            return;
        } else {
            "Command not found! Please type `help` to see a list of all commands or `help <command>` \
             to get help on a specific command."
                .into()
        };
        world.say(&reply);
    }

    fn control(&mut self, world: &mut World, control: &Control) {
        match control {
            Control::Link => drop(self.store(world, None)),
            Control::Restart | Control::Expire => self.question = None,
            Control::Drop | Control::Recover => {
                let connected = *control == Control::Recover;
                if let Some(link) = self.links.iter_mut().rfind(|link| link.connected != connected)
                {
                    link.connected = connected;
                    let status = if connected {
                        "connected"
                    } else {
                        "Lost connection! reconnecting in a minute..."
                    };
                    world.say(&format!("[Status] {}: {}: {status}", link.id, link.name));
                }
            }
            _ => {}
        }
    }

    fn deadline(&self) -> Option<u64> {
        self.question.as_ref().map(|question| question.until)
    }

    fn tick(&mut self, _world: &mut World) {
        self.question = None;
    }

    fn truth(&self, truth: &mut Truth) {
        truth.accounts.extend(self.links.iter().map(|link| Account {
            id: link.id.clone(),
            name: link.name.clone(),
            health: if link.connected { Health::Connected } else { Health::Down },
        }));
        truth.prompt = self.question.as_ref().map(|_| Prompt::new("Code", CODE));
    }

    fn stand_in(&self, text: &str) -> String {
        if self.question.is_some() {
            return verdict(text == CODE).into();
        }
        let plain = match text.split(' ').next().unwrap_or_default() {
            "link" | "setmatrixtoken" => 1,
            "relink" => 2,
            command if among(COMMANDS, command) => return text.into(),
            _ => return WRONG.into(),
        };
        let mut words: Vec<&str> = text.splitn(plain + 1, ' ').collect();
        if let Some(secret) = words.get_mut(plain).filter(|secret| !is_email(secret)) {
            *secret = verdict(is_token(secret));
        }
        words.join(" ")
    }
}
