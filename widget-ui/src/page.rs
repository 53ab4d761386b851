//! Everything that the screens are drawn from: the bridge's view, and what the user has opened.

use std::mem::discriminant;

use bridge_protocol::{Intent, Login, Problem, Status, Step, Task, View};
use widget_session::{Input, Link, Settings};

use crate::{FieldGuide, FlowGuide, Guide, Network, Panel, Press, qr, screens::RELOGIN};

/// The state of the page.
pub struct Page {
    /// What the bridge says.
    pub view: View,
    /// The open panel's filter or account.
    pub choice: String,
    pub(crate) network: &'static Network,
    pub(crate) settings: Settings,
    pub(crate) link: Link,
    pub(crate) now: u64,
    pub(crate) panel: Option<&'static Panel>,
    /// Whether the last copy on this screen worked.
    pub(crate) copied: Option<bool>,
    /// The current QR step's code, unless its payload is too long for one.
    pub(crate) qr: Option<qr::Drawing>,
    unfolded: Option<String>,
}

/// What a change to the page asks of the focus and the forms, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    /// The same things show, in another state.
    Content,
    /// A question, menu or dialog closed.
    Folded,
    /// One opened.
    Unfolded,
    /// A problem appeared, or the result of a command.
    Outcome,
    /// A panel closed, and its tile has this `data-action`.
    Returned(&'static str),
    /// Another screen shows, or a form has done its job.
    Screen,
}

impl Page {
    pub(crate) fn new(network: &'static Network, settings: Settings, now: u64) -> Self {
        Self {
            view: View::default(),
            choice: String::new(),
            network,
            settings,
            link: Link::Connecting,
            now,
            panel: None,
            copied: None,
            qr: None,
            unfolded: None,
        }
    }

    /// Whether the question, menu or dialog of this name is open.
    pub fn is_unfolded(&self, name: &str) -> bool {
        self.unfolded.as_deref() == Some(name)
    }

    /// Whether a command that changes something is open, so that no other should be offered.
    pub fn is_working(&self) -> bool {
        !matches!(self.view.busy, None | Some(Task::Refresh | Task::Guilds | Task::Details))
            || self.view.paused_until.is_some()
    }

    /// The problem for the open panel to show. One that explains the status stands above it.
    pub fn panel_problem(&self) -> Option<&Problem> {
        let of_panel = self.panel.is_some() && self.view.status != Status::Unreachable;
        self.view.problem.as_ref().filter(|_| of_panel)
    }

