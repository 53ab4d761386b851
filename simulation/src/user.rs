//! The person: what they can press on each screen, and what they type.

use bot_sim::{Control, Kind};
use bridge_protocol::{Exposure, Field, FieldKind, GuildMode, Intent, Secret, Step, View};
use serde_json::json;

use crate::script::{Answer, DOUBLE_CLICK};
use crate::world::World;

/// Everything that the screen offers.
fn buttons(view: &View, secret: &str) -> Vec<Intent> {
    let mut buttons = vec![Intent::Refresh, Intent::Returned, Intent::Details];
    if view.exposure == Some(Exposure::Removable) {
        buttons.push(Intent::RemoveSecrets);
    }
    if view.login.is_some() {
        buttons.extend([Intent::Cancel, Intent::Cancel, Intent::Restart, Intent::Restart]);
        return buttons;
    }
    let can = view.abilities;
    for account in &view.accounts {
        let id = || account.id.clone();
        let relogins = view.flows.iter().filter(|_| can.relogin).take(2);
        buttons.extend(
            relogins.map(|flow| Intent::Login { flow: flow.id.clone(), relogin: Some(id()) }),
        );
        buttons.extend(can.logout.then(|| Intent::Logout(id())));
        buttons.extend(can.reconnect.then_some(Intent::Reconnect));
        buttons.extend(can.guilds.then_some(Intent::ListGuilds));
        buttons.extend(can.search.then(|| Intent::Search { account: id(), query: "bo".into() }));
        buttons.extend(
            can.start_chat.then(|| Intent::StartChat { account: id(), contact: "5550002".into() }),
        );
    }
    for guild in view.guilds.iter().flatten().take(1) {
        let modes = [None, Some(GuildMode::Busy), Some(GuildMode::Existing)];
        buttons.extend(modes.map(|mode| Intent::SetGuild { id: guild.id.clone(), mode }));
    }
    for action in view.actions.iter().filter(|action| action.id != "network") {
        let value =
            |field: &Field| Secret::new(if field.kind.is_secret() { secret } else { "tea" });
        let values = action.fields.iter().map(value).collect();
        buttons.push(Intent::Run { action: action.id.into(), values });
    }
    buttons
}

/// A wrong answer of the right shape. `n` makes it unlike any other.
fn wrong(kind: FieldKind, n: usize) -> String {
    match kind {
        FieldKind::Phone => "+10000".into(),
        FieldKind::Code => format!("9{n:02}917"),
        FieldKind::Password => format!("my *own* pass{n}"),
        FieldKind::Token => format!("MTIzNDU2.wrong{n}.tok3nOfTheUser"),
        _ => "nobody@example.org".into(),
    }
}

impl World {
    pub(crate) fn press(&mut self, pick: usize, twice: bool) {
        let secret = self.ledger.secret(format!("open-sesame{pick}"));
        let mut buttons = buttons(&self.view(), &secret);
        let intent = buttons.swap_remove(pick % buttons.len());
        self.click(intent.clone());
        if twice {
            self.wait(DOUBLE_CLICK);
            self.repeat(intent);
        }
    }

    pub(crate) fn proceed(&mut self, pick: usize, answer: Answer) {
        let view = self.view();
        let fields = match view.login.map(|login| login.step) {
            Some(Step::Form(fields)) => {
                fields.iter().map(|field| self.fill(field, pick, answer)).collect()
            }
            Some(Step::Cookies { keys, .. }) => {
                let secret = self.ledger.secret(wrong(FieldKind::Token, pick));
                let wrong = keys.iter().map(|key| format!("{key}={secret}; ")).collect();
                let right = self.room.truth().prompt.filter(|_| answer == Answer::Right);
                vec![Secret::new(right.map_or(wrong, |prompt| prompt.answer))]
            }
            Some(Step::Failed | Step::Unsupported(_)) => return self.click(Intent::Restart),
            Some(_) => return self.control(Control::Scan),
            None if view.flows.is_empty() || !view.can_add => return self.press(pick, false),
            None => {
                let flow = view.flows[pick % view.flows.len()].id.clone();
                return self.click(Intent::Login { flow, relogin: None });
            }
        };
        self.click(Intent::Submit(fields.clone()));
        if pick.is_multiple_of(2) {
            self.repeat(Intent::Submit(fields));
        }
    }

    fn fill(&mut self, field: &Field, pick: usize, answer: Answer) -> Secret {
        let prompt = self.room.truth().prompt;
        let text = match (answer, &prompt) {
            _ if !field.options.is_empty() => field.options[0].clone(),
            (Answer::Right, Some(prompt)) => prompt.answer.clone(),
            // With an address in place of a token, mx-puppet asks for a code.
            (Answer::Right, None) if field.optional && !pick.is_multiple_of(3) => {
                return Secret::new("alice@example.org");
            }
            (Answer::Right, None) => bot_sim::DISCORD_TOKEN.into(),
            (Answer::Command, _) => format!("help me{pick}"),
            _ => wrong(field.kind, pick),
        };
        // The bot may want something else than the form, such as a phone number.
        let is_other = answer == Answer::Right
            && prompt
                .as_ref()
                .is_some_and(|it| it.name != field.name && !field.name.starts_with("Answer"));
        if !field.kind.is_secret() || is_other {
            return Secret::new(text);
        }
        // Only an error that follows the secret at once can repeat it.
        let asks_network = prompt.is_some() && self.room.config().kind != Kind::Puppet;
        if answer == Answer::Echoed && asks_network && self.ledger.is_calm() {
            self.ledger.echo = Some(text.clone());
        }
        Secret::new(self.ledger.secret(text))
    }

    pub(crate) fn type_elsewhere(&mut self, pick: usize) {
        let (kind, truth) = (self.room.config().kind, self.room.truth());
        let account = truth.accounts.first().map_or("1", |account| &account.id);
        let commands = match kind {
            Kind::Discord => ["login-qr".into(), "logout".into(), "disconnect".into()],
            Kind::TelegramPython => ["login".into(), "login-qr".into(), "logout".into()],
            Kind::Irc => ["!join #tea".into(), "!quit".into(), "!nick teapot".into()],
            Kind::Puppet => ["link".into(), "help".into(), format!("unlink {account}")],
            _ => ["login qr".into(), "login phone".into(), format!("logout {account}")],
        };
        let body = match (pick % 6, truth.prompt) {
            (0..3, _) => commands[pick % 3].clone(),
            (3, _) => "cancel".into(),
            (_, Some(prompt)) => prompt.answer,
            (_, None) => "anyone there?".into(),
        };
        let content = json!({ "msgtype": "m.text", "body": body });
        let (_, events) = self.room.send(self.now, "m.room.message", content);
        self.publish(events);
    }
}
