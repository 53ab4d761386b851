//! A session's life, from the remembered record to sign-out.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    rc::Rc,
    sync::{Arc, Weak},
};

use js_sys::{Function, Promise};
use matrix_sdk::{
    Client, SessionMeta, SessionTokens,
    authentication::matrix::MatrixSession,
    config::StoreConfig,
    cross_process_lock::CrossProcessLockConfig,
    ruma::{UserId, presence::PresenceState},
};
use matrix_sdk_indexeddb::IndexeddbCryptoStore;
use serde_json::json;
use wasm_bindgen::prelude::*;

use super::{
    dm::Dm,
    feed::Feed,
    finder::Finder,
    http::Request,
    js::{promise, window},
    link::{End, Link},
    signal::{Queue, sleep, unless},
    storage,
    sync::Syncer,
    tab_lock::TabLock,
};
use crate::rules::{
    error::{Error, Result},
    record::Record,
    roster::Phase,
};

/// How long the SDK's own tasks get to finish their writes once a session is over.
const CLOSING_MS: u64 = 3_000;

/// The remembered session, or null.
#[wasm_bindgen]
pub fn restore() -> Promise {
    promise(async {
        let lock = TabLock::take().await?;
        match storage::load()? {
            Some(record) => Ok(Session::start(record, lock).await?.into()),
            None => storage::forget().map(|()| JsValue::NULL),
        }
    })
}

/// A signed-in account.
#[wasm_bindgen]
pub struct Session(Rc<Inner>);

struct Inner {
    link: Rc<Link>,
    syncer: Rc<Syncer>,
    dms: RefCell<BTreeMap<String, Rc<Feed>>>,
    /// One at a time, or two calls would each create a DM and overwrite each other's `m.direct`.
    opening: Queue,
}

impl Session {
    pub(super) async fn start(mut record: Record, lock: TabLock) -> Result<Self> {
        let (mut client, keys) = match &record.access_token {
            Some(token) => {
                connect(&record, token).await.map(|(client, keys)| (Some(client), keys))?
            }
            None => (None, Weak::new()),
        };
        let mut end = End::Expired { soft: true };
        if let Some(encryption) = client.as_ref().map(Client::encryption) {
            let fingerprint = encryption.ed25519_key().await;
            if record.fingerprint.is_none() {
                record.fingerprint = fingerprint;
                storage::save(&record)?;
            } else if record.fingerprint != fingerprint {
                // The browser evicted the keys, and nobody would accept new ones for this device.
                log_out(&record).await;
                (client, end) = (None, End::Expired { soft: false });
            }
        }
        let usable = client.is_some();
        let token = record.access_token.as_deref().unwrap_or_default();
        let link = Link::new(&record.server, &record.user_id, token, client);
        if !usable {
            link.finish(end);
        }
        let syncer = Syncer::start(&link, record.classic_sync);
        wasm_bindgen_futures::spawn_local(hold(link.clone(), lock, keys));
        Ok(Self(Rc::new(Inner {
            link,
            syncer,
            dms: RefCell::default(),
            opening: Queue::default(),
        })))
    }

    fn dm(&self, bot: String, encrypted: Option<bool>, replace: bool) -> Promise {
        let (inner, turn) = (self.0.clone(), self.0.opening.turn());
        promise(async move {
            let _turn = turn.await;
            let feed = inner.link.during(inner.dm(&bot, encrypted, replace)).await?;
            Ok(Dm::new(feed).into())
        })
    }
}

#[wasm_bindgen]
impl Session {
    /// The user's Matrix id.
    #[wasm_bindgen(getter, js_name = userId)]
    pub fn user_id(&self) -> String {
        self.0.link.user_id.clone()
    }

    /// The client API's base URL.
    #[wasm_bindgen(getter, js_name = serverUrl)]
    pub fn server_url(&self) -> String {
        self.0.link.server.clone()
    }

    /// The current `SessionState`.
    #[wasm_bindgen(getter)]
    pub fn state(&self) -> JsValue {
        self.0.link.state.get()
    }

    /// Follows the state.
    pub fn watch(&self, listener: Function) -> JsValue {
        self.0.link.state.watch(listener)
    }

    /// Checks the connection at once.
    #[wasm_bindgen(js_name = retryNow)]
    pub fn retry_now(&self) {
        self.0.link.doubt.notify();
    }

    /// Finds the DM with the bot, or creates it.
    #[wasm_bindgen(js_name = openDm)]
    pub fn open_dm(&self, bot_mxid: String, encrypted: Option<bool>) -> Promise {
        self.dm(bot_mxid, encrypted, false)
    }

    /// Leaves the DM with the bot and starts another.
    #[wasm_bindgen(js_name = replaceDm)]
    pub fn replace_dm(&self, bot_mxid: String, encrypted: Option<bool>) -> Promise {
        self.dm(bot_mxid, encrypted, true)
    }

