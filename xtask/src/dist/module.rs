//! From wasm-bindgen's output to what ships: one `.wasm` asset, and one script that loads it.

use std::path::Path;

use anyhow::{Result, ensure};

use super::{assets, imports};
use crate::files;
use crate::process::{Run, step};
use crate::project::Project;

/// What rustc emits for wasm32-unknown-unknown, and the sections that only name things.
/// Sorting by name puts like code side by side, which compresses better.
const WASM_OPT_FLAGS: &str = "--enable-bulk-memory --enable-multivalue --enable-mutable-globals \
    --enable-nontrapping-float-to-int --enable-reference-types --enable-sign-ext \
    --reorder-functions-by-name --strip-debug --strip-producers --strip-target-features";

pub(super) struct Module<'a> {
    /// Where wasm-bindgen left `NAME.js` and `NAME_bg.wasm`.
    pub(super) bindings: &'a Path,
    pub(super) name: &'a str,
    /// The script to bundle, which imports `NAME.js` as `#wasm`.
    pub(super) entry: &'a Path,
    /// The passes of wasm-opt, if it is to run.
    pub(super) wasm_opt: Option<&'a str>,
    /// The way from the script to the assets.
    pub(super) assets_url: &'a str,
}

impl Module<'_> {
    /// Adds the `.wasm` to the assets in `out`. Returns its name there, and the script.
    pub(super) fn finish(
        &self,
        project: &Project,
        work: &Path,
        out: &Path,
    ) -> Result<(String, String)> {
        let wasm_name = format!("{}_bg.wasm", self.name);
        let wasm = self.bindings.join(&wasm_name);
        let script = self.bundle(project)?;
        let (wasm, script) = match self.wasm_opt {
            Some(passes) => imports::shorten(&optimised(project, &wasm, passes, work)?, &script)?,
            None => (files::read(&wasm)?, script),
        };
        let hashed = assets::add(out, &wasm_name, &wasm)?;
        let reference = format!("\"{wasm_name}\"");
        ensure!(script.contains(&reference), "the script never names {reference}");
        let script = script.replace(&reference, &format!("\"{}{hashed}\"", self.assets_url));
        Ok((hashed, script))
    }

    fn bundle(&self, project: &Project) -> Result<String> {
        project
            .command("esbuild --bundle --minify --format=esm --target=es2022 --log-level=warning")
            .arg(format!("--alias:#wasm={}/{}.js", self.bindings.display(), self.name))
            .arg(self.entry)
            .read()
    }
}

/// The last result is kept in `work`.
fn optimised(project: &Project, input: &Path, passes: &str, work: &Path) -> Result<Vec<u8>> {
    let line = format!("wasm-opt {passes} {WASM_OPT_FLAGS}");
    let tool = files::read(&project.path("e2e/node_modules/binaryen/package.json"))?;
    let key = files::digest(&[&files::read(input)?, line.as_bytes(), &tool]);
    let output = work.join("optimised.wasm");
    files::unless_current(&work.join("optimised.stamp"), &key, || {
        let name = input.file_name().unwrap_or_default().display();
        step(&format!("Optimising {name}"), || {
            project.command(&line).arg(input).arg("-o").arg(&output).run()
        })
    })?;
    files::read(&output)
}
