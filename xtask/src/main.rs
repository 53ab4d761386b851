//! The project's commands: `cargo xtask <command>`.

mod bench;
mod check_config;
mod cli;
mod dist;
mod files;
mod install;
mod package;
mod process;
mod project;
mod serve;
mod suites;

use std::process::ExitCode;

use anyhow::Result;

use crate::cli::Task;
use crate::project::Project;

fn main() -> ExitCode {
    let args: Vec<_> = std::env::args().skip(1).collect();
    match Task::parse(&args).and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(task: Task) -> Result<()> {
    match task {
        Task::Help => {
            println!("{}", cli::USAGE);
            Ok(())
        }
        Task::CheckConfig(file) => check_config::run(&file),
        Task::Serve(mode) => serve::run(&Project::open()?, mode),
        Task::Test(stages) => suites::test(&Project::open()?, &stages),
        Task::Live(filter) => suites::live(&Project::open()?, &filter),
        Task::Dist(parts, mode) => dist::run(&Project::open()?, &parts, mode),
        Task::Package => package::run(&Project::open()?),
        Task::Bench(baseline) => bench::run(&Project::open()?, baseline.as_deref()),
    }
}
