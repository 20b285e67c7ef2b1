/// Hides which node `miss` came from, or each would get its own copy of the caller's
/// test, as a branch.
#[inline(always)]
#[allow(unsafe_code)] // `black_box` would take `miss` through memory.
pub fn hidden(miss: u64) -> u64 {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    let miss = {
        let mut miss = miss;
        // SAFETY: the assembly is a comment.
        unsafe {
            core::arch::asm!(
                "/* {} */", inout(reg) miss,
                options(nomem, nostack, preserves_flags)
            )
        };
        miss
    };
    if core::cfg!(target_family = "wasm") {
        core::hint::black_box(miss)
    } else {
        miss
    }
}
