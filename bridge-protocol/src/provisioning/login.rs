//! One login over the API: start, answer, wait, cancel.

use serde_json::Value;

use super::ApiRoute;
use super::calls::{Call, Outcome, Purpose};
use super::steps::{self, text};
use crate::dialect::networks;
use crate::{Health, Login, Problem, Secret, Step, Unsupported};

/// A wait that is asked for twice returns at once, so an unchanged step is not polled in a loop.
const POLL_PAUSE: u64 = 2_000;
/// How many waits in a row may be cut off, as by a proxy's time-out, before the login is given up.
const POLL_FAILURES: u8 = 5;
/// A QR code that has not been renewed for this long is dead.
const QR_LIFE: u64 = 180_000;

pub(super) struct Process {
    /// The current step, as the API gave it.
    step: Value,
    poll_at: Option<u64>,
    poll_failures: u8,
    stale_at: Option<u64>,
}

impl Process {
    pub(super) fn deadline(&self) -> Option<u64> {
        self.poll_at.into_iter().chain(self.stale_at).min()
    }

    /// With its `txn_id`, a repeated call returns the current step and submits nothing.
    fn call(&self, purpose: Purpose, body: Vec<(String, String)>) -> Call {
        let [id, step, kind] = ["login_id", "step_id", "type"].map(|key| text(&self.step[key]));
        Call::post(purpose, &["login", "step", id, step, kind], Some(body))
            .with("txn_id", text(&self.step["txn_id"]))
    }
}

impl ApiRoute {
    pub(super) fn log_in(&mut self, flow: String, relogin: Option<String>) {
        let is_starting = self.view.login.as_ref().is_some_and(|it| it.step == Step::Starting);
        if is_starting || self.view.flows.iter().all(|offered| offered.id != flow) {
            return;
        }
        self.cancel();
        let call = Call::post(Purpose::Step, &["login", "start", &flow], None);
        self.order(call.with("login_id", relogin.as_deref().unwrap_or_default()));
        self.view.login = Some(Login::at(Some(flow), relogin, Step::Starting));
    }

    pub(super) fn restart(&mut self) {
        if let Some(Login { flow: Some(flow), relogin, .. }) = self.view.login.clone() {
            self.log_in(flow, relogin);
        }
    }

    pub(super) fn cancel(&mut self) {
        self.view.login = None;
        if self.process.is_none() {
            self.calls.abandon_start();
        }
        // An answer on its way may still complete the login.
        if self.calls.has(&Purpose::Step) {
            self.refresh_at = Some(self.now + POLL_PAUSE);
        }
        self.end_process();
    }

    fn end_process(&mut self) {
        self.calls.abort(|purpose| matches!(purpose, Purpose::Step | Purpose::Poll));
        if let Some(process) = self.process.take() {
            self.cancel_id(text(&process.step["login_id"]));
        }
    }

    pub(super) fn cancel_id(&mut self, id: &str) {
        self.call(Call::post(Purpose::Cancel, &["login", "cancel", id], None));
    }

    pub(super) fn submit(&mut self, values: &[Secret]) {
        let (Some(login), Some(process)) = (&mut self.view.login, &self.process) else { return };
        if !login.awaits_answer() {
            return;
        }
        let answer = steps::answer(&process.step, values);
        (login.submitting, login.problem) = (answer.is_ok(), answer.as_ref().err().cloned());
        let Ok(answer) = answer else { return };
        let mut body = Vec::new();
        for (id, value, is_secret) in answer {
            if is_secret {
                self.secrets.add(&value);
            }
            body.push((id, value));
        }
        self.call(process.call(Purpose::Step, body));
    }

    /// Polls and expires on time.
    pub(super) fn follow_login(&mut self) {
        let now = self.now;
        let Some(process) = &mut self.process else { return };
        if process.stale_at.is_some_and(|at| at <= now) {
            self.end_process();
            self.fail(Problem::Expired);
        } else if process.poll_at.take_if(|at| *at <= now).is_some() {
            let call = process.call(Purpose::Poll, Vec::new());
            self.call(call);
        }
    }

