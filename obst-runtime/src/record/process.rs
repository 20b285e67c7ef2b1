//! What recording needs of the process: a save when it exits, and a clean start in a forked child.

use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::time::Duration;
use std::thread;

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

/// Registers the handlers, the first time that it is called.
pub(super) fn install_hooks() {
    // A `Once` that another thread was running at a fork would block the child for ever.
    static IS_INSTALLED: AtomicBool = AtomicBool::new(false);
    if !IS_INSTALLED.swap(true, Relaxed) {
        #[cfg(all(unix, not(any(miri, target_os = "espidf", target_os = "horizon"))))]
        start_afresh_after_fork();
        #[cfg(all(any(unix, windows), not(miri)))]
        save_at_exit();
    }
}

#[cfg(all(unix, not(any(miri, target_os = "espidf", target_os = "horizon"))))]
#[allow(unsafe_code)]
fn start_afresh_after_fork() {
    type Handler = extern "C" fn();
    unsafe extern "C" {
        fn pthread_atfork(before: Handler, parent: Handler, child: Handler) -> core::ffi::c_int;
    }
    // A child forked during a save would inherit its locks, but not the thread that frees them.
    extern "C" fn before() {
        core::mem::forget(Saving::begin());
    }
    extern "C" fn in_parent() {
        drop(Saving(()));
    }
    // The counts so far are the parent's to save.
    extern "C" fn in_child() {
        super::recorder::used().for_each(super::Recorder::clear);
        drop(Saving(()));
    }
    // SAFETY: this is the POSIX signature. The handlers do not unwind, and the child's touches only
    // atomics, which is sound after a fork of any number of threads.
    if unsafe { pthread_atfork(before, in_parent, in_child) } != 0 {
        super::report(&std::io::Error::other("no fork handler; do not fork"));
    }
}

#[cfg(all(any(unix, windows), not(miri)))]
#[allow(unsafe_code)]
fn save_at_exit() {
    unsafe extern "C" {
        fn atexit(callback: extern "C" fn()) -> core::ffi::c_int;
    }
    extern "C" fn on_exit() {
        // A panic must not turn a clean exit into an abort. Its hook has already reported it.
        if let Ok(Err(error)) = std::panic::catch_unwind(super::save) {
            super::report(&error);
        }
    }
    // SAFETY: this is the signature of `atexit` in the C library that `std` links on these
    // targets, and `on_exit` uses only statics and does not unwind.
    if unsafe { atexit(on_exit) } != 0 {
        super::report(&std::io::Error::other(
            "no exit handler; call `record::save`",
        ));
    }
}
