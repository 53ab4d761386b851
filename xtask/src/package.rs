//! `cargo xtask package`: what an operator unpacks, and what another client installs.

use anyhow::Result;

use crate::dist::{self, Mode, Part, size};
use crate::files;
use crate::process::{Run, step};
use crate::project::Project;

const NAME: &str = "vojo-widgets";
const SHIPPED: [&str; 6] = ["matrix", "host", "discord", "telegram", "bridge", "embed"];

pub(crate) fn run(project: &Project) -> Result<()> {
    let parts = Part::all_named(&SHIPPED)?;
    dist::run(project, &parts, Mode::Release)?;
    let _lock = files::lock(&project.scratch(""), "package")?;
    step("Packing", || {
        archive(project, &parts)?;
        let mut pack = project.command("npm pack ./dist/embed --pack-destination dist --silent");
        println!("dist/{NAME}.tar.gz\ndist/{}", pack.read()?);
        Ok(())
    })
}

fn archive(project: &Project, parts: &[&Part]) -> Result<()> {
    let stage = files::empty_dir(project.scratch("archive"))?;
    let top = stage.join(NAME);
    for part in parts {
        let to = top.join("dist").join(part.folder);
        files::copy_tree(&part.built(project, Mode::Release), &to)?;
        files::copy_tree(&size::compressed(project, part)?, &to)?;
    }
    // The catalog is the operator's: unpacking an upgrade must not replace or shadow it.
    for catalog in ["config.json", "config.json.br", "config.json.gz"] {
        std::fs::remove_file(top.join("dist/host").join(catalog))?;
    }
    files::copy_tree(&project.path("deploy"), &top.join("deploy"))?;
    files::copy(&project.path("docs/deploy.md"), &top.join("deploy/README.md"))?;
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        files::copy(&project.path(licence), &top.join(licence))?;
    }

    // Whatever the builder's umask, a web server must be able to read them.
    project.command("chmod -R u=rwX,go=rX").arg(&top).run()?;
    project
        .command("tar --owner=0 --group=0 --numeric-owner -czf")
        .arg(project.path(format!("dist/{NAME}.tar.gz")))
        .arg(NAME)
        .current_dir(stage)
        .run()
}
