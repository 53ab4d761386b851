//! Discord's two ways in: a QR code and a token.

use super::{Discord, USER_ID};
use crate::{
    Control,
    bot::{Message, RIGHT, World, is_number},
    markdown::mangle,
};

/// A token that the simulated Discord accepts, as it does any of the right shape.
// In parts, so that secret scanners do not take it for a real one.
pub const TOKEN: &str =
    concat!("NDEyMzQ1Njc4OTAxMjM0NTY3", ".", "demo00", ".", "this-is-not-a-real-token-00");

const QR_LIFETIME: u64 = 120_000;
const CAPTCHA: &str = r#"HTTP 400 Bad Request, {"captcha_key": ["captcha-required"], "captcha_sitekey": "00000000-1111-2222-3333-444444444444", "captcha_service": "hcaptcha"}"#;

/// A QR code that is out. Nothing in the room can stop it, and several can run at once.
pub(super) struct Attempt {
    event_id: String,
    pub(super) payload: String,
    pub(super) ends: u64,
}

impl Discord {
    pub(super) fn login_qr(&mut self, world: &mut World) {
        if self.username.is_some() {
            return world.say("You're already logged in");
        }
        if let Some(why) = world.next_failure.take() {
            let mut replies = [
                format!("Error connecting to login websocket: {}", mangle(&why)),
                "Failed to encode QR code: no data to encode".into(),
            ];
            replies.rotate_left(world.random.below(2));
            return replies.iter().for_each(|reply| world.say(reply));
        }
        let payload = world.secret("https://discordapp.com/ra/{43}");
        let image = world.image(&payload, "qr.png");
        let event_id = world.send(image);
        self.attempts.push(Attempt { event_id, payload, ends: world.after(QR_LIFETIME) });
    }

    pub(super) fn control_attempt(&mut self, world: &mut World, control: &Control) {
        let Some(newest) = self.attempts.len().checked_sub(1) else {
            return;
        };
        let index = match control {
            Control::Expire | Control::ExpireOldest => 0,
            Control::Scan | Control::Decline | Control::Captcha | Control::Hang => newest,
            _ => return,
        };
        world.redact_own(&self.attempts.remove(index).event_id);
        let failure = world.next_failure.take();
        let error = |usual: &str| {
            format!("Error logging in: {}", mangle(failure.as_deref().unwrap_or(usual)))
        };
        let reply = match control {
            Control::Hang => return,
            Control::Decline => error("<nil>"),
            Control::Captcha => {
                error(CAPTCHA)
                    + "\n\nCAPTCHAs are currently not supported - use token login instead"
            }
            Control::Scan => self
                .log_in(world, failure)
                .unwrap_or_else(|why| format!("Error connecting after login: {why}")),
            _ => error("websocket: close sent"),
        };
        world.say(&reply);
        if *control == Control::Expire {
            self.control_attempt(world, control);
        }
    }

    pub(super) fn login_token(&mut self, world: &mut World, message: &Message, args: &[&str]) {
        let [kind, token] = args else {
            // The real handler returns before it arranges the redaction.
            return world.say(&format!(
                "**Usage**: `{} login-token <user/bot/oauth> <token>`",
                world.prefix
            ));
        };
        let reply = match token_owner(token) {
            _ if self.username.is_some() => "You're already logged in".into(),
            None => "Invalid token".into(),
            Some(_) if !matches!(kind.to_ascii_lowercase().as_str(), "user" | "bot" | "oauth") => {
                "Token type must be `user`, `bot` or `oauth`".into()
            }
            Some(owner) => {
                world.say(&format!("Connecting to Discord as user ID {owner}"));
                let failure = world.next_failure.take();
                self.log_in(world, failure)
                    .unwrap_or_else(|why| format!("Error connecting to Discord: {why}"))
            }
        };
        world.say(&reply);
        world.redact(message);
    }

    /// Returns the reply for a success. A failure drops the token.
    pub(super) fn log_in(
        &mut self,
        world: &mut World,
        failure: Option<String>,
    ) -> Result<String, String> {
        self.username = None;
        self.connect(failure)?;
        let name = self.username.insert(world.next_name.take().unwrap_or_else(|| "mira".into()));
        Ok(format!("Successfully logged in as @{}", mangle(name)))
    }
}

/// The user id in a token: three unpadded base64url parts, the first a number.
pub(super) fn token_owner(token: &str) -> Option<String> {
    if token == RIGHT {
        return Some(USER_ID.into());
    }
    let parts: Vec<String> = token.split('.').map(decode).collect::<Option<_>>()?;
    let [owner, _, _] = <[String; 3]>::try_from(parts).ok()?;
    is_number(&owner).then_some(owner)
}

fn decode(part: &str) -> Option<String> {
    const ALPHABET: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
    let (mut text, mut bits, mut count) = (String::new(), 0, 0);
    for c in part.chars() {
        bits = (bits << 6 | ALPHABET.find(c)?) & 0xffff;
        count += 6;
        if count >= 8 {
            count -= 8;
            text.push(char::from((bits >> count) as u8));
        }
    }
    (part.len() % 4 != 1).then_some(text)
}
