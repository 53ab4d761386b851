//! The sign-in form: password and single sign-on.

mod fields;
mod ways;

use leptos::{html, prelude::*};
use wasm_bindgen::JsCast;

use self::{
    fields::{field, input, password_input},
    ways::Ways,
};
use super::{
    App, browser,
    controls::{Tone, alert, button_with, link, notice, paragraph, titled_page, words},
    matrix::{self, Failure, Module, Session},
    reactive::{dynamic, flag, spawn, spelled},
    router::href,
    texts::{self, Text},
};
use crate::route::Route;

#[derive(Clone, Copy)]
struct Form {
    app: App,
    /// The homeserver, if the user has no say in it.
    fixed_server: StoredValue<Option<String>>,
    server: NodeRef<html::Input>,
    username: NodeRef<html::Input>,
    password: NodeRef<html::Input>,
    ways: RwSignal<Ways>,
    busy: RwSignal<bool>,
}

/// The page. `expired` is the session that the user is asked to renew.
pub(super) fn page(app: App, expired: Option<Session>) -> AnyView {
    let fixed_server = app.catalog().homeserver.clone();
    let form = Form {
        app,
        fixed_server: StoredValue::new(fixed_server.clone()),
        server: NodeRef::new(),
        username: NodeRef::new(),
        password: NodeRef::new(),
        ways: RwSignal::new(Ways::unknown()),
        busy: RwSignal::new(false),
    };
    let last_server = expired.as_ref().map(Session::server_url);
    let last_user = expired.as_ref().map(Session::user_id);
    if let Some(server) = fixed_server.as_ref().or(last_server.as_ref()) {
        form.ask_for_ways(server);
    }
    let lead = match &fixed_server {
        Some(server) => texts::SIGN_IN_TO.with(&browser::host_of(server)),
        None => texts::SIGN_IN_ANYWHERE.show(),
    };
    let ended = expired.is_some().then(|| {
        let why = vec![paragraph("", texts::EXPIRED_WHY.show())];
        notice("session-expired", Tone::Waiting, texts::EXPIRED, why, vec![])
    });
    let back = (fixed_server.is_none() && expired.is_none())
        .then(|| link("", &Route::Bots, &[], words(texts::BACK_TO_DEMO.show())));
    let server_field = fixed_server.is_none().then(|| {
        let input = input("server", "url", "matrix.org", last_server, form.server);
        let forget_ways = move |_| form.offer(Ways::unknown());
        view! { <div on:input=forget_ways>{field("server", texts::HOMESERVER, input)}</div> }
    });
    let username = input("username", "username", "", last_user, form.username);
    let submit_label = Signal::derive(move || {
        if form.busy.get() { texts::SIGNING_IN } else { texts::SIGN_IN }.get().to_owned()
    });

    let form = view! {
        <form
            class="card stack"
            novalidate
            on:submit=move |event| {
                event.prevent_default();
                form.submit_password();
            }
            // The module is large, so it is fetched while the user types.
            on:input=|_| spawn(async { drop(matrix::module().await) })
        >
            {server_field}
            <div class="stack" hidden=flag(move || !form.ways.read().password)>
                {field("username", texts::USERNAME, username)}
                {field("password", texts::PASSWORD, password_input(form.password))}
                <button
                    class="button primary"
                    data-action="sign-in:password"
                    aria-disabled=spelled(move || form.busy.get())
                >
                    {submit_label}
                </button>
            </div>
            {dynamic(move || form.problem())}
            {dynamic(move || form.sso_buttons())}
        </form>
    };
    titled_page(
        "page narrow stack",
        texts::SIGN_IN_TITLE,
        lead,
        vec![ended, Some(form.into_any()), back],
    )
}

impl Form {
    /// Asks the server directly, so that the form is right before the module is fetched.
    fn ask_for_ways(self, server: &str) {
        let url = format!("{}/_matrix/client/v3/login", server.trim_end_matches('/'));
        spawn(async move {
            let answer = browser::fetch(&url).await.unwrap_or_default();
            let answer = serde_json::from_slice(&answer).unwrap_or_default();
            if let Some(ways) = Ways::of_flows(&answer) {
                self.offer(ways);
            }
        });
    }

