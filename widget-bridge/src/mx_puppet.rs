//! The words for bridges built on mx-puppet-bridge.

use bridge_protocol::{Problem, dialect};
use widget_ui::{FieldGuide, FlowGuide, Guide, Network, texts};

pub(crate) static MX_PUPPET: Network = Network {
    dialect: &dialect::MX_PUPPET,
    prefixed: false,
    framework: None,
    guide: |_| &GUIDE,
    panels: &[],
    explain: |problem| (*problem == Problem::NoReply).then_some(NO_REPLY),
};

static GUIDE: Guide = Guide {
    name: None,
    source: Some("https://github.com/Sorunome/mx-puppet-bridge"),
    revoke: REVOKE,
    flows: &[FlowGuide {
        id: "link",
        icon: "key",
        title: LINK,
        summary: LINK_SUMMARY,
        steps: None,
    }],
    fields: &[
        FieldGuide::new("Link details", DETAILS).hint(DETAILS_HINT),
        FieldGuide::new("Answer", ANSWER).heading(ANSWER_HEADING),
    ],
    lettered_codes: false,
};

texts! {
    REVOKE: "**Log out** here, then revoke the token that you gave it in the other network's settings.",
        "Нажмите здесь **Выйти**, затем отзовите выданный мосту токен в настройках другой сети.";
    LINK: "Link with a token", "Привязать по токену";
    LINK_SUMMARY: "The bridge asks for anything else that it needs", "Остальное мост спросит сам";
    DETAILS: "Link details", "Данные для привязки";
    DETAILS_HINT: "What this bridge expects after `link`, usually a token. Its documentation says which.",
        "То, что этот мост ждёт после `link`, обычно токен. Подробности — в его документации.";
    ANSWER: "Answer", "Ответ";
    ANSWER_HEADING: "The bridge has a question", "У моста есть вопрос";
    NO_REPLY: "The bot did not answer. The bridge may be down, or this chat may be encrypted, which it cannot read. If this goes on, ask your server's administrator.",
        "Бот не ответил. Возможно, мост выключен или этот чат зашифрован, а такие он не читает. Если это повторяется, обратитесь к администратору сервера.";
}
