//! `cargo xtask dist`: the static files that are deployed.

mod assets;
mod imports;
mod library;
mod module;
mod page;
mod part;
pub(crate) mod size;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;

use anyhow::{Result, ensure};

use self::part::Source;
pub(crate) use self::part::{PARTS, Part};
use crate::process::{Run, both, step};
use crate::project::{Project, WASM_TARGET};
use crate::{files, install};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mode {
    Release,
    /// Quick to build and several megabytes large.
    Dev,
}

impl Mode {
    fn profile(self) -> &'static str {
        match self {
            Self::Release => "release",
            Self::Dev => "dev",
        }
    }
}

/// A command that compiles for the browser in that cargo profile.
fn compiler(project: &Project, line: &str, profile: &str) -> Command {
    let mut command = project.command(line);
    if profile == Mode::Release.profile() {
        command.envs(project.small_build.iter().cloned());
    }
    command
}

pub(crate) fn run(project: &Project, parts: &[&Part], mode: Mode) -> Result<()> {
    install::build_tools(project, &[])?;
    build(project, parts, mode)?;
    match mode {
        Mode::Release => size::report(project, parts),
        Mode::Dev => Ok(()),
    }
}

/// Builds two parts at a time: linking and wasm-opt each use one core only.
pub(crate) fn build(project: &Project, parts: &[&Part], mode: Mode) -> Result<()> {
    // Trunk runs offline, so that it does not try to download tools of its own.
    compiler(project, "cargo fetch", mode.profile()).args(["--target", WASM_TARGET]).run()?;
    let queue = Mutex::new(parts.iter());
    let next = || queue.lock().ok()?.next();
    let work = || std::iter::from_fn(next).try_for_each(|part| build_part(project, part, mode));
    both(work, work)
}

fn build_part(project: &Project, part: &Part, mode: Mode) -> Result<()> {
    let _lock = files::lock(&project.scratch(""), part.name)?;
    step(&format!("Building dist/{}", part.folder), || {
        let work = project.scratch(part.name);
        let out = files::empty_dir(part.built(project, mode))?;
        match &part.source {
            Source::Page(html) => page::build(project, html, mode, &work, &out)?,
            Source::Library(library) => library.build(project, mode, &work, &out)?,
        }
        publish(&out, &project.path("dist"), part)
    })
}

/// Replaces a part while it may be served: first the assets, then the files that name them,
/// and only then do the old ones go.
fn publish(out: &Path, dist: &Path, part: &Part) -> Result<()> {
    let mut new = files::list(out)?;
    ensure!(!new.is_empty(), "the build made no files");
    new.sort_by_key(|file| !file.starts_with(assets::FOLDER));
    let folder = dist.join(part.folder);
    for file in &new {
        files::copy(&out.join(file), &folder.join(file))?;
    }
    for file in part.files(dist)? {
        if !new.contains(&file) {
            fs::remove_file(folder.join(file))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn publishing_the_host_drops_its_old_files_and_spares_the_matrix_module() {
        let dir = files::test_dir("publish");
        for (file, content) in [
            ("dist/host/index.html", "old"),
            ("dist/host/assets/app-1.js", "old"),
            ("dist/host/matrix/index.js", "other"),
            ("out/index.html", "new"),
            ("out/assets/app-2.js", "new"),
        ] {
            files::write(&dir.join(file), content).unwrap();
        }
        let host = Part::named("host").unwrap();
        publish(&dir.join("out"), &dir.join("dist"), host).unwrap();

        let folder = dir.join("dist/host");
        let expected = ["assets/app-2.js", "index.html", "matrix/index.js"].map(Path::new);
        assert_eq!(files::list(&folder).unwrap(), expected);
        assert_eq!(files::read(&folder.join("index.html")).unwrap(), b"new");
        fs::remove_dir_all(dir).unwrap();
    }
}
