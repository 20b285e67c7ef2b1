//! The folder of recorded files, which several processes may share.

use std::format;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::string::String;
use std::vec::Vec;

use super::lock::Lock;

/// A folder in which no other process is saving.
pub(super) struct Folder<'a> {
    path: &'a Path,
    _lock: Lock,
}

impl Folder<'_> {
    /// Creates the folder if need be, and waits for other processes to finish with it.
    pub(super) fn lock(path: &Path) -> io::Result<Folder<'_>> {
        match fs::create_dir_all(path).and_then(|()| Lock::take(path)) {
            Ok(_lock) => Ok(Folder { path, _lock }),
            Err(error) => Err(naming(path, &error)),
        }
    }

    /// Replaces the file `name` by what `change` makes of its contents, wholly or not at all.
    pub(super) fn update(
        &self,
        name: &str,
        change: impl FnOnce(&[u8]) -> io::Result<String>,
    ) -> io::Result<PathBuf> {
        let path = self.own_path(name);
        let old = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
            old => old,
        };
        match old
            .and_then(|old| change(&old))
            .and_then(|new| self.replace(&path, &new))
        {
            Ok(()) => Ok(path),
            Err(error) => Err(naming(&path, &error)),
        }
    }

    /// Where the file `name` goes. Many disks ignore case, so a name that differs only in case from
    /// an earlier file's gets a hash as well.
    fn own_path(&self, name: &str) -> PathBuf {
        let entries = fs::read_dir(self.path).into_iter().flatten().flatten();
        let names: Vec<_> = entries
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect();
        let has = |wanted: &str| names.iter().any(|other| other == wanted);
        let (hashed, lower) = (
            with_hash(name.trim_end_matches(".tsv"), name),
            name.to_lowercase(),
        );
        let clashes = !has(name) && names.iter().any(|other| other.to_lowercase() == lower);
        self.path.join(if clashes || has(&hashed) {
            &hashed
        } else {
            name
        })
    }

    fn replace(&self, path: &Path, contents: &str) -> io::Result<()> {
        // The lock makes one name enough, so killed processes cannot pile up drafts.
        let draft = self.path.join(".saving");
        let write_draft = || {
            let mut file = File::create(&draft)?;
            file.write_all(contents.as_bytes())?;
            file.sync_all()
        };
        write_draft()
            .and_then(|()| fs::rename(&draft, path))
            .inspect_err(|_| _ = fs::remove_file(&draft))
    }
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

/// The name of a table's file: `my_crate::KEYWORDS` gives `my_crate.KEYWORDS.tsv`.
pub(super) fn file_name(table: &str) -> String {
    /// File systems allow 255.
    const MAX_BYTES: usize = 200;
    let is_unsafe = |c: char| !c.is_alphanumeric() && c != '_' && c != '-';
    let segments: Vec<_> = table
        .split("::")
        .map(|segment| segment.replace(is_unsafe, "_"))
        .collect();
    let stem = segments.join(".");
    if stem.len() <= MAX_BYTES {
        return format!("{stem}.tsv");
    }
    let head = (0..=MAX_BYTES).rev().find_map(|end| stem.get(..end));
    with_hash(head.unwrap_or_default(), table)
}

fn with_hash(stem: &str, hashed: &str) -> String {
    // FNV-1a, because the standard hasher may change between releases.
    let hash = hashed
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
    format!("{stem}-{hash:016x}.tsv")
}
