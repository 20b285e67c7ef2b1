use super::{keep_loaded, select};

/// `value`, unless `miss` is set, for a table whose hits and misses mix.
///
/// `get(word).copied().unwrap_or(other)` loads the value only on a hit, and since the
/// compiler cannot tell that the load is harmless, it branches. If the value is loaded
/// beforehand, it selects instead. That is done for the types that are sure to have no
/// interior mutability.
#[inline(always)]
#[allow(unsafe_code)]
pub fn select_loaded<V: 'static>(miss: u64, value: Option<&V>) -> Option<&V> {
    fn is<V: 'static, Unsigned: 'static, Signed: 'static>() -> bool {
        let own = core::any::TypeId::of::<V>();
        own == core::any::TypeId::of::<Unsigned>()
            || own == core::any::TypeId::of::<Signed>()
    }
    let is_small_enum = size_of::<V>() == 1 && size_of::<Option<V>>() == 1;
    let is_narrow = is::<V, u8, i8>()
        || is::<V, u16, i16>()
        || is::<V, u32, i32>()
        || is::<V, char, f32>();
    if !(is_small_enum
        || is_narrow
        || is::<V, u64, i64>()
        || is::<V, usize, isize>()
        || is::<V, f64, f64>())
    {
        return value.filter(|_| miss == 0);
    }
    let value = value?;
    // SAFETY: scalars have no interior mutability. Nor has a byte with a niche, which
    // `UnsafeCell` hides.
    unsafe { keep_loaded(value) };
    select(miss == 0, Some(value), None)
}
