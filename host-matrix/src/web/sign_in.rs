//! Finding the homeserver, and signing in by password or SSO.

use js_sys::Promise;
use matrix_sdk::{reqwest::Url, ruma::TransactionId};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use super::{
    http::{Request, escape},
    js::{promise, to_js},
    session::{Session, log_out},
    storage,
    tab_lock::TabLock,
};
use crate::rules::{
    address,
    error::{Error, Result},
    record::Record,
};

/// In the tab's storage while it is away at the identity provider.
const PENDING_SSO: &str = "vojo.sso";

/// The server's `.well-known/matrix/client`, or null.
pub(super) async fn well_known(url: &str) -> Value {
    Request::get("/.well-known/matrix/client").brief().send(url, None).await.unwrap_or_default()
}

/// Finds a homeserver and its ways to sign in.
#[wasm_bindgen]
pub fn discover(address: String) -> Promise {
    promise(async move {
        let address = address::parse(&address)?;
        let delegate = async || {
            let named = well_known(&address.url).await;
            named["m.homeserver"]["base_url"].as_str().map(|url| Ok(address::parse(url)?.url))
        };
        let server = if address.is_url {
            match describe(&address.url).await {
                Err(error) => describe(&delegate().await.unwrap_or(Err(error))?).await,
                found => found,
            }
        } else {
            describe(&delegate().await.unwrap_or(Ok(address.url.clone()))?).await
        };
        Ok(to_js(&server?))
    })
}

async fn describe(url: &str) -> Result<Value> {
    let answer = Request::get("v3/login").brief().send(url, None).await?;
    let flows = answer["flows"].as_array().ok_or(Error::NotMatrix)?;
    let flow = |kind: &str| flows.iter().find(|flow| flow["type"] == kind);
    let mut sso = Vec::new();
    if let Some(flow) = flow("m.login.sso") {
        let named = flow["identity_providers"].as_array().into_iter().flatten();
        sso.extend(named.filter_map(|it| Some((it["id"].as_str()?, it["name"].as_str()?))));
        if sso.is_empty() {
            sso.push(("", ""));
        }
    }
    let sso: Vec<_> = sso.iter().map(|(id, name)| json!({"id": id, "name": name})).collect();
    Ok(json!({"url": url, "password": flow("m.login.password").is_some(), "sso": sso}))
}

/// Signs in by password.
#[wasm_bindgen(js_name = signIn)]
pub fn sign_in(server_url: String, user: String, password: String) -> Promise {
    promise(async move {
        let identifier = address::identifier(&user);
        let body =
            json!({"type": "m.login.password", "identifier": identifier, "password": password});
        log_in(&server_url, body, Error::BadCredentials).await
    })
}

/// The URL that starts single sign-on.
#[wasm_bindgen(js_name = startSso)]
pub fn start_sso(
    server_url: &str,
    provider_id: &str,
    return_to: &str,
) -> std::result::Result<String, JsValue> {
    let server = address::parse(server_url)?.url;
    // Without it, a link could sign its reader in to the account of whoever made the link.
    let state = TransactionId::new();
    let pending = json!({"server": server, "state": state.as_str()}).to_string();
    storage::of_tab()?.set_item(PENDING_SSO, &pending).map_err(storage::blocked)?;
    let mut back = Url::parse(return_to).map_err(|_| Error::BadAddress)?;
    back.query_pairs_mut().append_pair("ssoState", state.as_str());
    let slash = if provider_id.is_empty() { "" } else { "/" };
    let (provider, back) = (escape(provider_id), escape(back.as_str()));
    Ok(format!("{server}/_matrix/client/v3/login/sso/redirect{slash}{provider}?redirectUrl={back}"))
}

/// Completes the single sign-on that this tab started.
#[wasm_bindgen(js_name = finishSso)]
pub fn finish_sso(login_token: String, sso_state: String) -> Promise {
    promise(async move {
        let tab = storage::of_tab()?;
        let pending = tab.get_item(PENDING_SSO).map_err(storage::blocked)?.unwrap_or_default();
        tab.remove_item(PENDING_SSO).map_err(storage::blocked)?;
        let pending: Value = serde_json::from_str(&pending).unwrap_or_default();
        let server = pending["server"].as_str().filter(|_| pending["state"] == sso_state);
        let body = json!({"type": "m.login.token", "token": login_token});
        log_in(server.ok_or(Error::SsoFailed)?, body, Error::SsoFailed).await
    })
}

async fn log_in(server: &str, mut body: Value, if_forbidden: Error) -> Result<JsValue> {
    let server = address::parse(server)?.url;
    let lock = TabLock::take().await?;
    let previous = storage::load()?;
    body["initial_device_display_name"] = json!("Vojo bots");
    let same_server = previous.as_ref().filter(|previous| previous.server == server);
    if let Some(device) = same_server.and_then(|previous| previous.device_id.as_ref()) {
        body["device_id"] = json!(device);
    }
    let answer = match Request::post("v3/login", &body).send(&server, None).await {
        Err(error) if error.is("M_FORBIDDEN") => return Err(if_forbidden),
        Err(Error::Expired { .. }) => return Err(Error::Deactivated),
        answer => answer?,
    };
    let mut record = Record::from_login(&server, &answer)?;
    if let Some(previous) = previous {
        if previous.key_store() != record.key_store() {
            futures_util::join!(log_out(&previous), storage::delete_keys(&previous));
        } else if still_published(&record, &previous).await {
            record.fingerprint = previous.fingerprint;
            record.classic_sync = previous.classic_sync;
        } else {
            storage::delete_keys(&previous).await;
        }
    }
    storage::save(&record)?;
    Ok(Session::start(record, lock).await?.into())
}

/// Whether the server still has the keys that this device had before. In doubt, they are kept.
async fn still_published(record: &Record, previous: &Record) -> bool {
    let (user, device) = (record.user_id.as_str(), record.device_id.as_deref().unwrap_or_default());
    let query = Request::post("v3/keys/query", &json!({"device_keys": {user: [device]}}));
    query.send(&record.server, record.access_token.as_deref()).await.ok().is_none_or(|answer| {
        let key = &answer["device_keys"][user][device]["keys"][format!("ed25519:{device}")];
        key.is_string() && key.as_str() == previous.fingerprint.as_deref()
    })
}
