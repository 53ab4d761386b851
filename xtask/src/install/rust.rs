//! The compiler for WebAssembly, and the tools that cargo builds.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::files;
use crate::process::{Run, step};
use crate::project::{Project, WASM_TARGET};

/// Pinned so that sizes and lints are the same everywhere. matrix-sdk needs at least this.
pub(crate) const RUST: &str = "1.96.0";
const TRUNK: &str = "0.21.14";
/// Where `xtask/wasm-toolchain` puts its compiler.
const FALLBACK: &str = "/opt/rust-wasm";

/// Makes sure of a compiler with the wasm32 target, clippy, rustfmt and the library's source.
/// Returns the folder to put first on `PATH`, if it is not rustup's.
pub(crate) fn toolchain(root: &Path) -> Result<Option<PathBuf>> {
    if rustup_has_it() {
        return Ok(None);
    }
    if !Path::new(FALLBACK).exists() {
        let installed = step(&format!("Installing Rust {RUST} for {WASM_TARGET}"), || {
            Command::new("rustup")
                .args(["toolchain", "install", RUST, "--no-self-update"])
                .args(["--profile", "minimal", "--component", "clippy,rustfmt,rust-src"])
                .args(["--target", WASM_TARGET])
                .run()
        });
        match installed {
            Ok(()) => return Ok(None),
            Err(error) => eprintln!("{error:#}\nFalling back on Debian's compiler."),
        }
    }
    let script = root.join("xtask/wasm-toolchain");
    let folder = Command::new("bash").arg(&script).read().with_context(|| {
        format!(
            "there is no Rust for {WASM_TARGET}. Install rustup, or on Debian run: sudo bash {}",
            script.display()
        )
    })?;
    Ok(Some(folder.into()))
}

fn rustup_has_it() -> bool {
    let installed = Command::new("rustup")
        .args(["component", "list", "--installed", "--toolchain", RUST])
        .env("RUSTUP_AUTO_INSTALL", "0")
        .probe();
    let wanted = ["clippy", "rustfmt", "rust-src", WASM_TARGET];
    installed.is_some_and(|list| wanted.iter().all(|name| list.contains(name)))
}

/// Trunk, and wasm-bindgen with its test runner.
pub(super) fn tools(project: &Project) -> Result<()> {
    let lock_file = files::read_text(&project.path("Cargo.lock"))?;
    let version =
        locked_version(&lock_file, "wasm-bindgen").context("Cargo.lock lacks wasm-bindgen")?;
    // Compiling these costs far more than running them, so they are barely optimised.
    // wasm-bindgen-cli does not build with its own lock file.
    tool(project, "wasm-bindgen", version, "wasm-bindgen-cli", "1")?;
    tool(project, "trunk", TRUNK, "--locked trunk", "0")
}

fn tool(project: &Project, name: &str, version: &str, source: &str, opt_level: &str) -> Result<()> {
    let wanted = format!("{name} {version}");
    if project.program(name).arg("--version").probe().as_ref() == Some(&wanted) {
        return Ok(());
    }
    // Kept until the install succeeds, so that an interrupted one goes on where it stopped.
    let build_dir = project.cache.join("tools/build");
    step(&format!("Installing {wanted} (once; a few minutes)"), || {
        project
            .command(&format!("cargo install --debug {source}@{version} --root"))
            .arg(project.cache.join("tools"))
            .env("CARGO_TARGET_DIR", &build_dir)
            .env("CARGO_PROFILE_DEV_OPT_LEVEL", opt_level)
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .run()
    })?;
    fs::remove_dir_all(build_dir).ok();
    Ok(())
}

fn locked_version<'a>(lock_file: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let line = lock_file.lines().skip_while(|line| *line != name).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_version_of_exactly_that_package() {
        let lock_file =
            "name = \"a-b\"\nversion = \"1.0.0\"\n\nname = \"a\"\nversion = \"2.0.0\"\n";
        assert_eq!(locked_version(lock_file, "a"), Some("2.0.0"));
        assert_eq!(locked_version(lock_file, "b"), None);
    }
}
