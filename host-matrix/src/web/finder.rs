//! Finding the one DM with a bot, or creating it.

use futures_util::future::join_all;
use serde_json::{Value, json};

use super::{
    http::{Request, escape},
    js::now,
    link::{Link, PATIENCE_MS},
    sign_in::well_known,
    signal::sleep,
};
use crate::rules::{
    address, direct,
    error::{Error, Result},
    policy,
    roster::{MARK, Roster},
};

/// How many of the bot's `m.direct` entries are looked at, newest first.
const RECORDED: usize = 20;

/// How many recent rooms are searched before a DM is created.
const RECENT: usize = 50;

pub(super) struct Found {
    pub(super) room_id: String,
    pub(super) roster: Roster,
}

pub(super) struct Finder<'a> {
    link: &'a Link,
    bot: &'a str,
    sliding: bool,
}

/// The path of something in a room.
pub(super) fn in_room(room_id: &str, rest: &str) -> String {
    format!("v3/rooms/{}/{rest}", escape(room_id))
}

/// Turns the server's "no" into `None`, and keeps failures that leave the answer unknown.
fn if_allowed<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(Error::Refused { .. }) => Ok(None),
        other => other.map(Some),
    }
}

impl<'a> Finder<'a> {
    pub(super) fn new(link: &'a Link, bot: &'a str, sliding: bool) -> Self {
        Self { link, bot, sliding }
    }

    pub(super) async fn open(&self, wish: Option<bool>) -> Result<Found> {
        if let Some(found) = self.recorded().await? {
            return Ok(found);
        }
        let found = match self.unrecorded().await? {
            Some(found) => found,
            None => self.create(self.should_encrypt(wish).await?).await?,
        };
        self.record(&found.room_id, None).await?;
        Ok(found)
    }

    /// Leaves `old`, or else the recorded DM if there is one, and creates another.
    pub(super) async fn replace(&self, old: Option<String>, wish: Option<bool>) -> Result<Found> {
        let encrypted = self.should_encrypt(wish).await?;
        let old = match old {
            None => self.recorded().await?.map(|found| found.room_id),
            known => known,
        };
        // Leaving comes first: a bridge makes the new room its management room only if it has none.
        if let Some(old) = &old {
            self.link.request(Request::post(&in_room(old, "leave"), &json!({}))).await?;
        }
        let found = self.create(encrypted).await?;
        self.record(&found.room_id, old.as_deref()).await?;
        Ok(found)
    }

    fn direct_path(&self) -> String {
        format!("v3/user/{}/account_data/m.direct", escape(&self.link.user_id))
    }

    async fn direct(&self) -> Result<Value> {
        match self.link.request(Request::get(&self.direct_path())).await {
            Err(error) if error.is("M_NOT_FOUND") => Ok(Value::Null),
            answer => answer,
        }
    }

    async fn record(&self, room_id: &str, replaced: Option<&str>) -> Result<()> {
        let direct = direct::record(&self.direct().await?, self.bot, room_id, replaced);
        self.link.request(Request::put(&self.direct_path(), &direct)).await.map(drop)
    }

    async fn recorded(&self) -> Result<Option<Found>> {
        let direct = self.direct().await?;
        let rooms = direct::rooms(&direct, self.bot);
        self.best(&rooms[rooms.len().saturating_sub(RECORDED)..], true).await
    }

    async fn look(&self, room_id: &str) -> Result<Found> {
        let state = self.link.request(Request::get(&in_room(room_id, "state"))).await?;
        let state = state.as_array().ok_or(Error::NotMatrix)?;
        Ok(Found {
            room_id: room_id.to_owned(),
            roster: Roster::new(&self.link.user_id, self.bot, state),
        })
    }

    /// Among equals, the last.
    async fn best(&self, rooms: &[&str], recorded: bool) -> Result<Option<Found>> {
        let mut seen = Vec::new();
        for outcome in join_all(rooms.iter().map(|room| self.look(room))).await {
            seen.extend(if_allowed(outcome)?.filter(|found| found.roster.rank(recorded).is_some()));
        }
        Ok(seen.into_iter().max_by_key(|found| found.roster.rank(recorded)))
    }

