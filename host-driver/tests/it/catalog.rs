//! The catalog's rules.

use host_driver::{Catalog, Experience, Media, Theme};
use serde_json::{Value, json};

use crate::rig::with;

fn entry(id: &str) -> Value {
    let experience =
        json!({"type": "matrix-widget", "url": "https://widgets.vojo.chat/w/index.html"});
    json!({"id": id, "mxid": "@bot:example.org", "name": "Bot", "experience": experience})
}

fn experience(key: &str, value: Value) -> Value {
    with(entry("x"), "experience", with(entry("x")["experience"].take(), key, value))
}

fn parse(config: Value) -> Catalog {
    Catalog::parse(config.to_string().as_bytes(), None, Some("https://App.Example/"))
        .expect("a usable file")
}

fn widget(entry: Value) -> Experience {
    parse(json!({"bots": [entry]})).bots.remove(0).widget.expect("a widget")
}

#[test]
fn an_existing_clients_file_loads_with_the_defaults() {
    let chat = json!({"id": "chat", "mxid": "@chat:example.org:8448", "name": "Chat", "icon": 1});
    let catalog =
        parse(json!({"homeserverList": ["a"], "_homeserver": "off", "bots": [entry("tg"), chat]}));
    assert_eq!(
        (&catalog.homeserver, catalog.theme, catalog.media),
        (&None, Some(Theme::Dark), Media::Never)
    );
    assert_eq!(catalog.widget_origins, ["https://widgets.vojo.chat"]);
    let widget = catalog.bots[0].widget.as_ref().unwrap();
    assert_eq!((widget.command_prefix.as_deref(), widget.open_id), (Some("!tg"), false));
    assert_eq!(catalog.bot("chat").unwrap().widget, None);
}

#[test]
fn bots_without_a_prefix_get_no_default_one() {
    let irc = widget(experience("dialect", json!(" IRC ")));
    assert_eq!((irc.dialect.as_deref(), irc.command_prefix), (Some("irc"), None));
}

#[test]
fn open_id_follows_the_provisioning_url_unless_set() {
    let api = with(entry("x"), "provisioningUrl", json!("https://bridge.example/"));
    assert_eq!(widget(api.clone()).provisioning_url.as_deref(), Some("https://bridge.example"));
    assert!(widget(api.clone()).open_id && widget(experience("openId", json!(true))).open_id);
    assert!(!widget(with(api, "openId", json!(false))).open_id);
}

#[test]
fn descriptions_fall_back_to_english() {
    let catalog = parse(json!({"bots": [
        with(entry("a"), "description", json!({"de": "Brücke", "en": "Bridge", "ru": "Мост"})),
        with(entry("b"), "description", json!("Plain")),
    ]}));
    assert_eq!(
        ["ru-RU", "fr"].map(|tag| catalog.bots[0].description(tag)),
        [Some("Мост"), Some("Bridge")]
    );
    assert_eq!(catalog.bots[1].description("ru"), Some("Plain"));
}

#[test]
fn a_bad_entry_is_named_with_its_cause_and_hides_no_other() {
    let url = |url: &str| experience("url", json!(url));
    for (bad, cause) in [
        (with(entry("x"), "mxid", json!("bot")), "must look like @bot:example.org"),
        (with(entry("x"), "mxid", json!("@b ot:example.org")), "must look like"),
        (with(entry("x"), "name", json!(" ")), "\"name\" is missing or empty"),
        (with(entry("x"), "encrypted", json!("true")), "true or false"),
        (with(entry("x"), "description", json!(["a"])), "\"description\" must be"),
        (experience("type", json!("iframe")), "must be \"matrix-widget\""),
        (experience("command_prefix", json!("!x")), "must be spelled \"commandPrefix\""),
        (experience("commandPrefix", json!("")), "must be one word"),
        (experience("provisioningUrl", json!("http://bridge.example")), "must be https"),
        (url("https://other.example/"), "https://other.example is not in \"widgetOrigins\""),
        (url("https://widgets.vojo.chat.other.example/"), "is not in"),
        (url("https://widgets.vojo.chat:8443/"), "is not in"),
        (url("https://widgets.vojo.chat@other.example/"), "user name or password"),
        (url(r"https://other.example\.widgets.vojo.chat/"), "backslashes"),
        (url("https://app.example/widget/"), "is the host's own"),
        (url("http://widgets.vojo.chat/"), "must be https"),
        (url("javascript://widgets.vojo.chat/%0aalert(1)"), "must start with https://"),
        (url("/discord/index.html"), "must start with https://"),
        (url("https://виджеты.example/"), "xn--"),
    ] {
        let origins = ["https://widgets.vojo.chat", "https://app.example"];
        let catalog =
            parse(json!({"widgetOrigins": origins, "bots": [entry("a"), bad, entry("b")]}));
        let [problem] = &catalog.problems[..] else { panic!("{cause}: {:?}", catalog.problems) };
        assert!(problem.place == "bot \"x\"" && problem.cause.contains(cause), "{problem}");
        assert_eq!((problem.bot_id.as_deref(), catalog.bots.len()), (Some("x"), 2));
    }
}

