//! The networks entered with cookies, passwords or keys, and an invented one.

use super::{PASSWORD_FIELD, USUAL, field, flow, qr};
use crate::bridgev2::flow::{
    FieldKind, Network,
    Refusal::{Fatal, Retry},
    Step,
};

const PASTE_COOKIES: &str =
    "Enter a JSON object with your cookies, or a cURL command copied from browser devtools.";

const META_COOKIES: &[(&str, &str)] = &[("xs", ""), ("c_user", ""), ("datr", "")];
const META_PASSWORD: Step = Step::Input(
    &[field("Email address", "", FieldKind::Email, "alice@example.org"), PASSWORD_FIELD],
    Retry("Invalid username or password"),
);
const META_CAPTCHA: Step = Step::Captcha(
    &[field("Captcha code", "", FieldKind::Code, "W7PK2")],
    Retry("Incorrect captcha code"),
);

pub(crate) static META: Network = Network {
    program: "meta",
    flows: &[
        flow(
            "facebook",
            "Login using cookies from facebook.com",
            &[(PASTE_COOKIES, Step::Cookies("https://www.facebook.com/", META_COOKIES))],
        ),
        flow(
            "messenger",
            "Login using cookies from messenger.com",
            &[(PASTE_COOKIES, Step::Cookies("https://www.messenger.com/", META_COOKIES))],
        ),
        flow(
            "messenger-lite",
            "Login with username/password using Messenger iOS API",
            &[("", META_PASSWORD), ("", META_CAPTCHA)],
        ),
        flow(
            "messenger-lite-android",
            "Login with username/password using Messenger Android API",
            &[("", META_PASSWORD)],
        ),
    ],
    people: &[("100001234567890", "Siobhán O'Neil (Shiv)", "")],
    success: |id, name| format!("Logged in as {name} ({id})"),
    commands: "toggle-encryption",
    searches: true,
    ..USUAL
};

const ACME: &str = "Acme, Inc. (acme-inc.slack.com)";
const BERLIN: &str = "R&D - Berlin (rd-berlin.slack.com)";
const SLACK_EMAIL: Step = Step::Input(
    &[field("Email", "", FieldKind::Email, "alice@example.org")],
    Retry("Unknown email address"),
);
const SLACK_CODE: Step = Step::Input(
    &[field("Confirmation code", "", FieldKind::Code, "ABC-123")],
    Retry("That code wasn't valid"),
);
const SLACK_WORKSPACE: Step = Step::Input(
    &[field("Workspace", "Slack workspace to connect", FieldKind::Select(&[ACME, BERLIN]), BERLIN)],
    Retry("That is not one of your workspaces"),
);
const SLACK_COOKIES: (&str, Step) = (
    "Enter a JSON object with your auth token and cookie token, or a cURL command copied from browser devtools.\n\n\
     For example: `{\"auth_token\":\"xoxc-...\",\"cookie_token\":\"xoxd-...\"}`",
    Step::Cookies(
        "https://slack.com/signin",
        &[("auth_token", "xoxc-"), ("cookie_token", "xoxd-")],
    ),
);
const SLACK_APP: Step = Step::Input(
    &[
        field(
            "Bot token",
            "Slack bot token for the workspace (starts with `xoxb-`)",
            FieldKind::Password,
            "xoxb-demo",
        ),
        field(
            "App token",
            "Slack app-level token (starts with `xapp-`)",
            FieldKind::Password,
            "xapp-demo",
        ),
    ],
    Fatal("auth.test failed: invalid_auth"),
);

pub(crate) static SLACK: Network = Network {
    program: "slack",
    flows: &[
        flow(
            "email",
            "Sign in with your Slack email address",
            &[("", SLACK_EMAIL), ("", SLACK_CODE), ("", SLACK_WORKSPACE)],
        ),
        flow(
            "token",
            "Log in with an auth token (and a cookie, if the token is from a browser)",
            &[SLACK_COOKIES],
        ),
        flow("app", "Log in with a Slack app", &[("", SLACK_APP)]),
    ],
    people: &[
        ("T01EXAMPLE-U02EXAMPLE", "R&D - Berlin - alice@example.org", BERLIN),
        ("T03EXAMPLE-U04EXAMPLE", "Acme, Inc. - alice@example.org", ACME),
    ],
    success: |_, name| {
        let (team, user) = name.rsplit_once(" - ").unwrap_or(("Slack", name));
        format!("Successfully logged into {team} as {user}")
    },
    searches: true,
    ..USUAL
};

