//! The line to the homeserver: its status, retries, and the end of every task with the session.
//!
//! In a browser the SDK neither retries nor times out, so every request goes through here.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use futures_util::future::LocalBoxFuture;
use matrix_sdk::Client;
use serde_json::{Value, json};

use super::{
    http::Request,
    js::{Watched, now},
    signal::{Signal, sleep, unless},
};
use crate::rules::error::{Error, Result};

/// How long a request is retried before its caller is told.
pub(super) const PATIENCE_MS: u64 = 120_000;

/// Longer than a sync's long poll.
const ATTEMPT_MS: u64 = 60_000;

fn backoff(failures: u32) -> u64 {
    (1_000 << failures.min(4)).min(10_000)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Expired { soft: bool },
    Elsewhere,
    SignedOut,
}

#[derive(Default)]
pub(super) struct Link {
    pub(super) server: String,
    pub(super) user_id: String,
    pub(super) state: Watched,
    /// Notify it to have the connection checked now.
    pub(super) doubt: Signal,
    /// Notified when an outage is over.
    pub(super) back: Signal,
    token: String,
    client: RefCell<Option<Client>>,
    end: Cell<Option<End>>,
    ended: Signal,
    offline_until: Cell<Option<u64>>,
    limited_until: Cell<Option<u64>>,
}

impl Link {
    pub(super) fn new(
        server: &str,
        user_id: &str,
        token: &str,
        client: Option<Client>,
    ) -> Rc<Self> {
        let link = Rc::new(Self {
            server: server.to_owned(),
            user_id: user_id.to_owned(),
            token: token.to_owned(),
            client: RefCell::new(client),
            ..Self::default()
        });
        link.publish();
        link.spawn(link.clone().watch_connection());
        link
    }

    /// Hold it only within [`Self::during`], so that the key store closes with the session.
    pub(super) fn client(&self) -> Result<Client> {
        self.client.borrow().clone().ok_or(Error::SessionOver)
    }

    pub(super) fn finish(&self, end: End) {
        if self.end.get().is_none() || end == End::SignedOut {
            self.end.set(Some(end));
            self.client.take();
            self.ended.notify();
            self.publish();
        }
    }

    /// Ends every task for a sign-out, which [`Self::finish`] announces once it is complete.
    pub(super) fn stop(&self) {
        self.end.set(Some(End::SignedOut));
        self.client.take();
        self.ended.notify();
    }

    pub(super) async fn finished(&self) -> End {
        loop {
            match self.end.get() {
                Some(end) => return end,
                None => self.ended.wait().await.ok(),
            };
        }
    }

    /// Runs `work`, but not past the session's end.
    pub(super) async fn during<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        unless(self.finished(), work).await.unwrap_or(Err(Error::SessionOver))
    }

    pub(super) fn spawn(self: &Rc<Self>, task: impl Future<Output = ()> + 'static) {
        let link = self.clone();
        let task: LocalBoxFuture<'static, ()> = Box::pin(task);
        wasm_bindgen_futures::spawn_local(async move {
            unless(link.finished(), task).await;
        });
    }

    /// For a request that does no harm when it arrives twice.
    pub(super) async fn request(&self, request: Request) -> Result<Value> {
        self.retry(now() + PATIENCE_MS, &|| Box::pin(self.once(&request))).await
    }

    pub(super) async fn once(&self, request: &Request) -> Result<Value> {
        let answer = request.send(&self.server, Some(&self.token)).await;
        if let Err(Error::Expired { soft }) = answer {
            self.finish(End::Expired { soft });
        }
        answer
    }

    /// Repeats `attempt` through outages and 429s, as long as the next try is due by `deadline`.
    pub(super) async fn retry<'a, T>(
        &self,
        deadline: u64,
        attempt: &dyn Fn() -> LocalBoxFuture<'a, Result<T>>,
    ) -> Result<T> {
        let mut failures = 0;
        loop {
            match unless(sleep(ATTEMPT_MS), attempt()).await.unwrap_or(Err(Error::Unreachable)) {
                Err(Error::Unreachable) if now() + backoff(failures) < deadline => {
                    self.doubt.notify();
                    unless(self.back.wait(), sleep(backoff(failures))).await;
                    failures += 1;
                }
                Err(Error::RateLimited { wait_ms }) if now().saturating_add(wait_ms) < deadline => {
                    self.wait_out(wait_ms).await;
                }
                Err(Error::Expired { soft }) => {
                    self.finish(End::Expired { soft });
                    return Err(Error::SessionOver);
                }
                outcome => return outcome,
            }
        }
    }

    async fn wait_out(&self, wait_ms: u64) {
        // A server that says "now" every time must not be asked in a tight loop.
        let wait_ms = wait_ms.clamp(100, 3_600_000);
        let until = Some(now() + wait_ms);
        self.limited_until.set(self.limited_until.get().max(until));
        self.publish();
        sleep(wait_ms).await;
        if self.limited_until.get() == until {
            self.limited_until.set(None);
            self.publish();
        }
    }

    /// Decides alone whether we are offline, so that one failing endpoint does not say so.
    async fn watch_connection(self: Rc<Self>) {
        let probe = Request::get("v3/account/whoami").brief();
        loop {
            let mut failures = 0;
            while let Err(Error::Unreachable | Error::NotMatrix) = self.once(&probe).await {
                self.offline_until.set(Some(now() + backoff(failures)));
                self.publish();
                unless(self.doubt.wait(), sleep(backoff(failures))).await;
                failures += 1;
            }
            if self.offline_until.take().is_some() {
                self.publish();
                self.back.notify();
            }
            self.doubt.wait().await.ok();
        }
    }

    fn publish(&self) {
        self.state.set(
            match (self.end.get(), self.offline_until.get(), self.limited_until.get()) {
                (Some(End::Expired { .. }), ..) => json!({"status": "expired"}),
                (Some(End::Elsewhere), ..) => json!({"status": "elsewhere"}),
                (Some(End::SignedOut), ..) => json!({"status": "signed-out"}),
                (None, Some(at), _) => json!({"status": "offline", "retryAt": at}),
                (None, None, Some(at)) => json!({"status": "rate-limited", "retryAt": at}),
                (None, None, None) => json!({"status": "online"}),
            },
        );
    }
}
