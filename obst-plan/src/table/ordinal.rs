//! Scalars of every type are held as *ordinals*: unsigned values as they are, and signed ones with
//! the top bit of their `i128` flipped. Ordinals sort as the values do, and their low bits are the
//! value's.

/// The ordinal of a signed zero.
pub const SIGN: u128 = 1 << 127;

pub fn signed(ordinal: u128) -> i128 {
    (ordinal ^ SIGN) as i128
}

pub fn character(ordinal: u128) -> char {
    char::from_u32(ordinal as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}
