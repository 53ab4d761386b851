use host_app::settings::{Language, Settings, shows_media};
use host_driver::{Media, Theme};

#[test]
fn a_choice_wins_over_the_operator_and_the_rest_follows_them() {
    let mut settings = Settings::default();
    settings.choose("media", "never");
    let mut settings = Settings::read(&settings.stored());
    assert_eq!(settings.media(Media::Always), Media::Never);
    assert_eq!(settings.theme(Some(Theme::Light)), Some(Theme::Light));
    assert_eq!(settings.language(), None);

    settings.choose("theme", "system");
    settings.choose("language", "ru");
    assert_eq!(settings.theme(Some(Theme::Light)), None);
    assert_eq!(settings.language(), Some(Language::Russian));
}

#[test]
fn damaged_or_foreign_storage_chooses_nothing() {
    for stored in [
        "",
        "{",
        "[]",
        r#"{"media":"always"}"#,
        r#"{"version":2,"media":"always"}"#,
        r#"{"version":1,"media":["always"]}"#,
        r#"{"version":1,"media":"sometimes"}"#,
    ] {
        assert_eq!(Settings::read(stored).media(Media::Never), Media::Never, "{stored}");
    }
}

#[test]
fn a_later_release_keeps_its_own_settings() {
    let mut settings = Settings::read(r#"{"version":1,"density":"compact"}"#);
    settings.choose("theme", "light");
    assert_eq!(settings.stored(), r#"{"density":"compact","theme":"light","version":1}"#);
}

#[test]
fn russian_is_for_ru_alone() {
    let languages =
        ["ru", "RU-by", "ru_RU", "rue", "uk", ""].map(|tag| Language::of_tag(tag).tag());
    assert_eq!(languages, ["ru", "ru", "ru", "en", "en", "en"]);
}

#[test]
fn homeserver_means_the_whole_server_name() {
    let shows = |setting, sender| shows_media(setting, sender, "@ann:example.org");
    assert!(shows(Media::Homeserver, "@bot:example.org"));
    for sender in ["@bot:notexample.org", "@bot:example.org:8448", "@bot:x:example.org", ""] {
        assert!(!shows(Media::Homeserver, sender), "{sender}");
        assert!(shows(Media::Always, sender));
    }
    assert!(!shows(Media::Never, "@ann:example.org"));
}
