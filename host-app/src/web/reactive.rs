//! Leptos' effects, memos and tasks, taking boxed closures.
//!
//! Leptos compiles each of these anew for every closure, at a kilobyte or two a time.

use std::pin::Pin;

use leptos::{either::Either, prelude::*};

/// Runs `work` to its end, whatever becomes of the current view.
pub(super) fn spawn(work: impl Future<Output = ()> + 'static) {
    wasm_bindgen_futures::spawn_local(Box::pin(work) as Pin<Box<dyn Future<Output = ()>>>);
}

/// Calls `act` soon, and again whenever a signal that it reads changes.
pub(super) fn effect(act: impl FnMut() + 'static) {
    Effect::new(Box::new(act) as Box<dyn FnMut()>);
}

/// Calls `act` with each later value of `source`.
pub(super) fn on_change<T>(source: impl Fn() -> T + 'static, act: impl Fn(T) + 'static) {
    let mut started = false;
    effect(move || {
        let value = source();
        if std::mem::replace(&mut started, true) {
            untrack(|| act(value));
        }
    });
}

/// A condition that wakes its readers only when it flips.
pub(super) fn flag(holds: impl Fn() -> bool + Send + Sync + 'static) -> Memo<bool> {
    boxed_flag(Box::new(holds))
}

fn boxed_flag(holds: Box<dyn Fn() -> bool + Send + Sync>) -> Memo<bool> {
    Memo::new(move |_| holds())
}

/// A condition as `true` or `false`, for an attribute.
pub(super) fn spelled(holds: impl Fn() -> bool + Send + Sync + 'static) -> Signal<String> {
    Signal::derive(move || holds().to_string())
}

/// A part of the page that is drawn anew whenever a signal that `draw` reads changes.
pub(super) fn dynamic(draw: impl Fn() -> Option<AnyView> + Send + 'static) -> AnyView {
    boxed_dynamic(Box::new(draw))
}

fn boxed_dynamic(draw: Box<dyn Fn() -> Option<AnyView> + Send>) -> AnyView {
    // Leptos would patch a view of the same shape in place, keeping the old one's elements,
    // focus and typed text. Changing sides makes it a new view.
    let mut left = false;
    (move || {
        left = !left;
        if left { Either::Left(draw()) } else { Either::Right(draw()) }
    })
    .into_any()
}
