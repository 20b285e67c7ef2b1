//! When and where a process saves by itself: each second and at exit, in the folder it started in.
#![cfg_attr(any(miri, not(any(unix, windows))), allow(dead_code))]

use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::time::Duration;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::{env, thread};

#[cfg(all(any(unix, windows), not(miri)))]
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[allow(unsafe_code)]
mod system;

static FIRST_DIRECTORY: OnceLock<PathBuf> = OnceLock::new();
static HAS_SAVER: AtomicBool = AtomicBool::new(false);

/// A flag, because a `Mutex` cannot be locked in one fork handler and unlocked in another.
static IS_SAVING: AtomicBool = AtomicBool::new(false);

/// The right to save. Two saves that overlapped would take the same counts.
pub(super) struct Saving(());

impl Saving {
    pub(super) fn begin() -> Saving {
        while IS_SAVING.swap(true, Acquire) {
            thread::sleep(Duration::from_micros(200));
        }
        Saving(())
    }
}

impl Drop for Saving {
    fn drop(&mut self) {
        IS_SAVING.store(false, Release);
    }
}

pub(super) fn default_folder() -> PathBuf {
    let chosen = env::var_os("OBST_RECORD_DIR").filter(|folder| !folder.is_empty());
    let start = FIRST_DIRECTORY.get().cloned().unwrap_or_default();
    start.join(chosen.unwrap_or_else(|| "recorded-weights".into()))
}

/// Starts the thread that saves, unless this process has it. A thread leaves the signals to the
/// program, and serves as well where it aborts or is killed.
#[inline]
pub(super) fn ensure_saver() {
    if !HAS_SAVER.load(Relaxed) && !HAS_SAVER.swap(true, Relaxed) {
        #[cfg(all(any(unix, windows), not(miri)))]
        if !system::spawn_saver() {
            super::report("no thread could be started, so counts are saved only at exit");
        }
    }
}

fn run_saver() -> ! {
    super::keep_saving(Duration::from_secs(1), || super::save_counts(None))
}

#[cfg(all(any(unix, windows), not(miri)))]
ctor::declarative::ctor! {
    #[ctor(unsafe)]
    fn before_main() {
        _ = FIRST_DIRECTORY.set(env::current_dir().unwrap_or_default());
        if !system::install_hooks() {
            super::report("no exit or fork handler; call `record::save`, and do not fork");
        }
    }
}

extern "C" fn at_exit() {
    // A panic must not turn a clean exit into an abort. Its hook has already reported it.
    if let Ok(Err(error)) = std::panic::catch_unwind(|| super::save_counts(None)) {
        super::report(error);
    }
}