    /// The panel in which the user can mend what keeps the status from being known.
    pub(crate) fn remedy(&self) -> Option<&'static Panel> {
        let needed = self.view.problem == Some(Problem::NeedsServer);
        self.network.panels.iter().find(|panel| needed && panel.id == "network")
    }

    /// Whether the bridge is reached through its provisioning API, not its bot.
    pub(crate) fn is_on_api(&self) -> bool {
        self.view.details.route == "provisioning"
    }

    /// Takes the session's latest state. `None` if nothing changed.
    pub(crate) fn update(&mut self, view: View, link: &Link) -> Option<Change> {
        if self.view == view && self.link == *link {
            return None;
        }
        self.link = link.clone();
        let old = std::mem::replace(&mut self.view, view);
        let (before, after) = (old.login.as_ref(), self.view.login.as_ref());
        if payload(before) != payload(after) {
            self.qr = payload(after).and_then(qr::draw);
        }
        let new_step = match (before, after) {
            (Some(before), Some(after)) => !is_same_step(before, after),
            (before, after) => before.is_some() != after.is_some(),
        };
        let panel_gone = self.view.done.is_none()
            && self.panel.is_some_and(|panel| !(panel.offered)(panel, &self.view));
        if new_step || panel_gone {
            self.show(None);
            return Some(Change::Screen);
        }
        let view = &self.view;
        Some(if view.done.is_some() && view.done != old.done {
            Change::Screen
        } else if (problem(view).is_some() && problem(view) != problem(&old))
            || (view.chat.is_some() && view.chat != old.chat)
        {
            Change::Outcome
        } else {
            Change::Content
        })
    }

    /// Takes what the user did, and says what to pass on to the session.
    pub(crate) fn press(&mut self, press: Press) -> (Change, Vec<Input>) {
        let mut inputs = Vec::new();
        let change = match press {
            Press::Intent(intent) => {
                inputs.push(Input::Intent(intent));
                self.fold()
            }
            Press::Open(panel) => {
                self.show(Some(panel));
                inputs.push(Input::Intent(Intent::Dismiss));
                inputs.extend((panel.opening)(panel, &self.view).map(Input::Intent));
                Change::Screen
            }
            Press::Relogin(account) => {
                self.show(Some(&RELOGIN));
                self.choice = account;
                Change::Screen
            }
            Press::Back => {
                let change = self.panel.map(|panel| Change::Returned(panel.id));
                self.show(None);
                inputs.push(Input::Intent(Intent::Dismiss));
                change.unwrap_or(Change::Content)
            }
            Press::Unfold(name) if !self.is_unfolded(&name) => {
                self.unfolded = Some(name);
                Change::Unfolded
            }
            Press::Unfold(_) | Press::Fold => self.fold(),
            Press::Choose(choice) => {
                self.choice = choice;
                Change::Content
            }
            Press::Copy(_) => {
                self.copied = None;
                Change::Content
            }
            Press::UseBot => {
                self.show(None);
                inputs.push(Input::UseBot);
                Change::Screen
            }
        };
        (change, inputs)
    }

    /// The end of the countdown on screen, if there is one.
    pub(crate) fn countdown(&self) -> Option<u64> {
        match self.view.login.as_ref().map(|login| &login.step) {
            Some(Step::Qr { expires_at, .. }) => *expires_at,
            _ => self.view.paused_until,
        }
    }

    /// When the countdown next shows another second.
    pub(crate) fn deadline(&self) -> Option<u64> {
        let left = self.countdown()?.checked_sub(self.now + 1)?;
        Some(self.now + 1 + left % 1000)
    }

    pub(crate) fn guide(&self) -> &'static Guide {
        let name = self.view.network.as_ref();
        (self.network.guide)(name.unwrap_or(&self.settings.bot_id))
    }

    pub(crate) fn network_name(&self) -> Option<&str> {
        self.view.network.as_deref().or(self.guide().name)
    }

    /// The network's own words for a flow, or else the framework's.
    pub(crate) fn flow_guide(&self, id: &str) -> Option<&'static FlowGuide> {
        let common = self.network.framework.map(|framework| framework.flows);
        let mut guides = self.guide().flows.iter().chain(common.unwrap_or_default());
        guides.find(|guide| guide.id == id)
    }

    /// The network's own words for a field, or else the framework's.
    pub(crate) fn field_guide(&self, name: &str) -> Option<&'static FieldGuide> {
        FieldGuide::find(self.guide().fields, name)
            .or_else(|| FieldGuide::find(self.network.framework?.fields, name))
    }

    fn show(&mut self, panel: Option<&'static Panel>) {
        self.panel = panel;
        self.unfolded = None;
        self.copied = None;
        self.choice.clear();
    }

    fn fold(&mut self) -> Change {
        match self.unfolded.take() {
            Some(_) => Change::Folded,
            None => Change::Content,
        }
    }
}

fn payload(login: Option<&Login>) -> Option<&str> {
    match &login?.step {
        Step::Qr { payload, .. } => Some(payload.expose()),
        _ => None,
    }
}

fn problem(view: &View) -> Option<&Problem> {
    let of_login = view.login.as_ref().and_then(|login| login.problem.as_ref());
    of_login.or(view.problem.as_ref())
}

/// Whether what was typed into `before` still belongs in `after`.
fn is_same_step(before: &Login, after: &Login) -> bool {
    let accepted = before.submitting && !after.submitting && after.problem.is_none();
    match (&before.step, &after.step) {
        _ if accepted => false,
        (Step::Form(before), Step::Form(after)) => {
            let names = before.iter().map(|field| &field.name);
            names.eq(after.iter().map(|field| &field.name))
        }
        (before, after) => discriminant(before) == discriminant(after),
    }
}
