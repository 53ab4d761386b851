//! The widget for mautrix-discord.

mod guide;
mod servers;

use bridge_protocol::dialect;
use widget_ui::Network;

static DISCORD: Network = Network {
    dialect: &dialect::DISCORD,
    prefixed: true,
    framework: None,
    guide: |_| &guide::GUIDE,
    panels: &[servers::PANEL],
    explain: guide::explain,
};

fn main() {
    widget_ui::start(&DISCORD);
}
