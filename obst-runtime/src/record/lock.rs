//! Keeps other processes from saving to a folder.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

/// A marker that stays unchanged for this long is taken to be that of a killed process.
const PATIENCE: Duration = Duration::from_secs(10);

/// Held until it is dropped.
pub(super) enum Lock {
    /// The system's lock, which ends with its process.
    System { _file: File },
    /// Where there are no file locks: a file that only one process can create.
    Marker(PathBuf),
}

impl Lock {
    /// Waits for other processes to finish with `folder`.
    pub(super) fn take(folder: &Path) -> io::Result<Lock> {
        Self::take_by(folder, &system_lock, PATIENCE)
    }

    fn take_by(
        folder: &Path,
        system_lock: &dyn Fn(&File) -> io::Result<()>,
        patience: Duration,
    ) -> io::Result<Lock> {
        let lock = |file: File| loop {
            match system_lock(&file) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome.map(|()| Lock::System { _file: file }),
            }
        };
        // A lock on a recorded file would stay with the old copy when the file is replaced.
        // Windows and NFS cannot lock a folder, and get a file for the purpose.
        let locked = match cfg!(unix).then(|| File::open(folder).and_then(lock)) {
            Some(Ok(locked)) => Ok(locked),
            _ => File::create(folder.join(".lock")).and_then(lock),
        };
        match locked {
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                Self::mark(folder.join(".locked"), patience)
            }
            locked => locked,
        }
    }

    fn mark(marker: PathBuf, patience: Duration) -> io::Result<Lock> {
        let (mut seen, mut since) = (None, Instant::now());
        loop {
            match File::create_new(&marker) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                created => return created.map(|_| Lock::Marker(marker)),
            }
            let made = fs::metadata(&marker).and_then(|file| file.modified()).ok();
            if made != seen {
                (seen, since) = (made, Instant::now());
            } else if since.elapsed() > patience {
                match fs::remove_file(&marker) {
                    Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
                    _ => since = Instant::now(),
                }
            }
            thread::sleep(Duration::from_millis(2));
        }
    }
}

#[cfg(not(lacks_file_lock))]
#[allow(clippy::incompatible_msrv)]
fn system_lock(file: &File) -> io::Result<()> {
    file.lock()
}

/// The lock that `File::lock` takes, so that programs of old and new compilers wait for each other.
#[cfg(lacks_file_lock)]
#[allow(unsafe_code, unused_variables)]
fn system_lock(file: &File) -> io::Result<()> {
    crate::__v1::compat::first_cfg! {
        any(target_os = "linux", target_os = "freebsd", target_vendor = "apple") => {
            use core::ffi::c_int;
            const LOCK_EX: c_int = 2;
            unsafe extern "C" {
                safe fn flock(descriptor: c_int, operation: c_int) -> c_int;
            }
            match flock(std::os::fd::AsRawFd::as_raw_fd(file), LOCK_EX) {
                0 => Ok(()),
                _ => Err(io::Error::last_os_error()),
            }
        }
        _ => Err(ErrorKind::Unsupported.into()),
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if let Lock::Marker(marker) = self {
            _ = fs::remove_file(marker);
        }
    }
}

#[cfg(all(test, not(miri)))]
mod tests {
    use core::sync::atomic::{AtomicBool, Ordering::SeqCst};

    use super::*;

    fn unsupported(_: &File) -> io::Result<()> {
        Err(ErrorKind::Unsupported.into())
    }

    #[test]
    #[cfg(all(unix, not(lacks_file_lock)))]
    #[allow(clippy::incompatible_msrv)]
    fn a_signal_does_not_change_which_lock_is_taken() {
        let (folder, calls) = (tempfile::tempdir().unwrap(), core::cell::Cell::new(0));
        let interrupted = |file: &File| match calls.replace(calls.get() + 1) {
            0..3 => Err(ErrorKind::Interrupted.into()),
            _ => system_lock(file),
        };
        let _lock = Lock::take_by(folder.path(), &interrupted, PATIENCE).unwrap();
        assert!(File::open(&folder).unwrap().try_lock().is_err());
    }

    #[test]
    fn without_file_locks_savers_still_take_turns() {
        let (folder, is_held) = (tempfile::tempdir().unwrap(), AtomicBool::new(false));
        let save = || {
            for _ in 0..10 {
                let _lock = Lock::take_by(folder.path(), &unsupported, PATIENCE).unwrap();
                assert!(!is_held.swap(true, SeqCst));
                thread::sleep(Duration::from_millis(1));
                is_held.store(false, SeqCst);
            }
        };
        thread::scope(|scope| (0..3).for_each(|_| _ = scope.spawn(save)));
        assert!(!folder.path().join(".locked").exists());
    }

    #[test]
    fn the_marker_of_a_killed_process_is_taken_over() {
        let folder = tempfile::tempdir().unwrap();
        let take = || Lock::take_by(folder.path(), &unsupported, Duration::from_millis(20));
        core::mem::forget(take().unwrap());
        assert!(matches!(take(), Ok(Lock::Marker(_))));
    }
}
