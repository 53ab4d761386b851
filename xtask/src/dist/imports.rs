//! Short names for a module's imports. wasm-bindgen's each end in a hash, which no compression
//! helps, and stand twice: in the module and in its script.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

const HEADER_BYTES: usize = 8;
const IMPORT_SECTION: u8 = 2;

/// Renames, in both, each `__wbg_` import that the script provides.
pub(super) fn shorten(module: &[u8], script: &str) -> Result<(Vec<u8>, String)> {
    let (before, imports, after) = split_at_imports(module).context("the module has no imports")?;
    let words = || script.split_inclusive(|c: char| !is_in_name(c));
    let mut imports = imports.to_vec();
    let mut short_names = BTreeMap::new();
    for name in words().map(name_in).filter(|name| name.starts_with("__wbg_")) {
        let old = sized(name.as_bytes());
        if let Some(at) = imports.windows(old.len()).position(|bytes| bytes == old) {
            let short = format!("_w{}", short_names.len());
            imports.splice(at..at + old.len(), sized(short.as_bytes()));
            short_names.insert(name, short);
        }
    }
    let renamed = words().map(|word| match short_names.get(name_in(word)) {
        Some(short) => word.replace(name_in(word), short),
        None => word.to_owned(),
    });
    Ok(([before, &sized(&imports), after].concat(), renamed.collect()))
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$'
}

fn name_in(word: &str) -> &str {
    word.trim_end_matches(|c| !is_in_name(c))
}

/// The module up to the import section's size, that section's content, and the rest.
fn split_at_imports(module: &[u8]) -> Option<(&[u8], &[u8], &[u8])> {
    let mut rest = module.get(HEADER_BYTES..)?;
    loop {
        let (&id, section) = rest.split_first()?;
        let size_bytes = section.iter().position(|byte| byte & 0x80 == 0)? + 1;
        let digits = section[..size_bytes].iter().rev();
        let size = digits.fold(0, |size, byte| size << 7 | usize::from(byte & 0x7f));
        let (content, after) = section[size_bytes..].split_at_checked(size)?;
        if id == IMPORT_SECTION {
            return Some((&module[..module.len() - section.len()], content, after));
        }
        rest = after;
    }
}

/// The bytes after their length in LEB128, which is how WebAssembly writes names and sections.
fn sized(bytes: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    let mut size = bytes.len();
    while size >= 0x80 {
        out.push(size as u8 | 0x80);
        size >>= 7;
    }
    out.push(size as u8);
    out.extend(bytes);
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    fn module(names: &[&str]) -> Vec<u8> {
        let import = |name: &&str| [&b"\x01m"[..], &sized(name.as_bytes()), b"\0\0"].concat();
        let mut imports = vec![names.len() as u8];
        imports.extend(names.iter().flat_map(import));
        let (types, custom) = (b"\x01\x04\x01\x60\0\0", b"\0\x08\x07__wbg_a");
        [&b"\0asm\x01\0\0\0"[..], types, b"\x02", &sized(&imports), custom].concat()
    }

    #[test]
    fn renames_whole_import_names_in_both_and_nothing_else() {
        let long = format!("__wbg_{}", "a".repeat(200));
        let script = format!("{{__wbg_a:f,{long}:g,other:h}};x.__wbg_ptr=i.__wbg_a");
        let (shortened, script) = shorten(&module(&[&long, "__wbg_a", "other"]), &script).unwrap();
        assert_eq!(shortened, module(&["_w1", "_w0", "other"]));
        assert_eq!(script, "{_w0:f,_w1:g,other:h};x.__wbg_ptr=i._w0");
    }

    #[test]
    fn lengths_are_leb128() {
        assert_eq!(sized(&[0; 127])[0], 0x7f);
        assert_eq!(sized(&[0; 300])[..2], [0xac, 0x02]);
    }
}
