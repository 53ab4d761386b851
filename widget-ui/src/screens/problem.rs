//! Every problem in plain words, with what to do about it.

use bridge_protocol::Problem;

use crate::{
    El, Page, Text,
    components::{Tone, actions, callout, quote, rich, stack},
    el, texts,
};

texts! {
    NO_REPLY: "The bot did not answer. The bridge may be down or restarting, or you may not have permission to use it. If this goes on, ask your server's administrator.",
        "Бот не ответил. Возможно, мост выключен или перезапускается либо у вас нет прав им пользоваться. Если это повторяется, обратитесь к администратору сервера.";
    NO_REPLY_PREFIX: "The command prefix `{}` may also be wrong (the `commandPrefix` setting).",
        "Также может быть неверен префикс команд `{}` (настройка `commandPrefix`).";
    NOT_JOINED: "The bot has not joined this chat. Ask your server's administrator to check that the bridge is running and that its bot is `{}`.",
        "Бот не присоединился к чату. Попросите администратора сервера проверить, что мост запущен и что его бот — `{}`.";
    LEFT: "The bot has left this chat. Invite it back, or ask your server's administrator for access to the bridge.",
        "Бот покинул этот чат. Пригласите его снова или попросите у администратора сервера доступ к мосту.";
    WRONG_PREFIX: "The bot does not understand the widget: the command prefix `{}` is wrong. Ask the administrator to correct the `commandPrefix` setting.",
        "Бот не понимает виджет: неверный префикс команд `{}`. Попросите администратора исправить настройку `commandPrefix`.";
    RIGHT_PREFIX: "The bot's prefix is `{}`.", "Префикс этого бота — `{}`.";
    NOT_ALLOWED: "You do not have permission to use this bridge. Ask your server's administrator for access.",
        "У вас нет прав пользоваться этим мостом. Попросите доступ у администратора сервера.";
    CANNOT_DECRYPT: "This chat is encrypted, and the bridge cannot read it. Use an unencrypted chat with the bot, or ask the administrator to turn on the bridge's encryption.",
        "Этот чат зашифрован, и мост не может его прочитать. Используйте незашифрованный чат с ботом или попросите администратора включить шифрование в мосте.";
    NOT_DELIVERED: "The bridge did not accept the command.", "Мост не принял команду.";
    SEND_FAILED: "Your Matrix client could not send the command. Check your connection and try again.",
        "Клиент Matrix не смог отправить команду. Проверьте соединение и повторите.";
    EXPIRED: "The code expired or was declined.", "Код истёк или вход был отклонён.";
    LOGIN_LOST: "The bridge no longer has this sign-in, perhaps after a restart. Start over.",
        "Мост больше не помнит этот вход: возможно, он перезапустился. Начните заново.";
    CANNOT_START: "The bridge could not begin the sign-in. Try again in a moment.",
        "Мост не смог начать вход. Повторите чуть позже.";
    REFUSED: "The credentials were refused. Check them and try again.",
        "Данные для входа отклонены. Проверьте их и повторите.";
    LOGIN_FAILED: "The sign-in failed.", "Войти не удалось.";
    REJECTED: "The bridge did not accept that. Check it and try again.",
        "Мост не принял это значение. Проверьте его и повторите.";
    EMPTY: "Fill this in first.", "Сначала заполните поле.";
    BAD_TOKEN: "That does not look like a token, so it was not sent. Copy the whole token again.",
        "Это не похоже на токен, поэтому он не отправлен. Скопируйте токен ещё раз целиком.";
    BAD_VALUE: "That is too long, or has a space or line break that the bot cannot take. It was not sent.",
        "Значение слишком длинное или содержит недопустимый пробел либо перенос строки. Оно не отправлено.";
    LOGIN_REQUIRED: "Link an account first.", "Сначала привяжите аккаунт.";
    NOT_CONNECTED: "The bridge is not connected. Reconnect, then try again.",
        "Мост не подключён. Переподключитесь и повторите.";
    NOT_SUPPORTED: "This bridge cannot do that.", "Этот мост так не умеет.";
    RECONNECT_FAILED: "The bridge could not reconnect. Try again later, or log out and sign in anew.",
        "Мост не смог переподключиться. Повторите позже или выйдите и войдите заново.";
    FAILED: "That did not work.", "Не получилось.";
}

/// An alert that explains `problem`: our words, and under them the bridge's.
pub fn problem_alert(page: &Page, problem: &Problem) -> El {
    alert_with(page, problem, None)
}

/// The same, with a button that may help.
pub(super) fn alert_with(page: &Page, problem: &Problem, way_on: Option<El>) -> El {
    let words = ((page.network.explain)(problem).map(String::from))
        .or_else(|| (page.network.framework?.explain)(problem))
        .unwrap_or_else(|| common(page, problem));
    let by_bot = page.network.framework.and_then(|framework| (framework.way_around)(problem));
    let body = stack()
        .child(rich(el("p", ""), &words))
        .maybe(problem.detail().map(quote))
        .child(actions().children(way_on).children(by_bot));
    callout(Tone::Bad, body).attr("data-problem", problem.code())
}

fn common(page: &Page, problem: &Problem) -> String {
    let prefix = &page.settings.prefix;
    let text: Text = match problem {
        Problem::NoReply if prefix.is_empty() => NO_REPLY,
        Problem::NoReply => return [NO_REPLY.get(), " ", &NO_REPLY_PREFIX.with(prefix)].concat(),
        Problem::BotNotJoined => return NOT_JOINED.with(&page.settings.bot_id),
        Problem::WrongPrefix(right) => {
            let right = right.as_deref().map(|right| RIGHT_PREFIX.with(right));
            return [&WRONG_PREFIX.with(prefix), " ", &right.unwrap_or_default()].concat();
        }
        Problem::BotLeft => LEFT,
        Problem::NotAllowed(_) => NOT_ALLOWED,
        Problem::CannotDecrypt(_) => CANNOT_DECRYPT,
        Problem::NotDelivered(_) => NOT_DELIVERED,
        Problem::SendFailed(_) => SEND_FAILED,
        Problem::Expired => EXPIRED,
        Problem::LoginLost => LOGIN_LOST,
        Problem::CannotStart(_) => CANNOT_START,
        Problem::CredentialsRefused(_) => REFUSED,
        Problem::Empty => EMPTY,
        Problem::BadToken => BAD_TOKEN,
        Problem::BadValue => BAD_VALUE,
        Problem::LoginRequired => LOGIN_REQUIRED,
        Problem::NotConnected => NOT_CONNECTED,
        Problem::NotSupported => NOT_SUPPORTED,
        Problem::ReconnectFailed(_) => RECONNECT_FAILED,
        Problem::Rejected(_) => REJECTED,
        Problem::LoginFailed(_) => LOGIN_FAILED,
        Problem::Failed(_) => FAILED,
        // The widgets that meet these have words of their own for them.
        Problem::Captcha
        | Problem::NeedsServer
        | Problem::ApiUnreachable
        | Problem::ApiRefused(_)
        | Problem::ConsentRefused
        | Problem::FloodWait(_)
        | Problem::PhoneRefused
        | Problem::CodeExpired
        | Problem::LoginOngoing
        | Problem::TooManyLogins
        | Problem::WrongCode
        | Problem::WrongPassword
        | Problem::NeedsCountryCode
        | Problem::BadPhone
        | Problem::LooksLikeCommand
        | Problem::CookiesUnreadable
        | Problem::CookiesMissing(_)
        | Problem::CookieInvalid(_) => FAILED,
    };
    text.into()
}
