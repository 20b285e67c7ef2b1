/// Keeps the optimiser from turning a branch into arithmetic or a jump table, which the
/// caller would have to wait for.
#[inline(always)]
pub fn keep_branch() {
    core::hint::black_box(());
}
