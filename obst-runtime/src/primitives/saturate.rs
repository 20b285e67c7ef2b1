/// An integer of any type in the wide type `W`, or else the nearest of its `ends`.
#[inline(always)]
#[allow(unused_qualifications)] // Before edition 2021, the prelude lacks the trait.
pub fn saturate<W, T>(query: T, ends: (W, W)) -> W
where
    T: Copy + Default + Ord + core::convert::TryInto<W> + core::ops::Shr<u32>,
{
    let nearest = if query > T::default() { ends.1 } else { ends.0 };
    query.try_into().unwrap_or(nearest)
}
