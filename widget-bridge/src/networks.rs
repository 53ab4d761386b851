//! Hints for the bridgev2 networks that we know. Any other gets the bridge's own words.

use widget_ui::{FlowGuide, Guide, Text, texts};

/// The guide for a network's name, or for a bot's user id such as `@signalbot:example.org`.
pub(crate) fn guide(name: &str) -> &'static Guide {
    let name = name.split_once(':').map_or(name, |(localpart, _)| localpart);
    let name = name.trim_start_matches('@').to_ascii_lowercase();
    let known = KNOWN.iter().find(|(starts, _)| starts.iter().any(|start| name.starts_with(start)));
    known.map_or(&UNKNOWN, |(_, guide)| guide)
}

const UNKNOWN: Guide = Guide {
    name: None,
    source: None,
    revoke: REVOKE,
    flows: &[],
    fields: &[],
    lettered_codes: false,
};

const fn flow(id: &'static str, icon: &'static str, title: Text, summary: Text) -> FlowGuide {
    FlowGuide { id, icon, title, summary, steps: None }
}

const fn qr(steps: Text) -> FlowGuide {
    FlowGuide { steps: Some(steps), ..flow("qr", "qr", QR, QR_SUMMARY) }
}

static KNOWN: [(&[&str], Guide); 6] = [
    (
        &["whatsapp"],
        Guide {
            name: Some("WhatsApp"),
            source: Some("https://github.com/mautrix/whatsapp"),
            revoke: REVOKE_DEVICE,
            flows: &[
                qr(WHATSAPP_QR),
                FlowGuide {
                    steps: Some(WHATSAPP_CODE),
                    ..flow("phone", "phone", PAIRING, PAIRING_SUMMARY)
                },
            ],
            ..UNKNOWN
        },
    ),
    (
        &["signal"],
        Guide {
            name: Some("Signal"),
            source: Some("https://github.com/mautrix/signal"),
            revoke: REVOKE_DEVICE,
            flows: &[qr(SIGNAL_QR)],
            ..UNKNOWN
        },
    ),
    (
        &["slack"],
        Guide {
            name: Some("Slack"),
            source: Some("https://github.com/mautrix/slack"),
            flows: &[
                flow("email", "user", SLACK_EMAIL, SLACK_EMAIL_SUMMARY),
                flow("token", "key", BROWSER, BROWSER_SUMMARY),
                flow("app", "sliders", SLACK_APP, SLACK_APP_SUMMARY),
            ],
            lettered_codes: true,
            ..UNKNOWN
        },
    ),
    (
        &["meta", "facebook", "messenger", "instagram"],
        Guide {
            source: Some("https://github.com/mautrix/meta"),
            revoke: REVOKE_META,
            flows: &[
                flow("facebook", "key", FACEBOOK, BROWSER_SUMMARY),
                flow("messenger", "key", MESSENGER, BROWSER_SUMMARY),
                flow("instagram", "key", INSTAGRAM, BROWSER_SUMMARY),
                flow("messenger-lite", "user", AS_IOS, BY_PASSWORD),
                flow("messenger-lite-android", "user", AS_ANDROID, BY_PASSWORD),
            ],
            ..UNKNOWN
        },
    ),
    (
        &["gmessages", "google messages"],
        Guide {
            name: Some("Google Messages"),
            source: Some("https://github.com/mautrix/gmessages"),
            revoke: REVOKE_GOOGLE,
            flows: &[qr(GOOGLE_QR), flow("google", "key", GOOGLE, GOOGLE_SUMMARY)],
            ..UNKNOWN
        },
    ),
    (
        &["twilio"],
        Guide {
            name: Some("Twilio"),
            source: Some("https://github.com/mautrix/twilio"),
            revoke: REVOKE_TWILIO,
            flows: &[flow("auth-token", "key", TWILIO, TWILIO_SUMMARY)],
            ..UNKNOWN
        },
    ),
];

