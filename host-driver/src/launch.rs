//! The URL that a widget is opened with, in this host or in another.

use crate::{Bot, Config, Experience};

const WIDGET_ID: &str = "$matrix_widget_id";
const ROOM_ID: &str = "$matrix_room_id";
const USER_ID: &str = "$matrix_user_id";
const THEME: &str = "$org.matrix.msc2873.client_theme";
const LANGUAGE: &str = "$org.matrix.msc2873.client_language";

impl Bot {
    /// The URL for the widget's iframe, if the bot has a widget.
    ///
    /// The usual template variables in the catalog's URL are filled in as well.
    pub fn widget_url(&self, config: &Config, parent_url: &str) -> Option<String> {
        let widget = self.widget.as_ref()?;
        let mut url = widget.url.clone();
        let mut params = vec![("parentUrl", encode(parent_url))];
        for (name, variable, value) in [
            ("widgetId", WIDGET_ID, &config.widget_id),
            ("roomId", ROOM_ID, &config.room_id),
            ("userId", USER_ID, &config.user_id),
            ("theme", THEME, &config.theme),
            ("clientLanguage", LANGUAGE, &config.language),
        ] {
            url = url.replace(variable, &encode(value));
            params.push((name, encode(value)));
        }
        Some(self.with_params(widget, &url, params))
    }

    /// The line that adds this bot's widget to a room in Element, if the bot has a widget.
    pub fn add_widget_command(&self) -> Option<String> {
        let widget = self.widget.as_ref()?;
        // Element adds `parentUrl` itself. Its `$theme` is light or dark even for a custom theme.
        let params = [
            ("widgetId", WIDGET_ID),
            ("roomId", ROOM_ID),
            ("userId", USER_ID),
            ("theme", "$theme"),
            ("clientLanguage", LANGUAGE),
        ];
        let params = params.map(|(name, variable)| (name, variable.to_owned())).into();
        Some(format!("/addwidget {}", self.with_params(widget, &widget.url, params)))
    }

    /// Adds `params`, already encoded, and the bot's own. They replace any of the same name.
    fn with_params(
        &self,
        widget: &Experience,
        url: &str,
        mut params: Vec<(&str, String)>,
    ) -> String {
        let own = [
            ("botId", Some(&self.id)),
            ("botMxid", Some(&self.mxid)),
            ("commandPrefix", widget.command_prefix.as_ref()),
            ("dialect", widget.dialect.as_ref()),
            ("provisioningUrl", widget.provisioning_url.as_ref()),
        ];
        params.extend(own.into_iter().filter_map(|(name, value)| Some((name, encode(value?)))));
        let (url, fragment) = url.split_at(url.find('#').unwrap_or(url.len()));
        let (page, query) = url.split_once('?').unwrap_or((url, ""));
        let replaced =
            |pair: &str| params.iter().any(|(name, _)| pair.split('=').next() == Some(name));
        let mut pairs: Vec<String> = query
            .split('&')
            .filter(|pair| !pair.is_empty() && !replaced(pair))
            .map(str::to_owned)
            .collect();
        pairs.extend(params.iter().map(|(name, value)| format!("{name}={value}")));
        format!("{page}?{}{fragment}", pairs.join("&"))
    }
}

fn encode(text: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
            encoded.push(char::from(byte));
        } else {
            encoded.push_str(&format!("%{byte:02X}"));
        }
    }
    encoded
}
