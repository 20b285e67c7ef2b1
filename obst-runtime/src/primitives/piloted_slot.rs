/// The slot of a hash in a row with this factor.
#[inline(always)]
pub const fn piloted_slot(hash: u64, pilot: u16, slots: usize) -> usize {
    (hash.wrapping_mul(pilot as u64) >> (64 - slots.trailing_zeros())) as usize
}
