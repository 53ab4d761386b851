//! What only bridges on the bridgev2 framework need. A widget that does not name it does not hold it.

mod chats;
mod cookies;
mod problems;
mod steps;

use bridge_protocol::{ApiRoute, HttpRequest, Login, Problem};
use widget_session::ApiRouteFn;

pub use chats::CHATS;

use crate::{El, FieldGuide, FlowGuide, Page, browser::http, texts};

/// The login steps, texts and provisioning API of bridgev2.
pub struct Framework {
    pub(crate) step: fn(&Page, &Login) -> Option<El>,
    pub(crate) explain: fn(&Problem) -> Option<String>,
    pub(crate) way_around: fn(&Problem) -> Option<El>,
    pub(crate) flows: &'static [FlowGuide],
    pub(crate) fields: &'static [FieldGuide],
    pub(crate) api_route: ApiRouteFn,
    pub(crate) fetch: fn(HttpRequest, http::Done),
    pub(crate) abort: fn(u64),
}

/// For [`Network::framework`](crate::Network::framework).
pub static FRAMEWORK: Framework = Framework {
    step: steps::step,
    explain: problems::explain,
    way_around: problems::use_bot,
    flows: &[
        FlowGuide { id: "qr", icon: "qr", title: QR, summary: QR_SUMMARY, steps: None },
        FlowGuide {
            id: "phone",
            icon: "phone",
            title: BY_PHONE,
            summary: BY_PHONE_SUMMARY,
            steps: None,
        },
    ],
    fields: &[
        FieldGuide::new("Phone number", PHONE).heading(PHONE_HEADING).hint(PHONE_HINT),
        FieldGuide::new("Code", CODE).heading(CODE_HEADING),
        FieldGuide::new("Password", PASSWORD).heading(PASSWORD_HEADING),
        FieldGuide::new("Email", EMAIL).heading(EMAIL_HEADING),
        FieldGuide::new("Username", USERNAME).heading(USERNAME_HEADING),
    ],
    api_route: |url, user_id| Box::new(ApiRoute::new(url, user_id)),
    fetch: http::fetch,
    abort: http::abort,
};

texts! {
    QR: "Sign in with a QR code", "Войти по QR-коду";
    QR_SUMMARY: "Scan it with the app on your phone", "Отсканируйте его в приложении на телефоне";
    BY_PHONE: "Sign in with a phone number", "Войти по номеру телефона";
    BY_PHONE_SUMMARY: "Needs no second screen", "Второй экран не нужен";
    PHONE: "Phone number", "Номер телефона";
    PHONE_HEADING: "Enter your phone number", "Введите номер телефона";
    PHONE_HINT: "With the country code, such as +1 202 555 0143.",
        "С кодом страны, например +7 900 123-45-67.";
    CODE: "Code", "Код";
    CODE_HEADING: "Enter the code", "Введите код";
    PASSWORD: "Password", "Пароль";
    PASSWORD_HEADING: "Enter your password", "Введите пароль";
    EMAIL: "Email", "Электронная почта";
    EMAIL_HEADING: "Enter your email address", "Введите адрес электронной почты";
    USERNAME: "Username", "Имя пользователя";
    USERNAME_HEADING: "Enter your username", "Введите имя пользователя";
}
