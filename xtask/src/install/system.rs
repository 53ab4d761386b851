//! Packages of the operating system: installed when we are root on Debian, else asked for.

use anyhow::{Result, bail};

use crate::process::{Run, step};
use crate::project::Project;

/// A Debian package, and how to tell that it or an equivalent is there.
#[derive(Clone, Copy)]
pub(crate) struct Package {
    name: &'static str,
    is_present: fn(&Project) -> bool,
}

const fn package(name: &'static str, is_present: fn(&Project) -> bool) -> Package {
    Package { name, is_present }
}

pub(crate) const CHROMIUM: Package = package("chromium", |project| {
    std::env::var_os("CHROMIUM").is_some()
        || ["chromium", "chromium-browser", "google-chrome"].iter().any(|name| project.has(name))
});
const GO: Package = package("golang-go", |project| project.has("go"));

pub(super) const BUILD: &[Package] = &[
    package("build-essential", |project| project.has("cc") && project.has("make")),
    package("nodejs", |project| project.has("node")),
    package("npm", |project| project.has("npm")),
];

pub(super) const TEST: &[Package] = &[
    package("chromium-driver", |project| project.has("chromedriver")),
    package("firefox-esr", |project| {
        std::env::var_os("FIREFOX").is_some()
            || project.has("firefox-esr")
            || project.has("firefox")
    }),
    GO,
];

pub(super) const LIVE: &[Package] = &[
    package("python3-venv", |project| {
        let mut python = project.command("python3 -c");
        python.arg("import ensurepip").probe().is_some()
    }),
    package("caddy", |project| project.has("caddy")),
    package("nginx", |project| project.has("nginx")),
    package("libnginx-mod-http-brotli-static", |_| {
        std::path::Path::new("/usr/lib/nginx/modules/ngx_http_brotli_static_module.so").exists()
    }),
    package("git", |project| project.has("git")),
    GO,
];

pub(super) fn install(project: &Project, wanted: &[Package]) -> Result<()> {
    let missing: Vec<_> = wanted
        .iter()
        .filter(|package| !(package.is_present)(project))
        .map(|package| package.name)
        .collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.join(" ");
    let install = format!("apt-get install -y --no-install-recommends {names}");
    if !project.has("apt-get") {
        bail!("install your system's equivalent of these Debian packages, then try again: {names}");
    }
    if project.command("id -u").read()? != "0" {
        bail!(
            "some system packages are missing. Run this, then try again:\n\n    \
             sudo apt-get update && sudo {install}\n"
        );
    }
    step(&format!("Installing {names}"), || {
        project.command("apt-get update").run()?;
        let mut install = project.command(&install);
        install.env("DEBIAN_FRONTEND", "noninteractive").run()
    })
}
