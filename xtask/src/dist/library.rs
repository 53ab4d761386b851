//! A crate built into an ES module, `index.js`, for other code to import.

use std::path::Path;

use anyhow::Result;

use super::module::Module;
use super::{Mode, assets, compiler};
use crate::files;
use crate::process::Run;
use crate::project::{Project, WASM_TARGET};

pub(super) struct Library {
    pub(super) package: &'static str,
    /// The cargo profile for every mode, for a crate too large to build twice.
    pub(super) profile: Option<&'static str>,
    pub(super) wasm_opt: &'static str,
    /// The script around wasm-bindgen's glue. Without one the glue itself is the module.
    pub(super) entry: Option<&'static str>,
    /// Files to put beside the module.
    pub(super) extras: &'static [&'static str],
}

impl Library {
    pub(super) fn build(
        &self,
        project: &Project,
        mode: Mode,
        work: &Path,
        out: &Path,
    ) -> Result<()> {
        let bindings = work.join("bindings");
        self.bind(project, self.profile.unwrap_or(mode.profile()), &bindings)?;

        let glue = bindings.join(format!("{}.js", self.package));
        let module = Module {
            bindings: &bindings,
            name: self.package,
            entry: &self.entry.map_or(glue, |entry| project.path(entry)),
            wasm_opt: (mode == Mode::Release).then_some(self.wasm_opt),
            assets_url: &format!("./{}/", assets::FOLDER),
        };
        let (_, script) = module.finish(project, work, out)?;
        files::write(&out.join("index.js"), script)?;

        for extra in self.extras.iter().map(|extra| project.path(extra)) {
            files::copy(&extra, &out.join(extra.file_name().unwrap_or_default()))?;
        }
        Ok(())
    }

    /// Compiles the crate, and runs wasm-bindgen if the result is new.
    fn bind(&self, project: &Project, profile: &str, bindings: &Path) -> Result<()> {
        compiler(project, "cargo build --lib", profile)
            .args(["--target", WASM_TARGET, "--profile", profile])
            .args(["--package", self.package])
            .run()?;
        let folder = if profile == "dev" { "debug" } else { profile };
        let file = format!("{}.wasm", self.package.replace('-', "_"));
        let compiled = project.target.join(WASM_TARGET).join(folder).join(file);

        let key = files::digest(&[&files::read(&compiled)?]);
        files::unless_current(&bindings.join("stamp"), &key, || {
            project
                .command("wasm-bindgen --target web --no-typescript")
                .args(["--out-name", self.package, "--out-dir"])
                .args([bindings, &compiled])
                .run()
        })
    }
}