const GOOGLE_COOKIES: Step = Step::Cookies(
    "https://accounts.google.com/AccountChooser?continue=https://messages.google.com/web/config",
    &[("SID", ""), ("HSID", ""), ("OSID", ""), ("SSID", ""), ("APISID", ""), ("SAPISID", "")],
);
const GOOGLE_QR: Step =
    qr("https://support.google.com/messages/?p=web_computer#?c={134}==", 30, 30, 6);

pub(crate) static GOOGLE_MESSAGES: Network = Network {
    program: "gmessages",
    flows: &[
        flow(
            "google",
            "Log in with your Google account and pair by tapping an emoji on your phone",
            &[
                (PASTE_COOKIES, GOOGLE_COOKIES),
                ("Tap the emoji on the Google Messages app on your phone", Step::Emoji),
            ],
        ),
        flow(
            "qr",
            "Pair by scanning a QR code on your phone",
            &[("Scan the QR code on your phone", GOOGLE_QR)],
        ),
    ],
    people: &[("12025550188-a1b2c3", "", ""), ("alice@example.org/1", "alice@example.org", "")],
    revoked: (
        "gm-unpaired",
        "Unpaired from Google Messages, please re-link the connection to continue using SMS/RCS",
    ),
    timed_out: "Scanning QR code timed out, please try again",
    ..USUAL
};

const TWILIO_KEYS: Step = Step::Input(
    &[
        field("Twilio account SID", "", FieldKind::Text, "AC0example"),
        field("Twilio auth token", "", FieldKind::Password, "0123456789abcdef0123456789abcdef"),
    ],
    Fatal("failed to list phone numbers: Status: 401 - ApiError 20003: Authenticate (null)"),
);
const TWILIO_NUMBER: (&str, Step) = (
    "Your Twilio account has multiple phone numbers. Please choose one:\n\n* +12025550110\n* +12025550111",
    Step::Input(
        &[field("Phone number", "", FieldKind::Phone, "+12025550110")],
        Fatal("invalid phone number"),
    ),
);

pub(crate) static TWILIO: Network = Network {
    program: "twilio",
    flows: &[flow(
        "auth-token",
        "Log in with your Twilio account SID and auth token",
        &[("", TWILIO_KEYS), TWILIO_NUMBER],
    )],
    people: &[
        ("AC0example:PN1example", "(202) 555-0110", "+12025550110"),
        ("AC0example:PN2example", "(202) 555-0111", "+12025550111"),
    ],
    ..USUAL
};

const PIGEON_LOFT: Step = Step::Input(
    &[
        field(
            "Loft URL",
            "Where your pigeons <b>sleep</b>",
            FieldKind::Text,
            "https://loft.example.org",
        ),
        field("Username", "", FieldKind::Text, "alice"),
        field("Secret passphrase", "", FieldKind::Password, " a*b*_c  d!"),
    ],
    Retry("The pigeon did not recognise you"),
);

pub(crate) static PIGEON: Network = Network {
    program: "pigeon",
    flows: &[
        flow("loft", "Sign in to your own loft", &[("", PIGEON_LOFT)]),
        flow(
            "whistle",
            "Whistle and wait for a pigeon",
            &[("Wait by an open window until the pigeon lands", Step::Wait)],
        ),
        flow(
            "ring",
            "Scan the ring on a pigeon's leg",
            &[("Show this to the pigeon", qr("coo:{236}", 30, 30, 4))],
        ),
        flow("relay", "Let your browser talk to the loft", &[("", Step::ClientHttp)]),
    ],
    people: &[("alice@loft.example.org/1:a", "Al (ice) - `the` fancier", "")],
    success: |_, _| "Coo! Your perch is ready.".into(),
    resolves: false,
    ..USUAL
};
