/// The inclusive end of a range of characters that stops before `end`. It needs Rust
/// 1.67.
pub const fn char_before(end: char) -> char {
    core::assert!(end != '\0', "this range is empty");
    match char::from_u32(end as u32 - 1) {
        Some(before) => before,
        None => '\u{d7ff}',
    }
}
