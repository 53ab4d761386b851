//! Whether a new DM is encrypted, and whether the bot can live with one that is.

use serde_json::Value;

use super::error::{Error, Result};

/// Decides from the catalog's wish and the server's `.well-known/matrix/client`, whose
/// `io.element.e2ee` is the only published form of such a policy. `None` leaves it to the bot.
pub(crate) fn encrypt(wish: Option<bool>, well_known: &Value) -> Result<Option<bool>> {
    let policy = &well_known["io.element.e2ee"];
    match (wish, policy["force_disable"] == true) {
        (Some(true), true) => Err(Error::EncryptionForbidden),
        (_, true) => Ok(Some(false)),
        (wish, false) => Ok(wish.or(policy["default"].as_bool())),
    }
}

/// Whether this is a mautrix bridge saying that it will read nothing encrypted from this device.
/// Its published keys do not show that: they outlive the setting.
pub(crate) fn is_complaint(event: &Value, bot: &str) -> bool {
    let body = event["content"]["body"].as_str().unwrap_or_default();
    let causes = ["has not been configured to support encryption", "your device is not trusted"];
    event["sender"] == bot && causes.iter().any(|cause| body.contains(cause))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_catalog_comes_before_the_servers_default() {
        let default = |on: bool| json!({"io.element.e2ee": {"default": on}});
        assert_eq!(encrypt(Some(true), &default(false)), Ok(Some(true)));
        assert_eq!(encrypt(Some(false), &default(true)), Ok(Some(false)));
        assert_eq!(encrypt(None, &default(true)), Ok(Some(true)));
        assert_eq!(encrypt(None, &default(false)), Ok(Some(false)));
        assert_eq!(encrypt(None, &Value::Null), Ok(None));
    }

    #[test]
    fn only_the_bots_lasting_refusals_are_complaints() {
        let said = |sender: &str, body: &str| {
            is_complaint(&json!({"sender": sender, "content": {"body": body}}), "@bot:x")
        };
        let off = "🔒 This bridge has not been configured to support encryption";
        let untrusted = "⚠ Your message was not bridged: your device is not trusted (unverified).";
        assert!(said("@bot:x", off) && said("@bot:x", untrusted));
        assert!(!said("@ann:x", off));
        assert!(!said("@bot:x", "⚠ Your message was not bridged: unencrypted message."));
    }

    #[test]
    fn a_ban_on_encryption_is_an_error_rather_than_a_fallback() {
        let ban = json!({"io.element.e2ee": {"force_disable": true, "default": true}});
        assert_eq!(encrypt(Some(true), &ban), Err(Error::EncryptionForbidden));
        assert_eq!(encrypt(None, &ban), Ok(Some(false)));
    }
}
