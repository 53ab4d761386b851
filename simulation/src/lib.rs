//! The widget, the host and a simulated bot, joined on a virtual clock.
//!
//! A seed gives a script of user actions and faults. [`run_seed`] plays it against the real state
//! machines, checks five promises, and cuts a failing script down to its cause.

mod checks;
mod intruder;
mod script;
pub mod untrusted;
mod user;
mod world;

pub use world::Tally;

use checks::{Check, Violation};
use script::Script;
use world::World;

/// Plays `script`, and counts what happened in it.
fn run(script: &Script) -> Result<Tally, Violation> {
    World::new(script, false).play(script)
}

/// Removes steps from a failing script for as long as it fails the same check.
fn shrink(mut script: Script, check: Check) -> Script {
    loop {
        let before = script.steps.len();
        for index in (0..before).rev() {
            let mut shorter = script.clone();
            shorter.steps.remove(index);
            if run(&shorter).is_err_and(|violation| violation.check == check) {
                script = shorter;
            }
        }
        if script.steps.len() == before {
            return script;
        }
    }
}

/// Plays the script of `seed`. A failure comes as a report with the shrunk script and its events.
pub fn run_seed(seed: u64) -> Result<Tally, String> {
    let script = Script::generate(seed);
    run(&script).map_err(|first| {
        let script = shrink(script, first.check);
        let violation = World::new(&script, true).play(&script).err().unwrap_or(first);
        format!("seed {seed} breaks {violation}\nshrunk script:\n{script}")
    })
}
