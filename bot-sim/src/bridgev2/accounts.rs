//! A user's logins, their states, and the notices about them.

use serde_json::{Value, json};

use super::flow::Network;
use crate::{
    Account, Control, Health, Truth,
    bot::{self, World},
    markdown::mangle,
};

/// A lost connection is reported only when it has lasted this long.
const PATIENCE: u64 = 180_000;

#[derive(Default)]
pub(super) struct Accounts(Vec<Login>);

struct Login {
    id: String,
    name: String,
    state: String,
    report_at: Option<u64>,
    /// Whether an error notice was posted, which a `CONNECTED` one then follows.
    reported: bool,
}

impl Accounts {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn has(&self, id: &str) -> bool {
        self.0.iter().any(|login| login.id == id)
    }

    pub(super) fn remove(&mut self, id: &str) -> bool {
        let found = self.has(id);
        self.0.retain(|login| login.id != id);
        found
    }

    pub(super) fn list(&self, world: &mut World) -> String {
        let line = |login: &Login| {
            format!("* `{}` ({}) - `{}`", login.id, mangle(&login.name), login.state)
        };
        let mut lines: Vec<String> = self.0.iter().map(line).collect();
        lines.rotate_left(world.random.below(self.len()));
        lines.join("\n")
    }

    /// Links the account that `identity` names, else the one being renewed, else a new one.
    /// Returns the success message, and the notice of a recovery if one is due.
    pub(super) fn add(
        &mut self,
        world: &mut World,
        network: &Network,
        identity: &str,
        relogin: Option<&str>,
    ) -> (String, Option<Value>) {
        let person = |(id, name, _): &(&str, &str, &str)| ((*id).to_owned(), (*name).to_owned());
        let by_phone = |phone: &str| (phone.trim_start_matches('+').to_owned(), phone.to_owned());
        let (id, name) = match relogin {
            _ if !identity.is_empty() => network
                .people
                .iter()
                .find(|person| person.2 == identity)
                .map_or_else(|| by_phone(identity), person),
            Some(id) if self.has(id) => (id.into(), String::new()),
            _ => network.people.iter().find(|person| !self.has(person.0)).map_or_else(
                || by_phone(&format!("+1202555{}", 1000 + world.random.below(9000))),
                person,
            ),
        };
        if let Some(old) = relogin.filter(|old| *old != id) {
            self.remove(old);
        }
        let index = self.0.iter().position(|login| login.id == id).unwrap_or_else(|| {
            let name = world.next_name.take().unwrap_or(name);
            self.0.push(Login { id, name, state: String::new(), report_at: None, reported: false });
            self.len() - 1
        });
        let login = &mut self.0[index];
        ((network.success)(&login.id, &mangle(&login.name)), login.connect(world))
    }

    pub(super) fn control(&mut self, world: &mut World, network: &Network, control: &Control) {
        let mut newest_first = self.0.iter_mut().rev();
        match control {
            Control::State(state) => {
                if let Some(login) = newest_first.next() {
                    login.set(state);
                }
            }
            Control::Drop => {
                if let Some(login) = newest_first.find(|login| login.health() == Health::Connected)
                {
                    login.set("TRANSIENT_DISCONNECT");
                    login.report_at = Some(world.after(PATIENCE));
                }
            }
            Control::Revoke => {
                if let Some(login) =
                    newest_first.find(|login| login.health() != Health::BadCredentials)
                {
                    login.set("BAD_CREDENTIALS");
                    let (error, message) = network.revoked;
                    world.send(login.notice(world, error, "", message));
                    login.reported = true;
                }
            }
            _ => {
                for login in newest_first.filter(|login| login.health() == Health::Down) {
                    if let Some(notice) = login.connect(world) {
                        world.send(notice);
                    }
                }
            }
        }
    }

    pub(super) fn deadline(&self) -> Option<u64> {
        self.0.iter().filter_map(|login| login.report_at).min()
    }

    pub(super) fn tick(&mut self, world: &mut World) {
        for login in &mut self.0 {
            if login.report_at.take_if(|at| *at <= world.now).is_some() {
                let message = [world.config.kind.name(), " client disconnected"].concat();
                world.send(login.notice(
                    world,
                    "",
                    " not resolved after waiting 3 minutes",
                    &message,
                ));
                login.reported = true;
            }
        }
    }

    pub(super) fn truth(&self, truth: &mut Truth) {
        let account = |login: &Login| Account {
            id: login.id.clone(),
            name: login.name.clone(),
            health: login.health(),
        };
        truth.accounts.extend(self.0.iter().map(account));
    }
}

impl Login {
    fn set(&mut self, state: &str) {
        self.state = state.into();
        self.report_at = None;
    }

    fn connect(&mut self, world: &World) -> Option<Value> {
        self.set("CONNECTED");
        std::mem::take(&mut self.reported).then(|| self.notice(world, "", "", ""))
    }

    fn health(&self) -> Health {
        match self.state.as_str() {
            "BAD_CREDENTIALS" | "LOGGED_OUT" => Health::BadCredentials,
            "TRANSIENT_DISCONNECT" | "UNKNOWN_ERROR" => Health::Down,
            _ => Health::Connected,
        }
    }

    fn notice(&self, world: &World, error: &str, delay: &str, message: &str) -> Value {
        let who = if self.name.is_empty() { format!("`{}`", self.id) } else { mangle(&self.name) };
        let mut body = format!("State update for {who}: `{}`", self.state);
        if !error.is_empty() {
            body.extend([" (`", error, "`)"]);
        }
        body.push_str(delay);
        if !message.is_empty() {
            body.extend([": ", message]);
        }
        let mut content = bot::text(
            if self.health() == Health::Connected { "m.notice" } else { "m.text" },
            &body,
        );
        let state = &mut content["fi.mau.bridge_state"];
        *state = json!({
            "state_event": self.state,
            "timestamp": world.now / 1000,
            "ttl": if error.is_empty() { 21_600 } else { 3_600 },
            "source": "bridge",
            "user_id": world.config.user_id,
            "remote_id": self.id,
        });
        for (key, value) in [("error", error), ("message", message), ("remote_name", &self.name)] {
            if !value.is_empty() {
                state[key] = value.into();
            }
        }
        content
    }
}
