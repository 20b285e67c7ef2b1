/// The first, middle and last byte, which are all the bytes of up to three.
#[inline(always)]
pub fn sample(text: &[u8]) -> u64 {
    // With an `Option` for each byte, the compiler would test their addresses for null.
    match (text, text.get(text.len() / 2), text) {
        (&[first, ..], Some(&middle), &[.., last]) => {
            u32::from_le_bytes([first, middle, last, 0]) as u64
        }
        _ => 0,
    }
}
