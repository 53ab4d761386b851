//! Percent-encoding, for URLs and cookie values.

/// Escapes all but unreserved characters and those in `keep`.
pub(crate) fn encode(text: &str, keep: &str) -> String {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let mut encoded = String::new();
    for byte in text.bytes() {
        let plain = byte.is_ascii_alphanumeric() || b"-._~".contains(&byte);
        if plain || keep.as_bytes().contains(&byte) {
            encoded.push(byte.into());
        } else {
            encoded.push('%');
            encoded.push(HEX[usize::from(byte >> 4)].into());
            encoded.push(HEX[usize::from(byte & 15)].into());
        }
    }
    encoded
}

/// Resolves every escape, or returns the text as it is if one is malformed.
pub(crate) fn decode(text: &str) -> String {
    let decoded = || {
        let mut bytes = text.bytes();
        let mut plain = Vec::new();
        while let Some(byte) = bytes.next() {
            let mut digit = || char::from(bytes.next()?).to_digit(16);
            plain.push(if byte == b'%' { (digit()? * 16 + digit()?) as u8 } else { byte });
        }
        String::from_utf8(plain).ok()
    };
    decoded().unwrap_or_else(|| text.to_owned())
}