    /// A DM that was never written to `m.direct`, or that the bot has invited the user to.
    async fn unrecorded(&self) -> Result<Option<Found>> {
        if !self.sliding {
            return self.among_joined().await;
        }
        let list = |filters: Value| {
            let state = json!([["m.room.create", ""], ["m.room.member", self.bot]]);
            let ranges = [[0, RECENT - 1]];
            json!({"ranges": ranges, "timeline_limit": 0, "required_state": state, "filters": filters})
        };
        let lists = json!({"recent": list(json!({})), "invited": list(json!({"is_invite": true}))});
        let path = "unstable/org.matrix.simplified_msc3575/sync?set_presence=offline";
        let body = json!({"conn_id": "search", "lists": lists});
        let answer = self.link.request(Request::post(path, &body)).await?;
        let rooms = || answer["rooms"].as_object().into_iter().flatten();
        let joined = rooms().filter(|(_, room)| direct::may_be_dm(room, self.bot));
        let joined: Vec<_> = joined.map(|(id, _)| id.as_str()).collect();
        if let Some(found) = self.best(&joined, false).await? {
            return Ok(Some(found));
        }
        let invited =
            rooms().find(|(_, room)| direct::is_invitation(room, &self.link.user_id, self.bot));
        let Some((room_id, _)) = invited else {
            return Ok(None);
        };
        if_allowed(self.link.request(Request::post(&in_room(room_id, "join"), &json!({}))).await)?;
        self.best(&[room_id], false).await
    }

    async fn among_joined(&self) -> Result<Option<Found>> {
        let answer = self.link.request(Request::get("v3/joined_rooms")).await?;
        let all = answer["joined_rooms"].as_array().into_iter().flatten();
        let member = format!("state/m.room.member/{}", escape(self.bot));
        let with_bot = all.rev().filter_map(Value::as_str).take(RECENT).map(async |room| {
            let membership = self.link.request(Request::get(&in_room(room, &member))).await;
            Ok(if_allowed(membership)?.map(|_| room))
        });
        let rooms: Result<Vec<_>> = join_all(with_bot).await.into_iter().collect();
        self.best(&rooms?.into_iter().flatten().collect::<Vec<_>>(), false).await
    }

    async fn should_encrypt(&self, wish: Option<bool>) -> Result<bool> {
        let published = if wish == Some(false) { Value::Null } else { self.server_policy().await };
        match policy::encrypt(wish, &published)? {
            Some(decided) => Ok(decided),
            None => Ok(has_keys(self.link, self.bot).await? != Some(false)),
        }
    }

    /// From the user's domain, else from the homeserver. A server on this machine has no domain.
    async fn server_policy(&self) -> Value {
        if let (false, Ok(domain)) =
            (address::is_loopback(&self.link.server), address::parse(&self.link.user_id))
        {
            let published = well_known(&domain.url).await;
            if !published.is_null() {
                return published;
            }
        }
        well_known(&self.link.server).await
    }

    /// A bot greets at once, and encrypts only for the devices that it can see by then.
    /// The sync loop publishes ours.
    async fn own_keys_published(&self) -> Result<()> {
        let user = self.link.user_id.as_str();
        let device = self.link.client()?.device_id().ok_or(Error::SessionOver)?.to_string();
        let deadline = now() + PATIENCE_MS / 4;
        while now() < deadline {
            let query = Request::post("v3/keys/query", &json!({"device_keys": {user: [device]}}));
            if self.link.request(query).await?["device_keys"][user][&device].is_object() {
                return Ok(());
            }
            sleep(250).await;
        }
        Err(Error::Unreachable)
    }

    async fn create(&self, encrypted: bool) -> Result<Found> {
        if encrypted {
            self.own_keys_published().await?;
        }
        let encryption = json!({
            "type": "m.room.encryption", "state_key": "",
            "content": {"algorithm": "m.megolm.v1.aes-sha2"},
        });
        let request = Request::post(
            "v3/createRoom",
            &json!({
                "preset": "trusted_private_chat",
                "is_direct": true,
                "invite": [self.bot],
                "creation_content": {MARK: {"bot": self.bot, "encrypted": encrypted}},
                "initial_state": Vec::from_iter(encrypted.then_some(encryption)),
            }),
        );
        // Only a 429 proves that no room was made, so only that is retried.
        let attempt = async || match self.link.once(&request).await {
            Err(limited @ Error::RateLimited { .. }) => Err(limited),
            outcome => Ok(outcome),
        };
        match self.link.retry(now() + PATIENCE_MS, &|| Box::pin(attempt())).await? {
            Ok(answer) => self.look(answer["room_id"].as_str().ok_or(Error::NotMatrix)?).await,
            Err(Error::Unreachable) => {
                let made = self.unrecorded().await?;
                let made = made.filter(|found| found.roster.encryption_asked() == Some(encrypted));
                made.ok_or(Error::Unreachable)
            }
            Err(error) => Err(error),
        }
    }
}

/// Whether the bot has a device to encrypt for. `None` if its server did not say.
pub(super) async fn has_keys(link: &Link, bot: &str) -> Result<Option<bool>> {
    let query = Request::post("v3/keys/query", &json!({"device_keys": {bot: []}}));
    let answer = link.request(query).await?;
    let filled = |value: &Value| value.as_object().is_some_and(|map| !map.is_empty());
    let found = filled(&answer["device_keys"][bot]);
    Ok((found || !filled(&answer["failures"])).then_some(found))
}
