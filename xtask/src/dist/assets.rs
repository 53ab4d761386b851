//! Shrinking files and naming them by their content, so that browsers may keep them for ever.

use std::path::Path;

use anyhow::{Context, Result};

use crate::files;
use crate::process::Run;
use crate::project::Project;

/// Everything in a folder of this name is immutable; `deploy/` relies on it.
pub(super) const FOLDER: &str = "assets";

/// Stores `content` under `out` as an asset, and returns the name that it got.
pub(super) fn add(out: &Path, name: &str, content: &[u8]) -> Result<String> {
    let (stem, extension) =
        name.rsplit_once('.').with_context(|| format!("the asset {name} needs an extension"))?;
    let hashed = format!("{stem}-{}.{extension}", files::digest(&[content]));
    files::write(&out.join(FOLDER).join(&hashed), content)?;
    Ok(hashed)
}

/// A style sheet or classic script, minified.
pub(super) fn minified(project: &Project, file: &Path) -> Result<String> {
    let mut esbuild = project.command("esbuild --minify --charset=utf8 --log-level=warning");
    esbuild.arg(file).read()
}
