//! The words for matrix-appservice-irc.

use bridge_protocol::{Problem, dialect};
use widget_ui::{FieldGuide, Guide, Network, Panel, Text, texts};

use crate::action;

pub(crate) static IRC: Network = Network {
    dialect: &dialect::IRC,
    prefixed: false,
    framework: None,
    guide: |_| &GUIDE,
    panels: &[
        panel("join", "hash", JOIN, JOIN_SUMMARY),
        panel("channels", "servers", CHANNELS, CHANNELS_SUMMARY),
        panel("nick", "user", CHANGE_NICK, CHANGE_NICK_SUMMARY),
        panel("username", "user", SET_USERNAME, SET_USERNAME_SUMMARY),
        panel("storepass", "key", STORE, STORE_SUMMARY),
        panel("removepass", "close", REMOVE, REMOVE_SUMMARY),
        panel("reconnect", "refresh", RECONNECT, RECONNECT_SUMMARY),
        panel("network", "servers", NETWORK, NETWORK_SUMMARY),
        panel("quit", "leave", QUIT, QUIT_SUMMARY),
    ],
    explain: |problem| match problem {
        Problem::NeedsServer => Some(NEEDS_SERVER),
        Problem::NotConnected => Some(NOT_CONNECTED),
        Problem::NoReply => Some(NO_REPLY),
        _ => None,
    },
};

const fn panel(id: &'static str, icon: &'static str, title: Text, summary: Text) -> Panel {
    Panel {
        id,
        icon,
        title,
        summary,
        offered: |panel, view| {
            let needs_connection = matches!(panel.id, "channels" | "reconnect" | "quit");
            action::action(panel, view).is_some() && !(needs_connection && view.accounts.is_empty())
        },
        opening: action::opening,
        body: |panel, page| action::body(panel, page, worked(panel.id)),
    }
}

fn worked(action: &str) -> Text {
    match action {
        "join" => JOINED,
        "channels" => NO_CHANNELS,
        "nick" => NICK_CHANGED,
        "username" | "storepass" => STORED,
        "removepass" => REMOVED,
        "reconnect" => RECONNECTING,
        _ => DONE,
    }
}

static GUIDE: Guide = Guide {
    name: Some("IRC"),
    source: Some("https://github.com/matrix-org/matrix-appservice-irc"),
    revoke: REVOKE,
    flows: &[],
    fields: &[
        FieldGuide::new("Server", SERVER).hint(SERVER_HINT),
        FieldGuide::new("Nick", NICK),
        FieldGuide::new("Channel", CHANNEL).hint(CHANNEL_HINT),
        FieldGuide::new("Key", KEY),
        FieldGuide::new("Username", USERNAME).hint(AFTER_RECONNECT),
        FieldGuide::new("Password", PASSWORD).hint(PASSWORD_HINT),
    ],
    lettered_codes: false,
};

texts! {
    REVOKE: "Choose **Remove the password**, then **Quit IRC**.", "Выберите **Удалить пароль**, затем **Выйти из IRC**.";
    JOIN: "Join a channel", "Войти в канал";
    JOIN_SUMMARY: "The bridge invites you to its room", "Мост пригласит вас в его комнату";
    CHANNELS: "Joined channels", "Ваши каналы";
    CHANNELS_SUMMARY: "Where you are on this network", "Где вы находитесь в этой сети";
    CHANGE_NICK: "Change your nick", "Сменить ник";
    CHANGE_NICK_SUMMARY: "The name that others see", "Имя, которое видят другие";
    SET_USERNAME: "Set your username", "Задать имя пользователя";
    SET_USERNAME_SUMMARY: "The account that you sign in with", "Аккаунт, под которым вы входите";
    STORE: "Store your password", "Сохранить пароль";
    STORE_SUMMARY: "So that the bridge can sign you in", "Чтобы мост мог войти за вас";
    REMOVE: "Remove the password", "Удалить пароль";
    REMOVE_SUMMARY: "The bridge forgets it", "Мост его забудет";
    RECONNECT: "Reconnect", "Переподключиться";
    RECONNECT_SUMMARY: "Uses a new username or password", "Применяет новое имя или пароль";
    NETWORK: "Choose the network", "Выбрать сеть";
    NETWORK_SUMMARY: "If the bridge serves several", "Если мост обслуживает несколько";
    QUIT: "Quit IRC", "Выйти из IRC";
    QUIT_SUMMARY: "This may remove you from every room of the network.",
        "Это может удалить вас из всех комнат этой сети.";
    JOINED: "Sent. An invite to the channel's room should follow.", "Отправлено. Должно прийти приглашение в комнату канала.";
    NO_CHANNELS: "You are in no channels.", "Вы не состоите ни в одном канале.";
    NICK_CHANGED: "That is your nick now.", "Теперь это ваш ник.";
    STORED: "Stored. It is used once you reconnect.", "Сохранено. Начнёт действовать после переподключения.";
    REMOVED: "The password is removed.", "Пароль удалён.";
    RECONNECTING: "The bridge is reconnecting.", "Мост переподключается.";
    DONE: "Done.", "Готово.";
    SERVER: "Server", "Сервер";
    SERVER_HINT: "Its address, such as `irc.libera.chat`.", "Его адрес, например `irc.libera.chat`.";
    NICK: "Nick", "Ник";
    CHANNEL: "Channel", "Канал";
    CHANNEL_HINT: "Such as `#matrix`. An invite to its room follows.",
        "Например, `#matrix`. Затем придёт приглашение в комнату.";
    KEY: "Key", "Ключ";
    USERNAME: "Username", "Имя пользователя";
    AFTER_RECONNECT: "It is used once you reconnect.", "Начнёт действовать после переподключения.";
    PASSWORD: "Password", "Пароль";
    PASSWORD_HINT: "The bridge keeps it, and uses it once you reconnect.",
        "Мост сохранит его и применит после переподключения.";
    NEEDS_SERVER: "This bridge serves several IRC networks, so it needs to know which one you mean.",
        "Этот мост обслуживает несколько сетей IRC, и ему нужно знать, о какой идёт речь.";
    NOT_CONNECTED: "You are not connected to this network. Join a channel to connect.",
        "Вы не подключены к этой сети. Войдите в канал, чтобы подключиться.";
    NO_REPLY: "The bot did not answer. The bridge may be down, or this chat may be encrypted, which it cannot read. It also answers only in your newest chat with it.",
        "Бот не ответил. Возможно, мост выключен или этот чат зашифрован, а такие он не читает. Кроме того, он отвечает только в самом новом чате с вами.";
}
