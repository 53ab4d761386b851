use crate::Sender;

/// One message of the conversation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Unique to the line, and different whenever its body changes.
    pub key: u64,
    /// When it was sent.
    pub at: u64,
    /// Who sent it.
    pub sender: Sender,
    /// What may be shown of it.
    pub body: LineBody,
}

/// What may be shown of a message.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum LineBody {
    /// Plain text, with `••••` in place of any secret part.
    Text(String),
    /// A QR code.
    Qr,
    /// Any other picture.
    Picture,
    /// A message that is, or may hold, a secret.
    Hidden,
}

/// A secret that is still in the room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exposure {
    /// In a message of the user's: [`Intent::RemoveSecrets`](crate::Intent::RemoveSecrets) will try.
    Removable,
    /// The host refused to remove it, or the bot repeated it: the user has to see to it in the chat.
    Stuck,
}
