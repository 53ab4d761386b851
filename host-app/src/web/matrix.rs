//! host-matrix, fetched on first need. `host-matrix/api.d.ts` declares what is bound here.

use std::{cell::OnceCell, time::Duration};

use js_sys::{Function, Promise};
use leptos::prelude::Signal;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise};

use super::{
    browser::{self, property},
    texts::{self, Text},
};

/// Present in `localStorage` exactly while host-matrix remembers a session.
pub(super) const SESSION_KEY: &str = "vojo.session";
/// The module is megabytes, and may come over a slow mobile link.
const LOAD_TIMEOUT: Duration = Duration::from_secs(180);

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = import)]
    fn import_module(url: &str) -> Promise;

    pub(super) type Module;
    #[wasm_bindgen(method, js_name = default)]
    fn init(this: &Module) -> Promise;
    #[wasm_bindgen(method, catch)]
    pub(super) async fn discover(this: &Module, address: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = signIn)]
    pub(super) async fn sign_in(
        this: &Module,
        server: &str,
        user: &str,
        password: &str,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = startSso)]
    pub(super) fn start_sso(
        this: &Module,
        server: &str,
        provider: &str,
        return_to: &str,
    ) -> Result<String, JsValue>;
    #[wasm_bindgen(method, catch, js_name = finishSso)]
    pub(super) async fn finish_sso(
        this: &Module,
        token: &str,
        state: &str,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    pub(super) async fn restore(this: &Module) -> Result<JsValue, JsValue>;

    #[derive(Clone, PartialEq)]
    pub(super) type Session;
    #[wasm_bindgen(method, getter, js_name = userId)]
    pub(super) fn user_id(this: &Session) -> String;
    #[wasm_bindgen(method, getter, js_name = serverUrl)]
    pub(super) fn server_url(this: &Session) -> String;
    #[wasm_bindgen(method)]
    pub(super) fn watch(this: &Session, listener: &JsValue) -> Function;
    #[wasm_bindgen(method, js_name = retryNow)]
    pub(super) fn retry_now(this: &Session);
    #[wasm_bindgen(method, catch, js_name = openDm)]
    pub(super) async fn open_dm(
        this: &Session,
        bot: &str,
        encrypted: Option<bool>,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = replaceDm)]
    pub(super) async fn replace_dm(
        this: &Session,
        bot: &str,
        encrypted: Option<bool>,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = signOut)]
    pub(super) async fn sign_out(this: &Session) -> Result<JsValue, JsValue>;

    #[derive(Clone, PartialEq)]
    pub(super) type Dm;
    #[wasm_bindgen(method, getter)]
    pub(super) fn room(this: &Dm) -> Room;
    #[wasm_bindgen(method, getter)]
    pub(super) fn chat(this: &Dm) -> Room;
    #[wasm_bindgen(method)]
    pub(super) fn watch(this: &Dm, listener: &JsValue) -> Function;
    #[wasm_bindgen(method, catch, js_name = inviteAgain)]
    pub(super) async fn invite_again(this: &Dm) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = removeOthers)]
    pub(super) async fn remove_others(this: &Dm) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    pub(super) async fn media(this: &Dm, content: &JsValue) -> Result<JsValue, JsValue>;

    /// The `Room` port, which the demo serves too.
    #[derive(Clone, PartialEq)]
    pub(super) type Room;
    #[wasm_bindgen(method, getter, js_name = userId)]
    pub(super) fn user_id(this: &Room) -> String;
    #[wasm_bindgen(method, catch)]
    pub(super) async fn send(
        this: &Room,
        kind: &str,
        content: &JsValue,
    ) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    pub(super) async fn history(this: &Room, limit: usize) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    pub(super) async fn redact(this: &Room, event_id: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method)]
    pub(super) fn subscribe(this: &Room, listener: &JsValue) -> Function;
}

/// Why something failed, in words for the user.
#[derive(Clone, PartialEq)]
pub(super) struct Failure {
    text: &'static Text,
    detail: String,
}

impl Failure {
    pub(super) fn show(&self) -> Signal<String> {
        self.text.with(&self.detail)
    }

    /// Browsers remember a failed `import()`, and only a new page knows a redeploy's files.
    pub(super) fn needs_reload(&self) -> bool {
        self.text == texts::ERROR_MODULE
    }
}

impl From<&'static Text> for Failure {
    fn from(text: &'static Text) -> Self {
        let detail = String::new();
        Self { text, detail }
    }
}

impl From<JsValue> for Failure {
    fn from(error: JsValue) -> Self {
        let mut detail = browser::message_of(&error);
        let code = property(&error, "code").as_string().unwrap_or_default();
        let text = match code.as_str() {
            "bad-address" => texts::ERROR_ADDRESS,
            "unreachable" => texts::ERROR_UNREACHABLE,
            "not-matrix" => texts::ERROR_NOT_MATRIX,
            "bad-credentials" => texts::ERROR_CREDENTIALS,
            "deactivated" => texts::ERROR_DEACTIVATED,
            "rate-limited" => match property(&error, "retryAfterMs").as_f64() {
                Some(wait) if wait > 90_000.0 => {
                    detail = (wait as u64).div_ceil(60_000).to_string();
                    texts::ERROR_RATE_MINUTES
                }
                Some(wait) => {
                    detail = (wait as u64).div_ceil(1000).to_string();
                    texts::ERROR_RATE_SECONDS
                }
                None => texts::ERROR_RATE,
            },
            "sso-failed" => texts::ERROR_SSO,
            "storage" => texts::ERROR_STORAGE,
            "session-over" => texts::ERROR_SESSION_OVER,
            "encryption-forbidden" => texts::ERROR_ENCRYPTION,
            "too-large" => texts::ERROR_TOO_LARGE,
            "refused" => texts::ERROR_REFUSED,
            _ => texts::ERROR_OTHER,
        };
        Self { text, detail }
    }
}

/// The module, ready for use. It is fetched once, however many ask.
pub(super) async fn module() -> Result<Module, Failure> {
    thread_local!(static LOADING: OnceCell<Promise> = const { OnceCell::new() });
    let loading = LOADING.with(|cell| cell.get_or_init(|| future_to_promise(load())).clone());
    match browser::within(LOAD_TIMEOUT, loading).await {
        Ok(module) => Ok(module.unchecked_into()),
        Err(_) => Err(texts::ERROR_MODULE.into()),
    }
}

async fn load() -> Result<JsValue, JsValue> {
    let url = browser::asset("matrix/index.js");
    let module: Module = JsFuture::from(import_module(&url)).await?.unchecked_into();
    JsFuture::from(module.init()).await?;
    Ok(module.into())
}
