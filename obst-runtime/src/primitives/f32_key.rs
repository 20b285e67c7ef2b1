/// An integer that sorts as this key does. It needs Rust 1.83.
pub const fn f32_key(key: f32) -> i32 {
    core::assert!(!key.is_nan(), "NaN is no key: nothing equals it");
    (key.to_bits() as i32 & i32::MAX) * if key < 0.0 { -1 } else { 1 }
}
