//! What one widget adds to the shared screens.
//!
//! It is all plain data and function pointers, so a module holds only what its widget names.

use std::fmt;

use bridge_protocol::{Intent, Problem, View, dialect::Dialect};
use widget_session::Bridge;

use crate::{El, Page, Text, bridgev2::Framework};

/// A kind of bot, with its texts and panels.
pub struct Network {
    /// How to talk to the bot.
    pub dialect: &'static Dialect,
    /// Whether its commands need `commandPrefix`.
    pub prefixed: bool,
    /// The login steps and the provisioning API of bridgev2, for the bots built on it.
    pub framework: Option<&'static Framework>,
    /// The guide to use, given the network's name or else the bot's user id.
    pub guide: fn(&str) -> &'static Guide,
    /// Its own panels, in the order of their tiles.
    pub panels: &'static [Panel],
    /// Explains the problems that only this kind of bot has, or that it can explain better.
    pub explain: fn(&Problem) -> Option<Text>,
}

impl Network {
    pub(crate) fn bridge(&self) -> Bridge {
        let api_route = self.framework.map(|framework| framework.api_route);
        Bridge { dialect: self.dialect, prefixed: self.prefixed, api_route }
    }
}

/// The words that fit one network.
pub struct Guide {
    /// The network's name, unless only the bot knows it.
    pub name: Option<&'static str>,
    /// Where the bridge's source code is published.
    pub source: Option<&'static str>,
    /// How to take the bridge's access away.
    pub revoke: Text,
    /// Its ways to log in.
    pub flows: &'static [FlowGuide],
    /// The fields that it asks for.
    pub fields: &'static [FieldGuide],
    /// Its one-time codes hold letters, so a number pad will not do.
    pub lettered_codes: bool,
}

/// The words for one way to log in.
pub struct FlowGuide {
    /// The flow's id.
    pub id: &'static str,
    /// A name from `icons.css`.
    pub icon: &'static str,
    /// Its tile's and its card's title.
    pub title: Text,
    /// The line under the title.
    pub summary: Text,
    /// What to do with its QR code, pairing code or cookies, one step a line.
    pub steps: Option<Text>,
}

/// The words for one field of a form.
pub struct FieldGuide {
    /// The bridge's name for the field, in any case.
    pub name: &'static str,
    /// Its label.
    pub label: Text,
    /// The heading of a form that asks for nothing else.
    pub heading: Option<Text>,
    /// Shown in place of the bridge's own description.
    pub hint: Option<Text>,
    /// The labels of its options, by value.
    pub options: &'static [(&'static str, Text)],
}

impl FieldGuide {
    /// A field with a label and no more.
    pub const fn new(name: &'static str, label: Text) -> Self {
        Self { name, label, heading: None, hint: None, options: &[] }
    }

    /// Gives it a heading.
    pub const fn heading(mut self, heading: Text) -> Self {
        self.heading = Some(heading);
        self
    }

    /// Gives it a hint.
    pub const fn hint(mut self, hint: Text) -> Self {
        self.hint = Some(hint);
        self
    }

    pub(crate) fn find(guides: &'static [Self], name: &str) -> Option<&'static Self> {
        guides.iter().find(|guide| guide.name.eq_ignore_ascii_case(name))
    }
}

/// A screen that a tile on the overview opens.
pub struct Panel {
    /// Its tile's `data-action`.
    pub id: &'static str,
    /// A name from `icons.css`.
    pub icon: &'static str,
    /// Its title.
    pub title: Text,
    /// The line under the title on its tile.
    pub summary: Text,
    /// Whether it is of use now. An open panel closes when this turns false, unless it shows a result.
    pub offered: fn(&Panel, &View) -> bool,
    /// What to ask the bridge for when it opens.
    pub opening: fn(&Panel, &View) -> Option<Intent>,
    /// Draws it.
    pub body: fn(&Panel, &Page) -> El,
}

impl fmt::Debug for Panel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.id)
    }
}
