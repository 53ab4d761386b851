//! The provisioning route, against responses recorded from the real framework.

use bridge_protocol::{
    ApiRoute, Effect, HttpRequest, Input, Intent, Problem, Route, Secret, Status, Step, Unsupported,
};
use serde_json::Value;

struct Api {
    route: ApiRoute,
    now: u64,
    open: Vec<HttpRequest>,
    token_requests: usize,
}

fn recorded(name: &str) -> Value {
    let lines = include_str!("../fixtures/provisioning.jsonl").lines();
    let mut all = lines.filter_map(|line| serde_json::from_str::<Value>(line).ok());
    all.find(|exchange| exchange["name"] == name).unwrap_or_else(|| panic!("no {name}"))
}

impl Api {
    fn asking() -> Self {
        let route = ApiRoute::new("https://bridge.example/", "@bea:vojo.test");
        let mut api = Self { route, now: 0, open: Vec::new(), token_requests: 0 };
        api.input(Input::History(Vec::new()));
        api
    }

    fn after(whoami: &str) -> Self {
        let mut api = Self::asking();
        api.input(Input::OpenId(Some(Secret::new("t0ken"))));
        api.exchange(whoami);
        api
    }

    /// A login whose first response is the recorded `step`.
    fn at(flow: &str, step: &str) -> Self {
        let mut api = Self::after("whoami_no_accounts");
        api.click(Intent::Login { flow: flow.into(), relogin: None });
        api.respond(step);
        api
    }

    fn input(&mut self, input: Input) {
        for effect in self.route.handle(self.now, input) {
            match effect {
                Effect::Http(request) => self.open.push(request),
                Effect::Abort(ticket) => self.open.retain(|request| request.ticket != ticket),
                Effect::OpenId => self.token_requests += 1,
                other => panic!("{other:?}"),
            }
        }
    }

    fn click(&mut self, intent: Intent) {
        self.input(Input::Intent(intent));
    }

    fn submit(&mut self, value: &str) {
        self.click(Intent::Submit(vec![Secret::new(value)]));
    }

    fn wait(&mut self, span: u64) {
        self.now += span;
        self.input(Input::Tick);
    }

    fn finish(&mut self, response: Option<(u16, Secret)>) {
        let ticket = self.open.remove(0).ticket;
        self.input(Input::Http { ticket, response });
    }

    fn respond(&mut self, name: &str) {
        let exchange = recorded(name);
        let status = exchange["status"].as_u64().unwrap_or_default() as u16;
        self.finish(Some((status, Secret::new(exchange["response"].to_string()))));
    }

    /// Asserts that the open request is the recorded one, and gives its recorded response.
    #[track_caller]
    fn exchange(&mut self, name: &str) {
        let (exchange, request) = (recorded(name), &self.open[0]);
        assert_eq!(request.url.strip_prefix("https://bridge.example"), exchange["path"].as_str());
        assert_eq!(request.authorization.expose(), "Bearer openid:t0ken");
        assert_eq!(request.body.is_some(), exchange["method"] == "POST");
        if exchange["request"].is_object() {
            assert_eq!(request.body, Some(Secret::new(exchange["request"].to_string())));
        }
        self.respond(name);
    }

    fn step(&self) -> Option<Step> {
        self.route.view().login.map(|login| login.step)
    }

    fn problem(&self) -> Option<Problem> {
        let view = self.route.view();
        view.login.and_then(|login| login.problem).or(view.problem)
    }
}

#[test]
fn phone_code_and_password_make_the_recorded_requests() {
    let mut api = Api::at("phone", "step_phone");
    api.submit("+1 202 555-0142");
    api.submit("+1 202 555-0142");
    api.exchange("step_code");
    api.submit("111 11");
    api.exchange("step_code_incorrect");
    assert_eq!(api.problem(), Some(Problem::WrongCode));
    api.submit("73914");
    api.exchange("step_password");
    api.submit("wrong");
    api.exchange("step_password_incorrect");
    assert_eq!(api.problem(), Some(Problem::WrongPassword));
    api.submit(" a*b*_c  d!");
    api.exchange("step_complete");
    assert_eq!(api.route.view().status, Status::Checking);
    api.exchange("whoami");
    assert_eq!((api.step(), api.route.view().accounts.len()), (None, 5));
}

#[test]
fn a_qr_wait_renews_paces_repeats_and_outlives_a_cut_connection() {
    let mut api = Api::at("qr", "step_qr");
    let first = api.step();
    api.exchange("step_qr_refresh");
    assert_ne!(api.step(), first);
    api.exchange("step_qr_wait_repeated");
    assert!(api.open.is_empty());
    api.wait(2_000);
    api.finish(None);
    api.wait(2_000);
    api.exchange("step_qr_complete");
    assert_eq!(api.step(), None);
}

