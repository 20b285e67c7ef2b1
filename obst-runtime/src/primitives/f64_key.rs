/// An integer that sorts as this key does. It needs Rust 1.83.
pub const fn f64_key(key: f64) -> i64 {
    core::assert!(!key.is_nan(), "NaN is no key: nothing equals it");
    (key.to_bits() as i64 & i64::MAX) * if key < 0.0 { -1 } else { 1 }
}
