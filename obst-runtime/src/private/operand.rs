//! Keys and queries whose type the macro cannot see.

use core::convert::TryFrom;
use core::marker::PhantomData;
use core::mem::{Discriminant, size_of};

use super::Text;

/// An integer of any type, as `search_match!` hands it to a table of a wide type `W`.
///
/// A value outside `W` becomes `W`'s nearest. The macro picks a `W` whose extremes are no keys,
/// except as the open end of a range.
#[diagnostic::on_unimplemented(message = "the keys are integers, but `{Self}` is not")]
pub trait Saturate<W>: Copy {
    fn saturate(self) -> W;
}

macro_rules! saturate {
    (Saturate<$wide:ty> for $($narrow:ty),*) => {$(
        impl Saturate<$wide> for $narrow {
            #[inline(always)]
            fn saturate(self) -> $wide {
                let nearest = if self > 0 { <$wide>::MAX } else { <$wide>::MIN };
                TryFrom::try_from(self).unwrap_or(nearest)
            }
        }
    )*};
}
saturate!(Saturate<i64> for u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
saturate!(Saturate<i128> for u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

/// Fails to compile unless the type of the query has `VALUE`, which is a key.
#[inline(always)]
pub const fn require_fit<const VALUE: i128, T: Fits<VALUE>>(_query: &T) {
    T::CHECKED
}

pub trait Fits<const VALUE: i128> {
    const CHECKED: ();
}

macro_rules! fits {
    (Fits for $($integer:ty),*) => {$(
        impl<const VALUE: i128> Fits<VALUE> for $integer {
            const CHECKED: () = assert!(
                VALUE as $integer as i128 == VALUE,
                "a key wraps around in the type of the query: write the value that it stands for"
            );
        }
    )*};
}
fits!(Fits for u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

/// Has the compiler check a key against the type of the query.
#[inline(always)]
pub const fn same_type<T>(_query: &T, _key: &T) {}

/// Evaluates a key in the type of the query.
#[inline(always)]
pub const fn typed_as<T>(_query: &T, key: T) -> T {
    key
}

/// Whether two strings are equal. With `FOLD`, ASCII case is ignored.
#[inline]
pub const fn same_text<const FOLD: bool>(left: &[u8], right: &[u8]) -> bool {
    Text::<FOLD>::new_const(left)
        .compare(Text::new_const(right))
        .is_eq()
}

/// `assert!` for const code, which compiles quicker as a call.
#[track_caller]
pub const fn require(condition: bool, message: &str) {
    assert!(condition, "{}", message);
}

/// A copy of a query that stands in a place. A `&mut` has none, so the call borrows it.
pub trait Peek: Copy {
    #[inline(always)]
    fn __obst_peek(self) -> Self {
        self
    }
}

impl<T: Copy> Peek for T {}

/// A query for the arms to bind. As the receiver of a method, a `&mut` is reborrowed and not moved.
pub trait Lend: Sized {
    #[inline(always)]
    fn __obst_lend(self) -> Self {
        self
    }
}

impl<T> Lend for T {}

/// Whether `as i128` keeps the order of all values of a key type.
pub const fn is_narrow<T: NotFloat<Choice>, Choice>() -> bool {
    size_of::<T>() <= 8
}

/// False for most types that are neither a scalar nor a fieldless enum, and for none that is. No trait
/// tells them apart, but only an enum has a discriminant of its own, and one of a byte leaves a niche.
pub const fn may_be_enum<T>() -> bool {
    size_of::<T>() <= 1
        || size_of::<Discriminant<T>>() > 1
        || size_of::<Option<T>>() == size_of::<T>()
}

impl<T: Scalar> Operand<T> {
    pub const __OBST_IS_SCALAR: bool = true;
}

/// `T`, once the compiler has evaluated `IS_KEY`. If that panics, no use of the type adds an error.
pub type Checked<T, const IS_KEY: bool> = <Operand<T> as Evaluated<IS_KEY>>::Key;

pub trait Evaluated<const IS_KEY: bool> {
    type Key;
}

impl<T, const IS_KEY: bool> Evaluated<IS_KEY> for Operand<T> {
    type Key = T;
}

/// [`is_narrow`] for a type that only inference knows.
#[inline(always)]
pub const fn require_narrow<T: NotFloat<Choice>, Choice>(_query: &T) {
    struct Narrow<T>(T);
    impl<T> Narrow<T> {
        const CHECKED: () = assert!(
            size_of::<T>() <= 8,
            "name a 128-bit key type, as in `#[tree(key = u128)]`"
        );
    }
    Narrow::<T>::CHECKED
}

/// `Operand::of(&query).__obst_refuse_text()` names the fix where named constants turn out to be
/// strings or floats. References and floats get an inherent method whose bound never holds, and
/// [`OtherOperand`] serves the rest. No path can choose between the two, so the names are ones that
/// no trait of the user's has.
pub struct Operand<T>(PhantomData<T>);

impl<T> Operand<T> {
    #[inline(always)]
    pub const fn of(_query: &T) -> Self {
        Self(PhantomData)
    }
}

impl<T: ?Sized> Operand<&T> {
    pub fn __obst_refuse_text<Never>(self)
    where
        T: Castable<Never>,
    {
    }
}

macro_rules! refuse_floats {
    (Operand of $($float:ty),*) => {$(
        impl Operand<$float> {
            pub fn __obst_refuse_text<Never>(self)
            where
                $float: Whole<Never>,
            {
            }
        }
    )*};
}
refuse_floats!(Operand of f32, f64);

pub trait OtherOperand: Sized {
    const __OBST_IS_SCALAR: bool = false;

    fn __obst_refuse_text(self) {}
}

impl<T> OtherOperand for Operand<T> {}

#[diagnostic::on_unimplemented(
    message = "no key is a literal, so the query is taken to be an integer or an enum, not `&{Self}`",
    label = "put `#[tree(key = &str)]` or `#[tree(key = &[u8])]` before this, or dereference the query"
)]
pub trait Castable<Never> {}

#[diagnostic::on_unimplemented(
    message = "no key is a literal, so the query is taken to be an integer or an enum, not `{Self}`",
    label = "put `#[tree(key = {Self})]` before this"
)]
pub trait Whole<Never> {}

