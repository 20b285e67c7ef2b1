/// One of two values, without a branch.
#[inline(always)]
pub fn select<T>(condition: bool, if_true: T, if_false: T) -> T {
    core::hint::select_unpredictable(condition, if_true, if_false)
}
