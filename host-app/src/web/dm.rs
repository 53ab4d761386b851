//! The DM with a bot on a real homeserver, in each state of its life.

use std::time::Duration;

use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen::prelude::*;

use super::{
    bot::BotPage,
    browser::{self, from_js},
    controls::{Tone, block, busy, button, button_with, notice, paragraph, quote, words},
    matrix::{Dm, Failure, Session},
    reactive::{dynamic, flag, on_change, spawn, spelled},
    texts::{self, Text},
    widget,
};

/// A running bridge accepts an invitation well within this.
const JOIN_PATIENCE: Duration = Duration::from_secs(8);

#[derive(Clone)]
enum Opening {
    Running,
    Done(Dm),
    Failed(Failure),
}

/// What the user can do about the DM. Each is only ever done on a click.
#[derive(Clone, Copy)]
enum Remedy {
    Invite,
    RemoveOthers,
    /// Leave for a new DM, encrypted or not. `None` leaves that to the server.
    Replace(Option<bool>),
}

#[derive(Clone, Copy)]
struct Life {
    page: BotPage,
    session: StoredValue<Session>,
    opening: RwSignal<Opening>,
    mending: RwSignal<bool>,
    not_mended: RwSignal<Option<Failure>>,
}

/// Finds or creates the DM, and shows the widget and the chat on it.
pub(super) fn open(page: BotPage, session: Session) -> AnyView {
    let life = Life {
        page,
        session: StoredValue::new(session),
        opening: RwSignal::new(Opening::Running),
        mending: RwSignal::new(false),
        not_mended: RwSignal::new(None),
    };
    life.open();
    let retry_when_back = move |online: bool| {
        if online && matches!(life.opening.get_untracked(), Opening::Failed(_)) {
            life.open();
        }
    };
    on_change(move || page.app.account.is_online(), retry_when_back);

    dynamic(move || {
        Some(match life.opening.get() {
            Opening::Running => busy(texts::OPENING_DM),
            Opening::Done(dm) => untrack(|| life.run(dm)),
            Opening::Failed(failure) => {
                let retry =
                    button("button compact", "dm:retry", texts::TRY_AGAIN, move || life.open());
                let why = vec![paragraph("", failure.show())];
                let notice = notice("room-failed", Tone::Bad, texts::DM_FAILED, why, vec![retry]);
                block("div", "notices column", &[], vec![notice])
            }
        })
    })
}

impl Life {
    fn open(self) {
        let (session, bot) = (self.session.get_value(), self.page.bot.get_value());
        self.opening.set(Opening::Running);
        spawn(async move {
            self.opening.try_set(match session.open_dm(&bot.mxid, bot.encrypted).await {
                Ok(dm) => Opening::Done(dm.unchecked_into()),
                Err(error) => Opening::Failed(error.into()),
            });
        });
    }

    fn run(self, dm: Dm) -> AnyView {
        let page = self.page;
        let state = RwSignal::new(Value::Null);
        browser::listen(
            |listener| dm.watch(listener),
            move |now| {
                let now = from_js(&now);
                page.encrypted.try_set(now["encrypted"] == true);
                state.try_set(now);
            },
        );
        let invited = flag(move || state.read()["phase"] == "invited");
        let usable = flag(move || {
            let state = state.read();
            state["phase"] == "ready" && state["botCannotRead"] != true
        });
        let unreadable = Signal::derive(move || state.read()["unreadable"].as_u64().unwrap_or(0));
        let trouble = move || Trouble::of(&state.read(), page.bot.read_value().encrypted);

        let (room, chat) = (dm.room(), page.chat(dm.chat()));
        let widget =
            dynamic(move || usable.get().then(|| untrack(|| widget::widget(page, room.clone()))));
        let not_mended = dynamic(move || {
            let why = vec![paragraph("", self.not_mended.get()?.show())];
            Some(notice("action-failed", Tone::Bad, texts::ACTION_FAILED, why, vec![]))
        });
        let notices = vec![
            dynamic(move || invited.get().then(|| self.await_bot())),
            dynamic(move || Some(self.explain(trouble()?))),
            not_mended,
        ];
        let panes = page.panes(widget, move || chat.view(Some(dm.clone()), unreadable));
        vec![block("div", "notices column", &[], notices), panes].into_any()
    }

    fn await_bot(self) -> AnyView {
        let late = RwSignal::new(false);
        if let Ok(timer) = set_timeout_with_handle(move || late.set(true), JOIN_PATIENCE) {
            on_cleanup(move || timer.clear());
        }
        dynamic(move || {
            if !late.get() {
                return Some(busy(texts::WAITING_FOR_BOT));
            }
            let why =
                vec![paragraph("", texts::NOT_JOINED_WHY.with(&self.page.bot.read_value().mxid))];
            let anew = self.offer("dm:new", texts::NEW_DM, self.start_anew());
            Some(notice("bot-not-joined", Tone::Waiting, texts::NOT_JOINED, why, vec![anew]))
        })
    }

