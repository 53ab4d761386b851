//! The route through a bridgev2 bridge's provisioning API.
//!
//! Steps arrive typed and answers never enter the room. The API keeps no list of open logins, so
//! a reload forgets the one in progress.

mod calls;
mod login;
mod responses;
mod steps;

use calls::{Call, Calls, Purpose};
use login::Process;

use crate::mask::Known;
use crate::route::FOLLOW_UPS;
use crate::{
    Abilities, Details, Effect, Health, Input, Intent, Line, Problem, Route, Status, View, answer,
};

/// Coming back to the page refreshes at most this often.
const RETURN_PAUSE: u64 = 10_000;

/// Manages a bridge over HTTP, authorised by the user's OpenID token.
pub struct ApiRoute {
    calls: Calls,
    /// The view, but for what [`Route::view`] derives.
    view: View,
    process: Option<Process>,
    secrets: Known,
    /// Why the API cannot be used.
    obstacle: Option<Problem>,
    /// A login has succeeded, and the accounts have not been listed since.
    gained: bool,
    knows_abilities: bool,
    follow_ups: usize,
    refresh_at: Option<u64>,
    now: u64,
}

impl ApiRoute {
    /// `url` is where the bridge's listener is served, with or without `/_matrix/provision/v3`.
    /// Nothing happens until [`Input::History`], whose events are not used.
    pub fn new(url: &str, user_id: &str) -> Self {
        let view = View {
            can_add: true,
            abilities: Abilities { logout: true, relogin: true, ..Abilities::NONE },
            details: Details { route: "provisioning", ..Details::default() },
            ..View::default()
        };
        Self {
            calls: Calls::new(url, user_id),
            view,
            process: None,
            secrets: Known::default(),
            obstacle: None,
            gained: false,
            knows_abilities: false,
            follow_ups: 0,
            refresh_at: None,
            now: 0,
        }
    }

    fn call(&mut self, call: Call) {
        self.calls.start(self.now, call);
    }

    /// Lists the accounts afresh: a list already on its way may predate what prompted this.
    fn refresh(&mut self) {
        self.refresh_at = None;
        self.calls.abort(|purpose| *purpose == Purpose::Whoami);
        self.call(Call::get(Purpose::Whoami, &["whoami"]));
    }

    fn intend(&mut self, intent: Intent) -> Result<(), Problem> {
        let has = |id: &str| self.view.accounts.iter().any(|account| account.id == id);
        let is_stale = |at: u64| self.now.abs_diff(at) >= RETURN_PAUSE;
        match intent {
            // Asking for consent again is for the user to start.
            Intent::Returned if self.obstacle == Some(Problem::ConsentRefused) => {}
            Intent::Returned if !self.calls.last_at.is_some_and(is_stale) => {}
            Intent::Refresh | Intent::Returned if !self.calls.has(&Purpose::Whoami) => {
                self.follow_ups = 0;
                self.refresh();
            }
            Intent::Login { flow, relogin } if relogin.as_deref().is_none_or(has) => {
                self.log_in(flow, relogin);
            }
            Intent::Submit(values) => self.submit(&values),
            Intent::Cancel => self.cancel(),
            Intent::Restart => self.restart(),
            Intent::Logout(id) if has(&id) => {
                self.order(Call::post(Purpose::Logout(id.clone()), &["logout", &id], None));
            }
            Intent::Search { account, query } if has(&account) => {
                let call = self.search(&answer::identifier(&query)?)?;
                self.calls.abort(|purpose| *purpose == Purpose::Search);
                self.view.contacts = None;
                self.order(call.with("login_id", &account));
            }
            Intent::StartChat { account, contact } if has(&account) => {
                let contact = answer::identifier(&contact)?;
                if contact.is_empty() {
                    return Err(Problem::Empty);
                }
                let purpose = Purpose::StartChat(contact.clone());
                let call = Call::post(purpose, &["create_dm", &contact], None);
                self.order(call.with("login_id", &account));
            }
            Intent::Dismiss => {
                (self.view.problem, self.view.chat, self.view.contacts) = (None, None, None);
            }
            _ => {}
        }
        Ok(())
    }

    /// Makes a call for the user, unless it is a second click.
    fn order(&mut self, call: Call) {
        if !self.calls.has(&call.purpose) {
            (self.view.problem, self.view.chat) = (None, None);
            self.call(call);
        }
    }

    fn search(&self, query: &str) -> Result<Call, Problem> {
        let abilities = self.view.abilities;
        Ok(match query {
            "" if abilities.contacts => Call::get(Purpose::Search, &["contacts"]),
            "" => return Err(Problem::Empty),
            _ if abilities.search && !answer::is_exact(query) => {
                let body = vec![("query".to_owned(), query.to_owned())];
                Call::post(Purpose::Search, &["search_users"], Some(body))
            }
            _ => Call::get(Purpose::Search, &["resolve_identifier", query]),
        })
    }

    /// Looks again shortly if an account is on its way up, and gives up on it in the end.
    fn follow_up(&mut self) {
        let is_settling = |health| matches!(health, Health::Connecting | Health::Linked);
        if !self.view.accounts.iter().any(|account| is_settling(account.health)) {
            return;
        }
        self.refresh_at = FOLLOW_UPS.get(self.follow_ups).map(|pause| self.now + pause);
        self.follow_ups += 1;
        for account in &mut self.view.accounts {
            if self.refresh_at.is_none() && account.health == Health::Connecting {
                account.health = Health::Dropped;
            }
        }
    }
}

impl Route for ApiRoute {
    fn handle(&mut self, now: u64, input: Input) -> Vec<Effect> {
        self.now = now;
        let mut ended = match input {
            Input::History(_) => {
                self.refresh();
                Vec::new()
            }
            Input::Intent(intent) => {
                if let Err(problem) = self.intend(intent) {
                    self.view.problem = Some(problem);
                }
                Vec::new()
            }
            Input::OpenId(token) => self.calls.authorise(now, token),
            Input::Http { ticket, response } => self.calls.finish(now, ticket, response),
            _ => Vec::new(),
        };
        ended.extend(self.calls.expire(now));
        for (purpose, outcome) in ended {
            self.take_outcome(purpose, outcome);
        }
        if self.refresh_at.is_some_and(|at| at <= now) {
            self.refresh();
        }
        self.follow_login();
        self.calls.take_effects()
    }

    fn deadline(&self) -> Option<u64> {
        let login = self.process.as_ref().and_then(Process::deadline);
        [self.calls.deadline(), self.refresh_at, login].into_iter().flatten().min()
    }

    fn view(&self) -> View {
        let mut view = self.view.clone();
        view.busy = self.calls.task();
        let obstacle = self.obstacle.clone().filter(|_| view.busy.is_none());
        let is_unknown = view.checked_at.is_none() || self.obstacle.is_some();
        view.status = if obstacle.is_some() {
            Status::Unreachable
        } else if view.login.as_ref().is_some_and(|login| login.is_under_way()) {
            Status::SigningIn
        } else if is_unknown || self.gained && view.accounts.is_empty() {
            Status::Checking
        } else {
            Status::of(&view.accounts)
        };
        view.confirmed = !is_unknown;
        view.problem = obstacle.or(view.problem);
        view
    }

    fn transcript(&self) -> Vec<Line> {
        Vec::new()
    }
}
