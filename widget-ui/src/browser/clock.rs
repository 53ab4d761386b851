//! The time, and the one timer.

use js_sys::Date;
use widget_api::web::{self, Timer};

/// A clock that never runs backwards, as the system's can, and does not stand still while the
/// device sleeps, as `performance.now()` can.
pub(super) struct Clock {
    timer: Timer,
    /// How far the system's clock has got ahead of the steady one.
    ahead: u64,
}

impl Clock {
    pub(super) fn new(wake: Box<dyn Fn()>) -> Self {
        Self { timer: Timer::new(wake), ahead: 0 }
    }

    pub(super) fn now(&mut self) -> u64 {
        let steady = web::now();
        self.ahead = self.ahead.max((Date::now() as u64).saturating_sub(steady));
        steady + self.ahead
    }

    pub(super) fn wake_at(&self, deadline: Option<u64>) {
        self.timer.set(deadline.map(|at| at.saturating_sub(self.ahead)));
    }
}