    fn start_anew(self) -> Remedy {
        Remedy::Replace(self.page.bot.read_value().encrypted)
    }

    fn explain(self, trouble: Trouble) -> AnyView {
        let say = |text: &'static Text| vec![paragraph("", text.show())];
        let anew = || self.offer("dm:new", texts::NEW_DM, self.start_anew());
        match trouble {
            Trouble::Gone { refused, reason } => {
                let advice = texts::LEFT_WHY.with(&self.page.bot.read_value().mxid);
                let mut why = vec![paragraph("", advice)];
                if let Some(reason) = reason {
                    why.insert(0, quote(reason));
                }
                let title = if refused { texts::REFUSED } else { texts::LEFT };
                let invite = self.offer("dm:invite", texts::INVITE_AGAIN, Remedy::Invite);
                notice("bot-left", Tone::Bad, title, why, vec![invite])
            }
            Trouble::Crowded(others) => {
                let why = vec![paragraph("", texts::CROWDED_WHY.with(&others))];
                let remove =
                    self.offer("dm:remove-others", texts::REMOVE_OTHERS, Remedy::RemoveOthers);
                notice("third-member", Tone::Bad, texts::CROWDED, why, vec![remove, anew()])
            }
            Trouble::Closed => {
                notice("dm-closed", Tone::Bad, texts::CLOSED, say(texts::CLOSED_WHY), vec![anew()])
            }
            Trouble::CannotRead { forced } => {
                let plain = Remedy::Replace(Some(false));
                let (why, actions) = match forced {
                    true => (texts::FORCED_WHY, vec![]),
                    false => (
                        texts::CANNOT_READ_WHY,
                        vec![self.offer("dm:unencrypted", texts::USE_UNENCRYPTED, plain)],
                    ),
                };
                notice("bridge-cannot-decrypt", Tone::Bad, texts::CANNOT_READ, say(why), actions)
            }
            Trouble::Forced => notice(
                "encryption-forced",
                Tone::Info,
                texts::FORCED,
                say(texts::FORCED_READABLE_WHY),
                vec![],
            ),
            Trouble::NotEncrypted => {
                let encrypt =
                    self.offer("dm:encrypted", texts::USE_ENCRYPTED, Remedy::Replace(Some(true)));
                let why = say(texts::NOT_ENCRYPTED_WHY);
                notice(
                    "encryption-required",
                    Tone::Waiting,
                    texts::NOT_ENCRYPTED,
                    why,
                    vec![encrypt],
                )
            }
        }
    }

    fn offer(self, action: &'static str, label: &'static Text, remedy: Remedy) -> AnyView {
        let waiting = ("aria-disabled", spelled(move || self.mending.get()));
        button_with(
            "button compact",
            action,
            &[waiting],
            words(label.show()),
            Box::new(move || self.mend(remedy)),
        )
    }

    /// One at a time, so that a double click makes one invitation or one room.
    fn mend(self, remedy: Remedy) {
        let (Opening::Done(dm), false) =
            (self.opening.get_untracked(), self.mending.get_untracked())
        else {
            return;
        };
        let (session, bot) = (self.session.get_value(), self.page.bot.get_value());
        self.mending.set(true);
        self.not_mended.set(None);
        spawn(async move {
            let outcome = match remedy {
                Remedy::Invite => dm.invite_again().await,
                Remedy::RemoveOthers => dm.remove_others().await,
                Remedy::Replace(encrypted) => session.replace_dm(&bot.mxid, encrypted).await,
            };
            match (outcome, remedy) {
                (Ok(dm), Remedy::Replace(_)) => {
                    drop(self.opening.try_set(Opening::Done(dm.unchecked_into())))
                }
                (Ok(_), _) => {}
                (Err(error), _) => drop(self.not_mended.try_set(Some(error.into()))),
            }
            self.mending.try_set(false);
        });
    }
}

/// The one thing about the DM that the user should know first.
enum Trouble {
    Gone { refused: bool, reason: Option<String> },
    Crowded(String),
    Closed,
    CannotRead { forced: bool },
    Forced,
    NotEncrypted,
}

impl Trouble {
    /// `state` is host-matrix's `DmState`, and `wish` the catalog's `encrypted`.
    fn of(state: &Value, wish: Option<bool>) -> Option<Self> {
        let forced = state["encryptionForced"] == true;
        Some(match state["phase"].as_str()? {
            phase @ ("refused" | "left") => Self::Gone {
                refused: phase == "refused",
                reason: state["reason"].as_str().map(str::to_owned),
            },
            "crowded" => {
                let others = state["others"].as_array().into_iter().flatten();
                Self::Crowded(others.filter_map(Value::as_str).collect::<Vec<_>>().join(", "))
            }
            "closed" => Self::Closed,
            "invited" => return None,
            _ if state["botCannotRead"] == true => Self::CannotRead { forced },
            _ if forced => Self::Forced,
            _ if wish == Some(true) && state["encrypted"] != true => Self::NotEncrypted,
            _ => return None,
        })
    }
}
