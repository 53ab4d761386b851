//! Telegram's own words.

use bridge_protocol::Problem;
use widget_ui::{FieldGuide, FlowGuide, Guide, Text, texts};

pub(crate) static GUIDE: Guide = Guide {
    name: Some("Telegram"),
    source: Some("https://github.com/mautrix/telegram"),
    revoke: REVOKE,
    flows: &[
        FlowGuide {
            id: "phone",
            icon: "phone",
            title: BY_PHONE,
            summary: BY_PHONE_SUMMARY,
            steps: None,
        },
        FlowGuide { id: "qr", icon: "qr", title: QR, summary: QR_SUMMARY, steps: Some(QR_STEPS) },
        FlowGuide { id: "bot", icon: "key", title: AS_BOT, summary: AS_BOT_SUMMARY, steps: None },
    ],
    fields: &[
        FieldGuide::new("Phone number", PHONE).heading(PHONE_HEADING).hint(PHONE_HINT),
        FieldGuide::new("Code", CODE).heading(CODE_HEADING).hint(CODE_HINT),
        FieldGuide::new("Password", PASSWORD).heading(PASSWORD_HEADING).hint(PASSWORD_HINT),
        FieldGuide::new("Bot token", TOKEN).hint(TOKEN_HINT),
    ],
    lettered_codes: false,
};

pub(crate) fn explain(problem: &Problem) -> Option<Text> {
    match problem {
        Problem::WrongPassword => Some(WRONG_PASSWORD),
        Problem::PhoneRefused => Some(PHONE_REFUSED),
        Problem::LooksLikeCommand => Some(LIKE_COMMAND),
        _ => None,
    }
}

texts! {
    REVOKE: "**Log out** here, or end the bridge's session in Telegram under **Settings › Devices**.",
        "Нажмите здесь **Выйти** или завершите сеанс моста в Telegram в разделе **Настройки › Устройства**.";
    BY_PHONE: "Sign in with a phone number", "Войти по номеру телефона";
    BY_PHONE_SUMMARY: "Telegram sends you a code", "Telegram пришлёт вам код";
    QR: "Sign in with a QR code", "Войти по QR-коду";
    QR_SUMMARY: "Scan it with Telegram on your phone", "Отсканируйте его в Telegram на телефоне";
    QR_STEPS: "Open Telegram on your phone.\nGo to **Settings › Devices › Link Desktop Device**.\nPoint the camera at this code.",
        "Откройте Telegram на телефоне.\nПерейдите в **Настройки › Устройства › Подключить устройство**.\nНаведите камеру на этот код.";
    AS_BOT: "Sign in as a bot", "Войти как бот";
    AS_BOT_SUMMARY: "With a token from @BotFather", "По токену от @BotFather";
    PHONE: "Phone number", "Номер телефона";
    PHONE_HEADING: "Enter your phone number", "Введите номер телефона";
    PHONE_HINT: "The number of your Telegram account, with the country code, such as +1 202 555 0143.",
        "Номер вашего аккаунта Telegram с кодом страны, например +7 900 123-45-67.";
    CODE: "Code", "Код";
    CODE_HEADING: "Enter the code", "Введите код";
    CODE_HINT: "It was sent to the Telegram app on your phone, in the chat named Telegram, and usually not by SMS. Do not forward it there: Telegram then cancels it.",
        "Код пришёл в приложение Telegram на телефоне, в чат «Telegram», а не по SMS. Не пересылайте его там: Telegram аннулирует такой код.";
    PASSWORD: "Password", "Пароль";
    PASSWORD_HEADING: "Enter your two-step verification password", "Введите облачный пароль";
    PASSWORD_HINT: "The password that you set in Telegram for two-step verification, not your Matrix password.",
        "Пароль двухэтапной аутентификации, который вы задали в Telegram, а не пароль от Matrix.";
    TOKEN: "Bot token", "Токен бота";
    TOKEN_HINT: "@BotFather gives it out, and `/revoke` there replaces it. Whoever has it controls the bot.",
        "Его выдаёт @BotFather, там же его заменяет команда `/revoke`. У кого токен, тот управляет ботом.";
    WRONG_PASSWORD: "That password is wrong. Try again, or reset it in Telegram under **Settings › Privacy and Security**.",
        "Неверный пароль. Попробуйте ещё раз или сбросьте его в Telegram в разделе **Настройки › Конфиденциальность**.";
    PHONE_REFUSED: "Telegram does not know that phone number. Check it and its country code. The bridge cannot create an account.",
        "Telegram не знает такого номера. Проверьте его и код страны. Создать аккаунт мост не может.";
    LIKE_COMMAND: "This was not sent: its first word is one of the bot's commands, so the bot would run it and leave it in the chat. Change your password in Telegram under **Settings › Privacy and Security**, then sign in again.",
        "Не отправлено: первое слово совпадает с командой бота, поэтому он выполнил бы её и оставил текст в чате. Смените пароль в Telegram в разделе **Настройки › Конфиденциальность** и войдите снова.";
}
