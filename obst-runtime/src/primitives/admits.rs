/// Whether a key may equal `query`. For each class of first byte and of last byte,
/// `filter` has the lengths of the keys as bits. The empty query is left to the caller.
#[inline(always)]
pub fn admits(filter: &[[u32; 64]; 2], query: &[u8]) -> bool {
    super::visit(1);
    let lengths = |classes: &[u32; 64], byte: Option<&u8>| {
        let own = byte.and_then(|&byte| classes.get(usize::from(byte) % 64));
        own.map_or(0, |&lengths| lengths)
    };
    let (firsts, lasts) = (&filter[0], &filter[1]);
    (lengths(firsts, query.first()) & lengths(lasts, query.last()))
        >> (query.len() % 32)
        & 1
        != 0
}
