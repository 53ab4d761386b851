use host_driver::{Call, Config, RoomError};
use serde_json::{Value, json};

use crate::rig::{Rig, config, seven, with};

fn token() -> Value {
    json!({"access_token": "t0ken", "token_type": "Bearer", "matrix_server_name": "example.org", "expires_in": 3600})
}

fn credentials(fields: Value, state: &str) -> Value {
    with(with(fields, "state", json!(state)), "original_request_id", json!("r1"))
}

fn ask(rig: &mut Rig) -> Value {
    rig.ask("get_openid", json!({}));
    rig.response()["state"].clone()
}

#[test]
fn without_the_catalogs_leave_the_user_is_not_even_asked() {
    let mut rig = Rig::ready_with(Config { open_id: false, ..config() }, seven());
    assert_eq!((ask(&mut rig), rig.calls()), (json!("blocked"), vec![]));
}

#[test]
fn a_token_follows_one_consent_however_slow() {
    let mut rig = Rig::ready();
    assert_eq!([ask(&mut rig), ask(&mut rig)], ["request", "request"]);
    rig.wait(600_000);
    rig.complete(Call::Consent, Ok(json!(true)));
    rig.complete(Call::OpenId, Ok(with(token(), "refresh_token", json!("not for widgets"))));
    assert_eq!(rig.pushed("openid_credentials"), vec![credentials(token(), "allowed"); 2]);
    ask(&mut rig);
    rig.complete(Call::OpenId, Err(RoomError::default()));
    assert_eq!(rig.pushed("openid_credentials"), [credentials(json!({}), "blocked")]);
}

#[test]
fn only_a_plain_yes_counts_and_the_widget_cannot_nag() {
    let mut rig = Rig::ready();
    for answer in [Ok(json!(false)), Ok(json!("yes")), Err(RoomError::default())] {
        ask(&mut rig);
        rig.complete(Call::Consent, answer);
        assert_eq!(rig.pushed("openid_credentials"), [credentials(json!({}), "blocked")]);
    }
    assert_eq!((ask(&mut rig), rig.calls()), (json!("blocked"), vec![]));
}

#[test]
fn a_reload_opens_no_second_dialog() {
    let mut rig = Rig::ready();
    ask(&mut rig);
    rig.load(seven());
    ask(&mut rig);
    rig.complete(Call::Consent, Ok(json!(true)));
    rig.complete(Call::OpenId, Ok(token()));
    assert_eq!(rig.pushed("openid_credentials"), [credentials(token(), "allowed")]);
}
