//! What happens in one run, drawn from its seed.

use std::fmt;

use bot_sim::{Control, Kind};
use fastrand::Rng;

/// One run: a bot, and what happens to it and to its widget.
#[derive(Clone, Debug)]
pub(crate) struct Script {
    pub(crate) seed: u64,
    pub(crate) kind: Kind,
    pub(crate) steps: Vec<Step>,
}

/// A number in a step picks among whatever is on offer when the step is played, so that a script
/// still makes sense with other steps removed.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    Wait(u64),
    /// Presses something on the screen, maybe twice.
    Click {
        pick: usize,
        twice: bool,
    },
    /// Fills in the form on the screen, or else starts a login.
    Proceed {
        pick: usize,
        answer: Answer,
    },
    /// Reloads the frame. The host then has this many events of history.
    Reload(usize),
    /// The same user types in the room on another device.
    OtherDevice(usize),
    Bot(Control),
    /// From now on, events reach the host like this.
    Delivery(Faults),
    /// The device's clock is this far ahead of the server's, from the next reload.
    Skew(i64),
    /// The frame and the room try something that the host must not let through.
    Intrude(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Answer {
    Right,
    Wrong,
    /// A wrong one, which the bot repeats in its error.
    Echoed,
    /// One that begins with a command's name.
    Command,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Faults {
    /// Each event is held for up to this long, so they overtake each other.
    pub(crate) delay: u64,
    /// The percentages of events that are lost and doubled, and of sends and redactions that fail.
    pub(crate) lose: u8,
    pub(crate) double: u8,
    pub(crate) refuse: u8,
}

impl Script {
    /// The same seed always gives the same script.
    pub(crate) fn generate(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let kind = Kind::ALL[(seed % Kind::ALL.len() as u64) as usize];
        // A third of the runs have no faults, and are held to stricter checks.
        let is_calm = rng.u8(..3) == 0;
        let steps = (0..rng.usize(5..30)).flat_map(|_| {
            let step = if is_calm || rng.bool() { ordinary(&mut rng) } else { fault(&mut rng) };
            let pauses: &[u64] = if is_calm { &[3_000, 3_000, 12_000, 70_000] } else { &PAUSES };
            [step, Step::Wait(pick(&mut rng, pauses))]
        });
        Self { seed, kind, steps: steps.collect() }
    }
}

/// The time between the halves of a double click.
pub(crate) const DOUBLE_CLICK: u64 = 5;
const PAUSES: [u64; 9] = [0, 20, 170, 350, 1_000, 3_000, 3_000, 35_000, 200_000];

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn ordinary(rng: &mut Rng) -> Step {
    use Answer::{Command, Echoed, Right, Wrong};
    use Control::{Captcha, Decline, Drop, Expire, Link, Passkey, Recover, Refresh, Revoke, Scan};
    match rng.u8(..20) {
        0..8 => Step::Proceed {
            pick: rng.usize(..60),
            answer: pick(rng, &[Right, Right, Right, Right, Right, Wrong, Echoed, Command]),
        },
        8..12 => Step::Click { pick: rng.usize(..840), twice: rng.bool() },
        12..14 => Step::Reload(100),
        14..16 => Step::Bot(Scan),
        16..19 => Step::Bot(pick(
            rng,
            &[Refresh, Expire, Decline, Captcha, Passkey, Drop, Recover, Revoke, Link],
        )),
        _ => Step::Intrude(rng.usize(..60)),
    }
}

fn fault(rng: &mut Rng) -> Step {
    match rng.u8(..12) {
        0..3 => Step::Delivery(Faults {
            delay: pick(rng, &[0, 400, 5_000, 45_000]),
            lose: pick(rng, &[0, 0, 20]),
            double: pick(rng, &[0, 30]),
            refuse: pick(rng, &[0, 0, 30]),
        }),
        3..6 => Step::OtherDevice(rng.usize(..60)),
        6 => Step::Reload(pick(rng, &[0, 2, 5])),
        7 => Step::Skew(pick(rng, &[-10_800_000, -90_000, 90_000, 10_800_000])),
        8 => Step::Bot(Control::Restart),
        _ => {
            let on = rng.bool();
            let controls = [
                Control::Silent(on),
                Control::Hang,
                Control::ExpireOldest,
                Control::CanRedact(on),
                Control::OldFramework(on),
                Control::MaxLogins(on.into()),
                Control::Latency(if on { 4_000 } else { 10 }),
                Control::Fail("rpc error code 420: FLOOD_WAIT (60)".into()),
                Control::Say("Scheduled maintenance tonight".into()),
            ];
            Step::Bot(pick(rng, &controls))
        }
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "  bot: {}", self.kind.id())?;
        self.steps.iter().try_for_each(|step| writeln!(f, "  {step:?}"))
    }
}
