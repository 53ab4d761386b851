//! HTTP calls: their URLs, the OpenID token that they wait for, and their deadlines.

use serde_json::Value;

use crate::cookies::{self, Jar};
use crate::{Effect, HttpRequest, Problem, Secret, Task, percent};

const API_PATH: &str = "/_matrix/provision/v3";
const RESPONSE_WAIT: u64 = 30_000;
/// The API itself ends a login after half an hour.
const LONG_POLL_WAIT: u64 = 1_800_000;
/// The host may be asking the user.
const CONSENT_WAIT: u64 = 120_000;

#[derive(Clone, PartialEq)]
pub(super) enum Purpose {
    Whoami,
    Capabilities,
    /// Starts or answers a login.
    Step,
    /// Waits for a login's next step.
    Poll,
    /// A start whose login was cancelled before it had an id.
    Abandoned,
    Cancel,
    Logout(String),
    Search,
    StartChat(String),
}

pub(super) struct Call {
    pub(super) purpose: Purpose,
    path: String,
    query: String,
    body: Option<Secret>,
}

impl Call {
    pub(super) fn get(purpose: Purpose, path: &[&str]) -> Self {
        // A browser would resolve a segment of dots, however it is escaped, into another route.
        let segment = |text: &&str| match *text {
            "." | ".." => "/%20".to_owned(),
            text => ["/", &percent::encode(text, "")].concat(),
        };
        Self { purpose, path: path.iter().map(segment).collect(), query: String::new(), body: None }
    }

    pub(super) fn post(purpose: Purpose, path: &[&str], fields: Option<Jar>) -> Self {
        let body = Some(Secret::new(cookies::to_json(&fields.unwrap_or_default())));
        Self { body, ..Self::get(purpose, path) }
    }

    /// Adds a query parameter, unless its value is empty.
    pub(super) fn with(mut self, name: &str, value: &str) -> Self {
        if !value.is_empty() {
            self.query.extend(["&", name, "=", &percent::encode(value, "")]);
        }
        self
    }
}

pub(super) enum Outcome {
    Done {
        status: u16,
        body: Value,
    },
    /// The API answered with an error.
    Refused {
        code: String,
        message: String,
    },
    /// The API cannot be used at all.
    Obstacle(Problem),
}

struct Open {
    call: Call,
    /// `None` while it waits for the token.
    ticket: Option<u64>,
    until: u64,
    /// Its token has been renewed once already.
    renewed: bool,
}

pub(super) struct Calls {
    base: String,
    user: String,
    token: Option<Secret>,
    open: Vec<Open>,
    tickets: u64,
    /// When the last call was started.
    pub(super) last_at: Option<u64>,
    effects: Vec<Effect>,
}

impl Calls {
    pub(super) fn new(url: &str, user_id: &str) -> Self {
        let url = url.trim_end_matches('/');
        let root = url.split_once("/_matrix/provision").map_or(url, |(root, _)| root);
        Self {
            base: [root, API_PATH].concat(),
            user: percent::encode(user_id, ""),
            token: None,
            open: Vec::new(),
            tickets: 0,
            last_at: None,
            effects: Vec::new(),
        }
    }

    pub(super) fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    pub(super) fn has(&self, purpose: &Purpose) -> bool {
        self.open.iter().any(|open| open.call.purpose == *purpose)
    }

    pub(super) fn task(&self) -> Option<Task> {
        self.open.iter().rev().find_map(|open| match &open.call.purpose {
            Purpose::Whoami => Some(Task::Refresh),
            Purpose::Step => Some(Task::Login),
            Purpose::Logout(id) => Some(Task::Logout(id.clone())),
            Purpose::Search => Some(Task::Search),
            Purpose::StartChat(contact) => Some(Task::StartChat(contact.clone())),
            Purpose::Capabilities | Purpose::Poll | Purpose::Abandoned | Purpose::Cancel => None,
        })
    }

    pub(super) fn deadline(&self) -> Option<u64> {
        self.open.iter().map(|open| open.until).min()
    }

    pub(super) fn start(&mut self, now: u64, call: Call) {
        self.last_at = Some(now);
        self.launch(now, call, false);
    }

