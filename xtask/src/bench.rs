//! `cargo xtask bench`: builds the parts, then hands over to the script in `e2e/bench/`.

use std::path::{Path, absolute};

use anyhow::{Result, ensure};

use crate::dist::{self, Mode, Part, size};
use crate::install;
use crate::process::Run;
use crate::project::Project;

pub(crate) fn run(project: &Project, baseline: Option<&Path>) -> Result<()> {
    let mut script = project.command("node e2e/bench/main.js");
    script.arg(Part::named("discord")?.built(project, Mode::Release));
    if let Some(dir) = baseline {
        ensure!(dir.join("index.html").is_file(), "{} has no index.html", dir.display());
        script.arg(absolute(dir)?);
    }
    install::build_tools(project, &[install::CHROMIUM])?;
    let parts = Part::all_named(&["host", "discord", "telegram", "bridge", "embed"])?;
    dist::build(project, &parts, Mode::Release)?;
    script.run()?;
    size::report(project, &parts)
}
