//! Keys and queries whose type the macro cannot see.

use core::marker::PhantomData;
use core::mem::Discriminant;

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
