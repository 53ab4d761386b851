//! When to draw: at once while events are few, and once when a flood is over.

/// A pause this long ends a burst of events.
const QUIET: u64 = 60;
/// A burst that goes on is drawn this often.
const LONGEST: u64 = 1000;
/// How many changes of one burst are drawn as they come.
const EAGER: u8 = 8;

#[derive(Debug, Default)]
pub(crate) struct Pace {
    /// When the burst began, and when its last event came.
    burst: Option<(u64, u64)>,
    drawn: u8,
}

impl Pace {
    /// Notes an event, and says whether what it changes may be drawn at once.
    pub(crate) fn event(&mut self, now: u64) -> bool {
        self.burst = Some((self.burst.map_or(now, |(began, _)| began), now));
        self.drawn < EAGER
    }

    /// Notes that a change was drawn.
    pub(crate) fn drew(&mut self) {
        self.drawn = self.drawn.saturating_add(1);
    }

    /// When everything, the transcript too, is to be brought up to date.
    pub(crate) fn deadline(&self) -> Option<u64> {
        let (began, last) = self.burst?;
        Some((last + QUIET).min(began + LONGEST))
    }

    /// Whether that time has come. If so, the burst is over.
    pub(crate) fn settle(&mut self, now: u64) -> bool {
        let due = self.deadline().is_some_and(|at| at <= now);
        if due {
            *self = Self::default();
        }
        due
    }
}

#[cfg(test)]
mod tests {
    use super::Pace;

    #[test]
    fn a_flood_is_drawn_at_its_start_and_its_end() {
        let mut pace = Pace::default();
        let mut drawn = 0;
        for n in 0..1000 {
            if pace.event(n / 2) {
                pace.drew();
                drawn += 1;
            }
            assert!(!pace.settle(n / 2));
        }
        assert_eq!((drawn, pace.deadline()), (8, Some(559)));
        assert!(pace.settle(559));
        assert_eq!(pace.deadline(), None);
        assert!(pace.event(560));
    }

    #[test]
    fn an_endless_flood_is_drawn_every_second() {
        let mut pace = Pace::default();
        let settled = (0..=3010).filter(|&now| {
            pace.event(now);
            pace.settle(now)
        });
        assert_eq!(settled.collect::<Vec<_>>(), [1000, 2001, 3002]);
    }
}