/// Floats have two impls, which makes [`is_narrow`] a type error for them: they would cast, and
/// `1.5` would find the key `1.0`.
pub trait NotFloat<Choice> {}
impl<T> NotFloat<()> for T {}
impl NotFloat<f32> for f32 {}
impl NotFloat<f64> for f64 {}

/// The inclusive end of a range of characters that stops before `end`.
#[clippy::msrv = "1.67"]
pub const fn char_before(end: char) -> char {
    match char::from_u32((end as u32).wrapping_sub(1)) {
        Some(before) => before,
        None if end == '\0' => panic!("this range is empty"),
        None => '\u{d7ff}',
    }
}

/// A scalar behind any references, which a pattern would look through.
#[diagnostic::on_unimplemented(
    message = "the keys are integers or characters, but `{Self}` is not"
)]
pub trait Scalar {
    type Value;

    fn value(&self) -> Self::Value;
}

macro_rules! scalars {
    (Scalar for $($scalar:ty),* ; $($reference:ty),*) => {
        $(impl Scalar for $scalar {
            type Value = Self;

            #[inline(always)]
            fn value(&self) -> Self {
                *self
            }
        })*
        $(impl<T: Scalar> Scalar for $reference {
            type Value = T::Value;

            #[inline(always)]
            fn value(&self) -> T::Value {
                T::value(self)
            }
        })*
    };
}
scalars!(
    Scalar for bool, char, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize;
    &T, &mut T
);

/// Expands to its tokens, so that a syntax error among them stays there.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_draft {
    ($($tokens:tt)*) => { $($tokens)* };
}
