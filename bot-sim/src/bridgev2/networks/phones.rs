//! The networks where an account lives on a phone.

use super::{PASSWORD_FIELD, USUAL, field, flow, qr};
use crate::bot::{BOT_TOKEN, CODE, PHONE};
use crate::bridgev2::flow::{
    FieldKind, Network,
    Refusal::{Fatal, Retry},
    Step,
};

const TELEGRAM_PASSWORD: (&str, Step) = (
    "You have two-factor authentication enabled.",
    Step::TwoFactor(
        &[PASSWORD_FIELD],
        Retry(
            "Incorrect password, please try again. Use the official Telegram app to reset your password if you've forgotten it.",
        ),
    ),
);
const TELEGRAM_PHONE: Step = Step::Input(
    &[field("Phone number", "Include the country code with +", FieldKind::Phone, PHONE)],
    Fatal("send code: rpc error code 400: PHONE_NUMBER_INVALID"),
);
const TELEGRAM_CODE: Step = Step::Input(
    &[field("Code", "The code was sent to the Telegram app on your phone", FieldKind::Code, CODE)],
    Retry("Incorrect code"),
);
const TELEGRAM_BOT: Step = Step::Input(
    &[field("Bot token", "", FieldKind::BotToken, BOT_TOKEN)],
    Fatal("rpc error code 400: ACCESS_TOKEN_INVALID"),
);
const TELEGRAM_SESSION: Step = Step::Input(
    &[field("Session data JSON", "", FieldKind::Password, r#"{"auth_key":"demo"}"#)],
    Fatal("invalid session data"),
);

pub(crate) static TELEGRAM: Network = Network {
    program: "telegram",
    flows: &[
        flow(
            "phone",
            "Login using your Telegram phone number",
            &[("", TELEGRAM_PHONE), ("", TELEGRAM_CODE), TELEGRAM_PASSWORD],
        ),
        flow(
            "qr",
            "Login by scanning a QR code from your phone",
            &[
                (
                    "Scan the QR code on your phone to log in",
                    qr("tg://login?token={40}", 30, 30, 20),
                ),
                TELEGRAM_PASSWORD,
            ],
        ),
        flow(
            "bot",
            "Log in as a bot using the bot token provided by BotFather",
            &[("Please enter the bot token you want to log in as", TELEGRAM_BOT)],
        ),
        flow(
            "manual",
            "Log in using existing session credentials (advanced, do not use)",
            &[("", TELEGRAM_SESSION)],
        ),
    ],
    people: &[("7012345678", "alice_w", PHONE), ("412345678", "+447700900123", "+447700900123")],
    success: |id, name| format!("Successfully logged in as {name} (`{id}`)"),
    revoked: ("tg-no-auth", "The key is not registered in the system"),
    commands: "sync-chats upgrade join emoji-pack pack sticker-pack emojipack stickerpack",
    searches: true,
    ..USUAL
};

const WHATSAPP_PHONE: Step = Step::Input(
    &[field(
        "Phone number",
        "Your WhatsApp phone number in international format",
        FieldKind::Phone,
        "+447700900456",
    )],
    Fatal("phone number too short"),
);
const WHATSAPP_QR: Step =
    qr("https://wa.me/settings/linked_devices#2@{96},{43}=,{43}=,{43}=,9", 60, 20, 6);

pub(crate) static WHATSAPP: Network = Network {
    program: "whatsapp",
    flows: &[
        flow(
            "qr",
            "Scan a QR code to pair the bridge to your WhatsApp account",
            &[
                ("Scan the QR code with the WhatsApp mobile app to log in", WHATSAPP_QR),
                ("", Step::Passkey),
            ],
        ),
        flow(
            "phone",
            "Input your phone number to get a pairing code, to pair the bridge to your WhatsApp account",
            &[
                ("", WHATSAPP_PHONE),
                ("Input the pairing code in the WhatsApp mobile app to log in", Step::PairingCode),
                ("", Step::Passkey),
            ],
        ),
    ],
    people: &[("447700900456", "+447700900456", "+447700900456")],
    success: |id, _| format!("Successfully logged in as +{id}"),
    revoked: (
        "wa-logged-out",
        "You were logged out from another device. Relogin to continue using the bridge.",
    ),
    timed_out: "Entering code or scanning QR timed out. Please try again.",
    commands: "accept sync invite-link resolve-link join",
    searches: true,
    ..USUAL
};

const SIGNAL_QR: Step = qr("sgnl://linkdevice?pub_key={44}&uuid={22}%3D%3D", 45, 45, 20);

pub(crate) static SIGNAL: Network = Network {
    program: "signal",
    flows: &[flow(
        "qr",
        "Scan a QR code to pair the bridge to your Signal app",
        &[("Scan the QR code on your Signal app to log in", SIGNAL_QR)],
    )],
    people: &[("3f2b8c1e-7a44-4d09-9c55-0e6d1a2b3c4d", "+12025550177", "")],
    success: |id, name| format!("Successfully logged in as {name} / {id}"),
    revoked: ("", "You have been logged out of Signal, please reconnect"),
    timed_out: "The QR code wasn't scanned in time, please start a new login",
    cancelled: "Login process was cancelled",
    commands: "discard-sender-key",
    ..USUAL
};