    fn offer(self, ways: Ways) {
        if self.ways.try_get_untracked().is_some_and(|old| old != ways) {
            if !ways.password && ways.sso.is_empty() {
                self.app.account.problem.set(Some(texts::NO_WAY_IN.into()));
            }
            self.ways.set(ways);
        }
    }

    fn problem(self) -> Option<AnyView> {
        let failure = self.app.account.problem.get()?;
        if failure.needs_reload() {
            return Some(super::frame::update_notice());
        }
        Some(alert(failure.show()))
    }

    fn sso_buttons(self) -> Option<AnyView> {
        let Ways { password, sso } = self.ways.get();
        let or = (password && !sso.is_empty()).then(|| paragraph("or small", texts::OR.show()));
        let class = if password { "button" } else { "button primary" };
        let buttons = sso.into_iter().map(|(id, name)| {
            let label =
                if name.is_empty() { texts::SSO.show() } else { texts::SSO_WITH.with(&name) };
            button_with(
                class,
                "sign-in:sso",
                &[],
                words(label),
                Box::new(move || self.start_sso(&id)),
            )
        });
        Some(or.into_iter().chain(buttons).collect::<Vec<_>>().into_any())
    }

    /// What is typed in `input`. If that is nothing, says `missing` and puts the focus there.
    fn required(self, input: NodeRef<html::Input>, missing: &'static Text) -> Option<String> {
        let input = input.get_untracked()?;
        let value = input.value();
        if value.is_empty() || (input.id() != "password" && value.trim().is_empty()) {
            self.app.account.problem.set(Some(missing.into()));
            let _ = input.focus();
            return None;
        }
        Some(value)
    }

    /// The configured server, else the typed one, else the one in a full user id.
    fn address(self) -> Option<String> {
        if let Some(server) = self.fixed_server.get_value() {
            return Some(server);
        }
        let user = self.username.get_untracked()?.value().trim().to_owned();
        let typed = self.server.get_untracked()?.value();
        if typed.trim().is_empty() && user.starts_with('@') && user.contains(':') {
            return Some(user);
        }
        Some(self.required(self.server, texts::NEED_SERVER)?.trim().to_owned())
    }

    fn submit_password(self) -> Option<()> {
        let address = self.address()?;
        let user = self.required(self.username, texts::NEED_USERNAME)?;
        let password = self.required(self.password, texts::NEED_PASSWORD)?;
        self.attempt(async move {
            let (module, server, ways) = self.discover(&address).await?;
            if !ways.password {
                let sso = !ways.sso.is_empty();
                return Err(if sso { texts::NO_PASSWORDS } else { texts::NO_WAY_IN }.into());
            }
            let session = module.sign_in(&server, user.trim(), &password).await?;
            self.app.account.adopt(session.unchecked_into());
            Ok(())
        });
        Some(())
    }

    fn start_sso(self, provider: &str) {
        let Some(address) = self.address() else {
            return;
        };
        let chosen = provider.to_owned();
        let return_to = browser::asset(&href(&self.app.router.after_sign_in()));
        self.attempt(async move {
            let (module, server, ways) = self.discover(&address).await?;
            let provider = match &ways.sso[..] {
                [] => return Err(texts::NO_SSO.into()),
                [(only, _)] => only,
                several if several.iter().any(|(id, _)| *id == chosen) => &chosen,
                // The form now has a button for each.
                _ => return Ok(()),
            };
            Ok(location().assign(&module.start_sso(&server, provider, &return_to)?)?)
        });
    }

    async fn discover(self, address: &str) -> Result<(Module, String, Ways), Failure> {
        let module = matrix::module().await?;
        let server = browser::from_js(&module.discover(address).await?);
        let ways = Ways::of_server(&server);
        self.offer(ways.clone());
        Ok((module, server["url"].as_str().unwrap_or_default().to_owned(), ways))
    }

    /// Runs one attempt at a time, and shows its failure.
    fn attempt(self, work: impl Future<Output = Result<(), Failure>> + 'static) {
        if self.busy.get_untracked() {
            return;
        }
        self.busy.set(true);
        self.app.account.problem.set(None);
        spawn(async move {
            self.app.account.problem.set(work.await.err());
            self.busy.try_set(false);
        });
    }
}
