//! Measures weights in a real run.
//!
//! With the feature `record`, every table counts its hits and misses. Each second and at exit,
//! the counts are added to one [weights file] a table, ready for `#[tree(weights = ..)]`:
//!
//! ```text
//! cargo test --features obst/record
//! ls recorded-weights
//! my_crate.lexer.KEYWORDS.tsv
//! ```
//!
//! The folder is `$OBST_RECORD_DIR`, or else `recorded-weights` in the directory in which the
//! process started. Any number of processes may save to it at once. Of a missed query, only
//! its gap and its length are kept, never its text. A forked child starts with no counts.
//!
//! A program needs [`save`] or [`save_every`] only if its last second matters where it is killed,
//! aborts or calls `process::exit` on Windows, or if it runs on neither Unix nor Windows.
//!
//! [weights file]: https://docs.rs/obst/latest/obst/weights_files/

mod folder;
mod names;
mod process;
pub(crate) mod recorder;
mod rows;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::vec::Vec;
use std::{fs, thread};

use folder::Folder;
use process::Saving;
use recorder::{Recorder, Save};

/// Adds the counts since the last save to the files in the default folder, as [`save_to`] does.
///
/// # Errors
///
/// Those of [`save_to`].
///
/// ```
/// # use obst_runtime as obst;
/// for path in obst::record::save()? {
///     println!("updated {}", path.display());
/// }
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn save() -> io::Result<Vec<PathBuf>> {
    save_to(process::default_folder())
}

/// Adds the counts since the last such call to the files in `dir`, and returns the files that changed.
///
/// No folder gets a lookup twice, so call this as often as you like. Another folder than the default
/// one gets all of these counts, though the save of each second has put some in the default one too.
///
/// # Errors
///
/// The first file that cannot be written, or that holds something other than a recording and so
/// is left alone. Its counts are kept for the next save, and the other files are still saved.
///
/// ```
/// # use obst_runtime as obst;
/// let changed = obst::record::save_to("weights")?;
/// assert!(changed.is_empty(), "no table has been used yet");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn save_to(dir: impl AsRef<Path>) -> io::Result<Vec<PathBuf>> {
    save_counts(Some(dir.as_ref()))
}

/// Starts a thread that calls [`save`] after every `interval`, until the process ends.
///
/// Call it once, where the usual save of each second is too seldom. Failures go to standard error,
/// and the next save tries again. A forked child does not inherit the thread.
///
/// ```
/// # use obst_runtime as obst;
/// obst::record::save_every(std::time::Duration::from_millis(100));
/// ```
pub fn save_every(interval: Duration) {
    // Without a pause the thread would spin, and could keep the save at exit waiting.
    let interval = interval.max(Duration::from_millis(10));
    let thread = thread::Builder::new().name("obst-record".into());
    if let Err(error) = thread.spawn(move || keep_saving(interval, save)) {
        report(error);
    }
}

fn keep_saving(interval: Duration, save: fn() -> io::Result<Vec<PathBuf>>) -> ! {
    let mut was_failing = false;
    loop {
        thread::sleep(interval);
        let outcome = save();
        if let (false, Err(error)) = (was_failing, &outcome) {
            report(error);
        }
        was_failing = outcome.is_err();
    }
}

/// `asked` is the folder that the program wants, if it wants this save.
fn save_counts(asked: Option<&Path>) -> io::Result<Vec<PathBuf>> {
    let _saving = Saving::begin();
    let default = process::default_folder();
    let save = match asked {
        None => Save::Unasked,
        Some(path) if is_same_folder(path, &default) => Save::Asked,
        Some(_) => Save::Elsewhere,
    };
    if !Recorder::all().any(|table| table.has_counts(save)) {
        return Ok(Vec::new());
    }
    let mut folder = Folder::open(asked.unwrap_or(&default))?;
    let outcomes: Vec<_> = (names::files().into_iter())
        .filter(|(_, table)| table.has_counts(save))
        .map(|(name, table)| table.save(save, |rows| folder.add(&name, rows)))
        .collect();
    outcomes.into_iter().collect()
}

fn is_same_folder(one: &Path, other: &Path) -> bool {
    let resolved = |path: &Path| fs::canonicalize(path).unwrap_or_else(|_| path.into());
    resolved(one) == resolved(other)
}

fn report(error: impl Display) {
    // Unlike `eprintln!`, this cannot panic on a closed stream.
    let _ = writeln!(io::stderr(), "obst: cannot save recorded weights: {error}");
}