#[test]
fn a_login_cancelled_at_any_time_is_cancelled_at_the_bridge() {
    let mut waiting = Api::at("qr", "step_qr");
    waiting.click(Intent::Cancel);
    let mut starting = Api::after("whoami_no_accounts");
    starting.click(Intent::Login { flow: "qr".into(), relogin: None });
    starting.click(Intent::Cancel);
    starting.respond("step_qr");
    let id = recorded("step_qr")["response"]["login_id"].as_str().unwrap().to_owned();
    for api in [waiting, starting] {
        assert_eq!((api.step(), api.open.len()), (None, 1));
        assert!(api.open[0].url.contains(&format!("/login/cancel/{id}?")));
    }
}

#[test]
fn cookies_are_checked_decoded_and_cut_down_to_those_wanted() {
    let mut api = Api::at("cookies", "step_cookies");
    api.submit("uid=4100");
    assert_eq!(api.problem(), Some(Problem::CookiesMissing(vec!["session".into()])));
    api.submit("Cookie: tracker=1; session=s3ss%3A10n%2FKq7Vw; uid=4100");
    api.exchange("step_cookies_complete");
}

#[test]
fn each_error_has_its_meaning_and_repeats_no_secret() {
    for (error, problem) in [
        ("error_flood_wait", Problem::FloodWait(Some(7200))),
        ("error_internal", Problem::PhoneRefused),
        ("error_process_finished", Problem::LoginLost),
        ("error_qr_expired", Problem::Expired),
        ("error_too_many_logins", Problem::TooManyLogins),
        ("error_echoes_secret", Problem::LoginFailed("token •••• was refused".into())),
    ] {
        let mut api = Api::at("bot", "step_token");
        api.submit("1:wrong-token");
        api.respond(error);
        assert_eq!((api.step(), api.problem()), (Some(Step::Failed), Some(problem)));
    }
}

#[test]
fn steps_that_a_widget_cannot_do_say_so() {
    for (step, kind) in [
        ("step_webauthn", Unsupported::Passkey),
        ("step_attachment", Unsupported::Picture),
        ("error_client_http", Unsupported::ClientHttp),
    ] {
        assert_eq!(Api::at("qr", step).step(), Some(Step::Unsupported(kind)));
    }
}

#[test]
fn contacts_chats_and_logout_make_the_recorded_requests() {
    let mut api = Api::after("whoami");
    api.exchange("capabilities");
    let account = || "12025550151".to_owned();
    for (query, name, found) in
        [("", "contacts", 3), ("bo", "search", 2), ("+1 202 555 0101", "resolve", 1)]
    {
        api.click(Intent::Search { account: account(), query: query.into() });
        api.exchange(name);
        assert_eq!(api.route.view().contacts.map(|contacts| contacts.len()), Some(found));
    }
    api.click(Intent::StartChat { account: account(), contact: "5550002".into() });
    api.exchange("create_dm");
    assert!(api.route.view().chat.is_some_and(|chat| chat.created && chat.url.contains("/#/!9q-")));
    api.click(Intent::Logout("device/12025550153".into()));
    api.exchange("logout");
    assert_eq!(api.route.view().accounts.len(), 4);
}

#[test]
fn every_way_of_not_getting_in_ends_in_a_reason() {
    let mut refused = Api::asking();
    refused.input(Input::OpenId(None));
    refused.wait(60_000);
    refused.click(Intent::Returned);
    assert_eq!((refused.problem(), refused.token_requests), (Some(Problem::ConsentRefused), 1));

    assert_eq!(Api::after("error_bad_token").problem(), Some(Problem::ApiRefused(String::new())));
    for response in [None, Some((502, "<html>")), Some((200, "{}"))] {
        let mut api = Api::after("whoami_no_accounts");
        api.click(Intent::Refresh);
        api.finish(response.map(|(status, body)| (status, Secret::new(body))));
        assert_eq!(api.problem(), Some(Problem::ApiUnreachable));
    }
    let mut silent = Api::after("whoami_no_accounts");
    silent.click(Intent::Refresh);
    silent.wait(30_000);
    assert_eq!((silent.route.view().status, silent.open.len()), (Status::Unreachable, 0));
}

#[test]
fn an_expired_token_is_renewed_once() {
    let mut api = Api::after("whoami_no_accounts");
    api.click(Intent::Refresh);
    api.respond("error_bad_token");
    api.input(Input::OpenId(Some(Secret::new("t0ken"))));
    api.exchange("whoami_no_accounts");
    assert_eq!((api.route.view().status, api.token_requests), (Status::Disconnected, 2));
}

#[test]
fn capabilities_are_asked_for_until_they_are_known() {
    let mut api = Api::after("whoami");
    api.finish(None);
    api.click(Intent::Refresh);
    api.exchange("whoami");
    api.exchange("capabilities");
    assert!(api.route.view().abilities.start_chat);
}
