//! The plain chat with a bot.

use leptos::prelude::*;
use serde_json::{Value, json};
use wasm_bindgen::JsValue;
use web_sys::KeyboardEvent;

use super::{
    App,
    browser::{self, from_js},
    controls::{alert, busy, button, button_with, icon, icons, named, paragraph},
    matrix::{Dm, Failure, Room},
    message::{Author, message},
    reactive::{dynamic, flag, spawn},
    texts::{self, Text},
};
use crate::{
    chat::{
        secrets::Syntax,
        timeline::{MAX_EVENTS, Row, Timeline},
    },
    settings::shows_media,
};

/// How many more events each read of the history asks for.
const PAGE: usize = 50;
/// Leaves room, within Matrix's 64 KiB, for the envelope and for encryption's base64.
const MAX_MESSAGE: usize = 45_000;

#[derive(Clone, PartialEq)]
enum History {
    Unread,
    Reading,
    /// There may be earlier events.
    Partial,
    Whole,
    Failed(Failure),
}

/// The bot at the other end.
pub(super) struct Peer {
    pub(super) mxid: String,
    pub(super) name: String,
    pub(super) syntax: Syntax,
}

/// What the chat knows. It listens from the start, and outlives switches to the widget and back.
#[derive(Clone, Copy)]
pub(super) struct Chat {
    app: App,
    room: StoredValue<Room>,
    peer: StoredValue<Peer>,
    timeline: RwSignal<Timeline>,
    history: RwSignal<History>,
    /// How many events the last successful read asked for.
    read: StoredValue<usize>,
    draft: RwSignal<String>,
    sending: RwSignal<usize>,
    not_sent: RwSignal<Option<Failure>>,
}

impl Chat {
    pub(super) fn new(app: App, room: Room, peer: Peer) -> Self {
        let timeline = RwSignal::new(Timeline::default());
        browser::listen(
            |listener| room.subscribe(listener),
            move |event| {
                timeline.try_update(|timeline| timeline.push(from_js(&event)));
            },
        );
        Self {
            app,
            room: StoredValue::new(room),
            peer: StoredValue::new(peer),
            timeline,
            history: RwSignal::new(History::Unread),
            read: StoredValue::new(0),
            draft: RwSignal::default(),
            sending: RwSignal::new(0),
            not_sent: RwSignal::new(None),
        }
    }

    /// `unreadable` counts the messages that cannot be decrypted here.
    pub(super) fn view(self, dm: Option<Dm>, unreadable: Signal<u64>) -> AnyView {
        if self.history.get_untracked() == History::Unread {
            self.read_earlier();
        }
        let user_id = StoredValue::new(self.room.get_value().user_id());
        let rows = Memo::new(move |_| {
            let syntax = &self.peer.read_value().syntax;
            self.timeline.read().rows(&user_id.read_value(), syntax)
        });
        let row = move |row: Row| self.row(row, user_id.get_value(), dm.clone());
        let empty = flag(move || rows.read().is_empty());
        let unreadable = dynamic(move || {
            let count = Some(unreadable.get()).filter(|count| *count > 0)?;
            Some(paragraph("aside small", texts::UNREADABLE.with(&count.to_string())))
        });
        view! {
            <div class="chat">
                <div
                    class="scroller column"
                    role="region"
                    tabindex="0"
                    aria-label=texts::MESSAGES.show()
                >
                    <div>
                        {dynamic(move || self.top(empty))}
                        {unreadable}
                        <div class="log" role="log">
                            <For each=move || rows.get() key=Row::clone children=row />
                        </div>
                    </div>
                </div>
                {self.composer()}
            </div>
        }
        .into_any()
    }

    fn row(self, row: Row, user_id: String, dm: Option<Dm>) -> AnyView {
        let peer = self.peer.read_value();
        let author = match &row.sender {
            sender if *sender == user_id => Author::User(self.room.get_value()),
            sender if *sender == peer.mxid => Author::Bot(peer.name.clone()),
            _ => Author::Other,
        };
        let sender = row.sender.clone();
        let embeds = flag(move || shows_media(self.app.settings.media(), &sender, &user_id));
        message(row, author, embeds, dm)
    }

