//! The DM as the host's page sees it: its state, and the ways to mend it.

use std::rc::Rc;

use js_sys::{Function, Promise};
use serde_json::json;
use wasm_bindgen::prelude::*;

use super::{
    feed::Feed,
    http::{Request, escape},
    js::{object_from_js, promise},
    media,
    room::Room,
};

/// The DM with one bot.
#[wasm_bindgen]
pub struct Dm(Rc<Feed>);

impl Dm {
    pub(super) fn new(feed: Rc<Feed>) -> Self {
        Self(feed)
    }

    fn send_all(&self, requests: Vec<Request>) -> Promise {
        let link = self.0.link.clone();
        promise(async move {
            for request in requests {
                link.during(link.request(request)).await?;
            }
            Ok(JsValue::UNDEFINED)
        })
    }
}

#[wasm_bindgen]
impl Dm {
    /// The room for the widget.
    #[wasm_bindgen(getter)]
    pub fn room(&self) -> Room {
        Room::new(self.0.clone(), true)
    }

    /// The room for the chat.
    #[wasm_bindgen(getter)]
    pub fn chat(&self) -> Room {
        Room::new(self.0.clone(), false)
    }

    /// The current `DmState`.
    #[wasm_bindgen(getter)]
    pub fn state(&self) -> JsValue {
        self.0.state.get()
    }

    /// Follows the state.
    pub fn watch(&self, listener: Function) -> JsValue {
        self.0.state.watch(listener)
    }

    /// Invites the bot back.
    #[wasm_bindgen(js_name = inviteAgain)]
    pub fn invite_again(&self) -> Promise {
        // `/invite` cannot say `is_direct`, without which some bridges ignore the invitation.
        let path = self.0.path(&format!("state/m.room.member/{}", escape(&self.0.bot)));
        self.send_all(vec![Request::put(
            &path,
            &json!({"membership": "invite", "is_direct": true}),
        )])
    }

    /// Removes everyone but the user and the bot.
    #[wasm_bindgen(js_name = removeOthers)]
    pub fn remove_others(&self) -> Promise {
        let others = self.0.roster.borrow().others();
        let kick = |user| Request::post(&self.0.path("kick"), &json!({"user_id": user}));
        self.send_all(others.iter().map(kick).collect())
    }

    /// The file that a message's content points to.
    pub fn media(&self, content: &JsValue) -> Promise {
        let (link, content) = (self.0.link.clone(), object_from_js(content));
        promise(async move { link.during(media::download(&link, &content?)).await })
    }
}
