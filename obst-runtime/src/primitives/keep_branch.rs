/// Keeps the optimiser from turning a branch into arithmetic or a jump table, which the
/// caller would have to wait for. It is no instruction.
#[inline(always)]
pub fn keep_branch() {
    #[cfg(target_has_atomic = "ptr")]
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::SeqCst);
}
