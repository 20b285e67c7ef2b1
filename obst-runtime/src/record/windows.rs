//! The hooks and the thread on Windows.

use core::ffi::{c_int, c_uint, c_void};
use core::ptr::null_mut;

use super::{at_exit, run_saver};

unsafe extern "C" {
    fn atexit(callback: extern "C" fn()) -> c_int;
    fn _beginthread(run: extern "C" fn(*mut c_void), stack: c_uint, data: *mut c_void) -> isize;
}

pub(super) fn install_hooks() -> bool {
    // SAFETY: this is its signature in the C library that `std` links, and `at_exit` does not unwind.
    unsafe { atexit(at_exit) == 0 }
}

/// `std::thread` would call the global allocator, which may be the caller. The Universal C Runtime
/// also keeps a DLL loaded while a thread that it began runs there.
pub(super) fn spawn_saver() -> bool {
    extern "C" fn run(_: *mut c_void) {
        run_saver()
    }
    // SAFETY: this is its signature in that library, and `run` takes no data.
    unsafe { _beginthread(run, 0, null_mut()) != -1 }
}
