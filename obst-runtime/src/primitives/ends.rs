/// The first and the last `N` bytes as numbers, or zeros if there are fewer. `N` is 4
/// or 8.
#[inline(always)]
pub fn ends<const N: usize>(text: &[u8]) -> (u64, u64) {
    let text = if text.len() >= N { text } else { &[0; N] };
    let at = |start: usize| {
        let (mut word, bytes) = ([0; 8], text.get(start..).unwrap_or_default());
        word.iter_mut().zip(bytes).take(N).for_each(|(own, byte)| *own = *byte);
        u64::from_le_bytes(word)
    };
    (at(0), at(text.len() - N))
}
