//! Reads the API's login steps, and writes the answers to them.
//!
//! Unlike the bot, the API cleans and checks nothing, so all of that happens here.

use serde_json::Value;

use crate::cookies::{self, Jar};
use crate::dialect::networks;
use crate::{Field, FieldKind, Problem, Secret, Step, Unsupported, answer, percent};

pub(super) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub(super) fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn fields(step: &Value) -> &[Value] {
    items(&step[text(&step["type"])]["fields"])
}

/// `renewal` says that a QR code was already showing.
pub(super) fn read(step: &Value, now: u64, renewal: bool) -> Step {
    let params = &step[text(&step["type"])];
    let data = text(&params["data"]);
    match (text(&step["type"]), text(&params["type"])) {
        ("user_input", _) if items(&params["attachments"]).is_empty() => {
            Step::Form(fields(step).iter().map(field).collect())
        }
        ("user_input", _) => Step::Unsupported(Unsupported::Picture),
        ("cookies", _) => {
            let required = fields(step).iter().filter(|field| field["required"] == true);
            let keys = required.map(|field| text(&field["id"]).to_owned()).collect();
            Step::Cookies { url: text(&params["url"]).to_owned(), keys }
        }
        ("display_and_wait", "qr") => {
            let lasts = networks::qr_life(data).lasts;
            let expires_at = lasts.map(|(first, later)| now + if renewal { later } else { first });
            Step::Qr { payload: Secret::new(data), expires_at, renews: true }
        }
        ("display_and_wait", "code") => Step::Code(Secret::new(data)),
        ("display_and_wait", "emoji") => Step::Emoji(data.to_owned()),
        ("display_and_wait", _) => Step::Wait,
        ("webauthn", _) => Step::Unsupported(Unsupported::Passkey),
        _ => Step::Unsupported(Unsupported::ClientHttp),
    }
}

fn field(field: &Value) -> Field {
    let (name, description) = (text(&field["name"]), text(&field["description"]));
    let options: Vec<_> = items(&field["options"]).iter().map(|it| text(it).to_owned()).collect();
    let kind = match text(&field["type"]) {
        _ if !options.is_empty() => FieldKind::Choice,
        "phone_number" => FieldKind::Phone,
        "2fa_code" => FieldKind::Code,
        "password" => FieldKind::Password,
        "token" => FieldKind::Token,
        "email" => FieldKind::Email,
        "username" => FieldKind::Username,
        "url" => FieldKind::Url,
        _ => FieldKind::guess(name),
    };
    let description = (!description.is_empty()).then(|| description.to_owned());
    Field {
        name: name.to_owned().into(),
        kind,
        description,
        options,
        optional: field["optional"] == true,
    }
}

/// The body that answers `step`, each value with whether it is a secret.
pub(super) fn answer(
    step: &Value,
    values: &[Secret],
) -> Result<Vec<(String, String, bool)>, Problem> {
    let id = |field: &Value| text(&field["id"]).to_owned();
    if step["type"] == "cookies" {
        let jar = cookies::read(
            values.first().map_or("", Secret::expose),
            text(&step["cookies"]["url"]),
        )?;
        let (mut found, mut missing) = (Vec::new(), Vec::new());
        for field in fields(step) {
            match cookie(&jar, field) {
                Some(value) => found.push((id(field), value, true)),
                None if field["required"] == true => missing.push(id(field)),
                None => {}
            }
        }
        return if missing.is_empty() { Ok(found) } else { Err(Problem::CookiesMissing(missing)) };
    }
    let form: Vec<_> = fields(step).iter().map(field).collect();
    let cleaned = answer::clean_all(&form, values, answer::clean)?;
    let entries = fields(step).iter().zip(form).zip(cleaned);
    let entry = |((raw, field), value): ((&Value, Field), Secret)| {
        (id(raw), value.expose().to_owned(), field.kind.is_secret())
    };
    Ok(entries.map(entry).collect())
}

/// The value for `field`, under its id or its name in the browser. Only cookies are escaped.
fn cookie(jar: &Jar, field: &Value) -> Option<String> {
    let sources = items(&field["sources"]);
    let names = sources.iter().map(|source| text(&source["name"]));
    let mut names = [text(&field["id"])].into_iter().chain(names);
    let (_, value) =
        names.find_map(|name| jar.iter().find(|pair| pair.0 == name && !pair.1.is_empty()))?;
    let is_cookie = sources.iter().any(|source| source["type"] == "cookie");
    Some(if is_cookie { percent::decode(value) } else { value.clone() })
}
