use super::order_of;

/// `compare_texts` for const code. The compiler interprets each step, and patterns take
/// fewer than calls.
pub const fn const_compare<const FOLD: bool>(
    mut left: &[u8],
    mut right: &[u8],
) -> i32 {
    // A long shared start is passed by words.
    while let (
        &[a, b, c, d, e, f, g, h, ref own_rest @ ..],
        &[i, j, k, l, m, n, o, p, ref other_rest @ ..],
    ) = (left, right)
    {
        if u64::from_ne_bytes([a, b, c, d, e, f, g, h])
            != u64::from_ne_bytes([i, j, k, l, m, n, o, p])
        {
            break;
        }
        left = own_rest;
        right = other_rest;
    }
    while let ([own, own_rest @ ..], [other, other_rest @ ..]) = (left, right) {
        if *own != *other {
            let (own, other) = match FOLD {
                true => (own.to_ascii_lowercase(), other.to_ascii_lowercase()),
                false => (*own, *other),
            };
            if own != other {
                return if own < other { -1 } else { 1 };
            }
        }
        left = own_rest;
        right = other_rest;
    }
    order_of(left.len() as u64, right.len() as u64)
}
