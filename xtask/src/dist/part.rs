//! The table of what `dist/` holds.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::Mode;
use super::library::Library;
use crate::files;
use crate::project::Project;

/// One folder of `dist/`.
pub(crate) struct Part {
    pub(crate) name: &'static str,
    pub(crate) folder: &'static str,
    /// The most that its files may weigh after brotli, in kB.
    pub(super) budget: Option<u64>,
    pub(super) source: Source,
}

pub(super) enum Source {
    /// A Trunk app, by its HTML file.
    Page(&'static str),
    Library(Library),
}

const fn page(name: &'static str, html: &'static str, budget: Option<u64>) -> Part {
    Part { name, folder: name, budget, source: Source::Page(html) }
}

/// The slowest to build comes first.
pub(crate) static PARTS: [&Part; 7] = [
    &Part {
        name: "matrix",
        folder: "host/matrix",
        budget: None,
        source: Source::Library(Library {
            package: "host-matrix",
            profile: Some("matrix"),
            wasm_opt: "-O1",
            entry: None,
            extras: &[],
        }),
    },
    &page("host", "index.html", Some(250)),
    &page("discord", "widget-discord/index.html", Some(130)),
    &page("telegram", "widget-telegram/index.html", Some(150)),
    &page("bridge", "widget-bridge/index.html", Some(150)),
    &Part {
        name: "embed",
        folder: "embed",
        budget: Some(100),
        source: Source::Library(Library {
            package: "host-embed",
            profile: None,
            wasm_opt: "-Oz",
            entry: Some("embed/index.js"),
            extras: &[
                "embed/package.json",
                "embed/index.d.ts",
                "embed/README.md",
                "LICENSE-APACHE",
                "LICENSE-MIT",
                "embed/example.js",
            ],
        }),
    },
    &page("example", "widget-api/examples/hello/index.html", None),
];

impl Part {
    pub(crate) fn named(name: &str) -> Result<&'static Self> {
        let found = PARTS.into_iter().find(|part| part.name == name);
        found.with_context(|| {
            let names = PARTS.map(|part| part.name).join(", ");
            format!("there is no part `{name}`; choose from {names}")
        })
    }

    pub(crate) fn all_named(names: &[&str]) -> Result<Vec<&'static Self>> {
        names.iter().map(|name| Self::named(name)).collect()
    }

    /// Its last build in that mode, whatever `dist/` has been given since.
    pub(crate) fn built(&self, project: &Project, mode: Mode) -> PathBuf {
        project.scratch(self.name).join(mode.profile())
    }

    /// Its files, relative to its folder, without those of a part that lies inside it.
    pub(super) fn files(&self, dist: &Path) -> Result<Vec<PathBuf>> {
        let inner: Vec<_> = PARTS
            .iter()
            .filter(|other| other.name != self.name)
            .filter_map(|other| Path::new(other.folder).strip_prefix(self.folder).ok())
            .collect();
        let mut files = files::list(&dist.join(self.folder))?;
        files.retain(|file| !inner.iter().any(|folder| file.starts_with(folder)));
        Ok(files)
    }
}