    pub(super) fn take_step(&mut self, purpose: &Purpose, outcome: Outcome) {
        match (outcome, &mut self.process, &mut self.view.login) {
            (Outcome::Done { body, .. }, ..) if body["type"] == "complete" => self.complete(),
            (Outcome::Done { body, .. }, ..) => self.show(body),
            (Outcome::Refused { code, message }, ..) => self.refused(&code, &message),
            (Outcome::Obstacle(Problem::ApiUnreachable), Some(process), _)
                if *purpose == Purpose::Poll && process.poll_failures < POLL_FAILURES =>
            {
                process.poll_failures += 1;
                process.poll_at = Some(self.now + POLL_PAUSE);
            }
            // The form stays: sending it again is safe, whether or not it arrived.
            (Outcome::Obstacle(problem), _, Some(login)) if login.submitting => {
                (login.submitting, login.problem) = (false, Some(problem));
            }
            (Outcome::Obstacle(problem), ..) => {
                (self.view.login, self.process, self.obstacle) = (None, None, Some(problem));
            }
        }
    }

    fn show(&mut self, raw: Value) {
        let now = self.now;
        let words = Some(self.filter(text(&raw["instructions"]))).filter(|it| !it.is_empty());
        let Some(login) = &mut self.view.login else { return };
        if let Some(process) = &mut self.process
            && raw["type"] == "display_and_wait"
            && process.step == raw
        {
            (process.poll_at, process.poll_failures) = (Some(now + POLL_PAUSE), 0);
            return;
        }
        let step = steps::read(&raw, now, matches!(login.step, Step::Qr { .. }));
        match (&login.step, &step) {
            (Step::Form(old), Step::Form(new)) if crate::model::is_asked_again(old, new) => {
                let rejected = || Problem::Rejected(words.unwrap_or_default());
                let known = networks::wrong_answer(text(&raw["instructions"]));
                login.problem = Some(known.unwrap_or_else(rejected));
            }
            _ => (login.step, login.instructions, login.problem) = (step, words, None),
        }
        login.submitting = false;
        let poll_at = (raw["type"] == "display_and_wait").then_some(now);
        let stale_at = matches!(login.step, Step::Qr { .. }).then_some(now + QR_LIFE);
        let is_dead_end = matches!(login.step, Step::Unsupported(_));
        (self.process, self.obstacle) =
            (Some(Process { step: raw, poll_at, poll_failures: 0, stale_at }), None);
        // The chat cannot take over a login that began here.
        if is_dead_end {
            self.end_process();
        }
    }

    fn complete(&mut self) {
        let relogin = self.view.login.take().and_then(|login| login.relogin);
        for account in &mut self.view.accounts {
            if relogin.as_ref() == Some(&account.id) {
                (account.health, account.note) = (Health::Connecting, None);
            }
        }
        (self.process, self.gained, self.follow_ups) = (None, true, 0);
        self.refresh();
    }

    fn refused(&mut self, code: &str, message: &str) {
        self.process = None;
        let problem = match code {
            "FI.MAU.BRIDGE.TOO_MANY_LOGINS" => Problem::TooManyLogins,
            "M_NOT_FOUND" | "M_BAD_STATE" => Problem::LoginLost,
            "M_FORBIDDEN" => Problem::NotAllowed(message.to_owned()),
            _ if code.ends_with("TIMED_OUT") => Problem::Expired,
            _ => networks::failure(message),
        };
        self.view.can_add &= problem != Problem::TooManyLogins;
        self.fail(problem.filtered(|words| Some(self.filter(words))));
        if let Some(login) =
            self.view.login.as_mut().filter(|_| message.contains("\"client_http\""))
        {
            (login.step, login.problem) = (Step::Unsupported(Unsupported::ClientHttp), None);
        }
    }

    /// A login that is "not found" may have succeeded while its response was lost, so look.
    fn fail(&mut self, problem: Problem) {
        if let Some(login) = self.view.login.take() {
            let failed = Login::at(login.flow, login.relogin, Step::Failed);
            self.view.login = Some(Login { problem: Some(problem), ..failed });
        }
        self.refresh();
    }
}
