//! The hooks and the thread on Unix.

use core::ffi::c_void;
use core::mem::{self, MaybeUninit};
use core::ptr::{null, null_mut};
use core::sync::atomic::Ordering::Relaxed;

use super::{HAS_SAVER, Saving, at_exit, run_saver};
use crate::record::recorder::Recorder;

pub(super) fn install_hooks() -> bool {
    // A child forked during a save would inherit its locks, but not the thread that frees them.
    extern "C" fn before_fork() {
        mem::forget(Saving::begin());
    }
    extern "C" fn in_parent() {
        drop(Saving(()));
    }
    // The counts so far are the parent's to save.
    extern "C" fn in_child() {
        Recorder::all().for_each(Recorder::clear);
        HAS_SAVER.store(false, Relaxed);
        drop(Saving(()));
    }
    // Unloading a shared library would take the code from under the thread, so it is opened once more.
    #[cfg(any(
        target_os = "linux",
        target_os = "android",
        target_os = "freebsd",
        target_vendor = "apple"
    ))]
    #[cfg(not(target_feature = "crt-static"))]
    // SAFETY: `dladdr` fills `library` if it succeeds, and `RTLD_NOLOAD` runs no new code.
    unsafe {
        let mut library = MaybeUninit::uninit();
        if libc::dladdr(at_exit as *const c_void, library.as_mut_ptr()) != 0 {
            libc::dlopen(
                library.assume_init().dli_fname,
                libc::RTLD_LAZY | libc::RTLD_NOLOAD,
            );
        }
    }
    // SAFETY: the handlers do not unwind, and the child's touches only atomics, which is sound after
    // a fork of any number of threads.
    unsafe {
        libc::atexit(at_exit) == 0
            && libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child)) == 0
    }
}

/// `std::thread` would call the global allocator, which may be the caller.
pub(super) fn spawn_saver() -> bool {
    extern "C" fn run(_: *mut c_void) -> *mut c_void {
        run_saver()
    }
    let mut all = MaybeUninit::uninit();
    let mut own = MaybeUninit::uninit();
    let mut thread = MaybeUninit::uninit();
    // SAFETY: each value is filled by one call before the next reads it, and `run` takes no data.
    unsafe {
        // The thread inherits this mask, and so never gets a signal that the program waits for.
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), own.as_mut_ptr());
        let status = libc::pthread_create(thread.as_mut_ptr(), null(), run, null_mut());
        libc::pthread_sigmask(libc::SIG_SETMASK, own.as_ptr(), null_mut());
        status == 0
    }
}
