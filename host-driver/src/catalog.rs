//! The operator's `config.json`: which bots there are, and where their widgets may come from.

mod address;
mod entry;
mod fields;
mod file;
mod overlay;

use std::fmt;

use serde_json::Value;
use widget_api::{Theme, origin_of};

pub use entry::{Bot, Experience};
use fields::Fields;

const FILE: &str = "config.json";
const OVERLAY_FILE: &str = "config.local.json";
const DEFAULT_ORIGIN: &str = "https://widgets.vojo.chat";
const MAX_BOTS: usize = 500;

/// The catalog as the host uses it: trimmed, normalised and checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Catalog {
    /// The homeserver's URL, without a trailing slash. With none, the host opens the demo.
    pub homeserver: Option<String>,
    /// The origins that widgets may be loaded from.
    pub widget_origins: Vec<String>,
    /// The entries that are in order, in the file's order.
    pub bots: Vec<Bot>,
    /// What was left out, and why.
    pub problems: Vec<Problem>,
    /// The theme until the user picks one. `None` follows the system.
    pub theme: Option<Theme>,
    /// The media setting until the user picks one.
    pub media: Media,
}

/// Whose links to third-party media are shown in place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Media {
    /// Everyone's.
    Always,
    /// Those of senders on the user's own homeserver.
    Homeserver,
    /// Nobody's, so that no request leaves for a third party.
    #[default]
    Never,
}

impl Media {
    /// The name in `config.json`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Always => "always",
            Self::Homeserver => "homeserver",
            Self::Never => "never",
        }
    }
}

/// Something wrong in a catalog.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Where: a file and line, an entry by name, or a setting.
    pub place: String,
    /// What is wrong there.
    pub cause: String,
    /// The id of the entry that was left out, if it has one.
    pub bot_id: Option<String>,
}

impl Problem {
    fn new(place: &str, cause: impl Into<String>) -> Self {
        Self { place: place.to_owned(), cause: cause.into(), bot_id: None }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.cause)
    }
}

impl std::error::Error for Problem {}

impl Catalog {
    /// Reads `config.json`, with `config.local.json` laid over it if given.
    ///
    /// `host_origin` is the origin of the page that will embed the widgets, where that is known.
    /// A file that cannot be used at all is an error. A bad entry, origin or default is left out
    /// and listed in [`Catalog::problems`].
    pub fn parse(
        bytes: &[u8],
        overlay: Option<&[u8]>,
        host_origin: Option<&str>,
    ) -> Result<Self, Problem> {
        let mut root = read(bytes, FILE)?;
        if let Some(overlay) = overlay {
            overlay::apply(&mut root, read(overlay, OVERLAY_FILE)?);
        }
        let fatal = |cause| Problem::new(FILE, cause);
        let fields = Fields::of(&root, "the file").map_err(fatal)?;
        let homeserver = fields.text("homeserver").map_err(fatal)?;
        let homeserver = homeserver.map(|url| address::base_url("homeserver", url)).transpose();
        let mut catalog = Self {
            homeserver: homeserver.map_err(fatal)?,
            widget_origins: Vec::new(),
            bots: Vec::new(),
            problems: Vec::new(),
            theme: Some(Theme::Dark),
            media: Media::default(),
        };
        catalog.widget_origins =
            origins(fields.list("widgetOrigins").map_err(fatal)?, &mut catalog.problems);
        catalog.read_defaults(fields.get("defaults").map_err(fatal)?);
        let entries = fields.list("bots").map_err(fatal)?.unwrap_or_default();
        if entries.len() > MAX_BOTS {
            return Err(fatal(format!(
                "it lists {} bots, and the limit is {MAX_BOTS}",
                entries.len()
            )));
        }
        catalog.read_bots(entries, host_origin.and_then(origin_of).as_deref());
        Ok(catalog)
    }

    /// The bot with this id.
    pub fn bot(&self, id: &str) -> Option<&Bot> {
        self.bots.iter().find(|bot| bot.id == id)
    }

    fn read_defaults(&mut self, defaults: Option<&Value>) {
        let Some(defaults) = defaults else { return };
        let fields = match Fields::of(defaults, "it") {
            Ok(fields) => fields,
            Err(cause) => return self.problems.push(Problem::new("defaults", cause)),
        };
        let themes = [("dark", Some(Theme::Dark)), ("light", Some(Theme::Light)), ("system", None)];
        match fields.choice("theme", &themes) {
            Ok(theme) => self.theme = theme.unwrap_or(self.theme),
            Err(cause) => self.problems.push(Problem::new("defaults", cause)),
        }
        let settings =
            [Media::Always, Media::Homeserver, Media::Never].map(|media| (media.as_str(), media));
        match fields.choice("media", &settings) {
            Ok(media) => self.media = media.unwrap_or_default(),
            Err(cause) => self.problems.push(Problem::new("defaults", cause)),
        }
    }

    fn read_bots(&mut self, entries: &[Value], host_origin: Option<&str>) {
        for (index, entry) in entries.iter().enumerate() {
            let bot = entry::read(entry, &self.widget_origins, host_origin).and_then(|bot| {
                match self.bot(&bot.id) {
                    Some(_) => Err("an earlier entry has the same \"id\"".to_owned()),
                    None => Ok(bot),
                }
            });
            match bot {
                Ok(bot) => self.bots.push(bot),
                Err(cause) => self.problems.push(entry::problem(entry, Some(index + 1), cause)),
            }
        }
    }
}

/// Reads one file and checks the shape that the overlay relies on, so that errors name that file.
fn read(bytes: &[u8], name: &str) -> Result<Value, Problem> {
    let root = file::read(bytes, name)?;
    let lists = Fields::of(&root, "the file")
        .and_then(|fields| fields.list("bots").and(fields.list("widgetOrigins")));
    lists.map_err(|cause| Problem::new(name, cause))?;
    Ok(root)
}

fn origins(list: Option<&[Value]>, problems: &mut Vec<Problem>) -> Vec<String> {
    let Some(list) = list else {
        return vec![DEFAULT_ORIGIN.to_owned()];
    };
    let mut origins = Vec::new();
    for item in list {
        let text =
            item.as_str().map(fields::trim).ok_or_else(|| "each item must be a string".to_owned());
        match text.and_then(address::origin) {
            Ok(origin) if origins.contains(&origin) => {}
            Ok(origin) => origins.push(origin),
            Err(cause) => problems.push(Problem::new("widgetOrigins", cause)),
        }
    }
    origins
}

/// The settings and bots, a line each. Problems are left to the caller.
impl fmt::Display for Catalog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "homeserver: {}",
            self.homeserver.as_deref().unwrap_or("none (the demo opens)")
        )?;
        writeln!(f, "widget origins: {}", self.widget_origins.join(", "))?;
        writeln!(f, "default theme: {}", self.theme.map_or("system", Theme::as_str))?;
        writeln!(f, "default media setting: {}", self.media.as_str())?;
        write!(f, "bots: {}", self.bots.len())?;
        self.bots.iter().try_for_each(|bot| write!(f, "\n\n{bot}"))
    }
}
