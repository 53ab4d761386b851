//! The settings in effect, and the page that changes them.

use host_driver::{Catalog, Media, Theme};
use leptos::{ev, prelude::*};
use serde_json::json;
use wasm_bindgen::prelude::*;

use super::{
    browser::{self, local_storage},
    controls::{alert, block, paragraph, titled_page, words},
    reactive::{dynamic, effect, flag},
    texts::{self, LANGUAGE, Text},
};
use crate::settings::{Language, Settings};

const KEY: &str = "vojo.settings";
/// The theme and language last shown, from which `shell.js` paints before the module arrives.
const LOOK_KEY: &str = "vojo.look";

#[derive(Clone, Copy)]
pub(super) struct Preferences {
    chosen: RwSignal<Settings>,
    default_theme: Option<Theme>,
    default_media: Media,
    device_theme: ReadSignal<Theme>,
    not_kept: RwSignal<bool>,
}

impl Preferences {
    /// Applies the stored settings to the page, and follows other tabs and the device.
    pub(super) fn start(catalog: &Catalog) -> Self {
        let preferences = Self {
            chosen: RwSignal::new(stored()),
            default_theme: catalog.theme,
            default_media: catalog.media,
            device_theme: device_theme(),
            not_kept: RwSignal::new(false),
        };
        window_event_listener(ev::storage, move |event| {
            if event.key().is_none_or(|key| key == KEY) {
                preferences.chosen.set(stored());
            }
        });
        untrack(|| preferences.apply());
        effect(move || preferences.apply());
        preferences
    }

    pub(super) fn theme(self) -> Theme {
        let chosen = self.chosen.read().theme(self.default_theme);
        chosen.unwrap_or_else(|| self.device_theme.get())
    }

    pub(super) fn media(self) -> Media {
        self.chosen.read().media(self.default_media)
    }

    fn apply(self) {
        let of_browser = || Language::of_tag(&window().navigator().language().unwrap_or_default());
        let language = self.chosen.read().language().unwrap_or_else(of_browser);
        if language != LANGUAGE.get_untracked() {
            LANGUAGE.set(language);
        }
        let (theme, language) = (self.theme().as_str(), language.tag());
        if let Some(root) = document().document_element() {
            let _ = root.set_attribute("data-theme", theme);
            let _ = root.set_attribute("lang", language);
        }
        let look = json!({ "theme": theme, "language": language }).to_string();
        browser::write(local_storage(), LOOK_KEY, Some(&look));
    }

    pub(super) fn page(self) -> AnyView {
        let theme = Signal::derive(move || {
            self.chosen.read().theme(self.default_theme).map_or("system", Theme::as_str)
        });
        let themes = [
            ("dark", texts::THEME_DARK),
            ("light", texts::THEME_LIGHT),
            ("system", texts::THEME_SYSTEM),
        ];
        let language =
            Signal::derive(move || self.chosen.read().language().map_or("browser", Language::tag));
        let languages =
            [("en", texts::ENGLISH), ("ru", texts::RUSSIAN), ("browser", texts::LANGUAGE_BROWSER)];
        let media = Signal::derive(move || self.media().as_str());
        let senders = [
            ("never", texts::MEDIA_NEVER),
            ("homeserver", texts::MEDIA_HOMESERVER),
            ("always", texts::MEDIA_ALWAYS),
        ];
        let groups = vec![
            self.group("theme", texts::THEME, themes, theme),
            self.group("language", texts::LANGUAGE_LABEL, languages, language),
            self.group("media", texts::MEDIA, senders, media),
            paragraph("small", texts::MEDIA_WHY.show()),
            dynamic(move || self.not_kept.get().then(|| alert(texts::SETTINGS_NOT_KEPT.show()))),
        ];
        let content = vec![
            Some(block("div", "card stack settings", &[], groups)),
            Some(super::catalog::all_bots_link()),
        ];
        titled_page("page medium stack", texts::SETTINGS, texts::SETTINGS_LEAD.show(), content)
    }

    fn group(
        self,
        name: &'static str,
        title: &'static Text,
        choices: [(&'static str, &'static Text); 3],
        current: Signal<&'static str>,
    ) -> AnyView {
        let choice = |(value, label): (&'static str, &'static Text)| {
            view! {
                <label class="choice">
                    <input
                        type="radio"
                        name=name
                        value=value
                        prop:checked=flag(move || current.get() == value)
                        on:change=move |_| self.choose(name, value)
                    />
                    {label.show()}
                </label>
            }
            .into_any()
        };
        let legend = block("legend", "", &[], words(title.show()));
        block(
            "fieldset",
            "",
            &[],
            vec![legend, block("div", "choices", &[], choices.map(choice).into())],
        )
    }

    fn choose(self, name: &str, value: &str) {
        self.chosen.update(|settings| settings.choose(name, value));
        let stored = self.chosen.read_untracked().stored();
        self.not_kept.set(!browser::write(local_storage(), KEY, Some(&stored)));
    }
}

fn stored() -> Settings {
    Settings::read(&browser::read(local_storage(), KEY).unwrap_or_default())
}

fn device_theme() -> ReadSignal<Theme> {
    let (theme, set_theme) = signal(Theme::Dark);
    if let Ok(Some(query)) = window().match_media("(prefers-color-scheme: light)") {
        let watched = query.clone();
        let read =
            move || set_theme.set(if watched.matches() { Theme::Light } else { Theme::Dark });
        read();
        query.set_onchange(Some(Closure::<dyn Fn()>::new(read).into_js_value().unchecked_ref()));
    }
    theme
}
