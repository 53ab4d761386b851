use widget_api::{ParamError, Params, origin_of};

fn query(text: &str) -> Params {
    Params::parse(&format!("https://widgets.example/discord/?{text}"))
}

#[test]
fn unusual_ids_arrive_intact() {
    let params = query(
        "widgetId=!a%253Ab_1&userId=@+1555ann:example.org&botMxid=%40%2Bbot%3Ax&roomId=!noServer",
    );
    assert_eq!(params.widget_id(), Ok("!a%3Ab_1"));
    assert_eq!(params.user_id("userId"), Ok("@+1555ann:example.org"));
    assert_eq!(params.user_id("botMxid"), Ok("@+bot:x"));
    assert_eq!(params.room_id(), Ok("!noServer"));
}

#[test]
fn other_values_decode_as_forms_do() {
    let params = query("name=Zo%C3%AB+M&odd=100%&bytes=%FF");
    assert_eq!(
        ["name", "odd", "bytes"].map(|name| params.get(name)),
        [Some("Zoë M"), Some("100%"), Some("%FF")]
    );
}

#[test]
fn the_fragment_fills_in_for_the_query() {
    for fragment in ["#a=2&b=x?y", "#?a=2&b=x?y", "#/route?a=2&b=x?y"] {
        let params = query(&format!("a=1&b=$unexpanded{fragment}"));
        assert_eq!((params.get("a"), params.get("b")), (Some("1"), Some("x?y")), "{fragment}");
    }
}

#[test]
fn errors_name_the_parameter() {
    let params = query(
        "widgetId=&parentUrl=nonsense&roomId=%23alias:x&userId=ann&botMxid=%24matrix_user_id",
    );
    assert_eq!(params.widget_id(), Err(ParamError::Missing("widgetId")));
    assert_eq!(params.parent_origin(), Err(ParamError::Malformed("parentUrl")));
    assert_eq!(params.room_id(), Err(ParamError::Malformed("roomId")));
    assert_eq!(params.user_id("userId"), Err(ParamError::Malformed("userId")));
    assert_eq!(params.user_id("botMxid"), Err(ParamError::Missing("botMxid")));
}

#[test]
fn origins_are_spelled_as_browsers_spell_them() {
    for (url, origin) in [
        ("http://localhost:8080/bots?x#y", "http://localhost:8080"),
        ("http://localhost:080", "http://localhost"),
        ("https://a.example?next=https://b.example", "https://a.example"),
        ("http://[::1]:8080/", "http://[::1]:8080"),
        ("vector://vector/webapp/", "vector://vector"),
    ] {
        assert_eq!(origin_of(url).as_deref(), Some(origin));
    }
    for url in [
        "*",
        "null",
        "file:///x",
        "data:text/html,x",
        "https://a@b",
        r"https://a\b",
        "https://a:65536",
        "https://a:+1",
        "://a",
    ] {
        assert_eq!(origin_of(url), None, "{url}");
    }
}
