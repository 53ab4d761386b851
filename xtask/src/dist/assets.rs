//! Shrinking files and naming them by their content, so that browsers may keep them for ever.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::files;
use crate::process::{Run, step};
use crate::project::Project;

/// Everything in a folder of this name is immutable; `deploy/` relies on it.
pub(super) const FOLDER: &str = "assets";

/// What rustc emits for wasm32-unknown-unknown, and the sections that only name things.
const WASM_OPT_FLAGS: &str = "--enable-bulk-memory --enable-multivalue --enable-mutable-globals \
    --enable-nontrapping-float-to-int --enable-reference-types --enable-sign-ext \
    --strip-debug --strip-producers --strip-target-features";

/// Stores `content` under `out` as an asset, and returns the name that it got.
pub(super) fn add(out: &Path, name: &str, content: &[u8]) -> Result<String> {
    let (stem, extension) = name
        .rsplit_once('.')
        .with_context(|| format!("the asset {name} needs an extension"))?;
    let hashed = format!("{stem}-{}.{extension}", files::digest(&[content]));
    files::write(&out.join(FOLDER).join(&hashed), content)?;
    Ok(hashed)
}

/// A module as wasm-opt leaves it at `level`, or as it is. The last result is kept in `work`.
pub(super) fn wasm(
    project: &Project,
    input: &Path,
    level: Option<&str>,
    work: &Path,
) -> Result<Vec<u8>> {
    let module = files::read(input)?;
    let Some(level) = level else {
        return Ok(module);
    };
    let line = format!("wasm-opt {level} {WASM_OPT_FLAGS}");
    let tool = files::read(&project.path("e2e/node_modules/binaryen/package.json"))?;
    let key = files::digest(&[&module, line.as_bytes(), &tool]);
    let output = work.join("optimised.wasm");
    files::unless_current(&work.join("optimised.stamp"), &key, || {
        let name = input.file_name().unwrap_or_default().display();
        step(&format!("Optimising {name}"), || {
            let mut wasm_opt = project.command(&line);
            wasm_opt.arg(input).arg("-o").arg(&output).run()
        })
    })?;
    files::read(&output)
}

/// One minified ES module from `entry`, which imports wasm-bindgen's `glue` as `#wasm`.
/// The glue's reference to `wasm_name` becomes `wasm_url`, relative to the result.
pub(super) fn script(
    project: &Project,
    entry: &Path,
    glue: &Path,
    wasm_name: &str,
    wasm_url: &str,
) -> Result<String> {
    let code = project
        .command("esbuild --bundle --minify --format=esm --target=es2022 --log-level=warning")
        .arg(format!("--alias:#wasm={}", glue.display()))
        .arg(entry)
        .read()?;
    let reference = format!("\"{wasm_name}\"");
    ensure!(
        code.contains(&reference),
        "the glue never names {reference}"
    );
    Ok(code.replace(&reference, &format!("\"{wasm_url}\"")))
}

/// A style sheet or classic script, minified.
pub(super) fn minified(project: &Project, file: &Path) -> Result<String> {
    let mut esbuild = project.command("esbuild --minify --charset=utf8 --log-level=warning");
    esbuild.arg(file).read()
}
