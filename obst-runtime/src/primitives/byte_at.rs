/// With `FOLD` in lower case. The end of a string is -1, and so sorts before any byte.
#[inline(always)]
pub fn byte_at<const FOLD: bool>(text: &[u8], place: usize) -> i32 {
    match text.get(place) {
        Some(byte) if FOLD => byte.to_ascii_lowercase().into(),
        Some(&byte) => byte.into(),
        None => -1,
    }
}
