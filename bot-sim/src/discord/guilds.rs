//! The `guilds` command.

use crate::{
    Guild,
    bot::World,
    markdown::{mangle, squeeze},
};

const MODES: [(&str, &str); 4] = [
    ("nothing", "never bridge messages"),
    ("if-portal-exists", "bridge messages in existing portals"),
    ("create-on-message", "bridge all messages and create portals on first message"),
    ("everything", "bridge all messages and create portals proactively"),
];

/// The first six are what a demo shows. The rest are there to trip a parser or a view.
const NAMES: [&str; 12] = [
    "Tea Club",
    "Книжный клуб",
    "Night Owls",
    "Rust Learners",
    "Mira's R&D <lab>",
    "*stars* and __bars__",
    "Class (2024) - Group B",
    "`rm` fans [EU](west)",
    "A (B) - <i>c</i>",
    "Tea Club",
    "",
    "Two  spaces",
];

const MODE_HELP: &str = "Available modes:\n\n\
    * `nothing` to never bridge any messages (default when unbridged)\n\
    * `if-portal-exists` to bridge messages in existing portals, but drop messages in unbridged channels\n\
    * `create-on-message` to bridge all messages and create portals if necessary on incoming messages (default after bridging)\n\
    * `everything` to bridge all messages and create portals proactively on bridge startup (default if bridged with `--entire`)";

const HELP: &str = "* **help** - View this help message.\n\
    * **status** - View the list of guilds and their bridging status.\n\
    * **bridge <_guild ID_> [--entire]** - Enable bridging for a guild. The --entire flag auto-creates portals for all channels.\n\
    * **bridging-mode <_guild ID_> <_mode_>** - Set the mode for bridging messages and new channels in a guild.\n\
    * **unbridge <_guild ID_>** - Unbridge a guild and delete all channel portal rooms.";

pub(super) struct Guilds(pub(super) Vec<Guild>);

impl Guilds {
    pub(super) fn new(count: usize) -> Self {
        let guild = |index: usize| Guild {
            id: (700_000_000_000_000_101 + index as u64).to_string(),
            name: NAMES
                .get(index)
                .map_or_else(|| format!("Server {}", index + 1), |name| (*name).into()),
            mode: "nothing",
        };
        Self((0..count).map(guild).collect())
    }

    /// `None` where the real handler panics.
    pub(super) fn reply(
        &mut self,
        world: &mut World,
        args: &[&str],
        connected: bool,
    ) -> Option<String> {
        let prefix = world.prefix.clone();
        let usage = |rest: &str| format!("**Usage**: `{prefix} guilds {rest}");
        let summary = usage("<help/status/bridge/unbridge> [guild ID] [...]`");
        Some(match args {
            [] | ["help", ..] => format!("{summary}\n\n{HELP}"),
            ["status" | "list", ..] => self.list(world),
            ["bridge", _] | ["bridge", _, _] if !connected => return None,
            ["bridge", id, "--entire"] => self.bridge(world, id, "everything"),
            ["bridge", id] | ["bridge", id, _] => self.bridge(world, id, "create-on-message"),
            ["bridge", ..] => usage("bridge <guild ID> [--entire]"),
            ["unbridge" | "delete", id] => self.bridge(world, id, "nothing"),
            ["unbridge" | "delete", ..] => usage("unbridge <guild ID>"),
            ["bridging-mode" | "mode", id] => self.mode(id, None),
            ["bridging-mode" | "mode", id, mode] => self.mode(id, Some(mode)),
            ["bridging-mode" | "mode", ..] => {
                usage("bridging-mode <guild ID> [mode]`\n\n") + MODE_HELP
            }
            [other, ..] => format!("Unknown subcommand `{other}`\n\n{summary}"),
        })
    }

    fn list(&self, world: &mut World) -> String {
        if self.0.is_empty() {
            return "No guilds found".into();
        }
        let line = |guild: &Guild| {
            squeeze(&format!("* {} (`{}`) - {}", guild.name, guild.id, describe(guild.mode)))
        };
        let mut lines: Vec<String> = self.0.iter().map(line).collect();
        lines.rotate_left(world.random.below(self.0.len()));
        format!("List of guilds:\n\n{}", lines.join("\n"))
    }

    fn bridge(&mut self, world: &mut World, id: &str, mode: &'static str) -> String {
        let un = if mode == "nothing" { "un" } else { "" };
        let why = match (world.next_failure.take(), self.find(id)) {
            (Some(why), _) => why,
            (_, None) => "guild not found".into(),
            (_, Some(guild)) if mode == "nothing" && guild.mode == mode => {
                "that guild is not bridged".into()
            }
            (_, Some(guild)) => {
                guild.mode = mode;
                return format!("Successfully {un}bridged guild");
            }
        };
        format!("Error {un}bridging guild: {why}")
    }

    fn mode(&mut self, id: &str, wanted: Option<&str>) -> String {
        let Some(guild) = self.find(id) else {
            return "Guild not found".into();
        };
        let Some(wanted) = wanted else {
            let (name, mode) = (mangle(&guild.name), guild.mode);
            let reply = format!(
                "{name} ({id}) is currently set to {} (`{mode}`)\n\n{MODE_HELP}",
                describe(mode)
            );
            return reply.trim_start().into();
        };
        match MODES.iter().find(|(mode, _)| *mode == wanted) {
            Some((mode, description)) => {
                guild.mode = mode;
                format!("Set guild bridging mode to {description}")
            }
            None => format!("Invalid guild bridging mode `{wanted}`"),
        }
    }

    fn find(&mut self, id: &str) -> Option<&mut Guild> {
        self.0.iter_mut().find(|guild| guild.id == id)
    }
}

fn describe(mode: &str) -> &'static str {
    MODES.iter().find(|(name, _)| *name == mode).map_or("", |(_, description)| description)
}
