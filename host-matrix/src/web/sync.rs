//! The sync loop. It asks for the open DMs and this device's keys, and for no other room.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeSet,
    rc::Rc,
    time::Duration,
};

use matrix_sdk::{
    Client, SlidingSync,
    config::{SyncSettings, SyncToken},
    ruma::{
        OwnedRoomId, RoomId, TransactionId,
        api::client::sync::sync_events::v5::request::{E2EE, RoomSubscription, ToDevice},
        assign,
    },
};
use serde_json::json;

use super::{
    http::Request,
    link::Link,
    signal::{Signal, sleep, unless},
    storage,
};
use crate::rules::error::Result;

/// More than this between two syncs is fetched as a gap.
const TIMELINE_LIMIT: u32 = 20;
const LONG_POLL: Duration = Duration::from_secs(30);
const AFTER_REFUSAL_MS: u64 = 2_000;

/// A page usually opens a DM at once, and a sync begun before that would be the server's wasted work.
const HEAD_START_MS: u64 = 2_000;

const STATE: [(&str, &str); 6] = [
    ("m.room.create", ""),
    ("m.room.encryption", ""),
    ("m.room.history_visibility", ""),
    ("m.room.member", "*"),
    ("m.room.power_levels", ""),
    ("m.room.tombstone", ""),
];

pub(super) struct Syncer {
    link: Rc<Link>,
    sliding: Cell<Option<bool>>,
    rooms: RefCell<BTreeSet<OwnedRoomId>>,
    changed: Signal,
}

impl Syncer {
    pub(super) fn start(link: &Rc<Link>, classic: bool) -> Rc<Self> {
        let syncer = Rc::new(Self {
            link: link.clone(),
            sliding: Cell::new(classic.then_some(false)),
            rooms: RefCell::default(),
            changed: Signal::default(),
        });
        let task = syncer.clone();
        let first_room = syncer.changed.wait();
        link.spawn(async move {
            unless(first_room, sleep(HEAD_START_MS)).await;
            while task.run().await.is_err() {
                task.link.doubt.notify();
                sleep(AFTER_REFUSAL_MS).await;
            }
        });
        syncer
    }

    pub(super) fn watch(&self, room: &RoomId) {
        self.rooms.borrow_mut().insert(room.to_owned());
        self.changed.notify();
    }

    pub(super) fn unwatch(&self, room: &RoomId) {
        self.rooms.borrow_mut().remove(room);
    }

    /// Whether the server has sliding sync, with which an account's other rooms cost nothing.
    pub(super) async fn is_sliding(&self) -> Result<bool> {
        if let Some(known) = self.sliding.get() {
            return Ok(known);
        }
        let versions = self.link.request(Request::get("versions")).await?;
        let sliding = versions["unstable_features"]["org.matrix.simplified_msc3575"] == true;
        if let (false, Some(mut record)) = (sliding, storage::load()?) {
            record.classic_sync = true;
            storage::save(&record)?;
        }
        self.sliding.set(Some(sliding));
        Ok(sliding)
    }

    /// Returns only with an error, such as a position that the server has forgotten.
    async fn run(&self) -> Result<()> {
        let client = self.link.client()?;
        let sliding = if self.is_sliding().await? {
            let builder = client
                .sliding_sync("bots")?
                .poll_timeout(LONG_POLL)
                .with_e2ee_extension(assign!(E2EE::default(), { enabled: Some(true) }))
                .with_to_device_extension(assign!(ToDevice::default(), { enabled: Some(true) }));
            Some(builder.build().await?)
        } else {
            None
        };
        // Each change of rooms starts afresh: a long poll may not notice a new subscription.
        loop {
            let changed = self.changed.wait();
            let rooms = self.rooms.borrow().clone();
            let following = async {
                match &sliding {
                    Some(sliding) => self.follow_sliding(sliding, &rooms).await,
                    None => self.follow_classic(&client, &rooms).await,
                }
            };
            unless(changed, following).await.transpose()?;
        }
    }

    async fn follow_sliding(
        &self,
        sync: &SlidingSync,
        rooms: &BTreeSet<OwnedRoomId>,
    ) -> Result<()> {
        sync.expire_session().await;
        let subscription = assign!(RoomSubscription::default(), {
            required_state: STATE.map(|(kind, key)| (kind.into(), key.to_owned())).into(),
            timeline_limit: TIMELINE_LIMIT.into(),
        });
        let rooms: Vec<&RoomId> = rooms.iter().map(|room| &**room).collect();
        sync.add_room_subscriptions(&rooms, Some(subscription), false);
        loop {
            self.poll(async || Ok(sync.sync_once().await.map(drop)?)).await?;
        }
    }

    async fn follow_classic(&self, client: &Client, rooms: &BTreeSet<OwnedRoomId>) -> Result<()> {
        let nothing = json!({"not_types": ["*"]});
        let filter = json!({
            "presence": nothing,
            "account_data": nothing,
            "room": {
                "rooms": rooms,
                // Synapse looks at every room unless told this way that none is wanted.
                "not_rooms": if rooms.is_empty() { vec!["*"] } else { vec![] },
                // The made-up type gets past Synapse's cache, which would repeat a stale first sync.
                "timeline": {"limit": TIMELINE_LIMIT, "not_types": [TransactionId::new()]},
                "ephemeral": nothing,
                "account_data": nothing,
            },
        });
        let settings = SyncSettings::new().filter(filter.to_string().into());
        let mut next = settings.clone().token(SyncToken::NoToken).timeout(Duration::ZERO);
        loop {
            let batch = self.poll(async || Ok(client.sync_once(next.clone()).await?.next_batch));
            if let Some(batch) = batch.await? {
                next = settings.clone().token(batch).timeout(LONG_POLL);
            }
        }
    }

    /// One sync. `None` if it was given up because it may hang on a connection that has died.
    async fn poll<T>(&self, sync: impl AsyncFn() -> Result<T>) -> Result<Option<T>> {
        let back = self.link.back.wait();
        unless(back, self.link.retry(u64::MAX, &|| Box::pin(sync()))).await.transpose()
    }
}
