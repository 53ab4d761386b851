//! Repeatable noise for ids and QR payloads.

/// SplitMix64.
pub(crate) struct Random(pub(crate) u64);

impl Random {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut z = self.0;
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) % bound.max(1) as u64) as usize
    }

    /// Copies `pattern`, drawing `{43}` as 43 base64url characters and `{A4}` as 4 capitals or digits.
    pub(crate) fn fill(&mut self, pattern: &str) -> String {
        const ALPHABET: &[u8] = b"23456789ABCDEFGHJKLMNPQRSTUVWXYZ01IOabcdefghijklmnopqrstuvwxyz-_";
        let mut text = String::new();
        for part in pattern.split('}') {
            let (literal, hole) = part.split_once('{').unwrap_or((part, ""));
            let (letters, length) = hole.strip_prefix('A').map_or((64, hole), |rest| (32, rest));
            text.push_str(literal);
            for _ in 0..length.parse().unwrap_or(0) {
                text.push(ALPHABET[self.below(letters)].into());
            }
        }
        text
    }
}
