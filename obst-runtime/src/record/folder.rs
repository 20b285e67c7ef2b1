//! The folder of recorded files, which several processes may share.

use std::format;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::string::{String, ToString};
use std::vec::Vec;

use super::names;
use super::rows::{HEADER, Rows, foreign};

pub(super) struct Folder<'a> {
    path: &'a Path,
    files: Vec<String>,
    /// Keeps other processes from saving here, unless the system cannot lock.
    lock: Option<File>,
}

impl Folder<'_> {
    /// Creates the folder if need be, and waits for other processes to finish with it.
    pub(super) fn open(path: &Path) -> io::Result<Folder<'_>> {
        fs::create_dir_all(path).map_err(|error| naming(path, &error))?;
        let lock = lock(path).ok();
        let entries = fs::read_dir(path).into_iter().flatten().flatten();
        let files = entries
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect();
        Ok(Folder { path, files, lock })
    }

    /// Adds `rows` to the file `name`, and returns its path.
    pub(super) fn add(&mut self, name: &str, rows: Rows) -> io::Result<PathBuf> {
        let name = names::beside(name, &self.files);
        let path = self.path.join(&name);
        self.files.push(name);
        match self.lock {
            Some(_) => merge(&path, rows),
            None => append(&path, &rows),
        }
        .map_err(|error| naming(&path, &error))?;
        Ok(path)
    }
}

/// A lock on a recorded file would stay with the old copy when the file is replaced, so the folder
/// is locked. Windows cannot do that, and gets a file for the purpose.
#[cfg(any(unix, windows))]
fn lock(folder: &Path) -> io::Result<File> {
    let file = match cfg!(unix) {
        true => File::open(folder)?,
        false => File::create(folder.join(".lock"))?,
    };
    loop {
        match fs4::FileExt::lock(&file) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => return outcome.map(|()| file),
        }
    }
}

#[cfg(not(any(unix, windows)))]
fn lock(_: &Path) -> io::Result<File> {
    Err(ErrorKind::Unsupported.into())
}

/// Replaces the file by its sum with `rows`, wholly or not at all.
fn merge(path: &Path, mut rows: Rows) -> io::Result<()> {
    match fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        old => rows.add_file(&old?)?,
    }
    // The lock makes one name enough, so killed processes cannot pile up drafts.
    let draft = path.with_file_name(".saving");
    let write_draft = || {
        let mut file = File::create(&draft)?;
        file.write_all(format!("{HEADER}{rows}").as_bytes())?;
        file.sync_all()
    };
    write_draft()
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| _ = fs::remove_file(&draft))
}

/// Without the lock, replacing a file could drop what another process has just saved. Appending
/// cannot, and repeated rows add up.
fn append(path: &Path, rows: &Rows) -> io::Result<()> {
    let mut file = File::options()
        .read(true)
        .append(true)
        .create(true)
        .open(path)?;
    let mut header = String::new();
    if BufReader::new(&file).read_line(&mut header)? == 0 {
        // At the start and not the end, so that two processes write the same bytes to one place.
        File::options()
            .write(true)
            .open(path)?
            .write_all(HEADER.as_bytes())?;
    } else if header.trim_start_matches('\u{FEFF}').trim_end() != HEADER.trim_end() {
        return Err(foreign(1));
    }
    file.write_all(rows.to_string().as_bytes())
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

#[cfg(all(test, any(unix, windows), not(miri)))]
mod tests {
    use super::*;

    #[test]
    fn savers_without_the_lock_lose_no_counts() {
        let dir = tempfile::tempdir().unwrap();
        let add_one = |mut folder: Folder<'_>| {
            let mut rows = Rows::default();
            rows.add_key("", b"if", 1);
            folder.add("T.tsv", rows).unwrap()
        };
        let unlocked = || Folder {
            path: dir.path(),
            files: Vec::new(),
            lock: None,
        };
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| (0..100).for_each(|_| _ = add_one(unlocked())));
            }
        });
        let file = add_one(Folder::open(dir.path()).unwrap());
        assert_eq!(
            fs::read_to_string(file).unwrap(),
            format!("{HEADER}if\t401\n")
        );
    }
}