#[test]
fn entries_without_a_usable_id_are_still_found() {
    let catalog =
        parse(json!({"bots": [entry("a"), entry("a"), entry("../b"), {"name": "Nameful"}, 7]}));
    let places: Vec<&str> = catalog.problems.iter().map(|problem| problem.place.as_str()).collect();
    assert_eq!(places, ["bot \"a\"", "bot \"../b\"", "bot \"Nameful\"", "bot number 5"]);
}

#[test]
fn origins_are_https_or_loopback_and_have_no_path() {
    let good = [
        "http://localhost:8081",
        "http://w.localhost",
        "http://127.0.0.2:1",
        "http://[::1]:8081",
        "https://192.0.2.1",
    ];
    let bad = [
        "http://localhost.example",
        "http://127.0.0.1.example",
        "http://127.1",
        "https://[0::1]",
        "https://a.example/w",
        "*",
    ];
    let catalog = parse(json!({"widgetOrigins": ([&good[..], &bad[..]].concat())}));
    assert_eq!(catalog.widget_origins, good);
    assert_eq!(catalog.problems.len(), bad.len());
}

#[test]
fn the_operator_sets_defaults_and_a_bad_one_stays_safe() {
    let catalog = parse(json!({"defaults": {"theme": "System", "media": "homeserver"}}));
    assert_eq!((catalog.theme, catalog.media), (None, Media::Homeserver));
    let catalog = parse(json!({"defaults": {"theme": "light", "media": "yes"}}));
    assert_eq!((catalog.theme, catalog.media), (Some(Theme::Light), Media::Never));
    assert_eq!(
        catalog.problems[0].to_string(),
        "defaults: \"media\" is \"yes\", and must be one of: always, homeserver, never"
    );
}

#[test]
fn the_overlay_changes_entries_by_id_and_adds_origins() {
    let base =
        json!({"homeserver": "https://hs.example", "bots": [entry("a"), entry("b"), entry("c")]});
    let overlay = json!({
        "homeserver": null,
        "widgetOrigins": ["http://localhost:8081"],
        "bots": [entry("d"), {"id": " b", "experience": {"url": "http://localhost:8081/b/"}}, {"id": "c", "experience": null}],
    });
    let catalog =
        Catalog::parse(base.to_string().as_bytes(), Some(overlay.to_string().as_bytes()), None)
            .unwrap();
    let origins: Vec<_> = catalog
        .bots
        .iter()
        .map(|bot| (&*bot.id, bot.widget.as_ref().map(|widget| &*widget.origin)))
        .collect();
    let usual = Some("https://widgets.vojo.chat");
    assert_eq!(
        origins,
        [("a", usual), ("b", Some("http://localhost:8081")), ("c", None), ("d", usual)]
    );
    assert_eq!(catalog.homeserver, None);
}

#[test]
fn five_hundred_bots_is_the_limit() {
    let file = |count| json!({"bots": (0..count).map(|id: u32| entry(&id.to_string())).collect::<Value>()});
    assert_eq!(parse(file(500)).bots.len(), 500);
    let refusal = Catalog::parse(file(501).to_string().as_bytes(), None, None).unwrap_err();
    assert_eq!(refusal.to_string(), "config.json: it lists 501 bots, and the limit is 500");
}
