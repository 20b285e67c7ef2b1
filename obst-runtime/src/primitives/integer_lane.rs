/// An integer's lane: its distance from `origin`, scaled down and clamped.
#[inline(always)]
pub const fn integer_lane(value: i128, origin: i128, shift: u32) -> i32 {
    match value.saturating_sub(origin) >> shift {
        scaled if scaled < i32::MIN as i128 => i32::MIN,
        scaled if scaled > i32::MAX as i128 => i32::MAX,
        scaled => scaled as i32,
    }
}
