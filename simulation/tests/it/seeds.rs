//! The short run. `cargo run --release -p simulation` plays a million seeds.

use simulation::Tally;

fn play(seeds: impl Iterator<Item = u64>) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds {
        tally += simulation::run_seed(seed).unwrap_or_else(|report| panic!("{report}"));
    }
    tally
}

/// The runs must get somewhere, or keeping the promises would be no feat.
fn play_thousand_from(first: u64) {
    let tally = play(first..first + 1_000);
    assert!(tally.links > 500 && tally.secrets > 1_000 && tally.outages > 100, "{tally:?}");
}

#[test]
fn the_first_thousand_seeds_keep_every_promise() {
    play_thousand_from(0);
}

#[test]
fn the_second_thousand_seeds_keep_every_promise() {
    play_thousand_from(1_000);
}

#[test]
fn the_third_thousand_seeds_keep_every_promise() {
    play_thousand_from(2_000);
}

#[test]
fn seeds_that_reach_rare_states_keep_every_promise() {
    assert!(
        play(
            [
                5_232, 6_576, 7_365, 9_495, 12_988, 13_010, 15_170, 29_726, 56_184, 183_690,
                353_618, 389_349
            ]
            .into_iter()
        )
        .sends
            > 0
    );
}