    fn launch(&mut self, now: u64, call: Call, renewed: bool) {
        let Some(token) = &self.token else {
            if self.open.iter().all(|open| open.ticket.is_some()) {
                self.effects.push(Effect::OpenId);
            }
            return self.open.push(Open { call, ticket: None, until: now + CONSENT_WAIT, renewed });
        };
        self.tickets += 1;
        self.effects.push(Effect::Http(HttpRequest {
            ticket: self.tickets,
            url: [&self.base, &call.path, "?user_id=", &self.user, &call.query].concat(),
            authorization: Secret::new(["Bearer openid:", token.expose()].concat()),
            body: call.body.clone(),
        }));
        let wait = if call.purpose == Purpose::Poll { LONG_POLL_WAIT } else { RESPONSE_WAIT };
        self.open.push(Open { call, ticket: Some(self.tickets), until: now + wait, renewed });
    }

    fn extract(&mut self, wanted: &dyn Fn(&Open) -> bool) -> Vec<Open> {
        self.open.extract_if(.., |open| wanted(open)).collect()
    }

    pub(super) fn abort(&mut self, unwanted: fn(&Purpose) -> bool) {
        let aborted = self.extract(&|open| unwanted(&open.call.purpose));
        self.effects.extend(aborted.iter().filter_map(|open| open.ticket).map(Effect::Abort));
    }

    /// Lets a login's first call finish, since only its response has the id to cancel it by.
    pub(super) fn abandon_start(&mut self) {
        for open in self.open.iter_mut().filter(|open| open.ticket.is_some()) {
            if open.call.purpose == Purpose::Step {
                open.call.purpose = Purpose::Abandoned;
            }
        }
    }

    pub(super) fn authorise(&mut self, now: u64, token: Option<Secret>) -> Vec<(Purpose, Outcome)> {
        self.token = token;
        let mut refused = Vec::new();
        for open in self.extract(&|open| open.ticket.is_none()) {
            if self.token.is_some() {
                self.launch(now, open.call, true);
            } else {
                refused.push((open.call.purpose, Outcome::Obstacle(Problem::ConsentRefused)));
            }
        }
        refused
    }

    pub(super) fn finish(
        &mut self,
        now: u64,
        ticket: u64,
        response: Option<(u16, Secret)>,
    ) -> Vec<(Purpose, Outcome)> {
        let Some(open) = self.extract(&|open| open.ticket == Some(ticket)).pop() else {
            return Vec::new();
        };
        let outcome = read(response);
        if matches!(outcome, Outcome::Obstacle(Problem::ApiRefused(_))) {
            // A token lasts an hour. The refused call did nothing, so it is safe to make again.
            self.token = None;
            if !open.renewed {
                self.launch(now, open.call, true);
                return Vec::new();
            }
        }
        vec![(open.call.purpose, outcome)]
    }

    pub(super) fn expire(&mut self, now: u64) -> Vec<(Purpose, Outcome)> {
        let late = self.extract(&|open| open.until <= now);
        self.effects.extend(late.iter().filter_map(|open| open.ticket).map(Effect::Abort));
        let cause =
            |open: &Open| open.ticket.map_or(Problem::ConsentRefused, |_| Problem::ApiUnreachable);
        late.iter()
            .map(|open| (open.call.purpose.clone(), Outcome::Obstacle(cause(open))))
            .collect()
    }
}

fn read(response: Option<(u16, Secret)>) -> Outcome {
    let (status, text) = response.unwrap_or_default();
    let body: Value = serde_json::from_str(text.expose()).unwrap_or_default();
    let Some(code) = body["errcode"].as_str() else {
        // A proxy's error page, or some other site, is no answer from the bridge.
        let is_answer = (200..300).contains(&status) && body.is_object();
        return if is_answer {
            Outcome::Done { status, body }
        } else {
            Outcome::Obstacle(Problem::ApiUnreachable)
        };
    };
    let message = body["fi.mau.internal_error"].as_str().or(body["error"].as_str());
    let message = message.unwrap_or_default().to_owned();
    match code {
        "M_UNKNOWN_TOKEN" | "M_MISSING_TOKEN" => {
            Outcome::Obstacle(Problem::ApiRefused(String::new()))
        }
        _ => Outcome::Refused { code: code.to_owned(), message },
    }
}
