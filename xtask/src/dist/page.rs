//! A Trunk app, made fit for a strict Content-Security-Policy and for long caching.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::module::Module;
use super::{Mode, assets, compiler};
use crate::files;
use crate::process::Run;
use crate::project::Project;

/// The patterns replace Trunk's inline loader. Hashing and wasm-opt come afterwards, because
/// Trunk would name a file before optimising it, and optimise it on every run.
const TRUNK_CONFIG: &str = r#"[build]
public_url = "./"
filehash = false
no_sri = true
pattern_script = '<script type="module" src="{base}{js}"></script>'
pattern_preload = '<link rel="preload" href="{base}{wasm}" as="fetch" crossorigin>'
"#;

/// Leptos links the exports of wasm-streams for its server functions, which no page here has.
const WASM_OPT: &str = "--remove-exports=*intounderlying* -Oz";

pub(super) fn build(
    project: &Project,
    html: &str,
    mode: Mode,
    work: &Path,
    out: &Path,
) -> Result<()> {
    let raw = work.join("trunk");
    let config = work.join("Trunk.toml");
    files::write(&config, TRUNK_CONFIG)?;
    compiler(project, "trunk --offline --skip-version-check --log warn build", mode.profile())
        .args(["--cargo-profile", mode.profile(), "--config"])
        .arg(&config)
        .arg("--dist")
        .arg(&raw)
        .arg(project.path(html))
        // Trunk refuses the customary value 1.
        .env_remove("NO_COLOR")
        .run()?;

    let mut names: Vec<String> =
        files::list(&raw)?.iter().map(|file| file.to_string_lossy().into_owned()).collect();
    let app = names.iter().find_map(|name| name.strip_suffix("_bg.wasm"));
    let app = app.context("Trunk made no module")?.to_owned();
    let (wasm_name, glue_name) = (format!("{app}_bg.wasm"), format!("{app}.js"));
    names.retain(|name| {
        !["index.html", &wasm_name, &glue_name].contains(&name.as_str())
            && !name.starts_with("snippets/")
    });

    let mut page = files::read_text(&raw.join("index.html"))?;
    let module = Module {
        bindings: &raw,
        name: &app,
        entry: &project.path("xtask/js/loader.js"),
        wasm_opt: (mode == Mode::Release).then_some(WASM_OPT),
        assets_url: "",
    };
    let (wasm, script) = module.finish(project, work, out)?;
    point(&mut page, &wasm_name, &wasm)?;
    link(&mut page, out, &glue_name, script.as_bytes())?;

    for kind in [STYLES, SCRIPTS] {
        let joined = kind.keep_first(&mut page, &mut names)?;
        if let Some(first) = joined.first() {
            let parts = joined.iter().map(|name| assets::minified(project, &raw.join(name)));
            let content = parts.collect::<Result<Vec<_>>>()?.join("\n");
            link(&mut page, out, first, content.as_bytes())?;
        }
    }
    for name in names {
        let file = raw.join(&name);
        if page.contains(&reference(&name)) {
            link(&mut page, out, &name, &files::read(&file)?)?;
        } else {
            files::copy(&file, &out.join(name))?;
        }
    }
    files::write(&out.join("index.html"), page)
}

/// How Trunk writes a tag whose files can be joined into one, to save round trips.
struct Tag {
    start: &'static str,
    end: &'static str,
}

const STYLES: Tag = Tag { start: r#"<link rel="stylesheet" href="#, end: "/>" };
const SCRIPTS: Tag = Tag { start: "<script src=", end: "></script>" };

impl Tag {
    /// Takes the files with such a tag out of `names` and returns them in the page's order.
    /// Only the first one's tag stays in the page, so only that one may have other attributes.
    fn keep_first(&self, page: &mut String, names: &mut Vec<String>) -> Result<Vec<String>> {
        let start = |name: &str| [self.start, &reference(name)].concat();
        let mut found: Vec<_> = names.extract_if(.., |name| page.contains(&start(name))).collect();
        found.sort_by_key(|name| page.find(&start(name)));
        for name in found.iter().skip(1) {
            let tag = start(name) + self.end;
            ensure!(
                page.contains(&tag),
                "{name} is joined to an earlier file, and would lose its attributes"
            );
            *page = page.replace(&tag, "");
        }
        Ok(found)
    }
}

/// Makes an asset of a file that the page names, and points the page at it.
fn link(page: &mut String, out: &Path, name: &str, content: &[u8]) -> Result<()> {
    point(page, name, &assets::add(out, name, content)?)
}

fn point(page: &mut String, name: &str, asset: &str) -> Result<()> {
    ensure!(page.contains(&reference(name)), "the page never names {name}");
    *page = page.replace(&reference(name), &format!("\"{}/{asset}\"", assets::FOLDER));
    Ok(())
}

fn reference(name: &str) -> String {
    format!("\"./{name}\"")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classic_scripts_join_in_the_order_of_the_page() {
        let module = r#"<script type="module" src="./m.js"></script>"#;
        let first = r#"<script src="./z.js" data-kept="yes"></script>"#;
        let mut page = format!(r#"{first}<script src="./a.js"></script>{module}"#);
        let mut names = ["a.js", "m.js", "z.js"].map(String::from).to_vec();

        assert_eq!(SCRIPTS.keep_first(&mut page, &mut names).unwrap(), ["z.js", "a.js"]);
        assert_eq!(page, format!("{first}{module}"));
        assert_eq!(names, ["m.js"]);
    }
}