texts! {
    REVOKE: "**Log out** here. To be sure, also end the bridge's session in the network's own list of devices.",
        "Нажмите здесь **Выйти**. Для надёжности завершите сеанс моста и в списке устройств самой сети.";
    REVOKE_DEVICE: "**Log out** here, or remove the bridge under **Linked devices** in the app on your phone.",
        "Нажмите здесь **Выйти** или удалите мост в разделе **Связанные устройства** в приложении на телефоне.";
    REVOKE_META: "**Log out** here, then end its session under **Accounts Center › Password and security**.",
        "Нажмите здесь **Выйти**, затем завершите сеанс в разделе **Центр аккаунтов › Пароль и безопасность**.";
    REVOKE_GOOGLE: "**Log out** here, or unpair the bridge under **Device pairing** in Messages on your phone.",
        "Нажмите здесь **Выйти** или отключите мост в разделе **Подключение устройства** в Сообщениях на телефоне.";
    REVOKE_TWILIO: "**Log out** here, then replace the auth token in the Twilio Console.",
        "Нажмите здесь **Выйти**, затем замените токен в консоли Twilio.";
    QR: "Sign in with a QR code", "Войти по QR-коду";
    QR_SUMMARY: "Scan it with the app on your phone", "Отсканируйте его в приложении на телефоне";
    PAIRING: "Sign in with a phone number", "Войти по номеру телефона";
    PAIRING_SUMMARY: "Type a pairing code into WhatsApp", "Введите код привязки в WhatsApp";
    WHATSAPP_QR: "Open WhatsApp on your phone.\nGo to **Linked devices › Link a device**.\nPoint the camera at this code.",
        "Откройте WhatsApp на телефоне.\nПерейдите в **Связанные устройства › Связывание устройства**.\nНаведите камеру на этот код.";
    WHATSAPP_CODE: "Open WhatsApp on your phone.\nGo to **Linked devices › Link a device**.\nTap **Link with phone number instead** and enter this code.",
        "Откройте WhatsApp на телефоне.\nПерейдите в **Связанные устройства › Связывание устройства**.\nНажмите **Связать по номеру телефона** и введите этот код.";
    SIGNAL_QR: "Open Signal on your phone.\nGo to **Settings › Linked devices › Link a new device**.\nPoint the camera at this code.",
        "Откройте Signal на телефоне.\nПерейдите в **Настройки › Связанные устройства › Привязать новое устройство**.\nНаведите камеру на этот код.";
    GOOGLE_QR: "Open Messages on your phone.\nTap your avatar, then **Device pairing › QR code scanner**.\nPoint the camera at this code.",
        "Откройте Сообщения на телефоне.\nНажмите на свой аватар, затем **Подключение устройства › Сканер QR-кодов**.\nНаведите камеру на этот код.";
    GOOGLE: "Sign in with Google", "Войти через Google";
    GOOGLE_SUMMARY: "Paste cookies, then tap an emoji on your phone", "Вставьте cookie и нажмите эмодзи на телефоне";
    BROWSER: "Sign in through a browser", "Войти через браузер";
    BROWSER_SUMMARY: "Paste cookies from a browser on a computer", "Вставьте cookie из браузера на компьютере";
    SLACK_EMAIL: "Sign in by email", "Войти по электронной почте";
    SLACK_EMAIL_SUMMARY: "Slack sends you a code", "Slack пришлёт вам код";
    SLACK_APP: "Sign in as a Slack app", "Войти как приложение Slack";
    SLACK_APP_SUMMARY: "With its bot and app tokens", "По токенам бота и приложения";
    FACEBOOK: "Sign in with facebook.com", "Войти через facebook.com";
    MESSENGER: "Sign in with messenger.com", "Войти через messenger.com";
    INSTAGRAM: "Sign in with instagram.com", "Войти через instagram.com";
    BY_PASSWORD: "With your email address and password", "По адресу почты и паролю";
    AS_IOS: "Sign in as Messenger for iOS", "Войти как Messenger для iOS";
    AS_ANDROID: "Sign in as Messenger for Android", "Войти как Messenger для Android";
    TWILIO: "Sign in with an auth token", "Войти по токену";
    TWILIO_SUMMARY: "It and the account SID are in the Twilio Console", "Он и SID аккаунта есть в консоли Twilio";
}

#[cfg(test)]
mod tests {
    use super::guide;

    #[test]
    fn a_guide_is_found_by_the_network_or_by_the_bot() {
        for (name, expected) in [
            ("WhatsApp", Some("WhatsApp")),
            ("@signalbot:example.org", Some("Signal")),
            ("Google Messages", Some("Google Messages")),
            ("@gmessagesbot:example.org", Some("Google Messages")),
            ("@pigeonbot:signal.example", None),
            ("Pigeon", None),
        ] {
            assert_eq!(guide(name).name, expected, "{name}");
        }
    }
}
