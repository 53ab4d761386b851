//! A page on a session, with the test as its host and its clock.

use std::{cell::RefCell, rc::Rc};

use bridge_protocol::{Intent, dialect};
use leptos::{prelude::document, task::tick};
use serde_json::json;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use widget_api::{Answer, Event, Request};
use widget_session::{Effect, Input, Session, Settings};

use crate::{
    Guide, Language, Network, Page, Press,
    bridgev2::FRAMEWORK,
    browser::{document::find, log::Log, stage::Stage},
    texts,
};

texts! { REVOKE: "Log out.", "Выйдите."; }

static GUIDE: Guide = Guide {
    name: None,
    source: None,
    revoke: REVOKE,
    flows: &[],
    fields: &[],
    lettered_codes: false,
};

pub(super) const DISCORD: Network = Network {
    dialect: &dialect::DISCORD,
    prefixed: true,
    framework: None,
    guide: |_| &GUIDE,
    panels: &[],
    explain: |_| None,
};

pub(super) static TELEGRAM: Network =
    Network { dialect: &dialect::TELEGRAM, framework: Some(&FRAMEWORK), ..DISCORD };

pub(super) fn get(selector: &str) -> Option<HtmlElement> {
    find(&format!("#rig:is({selector}), #rig {selector}"))
}

pub(super) fn text(selector: &str) -> String {
    get(selector).and_then(|element| element.text_content()).expect(selector)
}

pub(super) struct Rig {
    pub(super) stage: Stage,
    pub(super) now: u64,
    /// The bodies of the messages that the widget sent.
    pub(super) sent: Vec<String>,
    session: Session,
    log: Log,
    presses: Rc<RefCell<Vec<Press>>>,
    events: u64,
}

impl Rig {
    pub(super) async fn new(network: &'static Network) -> Self {
        Language::English.make_current();
        if let Some(earlier) = find("#rig") {
            earlier.remove();
        }
        let parent = document().create_element("div").unwrap();
        parent.set_id("rig");
        document().body().unwrap().append_child(&parent).unwrap();
        let presses = Rc::new(RefCell::new(Vec::new()));
        let heard = presses.clone();
        Press::listen(Rc::new(move |press| heard.borrow_mut().push(press)));

        let now = 1_800_000_000_000;
        let settings = Settings {
            room_id: "!room".into(),
            user_id: "@ann:hs".into(),
            bot_id: "@bot:hs".into(),
            prefix: "!b".into(),
            provisioning_url: None,
        };
        let mut rig = Self {
            session: Session::new(network.bridge(), settings.clone(), now),
            stage: Stage::mount(parent.unchecked_into(), Page::new(network, settings, now)),
            now,
            sent: Vec::new(),
            log: Log::default(),
            presses,
            events: 0,
        };
        rig.feed(vec![Input::Host(Event::Ready { missing: Vec::new() })]).await;
        rig
    }

    pub(super) async fn bot_says(&mut self, body: &str) {
        self.message("m.notice", body).await;
    }

    pub(super) async fn bot_shows(&mut self, payload: &str) {
        self.message("m.image", payload).await;
    }

    pub(super) async fn ask(&mut self, intent: Intent) {
        self.feed(vec![Input::Intent(intent)]).await;
    }

    pub(super) async fn click(&mut self, hook: &str) {
        get(&format!("[data-action='{hook}']")).expect(hook).click();
        for press in self.presses.take() {
            let inputs = self.stage.press(self.now, press);
            self.feed(inputs).await;
        }
    }

    pub(super) async fn advance(&mut self, time: u64) {
        self.now += time;
        self.stage.redraw(self.now);
        tick().await;
    }

    async fn message(&mut self, msgtype: &str, body: &str) {
        self.now += 1;
        self.events += 1;
        let event = json!({
            "type": "m.room.message", "event_id": format!("${}", self.events), "sender": "@bot:hs",
            "origin_server_ts": self.now, "content": { "msgtype": msgtype, "body": body },
        });
        self.feed(vec![Input::Host(Event::Room(event))]).await;
    }

    /// Gives the session `inputs`, and the host's answer to each request that follows.
    async fn feed(&mut self, mut inputs: Vec<Input>) {
        while !inputs.is_empty() {
            for effect in self.session.handle(self.now, inputs.remove(0)) {
                let Effect::Request { id, request } = effect else { continue };
                let answer = match request {
                    Request::Send { content, .. } => {
                        self.sent.push(content["body"].as_str().unwrap().to_owned());
                        Answer::Sent(format!("$sent{id}"))
                    }
                    _ => Answer::History(Vec::new()),
                };
                inputs.push(Input::Host(Event::Done { id, result: Ok(answer) }));
            }
        }
        self.stage.follow(self.now, &self.session);
        self.log.show(&self.session.transcript(), self.now);
        tick().await;
    }
}
