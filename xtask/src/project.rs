//! Where things are, and the environment that every child process gets.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::install;

pub(crate) const WASM_TARGET: &str = "wasm32-unknown-unknown";
const WASM_RUSTFLAGS: &str = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS";

/// The checkout, with a toolchain that can build it.
pub(crate) struct Project {
    pub(crate) root: PathBuf,
    /// Tools and servers, shared by all of this user's checkouts.
    pub(crate) cache: PathBuf,
    pub(crate) target: PathBuf,
    search_path: Vec<PathBuf>,
    variables: Vec<(&'static str, OsString)>,
    /// What makes a WebAssembly build as small as it can be. Empty with the fallback toolchain.
    pub(crate) small_build: Vec<(&'static str, OsString)>,
}

impl Project {
    /// Finds the checkout around the working directory, installing its toolchain if need be.
    pub(crate) fn open() -> Result<Self> {
        let here = env::current_dir()?;
        let root = here
            .ancestors()
            .find(|dir| dir.join("xtask/Cargo.toml").is_file())
            .context("run this inside the repository")?
            .to_owned();
        let home = env::home_dir().context("cannot tell the home directory")?;
        let dir = |name, default: PathBuf| match env::var_os(name) {
            Some(value) if !value.is_empty() => here.join(value),
            _ => default,
        };
        let user_cache = dir("XDG_CACHE_HOME", home.join(".cache"));
        let cache = dir("VOJO_CACHE", user_cache.join("vojo-widgets"));
        let target = dir("CARGO_TARGET_DIR", root.join("target"));

        let mut search_path = vec![
            cache.join("tools/bin"),
            cache.join("node/node_modules/.bin"),
            root.join("e2e/node_modules/.bin"),
        ];
        let fallback = install::toolchain(&root)?;
        search_path.extend(fallback.clone());
        search_path.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
        // Debian keeps nginx here, which is not on an ordinary user's PATH.
        search_path.push("/usr/sbin".into());

        // Panic messages hold source paths, which must not name the machine that built them.
        let remap = format!(
            "--remap-path-prefix={}=/cargo --remap-path-prefix={}=/target --remap-path-prefix={}=/rustup",
            dir("CARGO_HOME", home.join(".cargo")).display(),
            target.display(),
            dir("RUSTUP_HOME", home.join(".rustup")).display(),
        );
        let rustflags = env::var_os(WASM_RUSTFLAGS).unwrap_or(remap.into());
        let small_build = if fallback.is_some() { Vec::new() } else { small_build(&rustflags) };
        let variables = vec![
            ("RUSTUP_TOOLCHAIN", install::RUST.into()),
            ("VOJO_CACHE", cache.clone().into()),
            ("CARGO_TARGET_DIR", target.clone().into()),
            (WASM_RUSTFLAGS, rustflags),
            ("PATH", env::join_paths(&search_path)?),
        ];
        Ok(Self { root, cache, target, search_path, variables, small_build })
    }

    /// A command that runs in the repository's root. `line` is split at spaces.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let mut command = self.program(words.next().unwrap_or_default());
        command.args(words);
        command
    }

    /// Like [`Self::command`], for a program whose path may hold spaces.
    pub(crate) fn program(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        for (name, _) in env::vars_os() {
            if name.to_str().is_some_and(is_set_by_cargo_run) {
                command.env_remove(name);
            }
        }
        command.envs(self.variables.iter().cloned()).current_dir(&self.root);
        command
    }

    pub(crate) fn has(&self, program: &str) -> bool {
        self.search_path.iter().any(|dir| dir.join(program).is_file())
    }

    pub(crate) fn path(&self, relative: impl AsRef<Path>) -> PathBuf {
        self.root.join(relative)
    }

    /// A place for intermediate files, which `cargo clean` removes.
    pub(crate) fn scratch(&self, relative: impl AsRef<Path>) -> PathBuf {
        self.target.join("xtask").join(relative)
    }
}

/// Recompiles the standard library for size, and makes a panic a bare trap with no message.
/// Both are unstable options, which is safe to rely on only because the compiler is pinned.
fn small_build(rustflags: &OsStr) -> Vec<(&'static str, OsString)> {
    let mut rustflags = rustflags.to_owned();
    rustflags.push(" -Zunstable-options -Cpanic=immediate-abort");
    vec![
        ("RUSTC_BOOTSTRAP", "1".into()),
        ("CARGO_UNSTABLE_BUILD_STD", "std,panic_abort".into()),
        ("CARGO_UNSTABLE_BUILD_STD_FEATURES", "optimize_for_size".into()),
        (WASM_RUSTFLAGS, rustflags),
    ]
}

/// These describe xtask and the toolchain that built it. Passed on, they would choose the
/// wrong cargo and make build scripts run again.
fn is_set_by_cargo_run(name: &str) -> bool {
    name == "CARGO" || name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")
}
