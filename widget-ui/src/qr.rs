//! A QR code as one SVG path.

use qrcodegen::{Mask, QrCode, QrCodeEcc, QrSegment, Version};

/// The margin that readers need, in modules.
const QUIET_ZONE: i32 = 4;

/// A drawn code: strokes one module wide, inside a square that includes the margin.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Drawing {
    pub(crate) side: usize,
    pub(crate) path: String,
}

/// Draws `payload`, unless it is more than a QR code holds.
pub(crate) fn draw(payload: &str) -> Option<Drawing> {
    // Choosing among the eight masks is most of the encoder's work, and payloads are random enough
    // to read well under any. A screen does not smudge, so larger modules beat error correction.
    let code = QrCode::encode_segments_advanced(
        &[QrSegment::make_bytes(payload.as_bytes())],
        QrCodeEcc::Low,
        Version::MIN,
        Version::MAX,
        Some(Mask::new(2)),
        true,
    )
    .ok()?;

    let mut path = String::new();
    for y in 0..code.size() {
        push(&mut path, "M", QUIET_ZONE);
        push(&mut path, " ", y + QUIET_ZONE);
        path.push_str(".5");
        let (mut pen, mut x) = (0, 0);
        while x < code.size() {
            let start = x;
            while code.get_module(x, y) {
                x += 1;
            }
            if x > start {
                push(&mut path, "m", start - pen);
                push(&mut path, " 0h", x - start);
                pen = x;
            }
            x += 1;
        }
    }
    Some(Drawing { side: (code.size() + 2 * QUIET_ZONE) as usize, path })
}

/// Appends a command and its number, which is below 1000.
fn push(path: &mut String, command: &str, number: i32) {
    path.push_str(command);
    for place in [100, 10, 1].into_iter().filter(|place| number >= *place || *place == 1) {
        path.push(char::from(b'0' + (number / place % 10) as u8));
    }
}

#[cfg(test)]
mod tests {
    use super::draw;

    #[test]
    fn the_finder_pattern_starts_four_modules_in() {
        let drawing = draw("hello").unwrap();
        assert_eq!(drawing.side, 21 + 8);
        assert!(drawing.path.starts_with("M4 4.5m0 0h7"));
        assert!(drawing.path.contains("M4 5.5m0 0h1m5 0h1"));
    }

    #[test]
    fn the_largest_code_holds_2953_bytes() {
        assert_eq!(draw(&"a".repeat(2953)).unwrap().side, 177 + 8);
        assert_eq!(draw(&"a".repeat(2954)), None);
    }
}
