//! The widget for every bridge that has none of its own. The `dialect` parameter picks the kind.

mod action;
mod irc;
mod mx_puppet;
mod networks;

use bridge_protocol::dialect;
use widget_api::{ParamError, web::params};
use widget_ui::{Network, bridgev2};

static BRIDGEV2: Network = Network {
    dialect: &dialect::BRIDGEV2,
    prefixed: true,
    framework: Some(&bridgev2::FRAMEWORK),
    guide: networks::guide,
    panels: &[bridgev2::CHATS],
    explain: |_| None,
};

fn main() {
    match params().get("dialect") {
        None | Some("bridgev2") => widget_ui::start(&BRIDGEV2),
        Some("irc") => widget_ui::start(&irc::IRC),
        Some("mx-puppet") => widget_ui::start(&mx_puppet::MX_PUPPET),
        Some(_) => widget_ui::refuse(&[ParamError::Malformed("dialect")]),
    }
}
