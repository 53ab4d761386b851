//! The command line.

use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::dist::{Mode, PARTS, Part};
use crate::suites::Stage;

pub(crate) const USAGE: &str = "\
Usage: cargo xtask COMMAND

  serve [--dev]            Build, and serve the demo on http://localhost:8080
  test [STAGE...]          Run the checks. Stages: lint, native, wasm, browser
  live [FILTER...]         Run the tests against real servers; the filter is Playwright's
  dist [--dev] [PART...]   Build dist/. Parts: discord, telegram, bridge, host, matrix,
                           embed, example
  package                  Make the archive to deploy, and the embed package
  check-config FILE        Print a catalog as the host will read it, or what is wrong
  bench [--baseline DIR]   Print the speed and size table

Each command first installs what it needs. --dev builds quickly, but large.";

pub(crate) enum Task {
    Help,
    Serve(Mode),
    Test(Vec<Stage>),
    Live(Vec<String>),
    Dist(Vec<&'static Part>, Mode),
    Package,
    CheckConfig(PathBuf),
    Bench(Option<PathBuf>),
}

impl Task {
    pub(crate) fn parse(args: &[String]) -> Result<Self> {
        let words: Vec<_> = args.iter().map(String::as_str).collect();
        Ok(match words[..] {
            [] | ["help", ..] | [.., "--help" | "-h"] => Self::Help,
            ["serve"] => Self::Serve(Mode::Release),
            ["serve", "--dev"] => Self::Serve(Mode::Dev),
            ["test", ref names @ ..] => Self::Test(chosen(names, &Stage::ALL, Stage::named)?),
            ["live", ..] => Self::Live(args[1..].to_vec()),
            ["dist", ref rest @ ..] => {
                let (flags, names): (Vec<_>, Vec<_>) = rest.iter().partition(|it| **it == "--dev");
                let mode = if flags.is_empty() { Mode::Release } else { Mode::Dev };
                Self::Dist(chosen(&names, &PARTS, Part::named)?, mode)
            }
            ["package"] => Self::Package,
            ["check-config", file] => Self::CheckConfig(file.into()),
            ["bench"] => Self::Bench(None),
            ["bench", "--baseline", dir] => Self::Bench(Some(dir.into())),
            _ => bail!("cannot make sense of `{}`\n\n{USAGE}", words.join(" ")),
        })
    }
}

/// The things named, or all of them if none is.
fn chosen<T: Copy>(names: &[&str], all: &[T], find: fn(&str) -> Result<T>) -> Result<Vec<T>> {
    if names.is_empty() {
        return Ok(all.to_vec());
    }
    names.iter().map(|name| find(name)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Task> {
        Task::parse(&line.split(' ').map(String::from).collect::<Vec<_>>())
    }

    fn dist(line: &str) -> (Vec<&'static str>, Mode) {
        let Ok(Task::Dist(parts, mode)) = parse(line) else {
            panic!("{line} is not a dist");
        };
        (parts.iter().map(|part| part.name).collect(), mode)
    }

    #[test]
    fn dist_builds_the_named_parts_or_all() {
        assert_eq!(dist("dist host --dev embed"), (vec!["host", "embed"], Mode::Dev));
        assert_eq!(dist("dist"), (PARTS.map(|part| part.name).to_vec(), Mode::Release));
    }

    #[test]
    fn a_mistake_is_named_with_the_choices() {
        for (line, mistake, choice) in [
            ("dist discrod", "`discrod`", "discord"),
            ("test unit", "`unit`", "native"),
            ("check-config", "`check-config`", "check-config FILE"),
            ("bench --baseline", "`bench --baseline`", "--baseline DIR"),
        ] {
            let error = parse(line).err().unwrap().to_string();
            assert!(error.contains(mistake) && error.contains(choice), "{error}");
        }
    }
}
