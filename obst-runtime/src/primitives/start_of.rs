/// The first `length` bytes, or all, without the panic that slicing would link.
#[inline(always)]
pub fn start_of(text: &[u8], length: usize) -> &[u8] {
    text.get(..length).unwrap_or(text)
}
