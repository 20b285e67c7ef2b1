//! A quick "no" for most strings that are not keys.

/// The number of classes that a filter sorts bytes into.
pub const FILTER_CLASSES: usize = 64;

/// For each class of first byte and of last byte, the lengths that keys have, modulo 32, as bits.
pub struct Filter {
    pub first: [u32; FILTER_CLASSES],
    pub last: [u32; FILTER_CLASSES],
}

impl Filter {
    /// Whether a key may equal `query`. The empty query is left to the caller.
    #[inline(always)]
    pub fn admits(&self, query: &[u8]) -> bool {
        super::visit();
        match (query.first(), query.last()) {
            (Some(&first), Some(&last)) => self.admits_shape(first, last, query.len()),
            _ => false,
        }
    }

    #[inline(always)]
    pub fn admits_shape(&self, first: u8, last: u8, length: usize) -> bool {
        let lengths =
            self.first[first as usize % FILTER_CLASSES] & self.last[last as usize % FILTER_CLASSES];
        lengths >> (length % 32) & 1 != 0
    }
}
