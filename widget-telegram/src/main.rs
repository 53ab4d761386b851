//! The widget for mautrix-telegram, in Go or in Python.

mod guide;

use bridge_protocol::dialect;
use widget_ui::{Network, bridgev2};

static TELEGRAM: Network = Network {
    dialect: &dialect::TELEGRAM,
    prefixed: true,
    framework: Some(&bridgev2::FRAMEWORK),
    guide: |_| &guide::GUIDE,
    panels: &[bridgev2::CHATS],
    explain: guide::explain,
};

fn main() {
    widget_ui::start(&TELEGRAM);
}
