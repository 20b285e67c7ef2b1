//! A build script's data as the tokens that a macro would be given.

use std::ops::{Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};

use proc_macro2::Literal;

/// A key for a [`TableBuilder`](crate::TableBuilder): a string, bytes, a `char`, a `bool`, an
/// integer, a float, a range, a tuple of up to four of those, or an [`Expression`].
///
/// ```
/// use obst_codegen::ToKey;
///
/// assert_eq!(('a'..='z').to_key(), "'a'..='z'");
/// assert_eq!(("say \"hi\"", 2).to_key(), r#"("say \"hi\"", 2)"#);
/// ```
pub trait ToKey {
    /// The key as Rust source.
    fn to_key(&self) -> String;
}

/// A key that is Rust source already, such as a constant's path. Under a tree layout, add such keys in
/// ascending order.
///
/// ```
/// use obst_codegen::{Expression, TableBuilder};
///
/// let code = TableBuilder::set("RETRY", "i32").key(Expression("libc::EINTR"), 1).build()?;
/// assert!(code.contains("libc::EINTR"));
/// # Ok::<(), obst_codegen::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Expression<'a>(pub &'a str);

/// A weight for a [`TableBuilder`](crate::TableBuilder): any integer or float. One that is negative
/// or not finite is an error of `build`.
///
/// ```
/// use obst_codegen::ToWeight;
///
/// assert_eq!(0.25.to_weight(), "0.25");
/// ```
pub trait ToWeight {
    /// The weight in decimal.
    fn to_weight(&self) -> String;
}

macro_rules! keys {
    ($(impl$(<$($parameter:ident),*>)? for $key:ty: |$this:pat_param| $source:expr;)*) => {$(
        impl$(<$($parameter: ToKey),*>)? ToKey for $key {
            fn to_key(&self) -> String {
                let $this = self;
                $source.to_string()
            }
        }
    )*};
}

keys! {
    impl for str: |text| Literal::string(text);
    impl for String: |text| Literal::string(text);
    impl for [u8]: |bytes| Literal::byte_string(bytes);
    impl for Vec<u8>: |bytes| Literal::byte_string(bytes);
    impl for char: |character| Literal::character(*character);
    impl for bool: |truth| truth;
    impl for Expression<'_>: |expression| expression.0;
    impl<K> for Range<K>: |range| format!("{}..{}", range.start.to_key(), range.end.to_key());
    impl<K> for RangeFrom<K>: |range| format!("{}..", range.start.to_key());
    impl<K> for RangeTo<K>: |range| format!("..{}", range.end.to_key());
    impl<K> for RangeToInclusive<K>: |range| format!("..={}", range.end.to_key());
    impl<K> for RangeInclusive<K>: |range| format!("{}..={}", range.start().to_key(), range.end().to_key());
    impl<A, B> for (A, B): |(a, b)| tuple(&[a, b]);
    impl<A, B, C> for (A, B, C): |(a, b, c)| tuple(&[a, b, c]);
    impl<A, B, C, D> for (A, B, C, D): |(a, b, c, d)| tuple(&[a, b, c, d]);
}

fn tuple(fields: &[&dyn ToKey]) -> String {
    format!(
        "({})",
        fields
            .iter()
            .map(|field| field.to_key())
            .collect::<Vec<_>>()
            .join(", ")
    )
}

impl<const N: usize> ToKey for [u8; N] {
    fn to_key(&self) -> String {
        self[..].to_key()
    }
}

impl<K: ToKey + ?Sized> ToKey for &K {
    fn to_key(&self) -> String {
        K::to_key(self)
    }
}

impl<W: ToWeight> ToWeight for &W {
    fn to_weight(&self) -> String {
        W::to_weight(self)
    }
}

macro_rules! displayed {
    ($role:ident::$method:ident for $($number:ty),*) => {$(
        impl $role for $number {
            fn $method(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

displayed!(ToKey::to_key for u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
displayed!(ToWeight::to_weight for u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

macro_rules! floats {
    ($($float:ident),*) => {$(
        impl ToKey for $float {
            fn to_key(&self) -> String {
                match self {
                    _ if self.is_finite() => decimal(f64::from(*self)),
                    _ if self.is_nan() => concat!(stringify!($float), "::NAN").to_owned(),
                    0.0.. => concat!(stringify!($float), "::INFINITY").to_owned(),
                    _ => concat!(stringify!($float), "::NEG_INFINITY").to_owned(),
                }
            }
        }
    )*};
}

floats!(f32, f64);

/// Text that reads back as `value` in a table of `f64`, and as `value as f32` in one of `f32`.
fn decimal(value: f64) -> String {
    let shortest = format!("{value:?}");
    if shortest.parse() == Ok(value as f32) {
        return shortest;
    }
    // It lies halfway between two `f32`, and only all its digits round as the cast does.
    format!("{value:.150e}")
}

// Adding zero takes the sign off `-0.0`.
impl ToWeight for f64 {
    fn to_weight(&self) -> String {
        (self + 0.0).to_string()
    }
}

impl ToWeight for f32 {
    fn to_weight(&self) -> String {
        (self + 0.0).to_string()
    }
}
