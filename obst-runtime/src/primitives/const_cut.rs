/// So many bytes from `start`, for const code. It needs Rust 1.80.
pub const fn const_cut(
    text: &[u8],
    start: usize,
    length: usize,
) -> Option<&[u8]> {
    let Some((_, rest)) = text.split_at_checked(start) else { return None };
    let Some((own, _)) = rest.split_at_checked(length) else { return None };
    Some(own)
}
