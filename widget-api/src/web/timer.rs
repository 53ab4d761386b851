//! The clock, and the one timer that a state machine needs.

use std::{cell::Cell, rc::Rc};

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = setTimeout)]
    fn set_timeout(callback: &JsValue, delay: f64) -> JsValue;
    #[wasm_bindgen(js_name = clearTimeout)]
    fn clear_timeout(handle: &JsValue);
}

/// Milliseconds since 1970, on a clock that does not jump when the system's is set.
pub fn now() -> u64 {
    let performance = web_sys::window().and_then(|window| window.performance());
    // In this order, since Playwright's fake clock sets its origin at the first reading.
    performance.map_or(0.0, |clock| clock.now() + clock.time_origin()) as u64
}

/// Calls back at a state machine's deadline, and runs nothing while there is none.
pub struct Timer {
    callback: Closure<dyn Fn()>,
    armed: Rc<Cell<Option<u64>>>,
    handle: Cell<JsValue>,
}

impl Timer {
    /// A timer that is not set.
    pub fn new(callback: Box<dyn Fn()>) -> Self {
        let armed = Rc::new(Cell::new(None));
        let fired = armed.clone();
        let callback = Closure::new(move || {
            fired.set(None);
            callback();
        });
        Self { callback, armed, handle: Cell::default() }
    }

    /// Sets the timer to a time on the clock of [`now`], or stops it.
    pub fn set(&self, deadline: Option<u64>) {
        if self.armed.replace(deadline) == deadline {
            return;
        }
        clear_timeout(&self.handle.take());
        if let Some(deadline) = deadline {
            self.handle
                .set(set_timeout(self.callback.as_ref(), deadline.saturating_sub(now()) as f64));
        }
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        self.set(None);
    }
}
