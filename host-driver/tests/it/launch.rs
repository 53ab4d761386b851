use host_driver::{Bot, Config};
use serde_json::{Value, json};
use widget_api::Params;

use crate::rig::config;

fn bot(url: &str) -> Bot {
    let experience = json!({"type": "matrix-widget", "url": url, "commandPrefix": "!a&b=$c#", "provisioningUrl": "https://b.example/api/"});
    let entry =
        json!({"id": "x", "mxid": "@+bot:example.org", "name": "X", "experience": experience});
    Bot::from_json(&entry, &Value::Null, None).expect("a valid entry")
}

#[test]
fn the_widget_reads_back_exactly_what_the_host_meant() {
    let config = Config {
        widget_id: "!a%3Ab_1".into(),
        user_id: "@+1555ann:example.org".into(),
        ..config()
    };
    let bot = bot("https://widgets.vojo.chat/w/?own=1&botMxid=@old:x&room=$matrix_room_id#/route");
    let url = bot.widget_url(&config, "https://app.example/").unwrap();
    assert!(
        url.starts_with("https://widgets.vojo.chat/w/?own=1&") && url.ends_with("#/route"),
        "{url}"
    );
    let params = Params::parse(&url);
    for (name, value) in [
        ("widgetId", "!a%3Ab_1"),
        ("parentUrl", "https://app.example/"),
        ("roomId", "!room:example.org"),
        ("room", "!room:example.org"),
        ("userId", "@+1555ann:example.org"),
        ("botId", "x"),
        ("botMxid", "@+bot:example.org"),
        ("commandPrefix", "!a&b=$c#"),
        ("provisioningUrl", "https://b.example/api"),
        ("theme", "dark"),
        ("clientLanguage", "en"),
    ] {
        assert_eq!(params.get(name), Some(value));
    }
}

#[test]
fn the_addwidget_line_leaves_elements_variables_unescaped() {
    let expected = "/addwidget https://widgets.vojo.chat/?widgetId=$matrix_widget_id&roomId=$matrix_room_id\
        &userId=$matrix_user_id&theme=$theme&clientLanguage=$org.matrix.msc2873.client_language\
        &botId=x&botMxid=%40%2Bbot%3Aexample.org&commandPrefix=%21a%26b%3D%24c%23\
        &provisioningUrl=https%3A%2F%2Fb.example%2Fapi";
    assert_eq!(bot("https://widgets.vojo.chat").add_widget_command().unwrap(), expected);
}
