//! The panel that lists Discord servers and bridges them.

use bridge_protocol::{Guild, GuildMode, Intent, Task};
use js_sys::JsString;
use widget_ui::{
    El, Page, Panel, Press, Text,
    components::{
        Tone, actions, button, confirmation, filter, icon_button, para, progress, row, stack,
        state, tile,
    },
    el, problem_alert, texts,
};

texts! {
    TITLE: "Servers", "Серверы";
    SUMMARY: "Choose which ones appear in Matrix", "Выберите, какие из них будут в Matrix";
    FILTER: "Filter by name", "Поиск по названию";
    LOADING: "Asking for the list…", "Запрашиваем список…";
    LIST_AGAIN: "List again", "Обновить список";
    NONE: "The bridge knows of no servers yet. Just after signing in, that can take a minute.",
        "Мост пока не знает ни одного сервера. Сразу после входа это может занять минуту.";
    SHOWN: "Shown: {}", "Показано: {}";
    NO_MATCH: "No server has that name.", "Серверов с таким названием нет.";
    NAMELESS: "Unnamed server", "Сервер без названия";
    WORKING: "Working on it…", "Выполняем…";
    BRIDGE: "Bridge", "Подключить";
    UNBRIDGE: "Unbridge", "Отключить";
    OPTIONS: "Choose what to bridge", "Выбрать, что подключать";
    SHARED: "The choice holds for everyone who uses this bridge.",
        "Выбор действует для всех пользователей этого моста.";
    REMOVE_ROOMS: "Remove any old rooms", "Удалить старые комнаты";
    QUESTION: "Unbridge this server? All its rooms in Matrix will be removed. Nothing changes in Discord.",
        "Отключить этот сервер? Все его комнаты в Matrix будут удалены. В Discord ничего не изменится.";

    NOTHING: "Not bridged", "Не подключён";
    PAUSE: "Pause", "Приостановить";
    PAUSE_SUMMARY: "No messages; the rooms stay", "Сообщения не приходят, комнаты остаются";
    EXISTING: "Existing rooms only", "Только готовые комнаты";
    EXISTING_SUMMARY: "No new rooms are made", "Новые комнаты не создаются";
    BUSY: "Active channels", "Активные каналы";
    BUSY_SUMMARY: "A channel gets a room with its next message", "Комната появится с первым сообщением в канале";
    EVERYTHING: "All channels", "Все каналы";
    EVERYTHING_SUMMARY: "Every channel gets a room now", "Комнаты для всех каналов появятся сразу";
}

pub(crate) const PANEL: Panel = Panel {
    id: "guilds",
    icon: "servers",
    title: TITLE,
    summary: SUMMARY,
    offered: |_, view| view.abilities.guilds && !view.accounts.is_empty(),
    opening: |_, _| Some(Intent::ListGuilds),
    body,
};

/// Each mode with its `data-action`, icon, title and summary. The first two can start a bridge.
const MODES: [(GuildMode, &str, &str, Text, Text); 4] = [
    (GuildMode::Busy, "mode:busy", "chat", BUSY, BUSY_SUMMARY),
    (GuildMode::Everything, "mode:everything", "hash", EVERYTHING, EVERYTHING_SUMMARY),
    (GuildMode::Existing, "mode:existing", "check", EXISTING, EXISTING_SUMMARY),
    (GuildMode::Nothing, "mode:nothing", "close", PAUSE, PAUSE_SUMMARY),
];

fn body(_: &Panel, page: &Page) -> El {
    let listing = page.view.busy == Some(Task::Guilds);
    let again = Some(Intent::ListGuilds.into());
    let body = stack().maybe(page.panel_problem().map(|problem| problem_alert(page, problem)));
    let guilds = page.view.guilds.as_deref();
    let Some(guilds @ [_, ..]) = guilds else {
        if listing {
            return body.child(progress(LOADING));
        }
        return body
            .maybe(guilds.map(|_| para("muted", NONE)))
            .child(actions().child(button("", "guilds", LIST_AGAIN, again)));
    };

    let found = guilds.iter().filter(|guild| contains(&guild.name, page.choice.trim_ascii()));
    let rows: Vec<_> = found.map(|guild| self::guild(page, guild)).collect();
    let count = match rows.len() {
        0 => NO_MATCH.into(),
        shown => SHOWN.with(&[&shown.to_string(), " / ", &guilds.len().to_string()].concat()),
    };
    let tools = el("div", "head")
        .attr_if(listing, "aria-busy", "true")
        .child(filter(FILTER))
        .child(icon_button("refresh", "guilds", LIST_AGAIN, again));
    body.child(tools)
        .child(el("p", "small").attr("aria-live", "polite").text(&count))
        .child(el("ul", "list").children(rows))
}

/// The browser folds the case, which saves the module Unicode's tables.
fn contains(name: &str, part: &str) -> bool {
    let folded = |text: &str| JsString::from(text).to_lower_case();
    part.is_empty() || folded(name).includes(&String::from(folded(part)), 0)
}

fn guild(page: &Page, guild: &Guild) -> El {
    let bridged = guild.mode != GuildMode::Nothing;
    let standing = match MODES.iter().find(|mode| mode.0 == guild.mode) {
        _ if matches!(&page.view.busy, Some(Task::Guild(id)) if *id == guild.id) => {
            progress(WORKING)
        }
        Some((.., title, _)) if bridged => state(Tone::Good, *title),
        _ => state(Tone::Neutral, NOTHING),
    };
    let [menu, question] = ["modes ", "unbridge "].map(|name| [name, &guild.id].concat());
    let choosing = page.is_unfolded(&menu);
    let ask = Press::Unfold(question.clone());
    let unfolded = if choosing {
        Some(modes(page, guild, &ask))
    } else {
        let unbridge = || confirmation(QUESTION, UNBRIDGE, set(page, guild, None), Press::Fold);
        page.is_unfolded(&question).then(unbridge)
    };
    let main = if bridged {
        button("", "unbridge", UNBRIDGE, Some(ask))
    } else {
        button("", "bridge", BRIDGE, set(page, guild, Some(GuildMode::Busy)))
    };
    let options = icon_button("sliders", "modes", OPTIONS, Some(Press::Unfold(menu)))
        .attr("aria-expanded", if choosing { "true" } else { "false" });
    let name = if guild.name.is_empty() { NAMELESS.get() } else { &guild.name };
    row(name, standing)
        .attr("data-guild", &guild.id)
        .child(el("div", "head").child(main).child(options))
        .maybe(unfolded)
}

fn modes(page: &Page, guild: &Guild, unbridge: &Press) -> El {
    let bridged = guild.mode != GuildMode::Nothing;
    let offered = if bridged { &MODES[..] } else { &MODES[..2] };
    let tiles = offered.iter().map(|&(mode, hook, icon, title, summary)| {
        let current = mode == guild.mode;
        let press = if current { Some(Press::Fold) } else { set(page, guild, Some(mode)) };
        tile(icon, hook, title.get(), summary.get(), press).attr_if(current, "aria-current", "true")
    });
    // A paused server still has its rooms, and the list cannot tell it from one never bridged.
    let remove = || button("quiet", "unbridge", REMOVE_ROOMS, Some(unbridge.clone()));
    stack()
        .child(el("div", "cards").children(tiles))
        .child(actions().child(para("small grow", SHARED)).maybe((!bridged).then(remove)))
}

fn set(page: &Page, guild: &Guild, mode: Option<GuildMode>) -> Option<Press> {
    let id = guild.id.clone();
    (!page.is_working()).then(|| Intent::SetGuild { id, mode }.into())
}