    /// Ends the session on the server and clears storage.
    #[wasm_bindgen(js_name = signOut)]
    pub fn sign_out(&self) -> Promise {
        let link = self.0.link.clone();
        promise(async move {
            // Asking for the lock stops whichever tab runs the session, but would call this one
            // `elsewhere`.
            link.stop();
            let outcome = clear().await;
            link.finish(End::SignedOut);
            outcome.map(JsValue::from)
        })
    }
}

impl Inner {
    async fn dm(&self, bot: &str, encrypted: Option<bool>, replace: bool) -> Result<Rc<Feed>> {
        if UserId::parse(bot).is_err() || bot == self.link.user_id {
            return Err(Error::refused(format!("{bot} is not a bot's user id.")));
        }
        let current = self.dms.borrow().get(bot).cloned();
        if let (Some(feed), false) = (&current, replace) {
            return Ok(feed.clone());
        }
        let finder = Finder::new(&self.link, bot, self.syncer.is_sliding().await?);
        let is_closed = |feed: &Rc<Feed>| feed.roster.borrow().phase() == Phase::Closed;
        // A closed DM may have a successor already: an upgraded room, or another device's.
        let found = if replace && !current.as_ref().is_some_and(is_closed) {
            let old = current.as_ref().map(|feed| feed.room_id.to_string());
            finder.replace(old, encrypted).await?
        } else {
            finder.open(encrypted).await?
        };
        if let Some(old) = current {
            self.dms.borrow_mut().remove(bot);
            self.syncer.unwatch(&old.room_id);
            old.abandon();
        }
        let feed = Feed::start(&self.link, &self.syncer, bot, found).await?;
        self.dms.borrow_mut().insert(bot.to_owned(), feed.clone());
        Ok(feed)
    }
}

/// Only the keys are stored. Room state is small and fetched afresh, so it is never stale.
async fn connect(record: &Record, token: &str) -> Result<(Client, Weak<IndexeddbCryptoStore>)> {
    let failed = |error: &dyn std::fmt::Display| Error::Storage(error.to_string());
    let (Some(name), Some(device)) = (record.key_store(), record.device_id.as_deref()) else {
        return Err(failed(&"The remembered session names no device."));
    };
    let keys = IndexeddbCryptoStore::open_with_name(&name).await.map_err(|error| failed(&error))?;
    let keys = Arc::new(keys);
    let client = Client::builder()
        .homeserver_url(&record.server)
        .disable_well_known_lookup(true)
        .with_enable_share_history_on_invite(false)
        .cross_process_store_config(CrossProcessLockConfig::SingleProcess)
        .store_config(
            StoreConfig::new(CrossProcessLockConfig::SingleProcess).crypto_store(keys.clone()),
        )
        .build()
        .await
        .map_err(|error| failed(&error))?;
    let user_id = UserId::parse(&record.user_id).map_err(|_| Error::NotMatrix)?;
    let session = MatrixSession {
        meta: SessionMeta { user_id, device_id: device.into() },
        tokens: SessionTokens { access_token: token.to_owned(), refresh_token: None },
    };
    client.matrix_auth().restore_session(session, Default::default()).await?;
    // Managing a bridge should not show the user as online to their contacts.
    client.set_presence(PresenceState::Offline, None, false).await?;
    Ok((client, Arc::downgrade(&keys)))
}

/// Keeps the lock until the session is over and nothing can write to the key store any more.
async fn hold(link: Rc<Link>, lock: TabLock, keys: Weak<IndexeddbCryptoStore>) {
    let doubt = Closure::<dyn Fn()>::new({
        let link = link.clone();
        move || link.doubt.notify()
    });
    let (doubt, events): (&Function, _) = (doubt.as_ref().unchecked_ref(), ["online", "offline"]);
    for event in events {
        window().add_event_listener_with_callback(event, doubt).ok();
    }
    if unless(link.finished(), lock.contested()).await.is_some() {
        link.finish(End::Elsewhere);
    }
    for event in events {
        window().remove_event_listener_with_callback(event, doubt).ok();
    }
    if let (End::Expired { soft }, Ok(Some(record))) = (link.finished().await, storage::load()) {
        let device_id = record.device_id.clone().filter(|_| soft);
        let mut expired = record.clone();
        (expired.access_token, expired.device_id) = (None, device_id);
        storage::save(&expired).ok();
        if !soft {
            storage::delete_keys(&record).await;
        }
    }
    let closed = async {
        while keys.strong_count() > 0 {
            sleep(20).await;
        }
    };
    unless(sleep(CLOSING_MS), closed).await;
}

/// Whether the server was told.
async fn clear() -> Result<bool> {
    let _lock = TabLock::take().await?;
    let record = storage::load().ok().flatten();
    storage::forget()?;
    let Some(record) = record else {
        return Ok(true);
    };
    let (told, ()) = futures_util::join!(log_out(&record), storage::delete_keys(&record));
    Ok(told)
}

pub(super) async fn log_out(record: &Record) -> bool {
    let Some(token) = &record.access_token else {
        return true;
    };
    let request = Request::post("v3/logout", &json!({})).brief();
    matches!(request.send(&record.server, Some(token)).await, Ok(_) | Err(Error::Expired { .. }))
}
