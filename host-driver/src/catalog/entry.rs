//! One entry of `bots`.

use std::fmt;

use serde_json::Value;
use widget_api::origin_of;

use super::{
    Problem, address,
    fields::{Fields, quote, trim},
};

/// What catalogs meant by no prefix before there was a second bot.
const DEFAULT_PREFIX: &str = "!tg";
const MAX_NAME_BYTES: usize = 64;

/// A bot in the catalog.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bot {
    /// The last part of `/bots/<id>`.
    pub id: String,
    /// The bot's Matrix user id.
    pub mxid: String,
    /// The name to show.
    pub name: String,
    /// Whether a new DM with it should be encrypted. `None` leaves that to the server's policy.
    pub encrypted: Option<bool>,
    /// Its widget. A bot without one opens as a plain chat.
    pub widget: Option<Experience>,
    /// By language tag. A description that is a plain string has the empty tag.
    descriptions: Vec<(String, String)>,
}

/// A bot's widget, from an allowed origin.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Experience {
    /// The widget's page.
    pub url: String,
    /// The origin of `url`.
    pub origin: String,
    /// What the bot's commands start with, for bots that have a prefix.
    pub command_prefix: Option<String>,
    /// The kind of bot, for a widget that serves several.
    pub dialect: Option<String>,
    /// The bridge's provisioning API, without a trailing slash.
    pub provisioning_url: Option<String>,
    /// Whether the widget may ask the user for an OpenID token.
    pub open_id: bool,
}

impl Bot {
    /// Reads one catalog entry on its own, by the rules of [`Catalog::parse`](super::Catalog::parse).
    ///
    /// `widget_origins` is the catalog's list, or `null` for the default.
    pub fn from_json(
        entry: &Value,
        widget_origins: &Value,
        host_origin: Option<&str>,
    ) -> Result<Self, Problem> {
        let list = match widget_origins {
            Value::Null => None,
            Value::Array(list) => Some(list.as_slice()),
            _ => return Err(Problem::new("widgetOrigins", "it must be a list, in [ ]")),
        };
        let mut bad_origins = Vec::new();
        let origins = super::origins(list, &mut bad_origins);
        read(entry, &origins, host_origin.and_then(origin_of).as_deref()).map_err(|mut cause| {
            if let Some(bad) = bad_origins.first() {
                cause = format!("{cause} ({bad})");
            }
            problem(entry, None, cause)
        })
    }

    /// The description in a language such as `ru-RU`, else in English, else in any.
    pub fn description(&self, language: &str) -> Option<&str> {
        let tagged =
            |tag: &str| self.descriptions.iter().find(|(own, _)| own.eq_ignore_ascii_case(tag));
        let primary = language.split('-').next().unwrap_or_default();
        let found =
            [language, primary, "en"].into_iter().find_map(tagged).or(self.descriptions.first());
        found.map(|(_, text)| text.as_str())
    }
}

/// Names an entry by its id, else its name, else its position.
pub(super) fn problem(entry: &Value, position: Option<usize>, cause: String) -> Problem {
    let text = |key: &str| entry[key].as_str().map(trim).filter(|text| !text.is_empty());
    let place = match (text("id").or(text("name")), position) {
        (Some(name), _) => format!("bot {}", quote(name)),
        (None, Some(position)) => format!("bot number {position}"),
        (None, None) => "bot".to_owned(),
    };
    Problem { place, cause, bot_id: text("id").map(str::to_owned) }
}

pub(super) fn read(
    entry: &Value,
    origins: &[String],
    host_origin: Option<&str>,
) -> Result<Bot, String> {
    let fields = Fields::of(entry, "the entry")?;
    let id = plain_name("id", fields.required_text("id")?)?;
    let mxid = fields.required_text("mxid")?;
    let parts = mxid.strip_prefix('@').and_then(|rest| rest.split_once(':'));
    let shaped = parts.is_some_and(|(local, server)| {
        !local.is_empty()
            && !server.contains('/')
            && origin_of(&format!("https://{server}")).is_some()
    });
    if !shaped || !mxid.bytes().all(|b| b.is_ascii_graphic()) {
        return Err(format!("\"mxid\" is {}, and must look like @bot:example.org", quote(mxid)));
    }
    let widget =
        fields.get("experience")?.map(|value| experience(value, fields, origins, host_origin));
    Ok(Bot {
        id,
        mxid: mxid.to_owned(),
        name: fields.required_text("name")?.to_owned(),
        encrypted: fields.flag("encrypted")?,
        widget: widget.transpose()?,
        descriptions: descriptions(fields.get("description")?)?,
    })
}

