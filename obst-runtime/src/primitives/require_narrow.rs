/// Fails to compile unless `as i128` keeps all values of the query's type apart. A
/// float has two choices, which is an error: `1.5` would find the key `1.0`.
#[inline(always)]
pub const fn require_narrow<T, Choice>(_query: &T)
where
    NoFloat<Choice>: core::ops::SubAssign<T>,
{
    struct Narrow<T>(core::marker::PhantomData<T>);
    impl<T> Narrow<T> {
        const CHECKED: () = core::assert!(
            core::alloc::Layout::new::<T>().size() <= 8,
            "name a 128-bit key type, as in `#[tree(key = u128)]`"
        );
    }
    Narrow::<T>::CHECKED
}

/// The choices of `require_narrow`.
pub struct NoFloat<Choice>(core::marker::PhantomData<Choice>);

impl<T> core::ops::SubAssign<T> for NoFloat<()> {
    fn sub_assign(&mut self, _: T) {}
}

impl core::ops::SubAssign<f32> for NoFloat<f32> {
    fn sub_assign(&mut self, _: f32) {}
}

impl core::ops::SubAssign<f64> for NoFloat<f64> {
    fn sub_assign(&mut self, _: f64) {}
}
