//! `get_openid`: a token for the widget, where the catalog and the user both allow it.

use serde_json::Value;
use widget_api::{Action, Message, OpenIdToken, object};

use super::{Call, Host, Purpose, TOO_FAST};

/// After this many refusals the user is not asked again, so that a widget cannot nag.
const MAX_REFUSALS: u8 = 3;
const MAX_WAITING: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Consent {
    given: bool,
    refusals: u8,
}

impl Host {
    pub(super) fn get_open_id(&mut self, request: Message) {
        if !self.config.open_id || self.consent.refusals >= MAX_REFUSALS {
            return self.reply(request, object([("state", "blocked".into())]));
        }
        let id = request.request_id.clone();
        let waiting = self.calls.iter_mut().find_map(|call| match &mut call.purpose {
            Purpose::Consent(requests) | Purpose::Token(requests) => Some(requests),
            _ => None,
        });
        match waiting {
            Some(requests) if requests.len() < MAX_WAITING => requests.push(id),
            None if self.lookups.admit(self.now) => match self.consent.given {
                true => self.call(Call::OpenId, Purpose::Token(vec![id])),
                false => self.call(Call::Consent, Purpose::Consent(vec![id])),
            },
            _ => return self.refuse(request, TOO_FAST),
        }
        self.reply(request, object([("state", "request".into())]));
    }

    pub(super) fn on_consent(&mut self, requests: Vec<String>, given: bool) {
        self.consent.given = given;
        if !given {
            self.consent.refusals += 1;
            self.deliver_token(&requests, &Value::Null);
        } else if !requests.is_empty() {
            self.call(Call::OpenId, Purpose::Token(requests));
        }
    }

    /// Anything but a token goes out as `blocked`: the protocol has no other way to say "failed".
    pub(super) fn deliver_token(&mut self, requests: &[String], token: &Value) {
        for id in requests {
            let mut data = match OpenIdToken::from_json(token) {
                Some(token) => object([
                    ("state", "allowed".into()),
                    ("access_token", token.access_token.into()),
                    ("token_type", "Bearer".into()),
                    ("matrix_server_name", token.matrix_server_name.into()),
                    ("expires_in", token.expires_in.into()),
                ]),
                None => object([("state", "blocked".into())]),
            };
            data["original_request_id"] = id.as_str().into();
            self.push(Action::OpenIdCredentials, data);
        }
    }
}
