//! The first screen: the accounts, the ways to link one, and a tile for each panel.

use bridge_protocol::{Account, Flow, Health, Intent, Status, Task};

use super::{about, details::DETAILS, status::health};
use crate::{
    El, Page, Panel, Press, Text,
    components::{Tone, actions, button, confirmation, progress, quote, row, stack, state, tile},
    el, texts,
};

texts! {
    LINK: "Link your {} account", "Привяжите аккаунт {}";
    LINK_ANY: "Link an account", "Привяжите аккаунт";
    ADD: "Add another account", "Добавить ещё один аккаунт";
    SIGN_IN_BY: "Sign in with “{}”", "Войти способом «{}»";
    MORE: "More", "Ещё";
    ACCOUNT: "Your account", "Ваш аккаунт";
    RECONNECT: "Reconnect", "Переподключить";
    RECONNECTING: "Reconnecting…", "Переподключаем…";
    SIGN_IN_AGAIN: "Sign in again", "Войти заново";
    WHOSE: "For the account {}", "Для аккаунта {}";
    LOG_OUT: "Log out", "Выйти";
    LOGGING_OUT: "Logging out…", "Выходим…";
    LOG_OUT_QUESTION: "Log this account out? Its messages will no longer reach Matrix until you sign in again.",
        "Выйти из этого аккаунта? Его сообщения перестанут приходить в Matrix, пока вы не войдёте снова.";
}

/// The ways to sign the chosen account in again.
pub(crate) static RELOGIN: Panel = Panel {
    id: "relogin",
    icon: "key",
    title: SIGN_IN_AGAIN,
    summary: SIGN_IN_AGAIN,
    offered: |_, view| !view.accounts.is_empty(),
    opening: |_, _| None,
    body: |_, page| stack().child(whose(page, &page.choice)).child(flows(page, Some(&page.choice))),
};

pub(super) fn overview(page: &Page) -> El {
    let view = &page.view;
    if view.status == Status::Checking {
        let skeleton = || el("div", "skeleton");
        return el("div", "cards").child(skeleton()).child(skeleton());
    }
    let accounts = view.accounts.iter().map(|account| self::account(page, account));
    let accounts = (!view.accounts.is_empty()).then(|| el("ul", "list").children(accounts));
    let offer = view.can_add && !view.flows.is_empty() && view.status != Status::Unreachable;
    let invitation = match page.network_name() {
        _ if accounts.is_some() => ADD.into(),
        Some(name) => LINK.with(name),
        None => LINK_ANY.into(),
    };
    let panel = |panel: &'static Panel| {
        let (title, summary) = (panel.title.get(), panel.summary.get());
        tile(panel.icon, panel.id, title, summary, Some(Press::Open(panel)))
    };
    let offered = page.network.panels.iter().filter(|panel| (panel.offered)(panel, view));
    let mut more = el("div", "cards").children(offered.map(panel));
    // What there is to do with an account comes before adding another.
    let tools = offer.then(|| std::mem::replace(&mut more, el("div", "cards")));
    stack()
        .maybe(accounts)
        .maybe(tools)
        .maybe(offer.then(|| el("h2", "caption").text(&invitation)))
        .maybe(offer.then(|| flows(page, None)))
        .maybe(offer.then(|| el("h2", "caption").text(MORE.get())))
        .child(more.child(panel(&DETAILS)).child(about::tile()))
}

/// Says which account is being signed in again.
pub(super) fn whose(page: &Page, id: &str) -> El {
    let account =
        page.view.accounts.iter().find(|account| account.id == id && !account.name.is_empty());
    el("p", "muted").text(&WHOSE.with(account.map_or(id, |account| &account.name)))
}

/// A tile for each way to log in.
fn flows(page: &Page, relogin: Option<&str>) -> El {
    let tiles = page.view.flows.iter().map(|flow| flow_tile(page, flow, relogin));
    el("div", "cards").children(tiles)
}

pub(super) fn flow_tile(page: &Page, flow: &Flow, relogin: Option<&str>) -> El {
    let (icon, summary) = match page.flow_guide(&flow.id) {
        Some(guide) => (guide.icon, guide.summary.get()),
        None => ("key", flow.description.as_str()),
    };
    let press = (!page.is_working()).then(|| login(flow, relogin));
    tile(icon, &["login:", &flow.id].concat(), &flow_title(page, &flow.id), summary, press)
}

/// Our name for a flow, or else one made of its id.
pub(super) fn flow_title(page: &Page, id: &str) -> String {
    page.flow_guide(id).map_or_else(|| SIGN_IN_BY.with(id), |guide| guide.title.into())
}

fn login(flow: &Flow, relogin: Option<&str>) -> Press {
    Press::Intent(Intent::Login { flow: flow.id.clone(), relogin: relogin.map(str::to_owned) })
}

fn account(page: &Page, account: &Account) -> El {
    let view = &page.view;
    let (tone, words) = health(account.health);
    let standing = match &view.busy {
        Some(Task::Reconnect) => progress(RECONNECTING),
        Some(Task::Logout(id)) if *id == account.id => progress(LOGGING_OUT),
        _ if view.status == Status::Unreachable => state(Tone::Neutral, words),
        _ => state(tone, words),
    };
    // A connection that cannot be logged out of is one to a server, and its id says which.
    let server = (!view.abilities.logout).then(|| el("div", "small").text(&account.id));
    let about =
        el("div", "").maybe(server).child(standing).maybe(account.note.as_deref().map(quote));
    let name = match account.name.as_str() {
        "" if view.accounts.len() == 1 => ACCOUNT.get(),
        "" => &account.id,
        name => name,
    };

    let idle = |press: Press| (!page.is_working()).then_some(press);
    let offer = |wanted: bool, look, hook, label: Text, press| {
        wanted.then(|| button(look, hook, label, idle(press)))
    };
    let relogin = match &view.flows[..] {
        [only] => login(only, Some(&account.id)),
        _ => Press::Relogin(account.id.clone()),
    };
    let urgent = |urgent| if urgent { "primary" } else { "" };
    let question = ["logout ", &account.id].concat();
    let asking = page.is_unfolded(&question);
    let can = view.abilities;
    let buttons = actions()
        .maybe(offer(
            can.reconnect && account.health.needs_attention(),
            "primary",
            "reconnect",
            RECONNECT,
            Intent::Reconnect.into(),
        ))
        .maybe(offer(
            can.relogin && !view.flows.is_empty(),
            urgent(matches!(account.health, Health::SignedOut | Health::Failing)),
            "relogin",
            SIGN_IN_AGAIN,
            relogin,
        ))
        .maybe(offer(can.logout, "", "logout", LOG_OUT, Press::Unfold(question)));
    let logout = idle(Intent::Logout(account.id.clone()).into());
    row(name, about)
        .attr("data-account", &account.id)
        .attr("data-health", account.health.code())
        .child(buttons)
        .maybe(asking.then(|| confirmation(LOG_OUT_QUESTION, LOG_OUT, logout, Press::Fold)))
}
