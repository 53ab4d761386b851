//! Who is signed in, from restoring a session to its end.

use leptos::{ev, prelude::*};
use wasm_bindgen::prelude::*;
use web_sys::UrlSearchParams;

use super::{
    browser,
    matrix::{self, Failure, SESSION_KEY, Session},
    reactive::spawn,
    router::{self, Router},
    texts::{self, Text},
};
use crate::route::Route;

#[derive(Clone, PartialEq)]
pub(super) enum Stage {
    /// Nobody is signed in.
    Guest,
    /// Something is under way, and this says what.
    Busy(&'static Text),
    /// A session is remembered, but could not be opened.
    Failed(Failure),
    Active(Session),
    /// The server ended this session.
    Expired(Session),
    /// Another tab holds the session.
    Elsewhere,
}

/// How an active session is getting on with its server.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Link {
    Online,
    Offline,
    Slowed,
}

#[derive(Clone, Copy)]
pub(super) struct Account {
    pub(super) stage: RwSignal<Stage>,
    pub(super) link: RwSignal<Link>,
    /// Why the last attempt to sign in failed.
    pub(super) problem: RwSignal<Option<Failure>>,
    /// The last sign-out did not reach the server.
    pub(super) signed_out_here_only: RwSignal<bool>,
    router: Router,
}

impl Account {
    /// Finishes a single sign-on or restores a session, if there is either.
    pub(super) fn start(router: Router, sso: Option<SsoReturn>) -> Self {
        let account = Self {
            stage: RwSignal::new(Stage::Guest),
            link: RwSignal::new(Link::Online),
            problem: RwSignal::new(None),
            signed_out_here_only: RwSignal::new(false),
            router,
        };
        match sso {
            Some(sso) => account.finish_sso(sso),
            None if is_remembered() => account.restore(),
            None => {}
        }
        window_event_listener(ev::storage, move |_| account.follow_other_tabs());
        account
    }

    /// Opens the remembered session, taking it from any other tab.
    pub(super) fn restore(self) {
        self.stage.set(Stage::Busy(texts::RESTORING));
        spawn(async move {
            let restored = async { Ok(matrix::module().await?.restore().await?) };
            match restored.await {
                Ok::<JsValue, Failure>(none) if none.is_null() => self.stage.set(Stage::Guest),
                Ok(session) => self.adopt(session.unchecked_into()),
                Err(failure) => self.stage.set(Stage::Failed(failure)),
            }
        });
    }

    fn finish_sso(self, sso: SsoReturn) {
        self.stage.set(Stage::Busy(texts::SIGNING_IN));
        spawn(async move {
            let finished = async {
                let module = matrix::module().await?;
                Ok(module.finish_sso(&sso.token, &sso.state).await?)
            };
            match finished.await {
                Ok::<JsValue, Failure>(session) => self.adopt(session.unchecked_into()),
                Err(failure) => {
                    self.problem.set(Some(failure));
                    if is_remembered() {
                        return self.restore();
                    }
                    self.stage.set(Stage::Guest);
                    self.router.go(Route::SignIn, true);
                }
            }
        });
    }

    /// Makes `session` the current one.
    pub(super) fn adopt(self, session: Session) {
        self.signed_out_here_only.set(false);
        self.stage.set(Stage::Active(session.clone()));
        let watched = session.clone();
        let listener = Closure::<dyn Fn(JsValue)>::new(move |state| self.follow(&watched, &state));
        session.watch(&listener.into_js_value());
        if untrack(|| self.router.route()) == Route::SignIn {
            self.router.go(self.router.after_sign_in(), true);
        }
    }

    fn follow(self, session: &Session, state: &JsValue) {
        if !matches!(&*self.stage.read_untracked(), Stage::Active(active) if active == session) {
            return;
        }
        let status = browser::property(state, "status").as_string();
        let link = match status.as_deref() {
            Some("offline") => Link::Offline,
            Some("rate-limited") => Link::Slowed,
            _ => Link::Online,
        };
        if link != self.link.get_untracked() {
            self.link.set(link);
        }
        match status.as_deref() {
            Some("expired") => self.stage.set(Stage::Expired(session.clone())),
            Some("elsewhere") => self.stage.set(Stage::Elsewhere),
            Some("signed-out") => self.stage.set(Stage::Guest),
            _ => self.problem.set(None),
        }
    }

    fn follow_other_tabs(self) {
        match (self.stage.get_untracked(), is_remembered()) {
            (Stage::Guest, true) => self.stage.set(Stage::Elsewhere),
            (Stage::Elsewhere | Stage::Expired(_), false) => self.stage.set(Stage::Guest),
            _ => {}
        }
    }

    /// Offers the sign-in form in place of a session that cannot be opened.
    pub(super) fn start_over(self) {
        self.stage.set(Stage::Guest);
        self.router.go(Route::SignIn, false);
    }

    pub(super) fn is_online(self) -> bool {
        self.link.get() == Link::Online
    }

    pub(super) fn sign_out(self, session: Session) {
        self.stage.set(Stage::Busy(texts::SIGNING_OUT));
        self.link.set(Link::Online);
        spawn(async move {
            match session.sign_out().await {
                Ok(server_was_told) => {
                    self.signed_out_here_only.set(server_was_told.is_falsy());
                    self.stage.set(Stage::Guest);
                }
                Err(error) => self.stage.set(Stage::Failed(error.into())),
            }
        });
    }
}

fn is_remembered() -> bool {
    browser::read(browser::local_storage(), SESSION_KEY).is_some()
}

/// What the homeserver sent the browser back with.
pub(super) struct SsoReturn {
    token: String,
    state: String,
}

impl SsoReturn {
    /// Takes the login token out of the address bar, so that it stays out of the history.
    pub(super) fn take() -> Option<Self> {
        let query = UrlSearchParams::new_with_str(&location().search().ok()?).ok()?;
        let token = query.get("loginToken")?;
        router::set_address(&location().pathname().ok()?, true);
        let state = query.get("ssoState").unwrap_or_default();
        Some(Self { token, state })
    }
}
