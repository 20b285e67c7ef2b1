/// A product whose bits are all good.
#[inline(always)]
pub const fn mix(left: u64, right: u64) -> u64 {
    let product = left as u128 * right as u128;
    (product >> 64) as u64 ^ product as u64
}
