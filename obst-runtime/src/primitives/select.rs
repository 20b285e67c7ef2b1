/// One of two values, by a condition that a processor cannot predict.
#[inline(always)]
pub fn select<T>(condition: bool, if_true: T, if_false: T) -> T {
    if condition { if_true } else { if_false }
}
