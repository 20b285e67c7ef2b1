//! A quick "no" for most strings that are not keys.

/// The number of classes that a filter sorts bytes into.
pub const FILTER_CLASSES: usize = 64;

/// For each class of first byte and of last byte, the lengths that keys have, modulo 32, as bits.
pub struct Filter {
    pub first: [u32; FILTER_CLASSES],
    pub last: [u32; FILTER_CLASSES],
}

impl Filter {
    pub const fn of(keys: &[&[u8]]) -> Self {
        let mut filter = Self {
            first: [0; FILTER_CLASSES],
            last: [0; FILTER_CLASSES],
        };
        let mut rank = 0;
        while rank < keys.len() {
            let key = keys[rank];
            if !key.is_empty() {
                filter.first[key[0] as usize % FILTER_CLASSES] |= 1 << (key.len() % 32);
                filter.last[key[key.len() - 1] as usize % FILTER_CLASSES] |= 1 << (key.len() % 32);
            }
            rank += 1;
        }
        filter
    }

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
