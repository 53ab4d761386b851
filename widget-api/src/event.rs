//! What the widget's own code hears from the protocol.

use serde_json::Value;

use crate::{Answer, Capability, Error};

/// Something that happened on the host's side.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The host has the list of capabilities. It may show a dialog, for any length of time.
    AwaitingApproval,
    /// The host has decided, and requests may be made. It comes again if `missing` changes.
    Ready {
        /// The capabilities that were asked for at the start and not granted.
        missing: Vec<Capability>,
    },
    /// The host did not ask for capabilities within 15 seconds, or did not decide within five
    /// minutes. [`Event::Ready`] still follows if it does so later.
    HandshakeTimedOut,
    /// A live event of the widget's room, in client format. The user's own messages come too.
    Room(Value),
    /// State events of the widget's room: the current ones at first, then each change.
    State(Vec<Value>),
    /// The host's theme changed. `None` is a theme whose name does not tell light from dark.
    Theme(Option<Theme>),
    /// The host's language changed, to this BCP 47 tag.
    Language(String),
    /// The host showed or hid the widget.
    Visibility(bool),
    /// A request has ended. Each gets exactly one of these.
    Done {
        /// The number that the request was made with.
        id: u64,
        /// Its outcome.
        result: Result<Answer, Error>,
    },
}

/// Light or dark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    /// Dark text on a light page.
    Light,
    /// Light text on a dark page.
    Dark,
}

impl Theme {
    /// Reads a client's theme name, such as `dark` or `light-high-contrast`.
    ///
    /// A name like `custom-Nord` gives `None`.
    pub fn from_name(name: &str) -> Option<Self> {
        let family = name.split_once('-').map_or(name, |(family, _)| family);
        [Self::Light, Self::Dark]
            .into_iter()
            .find(|theme| family.eq_ignore_ascii_case(theme.as_str()))
    }

    /// `light` or `dark`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Light => "light",
            Self::Dark => "dark",
        }
    }
}
