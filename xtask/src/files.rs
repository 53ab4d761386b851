//! File chores, with the path in every error.

use std::fs::{self, File, TryLockError};
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

pub(crate) fn read_text(path: &Path) -> Result<String> {
    String::from_utf8(read(path)?).with_context(|| format!("{} is not UTF-8", path.display()))
}

/// Writes a file so that a reader sees the old content or the new, never a part.
pub(crate) fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    let partial = path.with_added_extension("partial");
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(&partial, content))
        .and_then(|()| fs::rename(&partial, path))
        .with_context(|| format!("cannot write {}", path.display()))
}

pub(crate) fn copy(from: &Path, to: &Path) -> Result<()> {
    write(to, read(from)?)
}

pub(crate) fn copy_tree(from: &Path, to: &Path) -> Result<()> {
    list(from)?.iter().try_for_each(|file| copy(&from.join(file), &to.join(file)))
}

/// Makes `dir` exist and be empty.
pub(crate) fn empty_dir(dir: PathBuf) -> Result<PathBuf> {
    if dir.exists() {
        fs::remove_dir_all(&dir).with_context(|| format!("cannot empty {}", dir.display()))?;
    }
    fs::create_dir_all(&dir).with_context(|| format!("cannot create {}", dir.display()))?;
    Ok(dir)
}

/// Every file under `dir`, relative to it, sorted.
pub(crate) fn list(dir: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(dir).with_context(|| format!("cannot list {}", dir.display()))? {
        let entry = entry?;
        let name = PathBuf::from(entry.file_name());
        if entry.file_type()?.is_dir() {
            files.extend(list(&entry.path())?.iter().map(|file| name.join(file)));
        } else {
            files.push(name);
        }
    }
    files.sort();
    Ok(files)
}

/// A short name for some content. It tells versions apart; it is no defence against forgery.
pub(crate) fn digest(parts: &[&[u8]]) -> String {
    let mut hasher = DefaultHasher::new();
    for part in parts {
        hasher.write_usize(part.len());
        hasher.write(part);
    }
    format!("{:016x}", hasher.finish())
}

/// Keeps other xtask processes from the same work until the file is dropped.
pub(crate) fn lock(dir: &Path, name: &str) -> Result<File> {
    fs::create_dir_all(dir).with_context(|| format!("cannot create {}", dir.display()))?;
    let file = File::create(dir.join(format!("{name}.lock")))?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => {
            eprintln!("    waiting for another xtask that is busy with {name}");
            file.lock()?;
        }
        Err(TryLockError::Error(error)) => return Err(error.into()),
    }
    Ok(file)
}

/// Runs `make` unless it last succeeded for the same `key`, which is remembered in `stamp`.
pub(crate) fn unless_current(
    stamp: &Path,
    key: &str,
    make: impl FnOnce() -> Result<()>,
) -> Result<()> {
    match fs::read_to_string(stamp) {
        Ok(last) if last == key => return Ok(()),
        Ok(_) => fs::remove_file(stamp)?,
        Err(_) => {}
    }
    make()?;
    write(stamp, key)
}

#[cfg(test)]
pub(crate) fn test_dir(name: &str) -> PathBuf {
    empty_dir(std::env::temp_dir().join(format!("xtask-{}-{name}", std::process::id()))).unwrap()
}

#[cfg(test)]
mod tests {
    use anyhow::bail;

    use super::*;

    #[test]
    fn work_is_redone_for_a_new_key_and_after_a_failure() {
        let dir = test_dir("stamp");
        let runs = |key, succeeds: bool| {
            let mut ran = false;
            let result = unless_current(&dir.join("stamp"), key, || {
                ran = true;
                if succeeds { Ok(()) } else { bail!("no") }
            });
            assert_eq!(result.is_ok(), succeeds);
            ran
        };
        assert!(runs("a", true));
        assert!(!runs("a", true));
        assert!(runs("b", false));
        assert!(runs("a", true), "the failure may have spoilt the output");
        fs::remove_dir_all(dir).unwrap();
    }
}
