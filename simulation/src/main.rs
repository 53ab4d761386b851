//! Plays many seeds on every core: `simulation [RUNS] [FIRST SEED]`.

use std::num::NonZero;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread;

use simulation::Tally;

fn main() -> ExitCode {
    let numbers: Result<Vec<u64>, _> = std::env::args().skip(1).map(|arg| arg.parse()).collect();
    let (runs, first) = match numbers.as_deref() {
        Ok([]) => (1_000_000, 0),
        Ok([runs]) => (*runs, 0),
        Ok([runs, first]) => (*runs, *first),
        _ => {
            eprintln!("usage: simulation [RUNS] [FIRST SEED]");
            return ExitCode::FAILURE;
        }
    };
    let (next, failed) = (AtomicU64::new(0), AtomicBool::new(false));
    let work = || {
        let mut tally = Tally::default();
        while let index = next.fetch_add(1, Relaxed)
            && index < runs
            && !failed.load(Relaxed)
        {
            match simulation::run_seed(first.wrapping_add(index)) {
                Ok(run) => tally += run,
                Err(report) if !failed.swap(true, Relaxed) => eprintln!("{report}"),
                Err(_) => {}
            }
        }
        tally
    };
    let mut total = Tally::default();
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        for worker in (0..cores).map(|_| scope.spawn(work)).collect::<Vec<_>>() {
            match worker.join() {
                Ok(tally) => total += tally,
                Err(_) => failed.store(true, Relaxed),
            }
        }
    });
    if failed.into_inner() {
        return ExitCode::FAILURE;
    }
    println!("{runs} runs from seed {first} kept every promise: {total:?}");
    ExitCode::SUCCESS
}
