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
        if let Some(Ok(locked)) = cfg!(unix).then(|| File::open(folder).and_then(lock)) {
            return Ok(locked);
        }
        // File systems have many ways to say that they cannot lock, such as `ENOLCK`, and few of
        // those have an `ErrorKind`.
        lock(File::create(folder.join(".lock"))?).or_else(|_| {
            let create = |marker: &Path| File::create_new(marker).map(drop);
            Self::mark(folder.join(".locked"), &create, cfg!(windows), patience)
        })
    }

    /// With `deletes_late`, as on Windows, a marker that is being deleted denies all access.
    fn mark(
        marker: PathBuf,
        create: &dyn Fn(&Path) -> io::Result<()>,
        deletes_late: bool,
        patience: Duration,
    ) -> io::Result<Lock> {
        let is_pending =
            |error: &io::Error| deletes_late && error.kind() == ErrorKind::PermissionDenied;
        let (mut seen, mut since) = (None, Instant::now());
        loop {
            match create(&marker) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) if is_pending(&error) && since.elapsed() <= patience => {}
                created => return created.map(|()| Lock::Marker(marker)),
            }
            let made = fs::metadata(&marker).and_then(|file| file.modified()).ok();
            if made != seen {
                (seen, since) = (made, Instant::now());
            } else if since.elapsed() > patience && fs::symlink_metadata(&marker).is_ok() {
                match fs::remove_file(&marker) {
                    Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
                    _ => since = Instant::now(),
                }
            }
            thread::sleep(Duration::from_millis(2));
        }
    }
}

#[cfg(has_file_lock)]
#[allow(clippy::incompatible_msrv)]
fn system_lock(file: &File) -> io::Result<()> {
    file.lock()
}

/// The lock that `File::lock` takes, so that programs of old and new compilers wait for each other.
#[cfg(not(has_file_lock))]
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
    #[cfg(all(unix, has_file_lock))]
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
    #[cfg(target_os = "linux")]
    fn any_refusal_to_lock_leads_to_the_marker() {
        let (enolck, enosys, eopnotsupp) = (37, 38, 95);
        for code in [enolck, enosys, eopnotsupp] {
            let folder = tempfile::tempdir().unwrap();
            let refusal = |_: &File| Err(io::Error::from_raw_os_error(code));
            let lock = Lock::take_by(folder.path(), &refusal, PATIENCE);
            assert!(matches!(lock, Ok(Lock::Marker(_))), "{code}");
        }
    }

    #[test]
    fn a_pending_delete_is_waited_for_but_a_lasting_denial_is_an_error() {
        let folder = tempfile::tempdir().unwrap();
        let is_taken = |denials: u32, deletes_late, patience| {
            let calls = core::cell::Cell::new(0);
            let create = |_: &Path| match calls.replace(calls.get() + 1) < denials {
                true => Err(ErrorKind::PermissionDenied.into()),
                false => Ok(()),
            };
            Lock::mark(
                folder.path().join(".locked"),
                &create,
                deletes_late,
                patience,
            )
            .is_ok()
        };
        assert!(is_taken(3, true, PATIENCE));
        assert!(!is_taken(3, false, PATIENCE));
        assert!(!is_taken(u32::MAX, true, Duration::from_millis(20)));
    }

    #[test]
    fn the_marker_of_a_killed_process_is_taken_over() {
        let folder = tempfile::tempdir().unwrap();
        let take = || Lock::take_by(folder.path(), &unsupported, Duration::from_millis(20));
        core::mem::forget(take().unwrap());
        assert!(matches!(take(), Ok(Lock::Marker(_))));
    }
}
