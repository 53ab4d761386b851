//! `login`, `relogin` and `cancel`, and the one slot of pending state that they share.

use super::{
    Bridge,
    flow::{FieldKind, Flow},
    process::{Process, Progress},
};
use crate::{
    Control,
    bot::{self, Message, World},
    markdown::mangle,
};

impl Bridge {
    pub(super) fn relogin(&mut self, world: &mut World, message: &Message, args: &[&str]) {
        match args {
            [] => {
                let usage = self.usage(world, "relogin <login ID> [_flow ID_]");
                world.say(&usage);
            }
            [id, rest @ ..] if self.accounts.has(id) => self.login(world, message, Some(id), rest),
            [id, ..] => world.say(&format!("Login `{id}` not found")),
        }
    }

    pub(super) fn login(
        &mut self,
        world: &mut World,
        message: &Message,
        relogin: Option<&str>,
        args: &[&str],
    ) {
        let flow = match self.choose_flow(&world.prefix, relogin, args.first().copied()) {
            Ok(flow) => flow,
            Err(reply) => return world.say(&reply),
        };
        if !world.management {
            world.say(&format!(
                "⚠️ This is not your management room. Entering login info must be prefixed with `{}` like other commands.",
                world.prefix
            ));
        }
        let mut process = Process::new(self.network, flow, relogin);
        if let [_, inline @ ..] = args
            && !inline.is_empty()
        {
            return match process.answer_inline(world, message, inline) {
                Ok(()) => self.processes.push(process),
                Err(reply) => world.say(&reply),
            };
        }
        if let Some(why) = world.next_failure.take() {
            return world.say(&format!("Failed to start login: {}", mangle(&why)));
        }
        let asks_phone =
            flow.steps[0].1.input().is_some_and(|(fields, _)| fields[0].kind == FieldKind::Phone);
        // A relogin by phone reuses the stored number.
        let first = usize::from(asks_phone && relogin.is_some());
        self.processes.push(process);
        self.drive(world, self.processes.len() - 1, |process, world| {
            process.enter(world, first, false)
        });
    }

    fn choose_flow(
        &self,
        prefix: &str,
        relogin: Option<&str>,
        wanted: Option<&str>,
    ) -> Result<&'static Flow, String> {
        if self.max_logins > 0 && self.accounts.len() >= self.max_logins && relogin.is_none() {
            return Err(format!(
                "You have reached the maximum number of logins ({}). Please logout from an existing login before \
                 creating a new one. If you want to re-authenticate an existing login, use the `{prefix} relogin` command.",
                self.max_logins
            ));
        }
        if !self.old_framework && self.processes.iter().any(|process| process.pending) {
            return Err(format!(
                "You already have an ongoing login. You can use `{prefix} cancel` to cancel it."
            ));
        }
        let flows = self.network.flows;
        let list: String =
            flows.iter().map(|flow| format!("\n* `{}` - {}", flow.id, flow.description)).collect();
        match (wanted.map(str::to_ascii_lowercase), flows) {
            (Some(id), _) => flows
                .iter()
                .find(|flow| flow.id == id)
                .ok_or_else(|| format!("Invalid login flow `{id}`. Available options:\n{list}")),
            (None, [only]) => Ok(only),
            (None, _) => {
                let command = relogin.map_or("login".into(), |id| format!("relogin {id}"));
                Err(format!(
                    "Please specify a login flow, e.g. `{command} {}`.\n{list}",
                    flows[0].id
                ))
            }
        }
    }

    /// The login whose prompt takes the next text.
    pub(super) fn asking(&self) -> Option<usize> {
        self.processes.iter().position(|process| process.pending && process.is_asking())
    }

    pub(super) fn answer(&mut self, world: &mut World, message: &Message, text: &str) {
        let Some(index) = self.asking() else {
            return world.say("Unknown command, use the `help` command for help.");
        };
        world.record.answers.push(text.into());
        self.drive(world, index, |process, world| process.answer(world, message, text));
    }

    pub(super) fn cancel(&mut self, world: &mut World) {
        let Some(index) = self.processes.iter().position(|process| process.pending) else {
            return world.say("No ongoing command.");
        };
        let mut process = self.processes.remove(index);
        // The wait ends on a goroutine of its own, so its error may come first or second.
        let error_first = !process.is_asking() && world.random.below(2) == 0;
        if !error_first {
            world.say("Login cancelled.");
        }
        if !process.is_asking() {
            process.fail(world, self.network.cancelled);
        }
        if error_first {
            world.say("Login cancelled.");
        }
    }

    pub(super) fn control_login(&mut self, world: &mut World, control: &Control) {
        let waiting = self.processes.iter().rposition(|process| process.shown().is_some());
        match (control, waiting) {
            (Control::Scan | Control::Passkey, Some(index)) => {
                self.drive(world, index, |process, world| {
                    process.confirm(world, *control == Control::Passkey)
                });
            }
            (Control::Refresh, Some(index)) => self.drive(world, index, Process::tick),
            (Control::Decline, Some(index)) => {
                self.drive(world, index, |process, world| {
                    process.fail(world, "the request was declined on the phone")
                });
            }
            (Control::ExpireOldest, _) if !self.processes.is_empty() => {
                self.drive(world, 0, Process::expire)
            }
            (Control::Expire, _) => {
                self.processes
                    .retain_mut(|process| matches!(process.expire(world), Progress::Same));
            }
            _ => {}
        }
    }

    /// Makes one move in a login, and follows it up.
    pub(super) fn drive(
        &mut self,
        world: &mut World,
        index: usize,
        act: impl FnOnce(&mut Process, &mut World) -> Progress,
    ) {
        match act(&mut self.processes[index], world) {
            Progress::Same => {}
            Progress::Pending if self.old_framework && !self.processes[index].is_asking() => {
                self.processes[index].pending = false;
            }
            Progress::Pending => {
                for (other, process) in self.processes.iter_mut().enumerate() {
                    process.pending = other == index;
                }
                self.processes.retain(|process| process.pending || !process.is_asking());
            }
            Progress::Over => drop(self.processes.remove(index)),
            Progress::Complete => {
                let process = self.processes.remove(index);
                let (success, recovered) = self.accounts.add(
                    world,
                    self.network,
                    &process.identity,
                    process.relogin.as_deref(),
                );
                // The notice of a recovery races the success message.
                let mut messages = vec![bot::text("m.notice", &success)];
                if let Some(notice) = recovered {
                    messages.insert(world.random.below(2), notice);
                }
                for content in messages {
                    world.send(content);
                }
            }
        }
    }
}
