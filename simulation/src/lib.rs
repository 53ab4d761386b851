//! The widget, the host and a simulated bot, joined on a virtual clock.
//!
//! A seed gives a [`Script`] of user actions and faults. [`run`] plays it against the real state
//! machines and checks five promises; [`shrink`] cuts a failing script down to its cause.

mod checks;
mod intruder;
mod script;
pub mod untrusted;
mod user;
mod world;

pub use checks::{Check, Violation};
pub use script::Script;
pub use world::Tally;

use world::World;

/// Plays `script`, and counts what happened in it.
pub fn run(script: &Script) -> Result<Tally, Violation> {
    World::new(script).play(script)
}

/// Removes steps from a failing script for as long as it fails the same check.
pub fn shrink(mut script: Script, check: Check) -> Script {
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
        let violation = run(&script).err().unwrap_or(first);
        format!("seed {seed} breaks {violation}\nshrunk script:\n{script}")
    })
}
