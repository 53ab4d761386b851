use widget_api::{ParamError::*, Params};
use widget_session::{Bridge, Settings};

use crate::{BRIDGEV2, DISCORD};

const IDS: &str = "widgetId=w&parentUrl=https://app.example&roomId=!r&userId=@a:hs&botMxid=@b:hs";

fn params(rest: &str) -> Params {
    Params::parse(&format!("https://w.example/?{IDS}&{rest}"))
}

#[test]
fn every_fault_is_listed() {
    let params = Params::parse("https://w.example/?parentUrl=app&roomId=r&userId=@a:hs");
    let faults = [
        Missing("widgetId"),
        Malformed("parentUrl"),
        Malformed("roomId"),
        Missing("botMxid"),
        Missing("commandPrefix"),
    ];
    assert_eq!(Settings::read(&params, DISCORD), Err(faults.to_vec()));
}

#[test]
fn a_prefix_is_one_word() {
    let read = |prefix| Settings::read(&params(&format!("commandPrefix={prefix}")), DISCORD);
    assert_eq!(read("%20!dc%20").unwrap().prefix, "!dc");
    for prefix in ["%20", "!dc%20logout", "!dc%0Alogout"] {
        assert_eq!(read(prefix), Err(vec![Malformed("commandPrefix")]), "{prefix}");
    }
}

#[test]
fn a_bot_with_no_prefix_ignores_one() {
    let bare = Bridge { prefixed: false, ..DISCORD };
    for rest in ["", "commandPrefix=!tg"] {
        assert_eq!(Settings::read(&params(rest), bare).unwrap().prefix, "");
    }
}

#[test]
fn passwords_go_only_to_https_or_loopback() {
    let read = |url: &str, bridge| {
        let settings =
            Settings::read(&params(&format!("commandPrefix=!b&provisioningUrl={url}")), bridge);
        settings.map(|settings| settings.provisioning_url)
    };
    for url in ["https://bridge.example/wa", "http://localhost:29318", "http://[::1]/"] {
        assert_eq!(read(url, BRIDGEV2), Ok(Some(url.to_owned())));
    }
    for url in [
        "http://bridge.example",
        "http://localhost.example",
        "http://localhost:1@bridge.example",
        "https://bridge.example/%3Fx",
        "/relative",
    ] {
        assert_eq!(read(url, BRIDGEV2), Err(vec![Malformed("provisioningUrl")]), "{url}");
        assert_eq!(read(url, DISCORD), Ok(None));
    }
}
