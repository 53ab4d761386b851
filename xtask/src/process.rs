//! Running commands and timing steps.

use std::panic::resume_unwind;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

pub(crate) trait Run {
    /// Runs to the end with the output shown; an error unless it succeeds.
    fn run(&mut self) -> Result<()>;
    /// The same, returning the standard output.
    fn read(&mut self) -> Result<String>;
    /// The standard output if the command exists and succeeds, with nothing shown.
    fn probe(&mut self) -> Option<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        self.stdout(Stdio::inherit()).read().map(drop)
    }

    fn read(&mut self) -> Result<String> {
        let output = self
            .stderr(Stdio::inherit())
            .output()
            .with_context(|| format!("cannot start `{}`", describe(self)))?;
        let status = output.status;
        ensure!(status.success(), "`{}` failed ({status})", describe(self));
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    fn probe(&mut self) -> Option<String> {
        let output = self.output().ok().filter(|it| it.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

fn describe(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
    words.join(" ")
}

/// Says what is about to happen, and afterwards how long it took.
pub(crate) fn step<T>(title: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    eprintln!("==> {title}");
    let started = Instant::now();
    let result = work();
    let verdict = if result.is_ok() { "done" } else { "FAILED" };
    let seconds = started.elapsed().as_secs();
    eprintln!("<== {title}: {verdict} in {seconds} s");
    result.with_context(|| title.to_owned())
}

/// Does two things at once. Both run to their end, so that no child process is left behind.
pub(crate) fn both(
    background: impl FnOnce() -> Result<()> + Send,
    foreground: impl FnOnce() -> Result<()>,
) -> Result<()> {
    thread::scope(|scope| {
        let thread = scope.spawn(background);
        let result = foreground();
        result.and(thread.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}

#[cfg(test)]
mod tests {
    use anyhow::bail;

    use super::*;

    #[test]
    fn a_failed_command_is_named_in_the_error() {
        let error = Command::new("sh").args(["-c", "exit 3"]).run().unwrap_err();
        assert_eq!(error.to_string(), "`sh -c exit 3` failed (exit status: 3)");
    }

    #[test]
    fn a_failure_on_either_side_fails_both() {
        assert!(both(|| bail!("no"), || Ok(())).is_err());
        assert!(both(|| Ok(()), || bail!("no")).is_err());
        assert!(both(|| Ok(()), || Ok(())).is_ok());
    }
}
