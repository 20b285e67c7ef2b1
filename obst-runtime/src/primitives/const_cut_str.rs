use super::const_cut;

/// `const_cut` for a string.
pub const fn const_cut_str(
    text: &str,
    start: usize,
    length: usize,
) -> Option<&str> {
    let Some(own) = const_cut(text.as_bytes(), start, length) else {
        return None;
    };
    if let Ok(own) = core::str::from_utf8(own) { Some(own) } else { None }
}
