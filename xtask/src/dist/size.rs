//! Compressing the parts, and holding their sizes to a budget.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::{Mode, Part};
use crate::files;
use crate::process::Run;
use crate::project::Project;

/// A folder that holds each file of the part's release build as `NAME.br` and `NAME.gz`.
pub(crate) fn compressed(project: &Project, part: &Part) -> Result<PathBuf> {
    let _lock = files::lock(&project.scratch(""), part.name)?;
    let folder = part.built(project, Mode::Release);
    let names = files::list(&folder)?;
    let mut key = String::new();
    for name in &names {
        let content = files::read(&folder.join(name))?;
        key += &files::digest(&[name.as_os_str().as_encoded_bytes(), &content]);
    }
    let out = project.scratch(part.name).join("compressed");
    files::unless_current(&out.with_extension("stamp"), &key, || {
        project
            .command("node xtask/js/compress.js")
            .args([folder, files::empty_dir(out.clone())?])
            .args(names)
            .run()
    })?;
    Ok(out)
}

/// Prints the size of each part; an error if one is over its budget.
pub(crate) fn report(project: &Project, parts: &[&Part]) -> Result<()> {
    let mut sizes = Vec::new();
    for part in parts {
        sizes.push((*part, brotli_bytes(&compressed(project, part)?)?));
    }
    println!("\n{:<18}{:>14}{:>10}", "", "after brotli", "budget");
    for (part, bytes) in &sizes {
        let budget = part.budget.map(|it| format!("{it} kB")).unwrap_or_default();
        let size = *bytes as f64 / 1000.0;
        println!("dist/{:<13}{size:>11.1} kB{budget:>10}", part.folder);
    }
    println!();
    hold_to_budget(&sizes).or_else(|error| {
        ensure!(project.small_build.is_empty(), error);
        eprintln!("warning: {error}; the budgets are for rustup's compiler, which builds smaller");
        Ok(())
    })
}

fn brotli_bytes(folder: &Path) -> Result<u64> {
    files::list(folder)?
        .iter()
        .filter(|file| file.extension().is_some_and(|it| it == "br"))
        .map(|file| Ok(fs::metadata(folder.join(file))?.len()))
        .sum()
}

fn hold_to_budget(sizes: &[(&Part, u64)]) -> Result<()> {
    let over: Vec<_> = sizes
        .iter()
        .filter(|(part, bytes)| part.budget.is_some_and(|budget| *bytes > budget * 1000))
        .map(|(part, _)| format!("dist/{}", part.folder))
        .collect();
    ensure!(over.is_empty(), "over the size budget: {}", over.join(", "));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_byte_over_the_budget_fails_and_names_the_part() {
        let discord = Part::named("discord").unwrap();
        assert!(hold_to_budget(&[(discord, 130_000)]).is_ok());
        let error = hold_to_budget(&[(discord, 130_001)]).unwrap_err();
        assert_eq!(error.to_string(), "over the size budget: dist/discord");
    }
}
