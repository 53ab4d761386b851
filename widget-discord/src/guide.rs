//! Discord's own words.

use bridge_protocol::Problem;
use widget_ui::{FieldGuide, FlowGuide, Guide, Text, texts};

pub(crate) static GUIDE: Guide = Guide {
    name: Some("Discord"),
    source: Some("https://github.com/mautrix/discord"),
    revoke: REVOKE,
    flows: &[
        FlowGuide { id: "qr", icon: "qr", title: QR, summary: QR_SUMMARY, steps: Some(QR_STEPS) },
        FlowGuide {
            id: "token",
            icon: "key",
            title: BY_TOKEN,
            summary: BY_TOKEN_SUMMARY,
            steps: None,
        },
    ],
    fields: &[
        FieldGuide {
            options: &[("user", USER), ("bot", BOT), ("oauth", OAUTH)],
            ..FieldGuide::new("Token type", KIND)
        },
        FieldGuide::new("Token", TOKEN).hint(TOKEN_HINT),
    ],
    lettered_codes: false,
};

pub(crate) fn explain(problem: &Problem) -> Option<Text> {
    match problem {
        Problem::Captcha => Some(CAPTCHA),
        Problem::BadToken => Some(BAD_TOKEN),
        _ => None,
    }
}

texts! {
    REVOKE: "**Log out** here, and the bridge forgets your token. To make the token itself useless, also remove the session in Discord under **Settings › Devices**, or change your password.",
        "Нажмите здесь **Выйти**, и мост забудет ваш токен. Чтобы сам токен перестал действовать, завершите сеанс в Discord в разделе **Настройки › Устройства** или смените пароль.";
    QR: "Sign in with a QR code", "Войти по QR-коду";
    QR_SUMMARY: "Scan it with Discord on your phone", "Отсканируйте его в Discord на телефоне";
    QR_STEPS: "Open Discord on your phone.\nTap your avatar, then **Settings › Scan QR Code**.\nPoint the camera at this code and confirm.",
        "Откройте Discord на телефоне.\nНажмите на свой аватар, затем **Настройки › Сканировать QR-код**.\nНаведите камеру на этот код и подтвердите вход.";
    BY_TOKEN: "Sign in with a token", "Войти по токену";
    BY_TOKEN_SUMMARY: "For when the QR code does not work", "Если QR-код не подходит";
    KIND: "Kind of account", "Тип аккаунта";
    USER: "User", "Пользователь";
    BOT: "Bot", "Бот";
    OAUTH: "OAuth application", "Приложение OAuth";
    TOKEN: "Token", "Токен";
    TOKEN_HINT: "A token gives full access to the account, with no password or second factor: share it with no one else. Yours is the `Authorization` header that Discord sends in a browser (developer tools, **Network**).",
        "Токен даёт полный доступ к аккаунту без пароля и второго фактора: больше никому его не передавайте. Ваш токен — это заголовок `Authorization`, который Discord отправляет в браузере (инструменты разработчика, вкладка **Сеть**).";
    CAPTCHA: "Discord asked for a CAPTCHA, which the bridge cannot solve. Sign in with a token instead.",
        "Discord потребовал CAPTCHA, а мост не умеет её решать. Войдите по токену.";
    BAD_TOKEN: "That is not a Discord token, so it was not sent. A token is three parts joined by dots: copy all of it.",
        "Это не токен Discord, поэтому он не отправлен. Токен состоит из трёх частей, разделённых точками: скопируйте его целиком.";
}
