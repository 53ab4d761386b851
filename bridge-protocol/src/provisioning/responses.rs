//! What each response does to the view.

use serde_json::Value;

use super::ApiRoute;
use super::calls::{Call, Outcome, Purpose};
use super::steps::{items, text};
use crate::mask;
use crate::model::insert_sorted;
use crate::{Account, Chat, Contact, Flow, Health, Problem};

impl ApiRoute {
    pub(super) fn take_outcome(&mut self, purpose: Purpose, outcome: Outcome) {
        match (purpose, outcome) {
            (purpose @ (Purpose::Step | Purpose::Poll), outcome) => {
                self.take_step(&purpose, outcome)
            }
            (Purpose::Abandoned, Outcome::Done { body, .. }) => {
                self.cancel_id(text(&body["login_id"]))
            }
            (Purpose::Capabilities, Outcome::Done { body, .. }) => {
                let can = |what: &str| body["resolve_identifier"][what] == true;
                self.knows_abilities = true;
                let abilities = &mut self.view.abilities;
                abilities.start_chat = can("create_dm");
                (abilities.search, abilities.contacts) = (can("search"), can("contact_list"));
            }
            (Purpose::Abandoned | Purpose::Cancel | Purpose::Capabilities, _) => {}

            (_, Outcome::Obstacle(problem)) => self.obstacle = Some(problem),
            (Purpose::Whoami, Outcome::Refused { message, .. }) => {
                self.obstacle = Some(Problem::ApiRefused(self.filter(&message)));
            }
            (Purpose::Whoami, Outcome::Done { body, .. }) => self.take_whoami(&body),
            (Purpose::Logout(id), Outcome::Done { .. }) => {
                self.view.accounts.retain(|account| account.id != id);
                self.view.can_add = true;
                self.refresh();
            }
            (Purpose::Search, Outcome::Done { body, .. }) => {
                let listed = items(&body["results"]).iter().chain(items(&body["contacts"]));
                self.view.contacts = Some(listed.chain([&body]).filter_map(contact).collect());
            }
            (Purpose::Search, Outcome::Refused { code, .. }) if code == "M_NOT_FOUND" => {
                self.view.contacts = Some(Vec::new());
            }
            (Purpose::StartChat(_), Outcome::Done { status, body }) => {
                let room_id = text(&body["dm_room_mxid"]);
                self.view.chat =
                    contact(&body).and_then(|it| Chat::new(it, room_id, status == 201));
                self.view.problem =
                    self.view.chat.is_none().then(|| Problem::Failed(String::new()));
            }
            (purpose, Outcome::Refused { code, message }) => {
                self.view.problem = Some(match code.as_str() {
                    "M_UNRECOGNIZED" => Problem::NotSupported,
                    "FI.MAU.NOT_LOGGED_IN" => Problem::LoginRequired,
                    _ => Problem::Failed(self.filter(&message)),
                });
                if matches!(purpose, Purpose::Logout(_)) {
                    self.refresh();
                }
            }
        }
    }

    /// The bridge's own words, without any secret that it repeats.
    pub(super) fn filter(&self, words: &str) -> String {
        mask::blur(&self.secrets.scrub(words).unwrap_or_default(), mask::TOKEN_LENGTH)
    }

    fn take_whoami(&mut self, body: &Value) {
        if !body["network"].is_object() {
            self.obstacle = Some(Problem::ApiUnreachable);
            return;
        }
        let mut accounts = Vec::new();
        for login in items(&body["logins"]) {
            let health = Health::from_state(text(&login["state"]["state_event"]));
            let note =
                Some(self.filter(text(&login["state"]["message"]))).filter(|it| !it.is_empty());
            let account = Account::new(text(&login["id"]), text(&login["name"]), health);
            insert_sorted(&mut accounts, Account { note, ..account }, |it| ("", &it.id));
        }
        let flow = |flow: &Value| Flow::new(text(&flow["id"]), text(&flow["description"]));
        let flows: Vec<_> = items(&body["login_flows"]).iter().map(flow).collect();
        // What the network can do is asked once there is an account to do it with.
        if !accounts.is_empty() && !self.knows_abilities && !self.calls.has(&Purpose::Capabilities)
        {
            self.call(Call::get(Purpose::Capabilities, &["capabilities"]));
        }
        self.view.can_add |= accounts.len() < self.view.accounts.len();
        self.view.network = body["network"]["displayname"].as_str().map(str::to_owned);
        (self.view.accounts, self.view.flows) = (accounts, Flow::offered(&flows));
        (self.view.checked_at, self.obstacle, self.gained) = (Some(self.now), None, false);
        self.follow_up();
    }
}

fn contact(value: &Value) -> Option<Contact> {
    Some(Contact { id: value["id"].as_str()?.to_owned(), name: text(&value["name"]).to_owned() })
}