fn plain_name(key: &str, text: &str) -> Result<String, String> {
    let plain = text.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_.".contains(&b));
    if plain
        && text.len() <= MAX_NAME_BYTES
        && text.starts_with(|c: char| c.is_ascii_alphanumeric())
    {
        return Ok(text.to_owned());
    }
    Err(format!(
        "\"{key}\" is {}, and must be up to {MAX_NAME_BYTES} Latin letters, digits, \"-\", \"_\" and \".\", starting with a letter or digit",
        quote(text)
    ))
}

fn descriptions(value: Option<&Value>) -> Result<Vec<(String, String)>, String> {
    let item =
        |tag: &str, text: &Value| Some((trim(tag).to_owned(), trim(text.as_str()?).to_owned()));
    let items: Option<Vec<_>> = match value {
        None => Some(Vec::new()),
        Some(Value::Object(texts)) => texts.iter().map(|(tag, text)| item(tag, text)).collect(),
        Some(text) => item("", text).map(|item| vec![item]),
    };
    let mut items =
        items.ok_or("\"description\" must be a string, or strings by language: {\"en\": \"…\"}")?;
    items.retain(|(_, text)| !text.is_empty());
    Ok(items)
}

fn experience(
    value: &Value,
    entry: Fields,
    origins: &[String],
    host_origin: Option<&str>,
) -> Result<Experience, String> {
    let fields = Fields::of(value, "\"experience\"")?;
    let kind = fields.required_text("type")?;
    if !kind.eq_ignore_ascii_case("matrix-widget") {
        return Err(format!("\"type\" is {}, and must be \"matrix-widget\"", quote(kind)));
    }
    let (origin, path) = address::split("\"url\"", fields.required_text("url")?)?;
    if !origins.contains(&origin) {
        return Err(format!("the widget's origin {origin} is not in \"widgetOrigins\""));
    }
    if host_origin == Some(&origin) {
        return Err(format!(
            "the widget's origin {origin} is the host's own, where no sandbox holds: serve widgets from another"
        ));
    }
    // Each of these counts in "experience" or beside it.
    let text = |key| Ok::<_, String>(fields.text(key)?.or(entry.text(key)?));
    let dialect = text("dialect")?
        .map(|name| plain_name("dialect", &name.to_ascii_lowercase()))
        .transpose()?;
    let prefixed = dialect.as_deref().is_none_or(|name| name == "bridgev2");
    let command_prefix = match text("commandPrefix")? {
        None | Some("") if !prefixed => None,
        None => Some(DEFAULT_PREFIX),
        Some(prefix)
            if prefix.is_empty() || prefix.chars().any(|c| c.is_whitespace() || c.is_control()) =>
        {
            return Err(format!(
                "\"commandPrefix\" is {}, and must be one word, such as !discord",
                quote(prefix)
            ));
        }
        prefix => prefix,
    };
    let provisioning_url = text("provisioningUrl")?
        .map(|url| address::base_url("provisioningUrl", url))
        .transpose()?;
    Ok(Experience {
        url: format!("{origin}{}{path}", if path.starts_with('/') { "" } else { "/" }),
        origin,
        command_prefix: command_prefix.map(str::to_owned),
        dialect,
        open_id: fields
            .flag("openId")?
            .or(entry.flag("openId")?)
            .unwrap_or(provisioning_url.is_some()),
        provisioning_url,
    })
}

impl fmt::Display for Bot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "/bots/{}", self.id)?;
        let mut line = |label: &str, value: Option<&str>| {
            value.map_or(Ok(()), |value| write!(f, "\n  {label}: {value}"))
        };
        line("name", Some(&self.name))?;
        line("mxid", Some(&self.mxid))?;
        for (tag, text) in &self.descriptions {
            line(format!("description {tag}").trim_end(), Some(text))?;
        }
        line("new DM", self.encrypted.map(|on| if on { "encrypted" } else { "unencrypted" }))?;
        let Some(widget) = &self.widget else {
            return line("widget", Some("none (opens as a chat)"));
        };
        line("widget", Some(&widget.url))?;
        line("command prefix", widget.command_prefix.as_deref())?;
        line("dialect", widget.dialect.as_deref())?;
        line("provisioning API", widget.provisioning_url.as_deref())?;
        line("OpenID", widget.open_id.then_some("with the user's consent"))
    }
}
