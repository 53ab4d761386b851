//! Waiting, on one thread.

use std::{cell::RefCell, pin::pin, time::Duration};

use futures_channel::oneshot::{self, Receiver, Sender};
use futures_util::future::{Either, select};

pub(super) async fn sleep(ms: u64) {
    matrix_sdk::sleep::sleep(Duration::from_millis(ms)).await;
}

/// The result of `work`, unless `interruption` comes first.
pub(super) async fn unless<T>(
    interruption: impl Future,
    work: impl Future<Output = T>,
) -> Option<T> {
    match select(pin!(interruption), Box::pin(work)).await {
        Either::Left(_) => None,
        Either::Right((result, _)) => Some(result),
    }
}

/// Wakes everyone who waits at that moment.
#[derive(Default)]
pub(super) struct Signal(RefCell<Vec<Sender<()>>>);

impl Signal {
    /// The wait starts with this call, not with the first poll.
    pub(super) fn wait(&self) -> Receiver<()> {
        let (sender, receiver) = oneshot::channel();
        let mut waiting = self.0.borrow_mut();
        waiting.retain(|sender| !sender.is_canceled());
        waiting.push(sender);
        receiver
    }

    pub(super) fn notify(&self) {
        self.0.take();
    }
}

/// Lets tasks run one at a time, in the order in which they asked.
#[derive(Default)]
pub(super) struct Queue(RefCell<Option<Receiver<()>>>);

impl Queue {
    /// Takes a place now. The turn lasts until the future's output is dropped.
    pub(super) fn turn(&self) -> impl Future<Output = Sender<()>> + use<> {
        let (turn, done) = oneshot::channel();
        let before = self.0.replace(Some(done));
        async move {
            if let Some(before) = before {
                before.await.ok();
            }
            turn
        }
    }
}
