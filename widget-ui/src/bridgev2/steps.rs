//! The login steps beyond forms and QR codes.

use bridge_protocol::{Login, Secret, Step, Unsupported};

use super::cookies;
use crate::{
    El, Page,
    components::{Tone, actions, callout, copy_button, para, progress, rich, stack, steps},
    el, texts,
};

texts! {
    ENTER_CODE: "Enter this code in the app on your phone.", "Введите этот код в приложении на телефоне.";
    COPY_CODE: "Copy the code", "Скопировать код";
    TAP_EMOJI: "Tap this emoji in the app on your phone.", "Нажмите на этот эмодзи в приложении на телефоне.";
    WAITING: "Waiting for your phone…", "Ждём подтверждения с телефона…";
    PASSKEY: "This step needs a passkey, which a widget cannot use. Follow the bot's instructions in the chat, or cancel and sign in another way.",
        "Для этого шага нужен ключ доступа (passkey), а виджет с ним работать не может. Следуйте указаниям бота в чате или отмените и войдите другим способом.";
    PICTURE: "The bot sent a picture, probably a CAPTCHA, which a widget cannot show. Answer it in the chat with the bot, then come back.",
        "Бот прислал изображение, скорее всего CAPTCHA, а виджет не может его показать. Ответьте в чате с ботом и вернитесь сюда.";
    CLIENT_HTTP: "This way of signing in needs a client that makes web requests for the bridge, which a widget cannot do. Sign in another way, here or in the chat with the bot.",
        "Для этого способа входа нужен клиент, выполняющий веб-запросы за мост, а виджет этого не может. Войдите другим способом здесь или в чате с ботом.";
    START_IN_CHAT: "This way of signing in has a step that a widget cannot do, such as a passkey or a CAPTCHA. Start it again in the chat with the bot, or sign in another way.",
        "В этом способе входа есть шаг, недоступный виджету, например ключ доступа или CAPTCHA. Начните его заново в чате с ботом или войдите другим способом.";
    WEB_LOGIN: "This bridge signs you in on its own web page. The private link to it is in the chat with the bot.",
        "Этот мост выполняет вход на своей веб-странице. Личная ссылка на неё — в чате с ботом.";
}

pub(super) fn step(page: &Page, login: &Login) -> Option<El> {
    Some(match &login.step {
        Step::Code(code) => stack()
            .child(how_to_pair(page, login))
            .child(pairing_code(page, code))
            .child(progress(WAITING)),
        Step::Emoji(emoji) => stack()
            .child(para("", TAP_EMOJI))
            .child(el("p", "emoji").attr("data-emoji", "").text(emoji))
            .child(progress(WAITING)),
        Step::Cookies { url, keys } => cookies::step(page, login, url, keys),
        Step::Unsupported(kind) => {
            let why = match kind {
                _ if page.is_on_api() => START_IN_CHAT,
                Unsupported::Passkey => PASSKEY,
                Unsupported::Picture => PICTURE,
                Unsupported::ClientHttp => CLIENT_HTTP,
                Unsupported::WebLogin => WEB_LOGIN,
                _ => return None,
            };
            callout(Tone::Bad, para("", why)).attr("data-problem", "unsupported")
        }
        _ => return None,
    })
}

fn how_to_pair(page: &Page, login: &Login) -> El {
    let guide = login.flow.as_deref().and_then(|id| page.flow_guide(id)?.steps);
    match (guide, &login.instructions) {
        (Some(guide), _) => steps(guide.get()),
        (None, Some(instructions)) => rich(el("p", ""), instructions),
        (None, None) => para("", ENTER_CODE),
    }
}

fn pairing_code(page: &Page, code: &Secret) -> El {
    let shown = el("p", "pairing").attr("data-code", "").text(code.expose());
    actions().child(shown).child(copy_button(page, COPY_CODE, code.clone()))
}
