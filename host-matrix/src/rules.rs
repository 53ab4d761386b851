//! The decisions, free of the browser and the SDK.

pub(crate) mod address;
pub(crate) mod direct;
pub(crate) mod error;
pub(crate) mod policy;
pub(crate) mod record;
pub(crate) mod roster;
pub(crate) mod timeline;
