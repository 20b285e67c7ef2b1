/// What a [`Map`](crate::Map) or [`Set`](crate::Set) with keys `K` takes through [`Lookup`](crate::Lookup)
/// and [`OrderedLookup`](crate::OrderedLookup): `K` itself, borrowed for any lifetime.
///
/// All key types have it, except that an enum must ask for it with [`EnumKey`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no query for keys of type `{K}`",
    note = "for an enum, write `impl obst::EnumKey for {K} {{}}`"
)]
pub trait Query<K>: Sealed<K> {}

impl<K, Q: Sealed<K>> Query<K> for Q {}

/// `Self` is `K` but for lifetimes, which unsafe code relies on.
pub trait Sealed<K> {}

/// Gives a [`Map`](crate::Map) or [`Set`](crate::Set) of this enum the lookup traits. Its methods and
/// indexing work without.
///
/// ```
/// #[derive(Clone, Copy)]
/// enum Suit { Clubs, Hearts }
/// impl obst::EnumKey for Suit {}
///
/// obst::static_search_tree! { static RED: Set<Suit> = { Suit::Hearts }; }
/// let red: &dyn obst::Lookup<Suit, Value = ()> = &RED.as_set();
/// assert!(!red.contains_key(Suit::Clubs));
/// ```
pub trait EnumKey {}

impl<K: EnumKey> Sealed<K> for K {}
impl Sealed<&str> for &str {}
impl Sealed<&[u8]> for &[u8] {}
impl<const N: usize> Sealed<Self> for [u8; N] {}

macro_rules! scalars {
    ($($scalar:ty),*) => {$(impl Sealed<Self> for $scalar {})*};
}
scalars!(
    bool, char, f32, f64, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
);

macro_rules! tuples {
    () => {};
    ($first:tt $first_key:tt $($query:tt $key:tt)*) => {
        impl<$first: Sealed<$first_key>, $first_key, $($query: Sealed<$key>, $key),*>
            Sealed<($first_key, $($key,)*)> for ($first, $($query,)*) {}
        tuples!($($query $key)*);
    };
}
tuples!(Q1 K1 Q2 K2 Q3 K3 Q4 K4 Q5 K5 Q6 K6 Q7 K7 Q8 K8 Q9 K9 Q10 K10 Q11 K11 Q12 K12);

/// `&str` or `&[u8]`.
pub trait Text: AsRef<[u8]> {}
impl Text for &str {}
impl Text for &[u8] {}
