//! `cargo xtask test` and `cargo xtask live`.

use anyhow::{Context, Result, ensure};

use crate::dist::{self, Mode, PARTS, Part, size};
use crate::process::{Run, both, step};
use crate::project::{Project, WASM_TARGET};
use crate::{install, package};

/// The crates with tests that need a browser.
const BROWSER_CRATES: &str = "--package widget-api --package widget-ui";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    Lint,
    Native,
    Wasm,
    Browser,
}

impl Stage {
    pub(crate) const ALL: [Self; 4] = [Self::Lint, Self::Native, Self::Wasm, Self::Browser];

    fn name(self) -> &'static str {
        match self {
            Self::Lint => "lint",
            Self::Native => "native",
            Self::Wasm => "wasm",
            Self::Browser => "browser",
        }
    }

    pub(crate) fn named(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|stage| stage.name() == name);
        found.with_context(|| {
            let names = Self::ALL.map(Self::name).join(", ");
            format!("there is no stage `{name}`; choose from {names}")
        })
    }
}

pub(crate) fn test(project: &Project, stages: &[Stage]) -> Result<()> {
    install::test_tools(project)?;
    let when = |stage, work: fn(&Project) -> Result<()>| {
        if stages.contains(&stage) { work(project) } else { Ok(()) }
    };
    // The Matrix module takes as long as all the rest, and much of that on a single core.
    both(
        || {
            when(Stage::Browser, matrix_module)?;
            when(Stage::Lint, lint_matrix_module)
        },
        || {
            when(Stage::Lint, lint)?;
            when(Stage::Native, native)?;
            when(Stage::Wasm, wasm)?;
            when(Stage::Browser, other_parts)
        },
    )?;
    when(Stage::Browser, browser)
}

pub(crate) fn live(project: &Project, filter: &[String]) -> Result<()> {
    install::live_tools(project)?;
    both(|| test_bridge(project), || package::run(project))?;
    bot_sim(project)?;
    step("Live tests", || playwright(project, "--project=live").args(filter).run())
}

fn run(project: &Project, title: &str, line: &str) -> Result<()> {
    step(title, || project.command(line).run())
}

fn lint(project: &Project) -> Result<()> {
    run(project, "rustfmt", "cargo fmt --all --check")?;
    run(project, "rustfmt, fuzz targets", "cargo fmt --check --manifest-path fuzz/Cargo.toml")?;
    run(project, "eslint", "eslint --config e2e/eslint.config.js --max-warnings 0")?;
    run(project, "tsc", "tsc --project e2e")?;
    step("gofmt", || {
        let changes = project.command("gofmt -d e2e/test-bridge").read()?;
        ensure!(changes.is_empty(), "not formatted:\n{changes}");
        Ok(())
    })?;
    run(project, "go vet", "go -C e2e/test-bridge vet -tags goolm ./...")?;

    let clippy = "cargo clippy --locked --workspace --all-targets --all-features";
    run(project, "clippy, native", &format!("{clippy} -- -D warnings"))?;
    let skip = ["xtask", "simulation", "host-matrix"].map(|name| format!("--exclude {name}"));
    let line = format!("{clippy} {} --target {WASM_TARGET} -- -D warnings", skip.join(" "));
    run(project, "clippy, WebAssembly", &line)
}

/// In its own profile, so that it shares the build's macros and build scripts.
fn lint_matrix_module(project: &Project) -> Result<()> {
    let clippy = "cargo clippy --locked --profile matrix --package host-matrix";
    let line = format!("{clippy} --target {WASM_TARGET} -- -D warnings");
    run(project, "clippy, host-matrix", &line)
}

fn native(project: &Project) -> Result<()> {
    run(project, "Native tests", "cargo test --locked --workspace --all-features")
}

fn wasm(project: &Project) -> Result<()> {
    step("wasm-bindgen-test", || {
        let line = format!(
            "cargo test --locked --tests --all-features --target {WASM_TARGET} {BROWSER_CRATES}"
        );
        project
            .command(&line)
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER", "wasm-bindgen-test-runner")
            .env("CHROMEDRIVER", "chromedriver")
            .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", project.path("e2e/webdriver.json"))
            .env("WASM_BINDGEN_TEST_TIMEOUT", "120")
            .run()
    })
}

fn matrix_module(project: &Project) -> Result<()> {
    let matrix = Part::named("matrix")?;
    dist::build(project, &[matrix], Mode::Release)?;
    size::compressed(project, matrix).map(drop)
}

fn other_parts(project: &Project) -> Result<()> {
    let parts: Vec<_> = PARTS.into_iter().filter(|part| part.name != "matrix").collect();
    dist::build(project, &parts, Mode::Release)?;
    bot_sim(project)
}

fn browser(project: &Project) -> Result<()> {
    size::report(project, &PARTS)?;
    step("Browser tests", || {
        playwright(project, "--project=browser --project=firefox --workers=2").run()
    })
}

fn bot_sim(project: &Project) -> Result<()> {
    run(project, "Building bot-sim", "cargo build --package bot-sim")
}

/// Fills Go's build cache, so that the tests' own build is instant.
fn test_bridge(project: &Project) -> Result<()> {
    run(
        project,
        "Building the test bridge",
        "go -C e2e/test-bridge build -buildvcs=false -tags goolm -o /dev/null .",
    )
}

fn playwright(project: &Project, options: &str) -> std::process::Command {
    let mut command = project.command(&format!("playwright test {options}"));
    command.current_dir(project.path("e2e"));
    command
}
