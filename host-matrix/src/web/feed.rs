//! One open DM: its state and its events, from sync and from history.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use futures_util::StreamExt;
use matrix_sdk::{
    ruma::{OwnedRoomId, RoomId, UserId, serde::Raw},
    sync::{RoomUpdate, State},
};
use serde_json::{Value, json};

use super::{
    finder::{Found, has_keys, in_room},
    http::{Request, escape},
    js::{Listeners, Watched, now},
    link::{Link, PATIENCE_MS},
    signal::{Queue, sleep, unless},
    sync::Syncer,
};
use crate::rules::{
    error::{Error, Result},
    policy::is_complaint,
    roster::{Phase, Roster},
    timeline::{Ledger, is_ciphertext, normalize},
};

const PAGE: usize = 100;

/// Bounds both one history read and the catching up after a gap.
const PAGES: usize = 10;

pub(super) struct Feed {
    pub(super) link: Rc<Link>,
    pub(super) room_id: OwnedRoomId,
    pub(super) bot: String,
    pub(super) roster: RefCell<Roster>,
    pub(super) state: Watched,
    /// These hear nothing while the room is crowded.
    pub(super) private: Listeners,
    pub(super) open: Listeners,
    pub(super) sending: Queue,
    ledger: RefCell<Ledger>,
    bot_has_keys: Cell<Option<bool>>,
    bot_complained: Cell<bool>,
}

fn parse<T>(raw: &Raw<T>) -> Value {
    serde_json::from_str(raw.json().get()).unwrap_or_default()
}

impl Feed {
    /// Resolves once the SDK knows the room. What happened before is history, not news.
    pub(super) async fn start(
        link: &Rc<Link>,
        syncer: &Syncer,
        bot: &str,
        found: Found,
    ) -> Result<Rc<Self>> {
        if found.roster.encryption_asked() == Some(true) && !found.roster.is_encrypted() {
            return Err(Error::EncryptionForbidden);
        }
        let feed = Rc::new(Self {
            link: link.clone(),
            room_id: RoomId::parse(&found.room_id).map_err(|_| Error::NotMatrix)?,
            bot: bot.to_owned(),
            roster: RefCell::new(found.roster),
            state: Watched::default(),
            private: Listeners::default(),
            open: Listeners::default(),
            sending: Queue::default(),
            ledger: RefCell::default(),
            bot_has_keys: Cell::new(None),
            bot_complained: Cell::new(false),
        });
        let client = link.client()?;
        let mut updates = client.subscribe_to_room_updates(&feed.room_id);
        let keys = client.encryption().room_keys_received_stream().await;
        syncer.watch(&feed.room_id);
        let first = unless(sleep(PATIENCE_MS), updates.recv()).await;
        feed.absorb(first.and_then(|first| first.ok()).ok_or(Error::Unreachable)?, false).await;
        // An old complaint does not count: the bridge may have been mended since.
        feed.bot_complained.set(false);
        feed.meet_devices().await?;

        let task = feed.clone();
        link.spawn(async move {
            loop {
                let was = task.circumstances();
                match updates.recv().await {
                    Ok(update) => task.absorb(update, true).await,
                    Err(_lagged) => task.resynchronize().await,
                }
                if task.circumstances() != was {
                    let task = task.clone();
                    task.link.clone().spawn(async move { task.meet_devices().await.unwrap_or(()) });
                }
            }
        });
        let task = feed.clone();
        link.spawn(async move {
            let Some(mut keys) = keys.map(Box::pin) else {
                return;
            };
            while keys.next().await.is_some() {
                task.unlock().await;
            }
        });
        Ok(feed)
    }

    pub(super) fn room(&self) -> Result<matrix_sdk::Room> {
        self.link.client()?.get_room(&self.room_id).ok_or(Error::SessionOver)
    }

    pub(super) fn path(&self, rest: &str) -> String {
        in_room(self.room_id.as_str(), rest)
    }

    pub(super) fn is_crowded(&self) -> bool {
        !self.roster.borrow().others().is_empty()
    }

    pub(super) fn abandon(&self) {
        self.roster.borrow_mut().abandon();
        self.publish();
    }

    /// What decides whose devices matter.
    fn circumstances(&self) -> (bool, Phase) {
        let roster = self.roster.borrow();
        (roster.is_encrypted(), roster.phase())
    }

    /// Learns the devices to encrypt for, which may have changed while no page was open.
    async fn meet_devices(&self) -> Result<()> {
        if !self.roster.borrow().is_encrypted() {
            return Ok(());
        }
        let encryption = self.link.client()?.encryption();
        let refresh = async || {
            for user in [&self.bot, &self.link.user_id] {
                let user = UserId::parse(user).map_err(Error::refused)?;
                encryption.request_user_identity(&user).await?;
            }
            Ok(())
        };
        self.link.retry(now() + PATIENCE_MS, &|| Box::pin(refresh())).await?;
        self.bot_has_keys.set(has_keys(&self.link, &self.bot).await?);
        self.publish();
        Ok(())
    }

