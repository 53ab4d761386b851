//! Each network's flows and wording. The texts of refusals that no bridge was seen to send are invented.

mod phones;
mod services;

pub(crate) use phones::{SIGNAL, TELEGRAM, WHATSAPP};
pub(crate) use services::{GOOGLE_MESSAGES, META, PIGEON, SLACK, TWILIO};

use super::flow::{Field, FieldKind, Flow, Network, Step};
use crate::bot::PASSWORD;

const fn field(
    name: &'static str,
    description: &'static str,
    kind: FieldKind,
    answer: &'static str,
) -> Field {
    Field { name, description, kind, answer }
}

const fn flow(
    id: &'static str,
    description: &'static str,
    steps: &'static [(&'static str, Step)],
) -> Flow {
    Flow { id, description, steps }
}

const fn qr(pattern: &'static str, first: u64, later: u64, count: u32) -> Step {
    Step::Qr { pattern, first, later, count }
}

const USUAL: Network = Network {
    program: "",
    flows: &[],
    people: &[],
    success: |_, _| "Successfully logged in".into(),
    revoked: ("", "The session is no longer valid, please log in again"),
    timed_out: "context deadline exceeded",
    cancelled: "context canceled",
    commands: "",
    searches: false,
    resolves: true,
};

const PASSWORD_FIELD: Field = field("Password", "", FieldKind::Password, PASSWORD);
