//! Measures weights in a real run.
//!
//! With the feature `record`, every table counts its hits and misses. When the process exits
//! normally, the counts are added to one [weights file] a table, ready for `#[tree(weights = ..)]`:
//!
//! ```text
//! cargo test --features obst/record
//! ls recorded-weights
//! my_crate.lexer.KEYWORDS.tsv
//! ```
//!
//! The folder is `$OBST_RECORD_DIR`, or else `recorded-weights` in the directory that is current
//! at the time of saving. Any number of processes may save to it at once. Of a missed query, only
//! its gap and its length are kept, never its text. A forked child starts with no counts.
//!
//! A program needs [`save`] or [`save_every`] only if it is killed or aborts, calls
//! `process::exit` on Windows, or runs on neither Unix nor Windows.
//!
//! [weights file]: https://docs.rs/obst/latest/obst/weights_files/

mod folder;
mod lock;
mod process;
mod recorder;
mod tally;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::string::{String, ToString};
use std::time::Duration;
use std::vec::Vec;
use std::{env, thread};

use folder::Folder;
use process::Saving;
#[doc(hidden)]
pub use recorder::Recorder;
use recorder::Snapshot;
use tally::Tally;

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
    match env::var_os("OBST_RECORD_DIR") {
        Some(dir) if !dir.is_empty() => save_to(dir),
        _ => save_to("recorded-weights"),
    }
}

/// Adds the counts since the last save to the files in `dir`, and returns the files that changed.
///
/// Each lookup is saved once, so call this as often as you like. A file is replaced in one step:
/// it is never seen half written.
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
    // Until a table is used there is no fork handler, and a child could inherit the lock.
    if recorder::used().next().is_none() {
        return Ok(Vec::new());
    }
    let _saving = Saving::begin();

    let mut files = BTreeMap::<_, Vec<Snapshot>>::new();
    for snapshot in recorder::used().filter_map(Recorder::snapshot) {
        let name = folder::file_name(snapshot.name());
        files.entry(name).or_default().push(snapshot);
    }
    if files.is_empty() {
        return Ok(Vec::new());
    }

    let folder = Folder::lock(dir.as_ref())?;
    let save_file = |(name, snapshots): (String, Vec<Snapshot>)| {
        let path = folder.update(&name, |old| {
            let mut tally = Tally::parse(old)?;
            for snapshot in &snapshots {
                snapshot.add_to(&mut tally);
            }
            Ok(tally.to_string())
        })?;
        snapshots.into_iter().for_each(Snapshot::mark_saved);
        Ok(path)
    };
    let outcomes: Vec<_> = files.into_iter().map(save_file).collect();
    outcomes.into_iter().collect()
}

/// Starts a thread that calls [`save`] after every `interval`, until the process ends.
///
/// Call it once, at the start of a server. Failures go to standard error, and the next save
/// tries again. A forked child does not inherit the thread.
///
/// ```
/// # use obst_runtime as obst;
/// obst::record::save_every(std::time::Duration::from_secs(60));
/// ```
pub fn save_every(interval: Duration) {
    // Without a pause the thread would spin, and could keep the save at exit waiting.
    let interval = interval.max(Duration::from_millis(10));
    let keep_saving = move || {
        let mut was_failing = false;
        loop {
            thread::sleep(interval);
            let outcome = save();
            if let (false, Err(error)) = (was_failing, &outcome) {
                report(error);
            }
            was_failing = outcome.is_err();
        }
    };
    let thread = thread::Builder::new().name("obst-record".into());
    if let Err(error) = thread.spawn(keep_saving) {
        report(&error);
    }
}

fn report(error: &io::Error) {
    // Unlike `eprintln!`, this cannot panic on a closed stream.
    let _ = writeln!(io::stderr(), "obst: cannot save recorded weights: {error}");
}
