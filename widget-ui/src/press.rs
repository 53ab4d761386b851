//! What a control does when it is used.

use std::{cell::RefCell, rc::Rc};

use bridge_protocol::{Intent, Secret};

use crate::Panel;

/// Something that the user did on the page.
#[derive(Clone, Debug)]
pub enum Press {
    /// Ask the bridge for something.
    Intent(Intent),
    /// Show a panel in place of the overview.
    Open(&'static Panel),
    /// Offer the ways to sign this account in again.
    Relogin(String),
    /// Return to the overview.
    Back,
    /// Unfold the question, menu or dialog of this name.
    Unfold(String),
    /// Fold it again.
    Fold,
    /// Set the open panel's filter or account.
    Choose(String),
    /// Put this on the clipboard.
    Copy(Secret),
    /// Leave the provisioning API for the bot.
    UseBot,
}

type Listener = Rc<dyn Fn(Press)>;

thread_local! {
    static LISTENER: RefCell<Option<Listener>> = const { RefCell::new(None) };
}

impl Press {
    /// Names the one listener to every control on the page.
    pub(crate) fn listen(listener: Listener) {
        LISTENER.set(Some(listener));
    }

    pub(crate) fn report(self) {
        if let Some(listener) = LISTENER.with_borrow(Clone::clone) {
            listener(self);
        }
    }
}

impl From<Intent> for Press {
    fn from(intent: Intent) -> Self {
        Self::Intent(intent)
    }
}
