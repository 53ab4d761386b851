//! How a homeserver lets people sign in.

use serde_json::Value;

/// An identity provider's id and name. Both are empty if the server names none.
pub(super) type Provider = (String, String);

/// The ways in that a server offers.
#[derive(Clone, PartialEq)]
pub(super) struct Ways {
    pub(super) password: bool,
    pub(super) sso: Vec<Provider>,
}

impl Ways {
    /// What to offer until the server has been asked.
    pub(super) fn unknown() -> Self {
        Self { password: true, sso: vec![Provider::default()] }
    }

    /// Reads host-matrix's `Server`.
    pub(super) fn of_server(server: &Value) -> Self {
        Self { password: server["password"] == true, sso: providers(&server["sso"]) }
    }

    /// Reads the server's answer to `GET /login`.
    pub(super) fn of_flows(answer: &Value) -> Option<Self> {
        let flows = answer["flows"].as_array()?;
        let flow = |kind: &str| flows.iter().find(|flow| flow["type"] == kind);
        let mut sso = Vec::new();
        if let Some(flow) = flow("m.login.sso") {
            sso = providers(&flow["identity_providers"]);
            sso.resize(sso.len().max(1), Provider::default());
        }
        let password = flow("m.login.password").is_some();
        Some(Self { password, sso })
    }
}

fn providers(list: &Value) -> Vec<Provider> {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let list = list.as_array().into_iter().flatten();
    list.map(|entry| (text(&entry["id"]), text(&entry["name"]))).collect()
}
