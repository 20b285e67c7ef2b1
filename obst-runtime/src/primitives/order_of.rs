/// -1, 0 or 1, as `left` is to `right`.
#[inline(always)]
pub const fn order_of(left: u64, right: u64) -> i32 {
    if left < right {
        -1
    } else if left > right {
        1
    } else {
        0
    }
}
