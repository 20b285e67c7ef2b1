//! The types that a map's values can have.

use crate::primitives::select_loaded;

/// Any sized type, `str` or `[u8]`.
pub trait Value: 'static {
    /// `value`, unless `miss` is set.
    #[inline(always)]
    fn __obst_unless(miss: u64, value: Option<&Self>) -> Option<&Self> {
        value.filter(|_| miss == 0)
    }
}

impl<V: 'static> Value for V {
    #[inline(always)]
    fn __obst_unless(miss: u64, value: Option<&V>) -> Option<&V> {
        select_loaded(miss, value)
    }
}

impl Value for str {}
impl Value for [u8] {}