    async fn absorb(&self, update: RoomUpdate, fill_gap: bool) {
        let (state, timeline) = match update {
            RoomUpdate::Joined { updates, .. } => (updates.state, updates.timeline),
            RoomUpdate::Left { .. } => return self.abandon(),
            RoomUpdate::Invited { .. } | RoomUpdate::Knocked { .. } => return,
        };
        let events = timeline.events.iter().map(|event| parse(event.raw()));
        let events: Vec<_> = events.filter_map(|event| self.normalize(event)).collect();
        // The server never saw what was inside an encrypted event, so that cannot be state.
        let plain = timeline.events.iter().filter(|event| event.encryption_info().is_none());
        let changes: Vec<_> = match &state {
            State::Before(state) => {
                state.iter().map(parse).chain(plain.map(|event| parse(event.raw()))).collect()
            }
            State::After(state) => state.iter().map(parse).collect(),
        };
        changes.iter().for_each(|event| self.roster.borrow_mut().set_state(event));
        let connected = events.iter().any(|event| self.ledger.borrow().knows(event));
        let mut run = Vec::new();
        if fill_gap && timeline.limited && !connected {
            self.publish();
            run = self.gap(timeline.prev_batch).await;
        }
        run.extend(events);
        self.admit(run).await;
    }

    /// After updates were dropped unread.
    async fn resynchronize(&self) {
        if let Ok(Value::Array(state)) = self.link.request(Request::get(&self.path("state"))).await
        {
            state.iter().for_each(|event| self.roster.borrow_mut().set_state(event));
        }
        self.admit(self.gap(None).await).await;
    }

    /// The events before `from`, back to a known one, oldest first.
    async fn gap(&self, mut from: Option<String>) -> Vec<Value> {
        let mut missed = Vec::new();
        for _ in 0..PAGES {
            let Ok((events, next)) = self.page(from, PAGE, u64::MAX).await else {
                break;
            };
            let connected = events.iter().any(|event| self.ledger.borrow().knows(event));
            missed.extend(events);
            from = next;
            if connected || from.is_none() {
                break;
            }
        }
        missed.reverse();
        missed
    }

    async fn admit(&self, run: Vec<Value>) {
        let any_locked = run.iter().any(is_ciphertext);
        let fresh = self.ledger.borrow_mut().admit(run);
        self.deliver(&fresh);
        // The key may have come while the event was on its way here.
        if any_locked {
            self.unlock().await;
        }
    }

    async fn unlock(&self) {
        let locked = self.ledger.borrow().locked().clone();
        for event in locked {
            let event = self.decrypt(event).await;
            if !is_ciphertext(&event) && self.ledger.borrow_mut().release(&event["event_id"]) {
                self.deliver(&[event]);
            }
        }
    }

    fn deliver(&self, events: &[Value]) {
        events.iter().for_each(|event| self.roster.borrow_mut().hear(event));
        if events.iter().any(|event| is_complaint(event, &self.bot)) {
            self.bot_complained.set(true);
        }
        self.publish();
        for event in events {
            self.open.emit(event);
            if !self.is_crowded() {
                self.private.emit(event);
            }
        }
    }

    /// The newest readable events, newest first.
    pub(super) async fn history(&self, limit: usize) -> Result<Vec<Value>> {
        let (mut readable, mut from) = (Vec::new(), None);
        let deadline = now() + PATIENCE_MS;
        for _ in 0..PAGES {
            let (events, next) = self.page(from, limit.clamp(PAGE / 5, PAGE), deadline).await?;
            for event in events {
                if is_ciphertext(&event) {
                    self.ledger.borrow_mut().hold(event);
                } else {
                    readable.push(event);
                }
            }
            from = next;
            if from.is_none() || readable.len() >= limit {
                break;
            }
        }
        self.publish();
        readable.truncate(limit);
        Ok(readable)
    }

    /// Events newest first, decrypted where possible, and where the next page starts.
    async fn page(
        &self,
        from: Option<String>,
        size: usize,
        deadline: u64,
    ) -> Result<(Vec<Value>, Option<String>)> {
        let from = from.map(|from| format!("&from={}", escape(&from))).unwrap_or_default();
        let request = Request::get(&self.path(&format!("messages?dir=b&limit={size}{from}")));
        let answer = self.link.retry(deadline, &|| Box::pin(self.link.once(&request))).await?;
        let chunk = answer["chunk"].as_array().ok_or(Error::NotMatrix)?;
        let mut events = Vec::new();
        for event in chunk.iter().filter_map(|event| self.normalize(event.clone())) {
            events.push(self.decrypt(event).await);
        }
        // Nothing comes before the room's creation, which saves asking.
        let at_start = chunk.last().is_some_and(|event| event["type"] == "m.room.create");
        Ok((events, answer["end"].as_str().filter(|_| !at_start).map(str::to_owned)))
    }

    /// Returns the event as it is if it is plain, or if there is no key for it.
    async fn decrypt(&self, event: Value) -> Value {
        if !is_ciphertext(&event) {
            return event;
        }
        let clear = async {
            let raw = Raw::from_json_string(event.to_string()).ok()?;
            let outcome = self.room().ok()?.decrypt_event(&raw, None).await.ok()?;
            self.normalize(parse(outcome.raw()))
        };
        clear.await.unwrap_or(event)
    }

    pub(super) fn normalize(&self, event: Value) -> Option<Value> {
        normalize(event, self.room_id.as_str())
    }

    fn publish(&self) {
        let state = {
            let roster = self.roster.borrow();
            let encrypted = roster.is_encrypted();
            let deaf = self.bot_has_keys.get() == Some(false) || self.bot_complained.get();
            let mut state = json!({
                "phase": roster.phase(),
                "others": roster.others(),
                "encrypted": encrypted,
                "botCannotRead": encrypted && deaf,
                "encryptionForced": encrypted && roster.encryption_asked() == Some(false),
                "unreadable": self.ledger.borrow().locked().len(),
            });
            if let Some(reason) = roster.reason() {
                state["reason"] = json!(reason);
            }
            state
        };
        self.state.set(state);
    }
}
