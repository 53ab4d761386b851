//! Single JSON requests, for the endpoints where the SDK would add nothing but types, and the
//! SDK's errors in our terms.

use std::time::Duration;

use matrix_sdk::{
    HttpError,
    reqwest::{self, Method},
    ruma::api::error::ErrorBody,
};
use serde_json::{Value, json};

use crate::rules::error::{Error, Result};

const TIMEOUT: Duration = Duration::from_secs(30);

/// Escapes one path segment or query value.
pub(super) fn escape(text: &str) -> String {
    js_sys::encode_uri_component(text).into()
}

pub(super) struct Request {
    method: Method,
    path: String,
    body: Option<String>,
    timeout: Duration,
}

impl Request {
    pub(super) fn get(path: &str) -> Self {
        Self::new(Method::GET, path, None)
    }

    pub(super) fn post(path: &str, body: &Value) -> Self {
        Self::new(Method::POST, path, Some(body))
    }

    pub(super) fn put(path: &str, body: &Value) -> Self {
        Self::new(Method::PUT, path, Some(body))
    }

    /// A `path` with no leading slash is under `/_matrix/client/`.
    fn new(method: Method, path: &str, body: Option<&Value>) -> Self {
        let root = if path.starts_with('/') { "" } else { "/_matrix/client/" };
        let (path, body) = (format!("{root}{path}"), body.map(Value::to_string));
        Self { method, path, body, timeout: TIMEOUT }
    }

    /// For a request that someone is waiting on, and whose absence can be lived with.
    pub(super) fn brief(self) -> Self {
        Self { timeout: TIMEOUT / 3, ..self }
    }

    pub(super) async fn send(&self, server: &str, token: Option<&str>) -> Result<Value> {
        let url = format!("{server}{}", self.path);
        let mut request = reqwest::Client::new().request(self.method.clone(), url);
        if let Some(token) = token {
            request = request.bearer_auth(token);
        }
        if let Some(body) = &self.body {
            request = request.header("content-type", "application/json").body(body.clone());
        }
        let response = request.timeout(self.timeout).send().await.map_err(|error| {
            if error.is_builder() { Error::BadAddress } else { Error::Unreachable }
        })?;
        let status = response.status();
        let retry_after = response.headers().get("retry-after");
        let retry_after = retry_after.and_then(|value| value.to_str().ok()?.parse::<u32>().ok());
        let bytes = response.bytes().await.map_err(|_| Error::Unreachable)?;
        let body: Value = serde_json::from_slice(&bytes).unwrap_or_default();
        if status.is_success() {
            return if body.is_null() { Err(Error::NotMatrix) } else { Ok(body) };
        }
        Err(match (Error::from_answer(status.as_u16(), &body), retry_after) {
            (Error::RateLimited { .. }, Some(seconds)) => {
                Error::RateLimited { wait_ms: u64::from(seconds) * 1000 }
            }
            (error, _) => error,
        })
    }
}

impl From<&HttpError> for Error {
    fn from(error: &HttpError) -> Self {
        match (error, error.as_client_api_error()) {
            (HttpError::Cached(inner), _) => inner.as_ref().into(),
            (HttpError::Reqwest(_), _) => Self::Unreachable,
            (_, Some(answer)) => {
                let body = match &answer.body {
                    ErrorBody::Standard(body) => json!(body),
                    _ => Value::Null,
                };
                Self::from_answer(answer.status_code.as_u16(), &body)
            }
            (_, None) => Self::NotMatrix,
        }
    }
}

impl From<matrix_sdk::Error> for Error {
    fn from(error: matrix_sdk::Error) -> Self {
        match error {
            matrix_sdk::Error::Http(error) => error.as_ref().into(),
            matrix_sdk::Error::ConcurrentRequestFailed => Self::Unreachable,
            matrix_sdk::Error::CryptoStoreError(error) => Self::Storage(error.to_string()),
            other => Self::refused(other),
        }
    }
}
