//! The session against a host that the tests play.

mod session;
mod settings;

use bridge_protocol::{ApiRoute, dialect};
use widget_session::Bridge;

const DISCORD: Bridge = Bridge { dialect: &dialect::DISCORD, prefixed: true, api_route: None };
const BRIDGEV2: Bridge = Bridge {
    dialect: &dialect::BRIDGEV2,
    prefixed: true,
    api_route: Some(|url, user| Box::new(ApiRoute::new(url, user))),
};
