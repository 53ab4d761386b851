//! The problems of prompts, cookies and the provisioning API, in plain words.

use bridge_protocol::Problem;

use crate::{El, Press, components::button, texts, time};

texts! {
    API_UNREACHABLE: "The bridge's web API does not answer. Try again, or do the same through its bot, where what you type passes through the chat.",
        "Веб-API моста не отвечает. Повторите или сделайте то же через бота, но тогда введённое пройдёт через чат.";
    API_REFUSED: "The bridge's web API did not accept your Matrix identity. You can do the same through its bot, where what you type passes through the chat.",
        "Веб-API моста не принял вашу учётную запись Matrix. То же самое можно сделать через бота, но тогда введённое пройдёт через чат.";
    CONSENT_REFUSED: "The widget was not allowed to prove to the bridge who you are. You can do the same through its bot, where what you type passes through the chat.",
        "Виджету не разрешили подтвердить мосту вашу личность. То же самое можно сделать через бота, но тогда введённое пройдёт через чат.";
    USE_BOT: "Use the bot instead", "Продолжить через бота";
    FLOOD_FOR: "Too many attempts. Wait {} before you try again.",
        "Слишком много попыток. Подождите {} и повторите.";
    FLOOD: "Too many attempts. Wait a while before you try again.",
        "Слишком много попыток. Подождите немного и повторите.";
    PHONE_REFUSED: "That phone number was not accepted. Check it and its country code, then start over.",
        "Этот номер не принят. Проверьте его и код страны, затем начните заново.";
    CODE_EXPIRED: "The code has expired. Start over to get a new one.",
        "Срок действия кода истёк. Начните заново, чтобы получить новый.";
    ONGOING: "Another sign-in is still open, perhaps on another device. Start over to replace it.",
        "Другой вход ещё не завершён, возможно на другом устройстве. Начните заново, чтобы заменить его.";
    TOO_MANY: "This bridge allows no more accounts. Log one out first.",
        "Мост не позволяет привязать больше аккаунтов. Сначала выйдите из одного из них.";
    WRONG_CODE: "That code is wrong. Check it and try again.", "Неверный код. Проверьте его и повторите.";
    WRONG_PASSWORD: "That password is wrong. Try again.", "Неверный пароль. Попробуйте ещё раз.";
    COUNTRY_CODE: "Start the number with + and the country code.", "Начните номер с + и кода страны.";
    BAD_PHONE: "That is not a phone number. Use + and digits.",
        "Это не номер телефона. Используйте + и цифры.";
    LIKE_COMMAND: "This was not sent: its first word is one of the bot's commands, so the bot would run it and leave it in the chat. Sign in another way, or change it in the network's own app first.",
        "Не отправлено: первое слово совпадает с командой бота, поэтому он выполнил бы её и оставил текст в чате. Войдите другим способом или сначала смените это значение в официальном приложении.";
    COOKIES_UNREADABLE: "No cookies were found in that. Paste a cURL command, a `Cookie:` header, a JSON object or a browser extension's export.",
        "Cookie здесь не найдены. Вставьте команду cURL, заголовок `Cookie:`, объект JSON или экспорт из расширения браузера.";
    COOKIES_MISSING: "These cookies are missing: {}. Check that you are signed in on the site, then copy again.",
        "Не хватает cookie: {}. Убедитесь, что вы вошли на сайт, и скопируйте ещё раз.";
    COOKIE_INVALID: "The bridge refused the value of the cookie {}. Copy it again, whole.",
        "Мост не принял значение cookie {}. Скопируйте его ещё раз целиком.";
}

/// A button that leaves the provisioning API for the bot, if `problem` is the API's.
pub(super) fn use_bot(problem: &Problem) -> Option<El> {
    let of_api = matches!(
        problem,
        Problem::ApiUnreachable | Problem::ApiRefused(_) | Problem::ConsentRefused
    );
    of_api.then(|| button("", "use-bot", USE_BOT, Some(Press::UseBot)))
}

pub(super) fn explain(problem: &Problem) -> Option<String> {
    let text = match problem {
        Problem::FloodWait(Some(seconds)) => {
            return Some(FLOOD_FOR.with(&time::duration(*seconds)));
        }
        Problem::CookiesMissing(names) => return Some(COOKIES_MISSING.with(&names.join(", "))),
        Problem::CookieInvalid(name) => return Some(COOKIE_INVALID.with(name)),
        Problem::ApiUnreachable => API_UNREACHABLE,
        Problem::ApiRefused(_) => API_REFUSED,
        Problem::ConsentRefused => CONSENT_REFUSED,
        Problem::FloodWait(None) => FLOOD,
        Problem::PhoneRefused => PHONE_REFUSED,
        Problem::CodeExpired => CODE_EXPIRED,
        Problem::LoginOngoing => ONGOING,
        Problem::TooManyLogins => TOO_MANY,
        Problem::WrongCode => WRONG_CODE,
        Problem::WrongPassword => WRONG_PASSWORD,
        Problem::NeedsCountryCode => COUNTRY_CODE,
        Problem::BadPhone => BAD_PHONE,
        Problem::LooksLikeCommand => LIKE_COMMAND,
        Problem::CookiesUnreadable => COOKIES_UNREADABLE,
        _ => return None,
    };
    Some(text.into())
}