    /// What stands above the oldest message.
    fn top(self, empty: Memo<bool>) -> Option<AnyView> {
        let earlier =
            |label| button("button compact", "chat:earlier", label, move || self.read_earlier());
        match self.history.get() {
            History::Unread | History::Reading => Some(busy(texts::LOADING)),
            History::Partial => Some(earlier(texts::EARLIER)),
            History::Whole => {
                empty.get().then(|| paragraph("aside small", texts::NO_MESSAGES.show()))
            }
            History::Failed(failure) => {
                let problem = problem(texts::HISTORY_FAILED, failure);
                Some(vec![problem, earlier(texts::TRY_AGAIN)].into_any())
            }
        }
    }

    fn read_earlier(self) {
        let (room, limit) = (self.room.get_value(), self.read.get_value() + PAGE);
        self.history.set(History::Reading);
        spawn(async move {
            let outcome = room.history(limit).await;
            if !self.history.is_disposed() {
                self.history.set(self.take_history(outcome, limit));
            }
        });
    }

    fn take_history(self, outcome: Result<JsValue, JsValue>, limit: usize) -> History {
        // One by one, so that an event which JSON cannot carry costs no others.
        let events: Vec<Value> = match outcome {
            Ok(events) => js_sys::Array::from(&events).iter().map(|e| from_js(&e)).collect(),
            Err(error) => return History::Failed(error.into()),
        };
        let whole = events.len() < limit || limit >= MAX_EVENTS;
        self.read.set_value(limit);
        self.timeline.update(|timeline| timeline.merge(events));
        if whole { History::Whole } else { History::Partial }
    }

    fn composer(self) -> AnyView {
        let placeholder = texts::WRITE_TO.with(&self.peer.read_value().name);
        let on_key = move |key: KeyboardEvent| {
            if key.key() == "Enter" && !key.shift_key() && !key.is_composing() {
                key.prevent_default();
                self.send();
            }
        };
        let state = dynamic(move || match self.not_sent.get() {
            Some(failure) => Some(problem(texts::NOT_SENT, failure)),
            // Online, the message itself appears at once.
            None => (self.sending.get() > 0 && !self.app.account.is_online())
                .then(|| paragraph("small", texts::SENDING.show())),
        });
        let send = button_with(
            "button primary square",
            "chat:send",
            &named(texts::SEND),
            vec![icon(icons::SEND)],
            Box::new(move || self.send()),
        );
        view! {
            <div class="composer column">
                {state}
                <div class="actions">
                    <textarea
                        class="input"
                        rows="1"
                        enterkeyhint="send"
                        autocapitalize="none"
                        aria-label=texts::MESSAGE.show()
                        placeholder=placeholder
                        prop:value=self.draft
                        on:input=move |event| self.draft.set(event_target_value(&event))
                        on:keydown=on_key
                    />
                    {send}
                </div>
            </div>
        }
        .into_any()
    }

    /// Sends the draft as typed. If that fails, the text goes back into the field.
    fn send(self) {
        let body = self.draft.get_untracked();
        if body.trim().is_empty() {
            return;
        }
        let content = json!({ "msgtype": "m.text", "body": body });
        if content.to_string().len() > MAX_MESSAGE {
            return self.not_sent.set(Some(texts::TOO_LONG.into()));
        }
        self.draft.set(String::new());
        self.not_sent.set(None);
        self.sending.update(|count| *count += 1);
        let room = self.room.get_value();
        spawn(async move {
            let outcome = room.send("m.room.message", &browser::to_js(&content)).await;
            if self.sending.try_update(|count| *count -= 1).is_some()
                && let Err(error) = outcome
            {
                self.not_sent.set(Some(error.into()));
                self.draft.update(|typed_since| match typed_since.is_empty() {
                    true => *typed_since = body,
                    false => *typed_since = format!("{body}\n{typed_since}"),
                });
            }
        });
    }
}

fn problem(what: &'static Text, failure: Failure) -> AnyView {
    let why = failure.show();
    alert(Signal::derive(move || what.get().to_owned() + &why.get()))
}
