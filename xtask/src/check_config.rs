//! `cargo xtask check-config`: a catalog through the host's own parser.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use host_driver::Catalog;

/// Well past the parser's limit, so that it is the parser that refuses a large file.
const MOST_BYTES: u64 = 8 << 20;

pub(crate) fn run(file: &Path) -> Result<()> {
    let name = file.display();
    let mut bytes = Vec::new();
    File::open(file)
        .and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {name}"))?;
    let catalog =
        Catalog::parse(&bytes, None, None).map_err(|problem| anyhow!("{name}: {problem}"))?;
    println!("{}", catalog.to_string().trim_end());

    let problems = catalog.problems.iter().map(|problem| format!("\n  {problem}"));
    let problems: String = problems.collect();
    ensure!(problems.is_empty(), "the host will refuse part of {name}:{problems}");
    Ok(())
}
