//! Files in messages, which need the access token and maybe a key.

use js_sys::{Array, Uint8Array};
use matrix_sdk::media::{MediaFormat, MediaRequestParameters};
use serde_json::Value;
use wasm_bindgen::JsValue;
use web_sys::{Blob, BlobPropertyBag};

use super::{js::now, link::Link};
use crate::rules::error::{Error, Result};

const MAX_BYTES: u64 = 20 << 20;

/// Another server's file may be unreachable for good, so this is shorter than usual.
const PATIENCE_MS: u64 = 15_000;

/// A blob's URL has the host's origin, so no type that can run a script is passed on.
const INERT_TYPES: [&str; 11] = [
    "audio/mp4",
    "audio/mpeg",
    "audio/ogg",
    "audio/wav",
    "image/avif",
    "image/gif",
    "image/jpeg",
    "image/png",
    "image/webp",
    "video/mp4",
    "video/webm",
];

pub(super) async fn download(link: &Link, content: &Value) -> Result<JsValue> {
    if content["info"]["size"].as_u64().is_some_and(|size| size > MAX_BYTES) {
        return Err(Error::TooLarge);
    }
    let source = serde_json::from_str(&content.to_string());
    let source = source.map_err(|_| Error::refused("The message points to no file."))?;
    let request = MediaRequestParameters { source, format: MediaFormat::File };
    let media = link.client()?.media();
    let fetch = async || Ok(media.get_media_content(&request, false).await?);
    let bytes = link.retry(now() + PATIENCE_MS, &|| Box::pin(fetch())).await?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Error::TooLarge);
    }
    let kind = content["info"]["mimetype"].as_str().filter(|kind| INERT_TYPES.contains(kind));
    let options = BlobPropertyBag::new();
    options.set_type(kind.unwrap_or("application/octet-stream"));
    let parts = Array::of1(&Uint8Array::from(bytes.as_slice()));
    let blob = Blob::new_with_u8_array_sequence_and_options(&parts, &options);
    blob.map(JsValue::from).map_err(|_| Error::TooLarge)
}
