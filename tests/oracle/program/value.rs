//! Keys and queries of every type as one type, so that the checks are compiled once.

use std::ops::RangeInclusive;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// Signed values have the top bit of their `i128` flipped, so that all sort as they should.
    Scalar(u128),
    /// An allocation of the exact size, so that a memory checker sees a read past either end.
    Text(Box<[u8]>),
    Tuple(Vec<Value>),
}
use Value::{Scalar, Text, Tuple};

const SIGN: u128 = 1 << 127;

impl Value {
    pub fn folded(&self, fold: bool) -> Self {
        match self {
            Text(text) if fold => Text(text.to_ascii_lowercase().into()),
            Tuple(fields) => Tuple(fields.iter().map(|field| field.folded(fold)).collect()),
            other => other.clone(),
        }
    }

    /// The value, and those that a faulty search would most likely take for it.
    pub fn neighbours(&self) -> Vec<Self> {
        let mut near = vec![self.clone()];
        match self {
            &Scalar(value) => {
                for step in [
                    1,
                    2,
                    32,
                    128,
                    256,
                    1 << 16,
                    1 << 31,
                    1 << 32,
                    1 << 63,
                    1 << 64,
                ] {
                    near.extend([value.wrapping_add(step), value.wrapping_sub(step)].map(Scalar));
                }
            }
            Text(text) => {
                for place in 0..text.len() {
                    near.push(Text(text[..place].into()));
                    for flipped in [0x20, 1 << (place % 8)] {
                        let mut changed = text.clone();
                        changed[place] ^= flipped;
                        near.push(Text(changed));
                    }
                }
                let last = &text[text.len().saturating_sub(1)..];
                for tail in [
                    &b"\0"[..],
                    b"\xff",
                    "é".as_bytes(),
                    last,
                    text,
                    &[b'a'; 32],
                    &[0; 256],
                ] {
                    near.push(Text([text, tail].concat().into()));
                }
                near.push(Text(text.to_ascii_uppercase().into()));
            }
            Tuple(fields) => {
                for (index, field) in fields.iter().enumerate() {
                    near.extend(field.neighbours().into_iter().map(|other| {
                        let mut fields = fields.clone();
                        fields[index] = other;
                        Tuple(fields)
                    }));
                }
            }
        }
        near
    }

    /// The empty string, and the extremes of every scalar type.
    pub fn landmarks() -> Vec<Self> {
        let mut scalars = vec![0, SIGN, 0xd7ff, 0xe000, 0x10_ffff, u128::MAX];
        for power in (0..127).map(|bit| 1 << bit) {
            scalars.extend([power - 1, power, SIGN - power, SIGN + (power - 1)]);
        }
        let texts = [&b""[..], b"\0", b"a", &[0xff; 9]].map(|text| Text(text.into()));
        scalars.into_iter().map(Scalar).chain(texts).collect()
    }
}

pub trait Key {
    fn first(&self) -> Value;

    fn last(&self) -> Value {
        self.first()
    }
}

pub trait Query<'q>: Sized {
    /// `None` if the type cannot hold the value.
    fn of(value: &'q Value) -> Option<Self>;
}

pub fn pairs<K: Key>(ends: &[(K, K)]) -> Vec<(Value, Value)> {
    ends.iter()
        .map(|(first, last)| (first.first(), last.first()))
        .collect()
}

macro_rules! convert {
    ($($type:ty),*: |$key:ident| $value:expr, |$pattern:pat_param| $query:expr) => {$(
        impl<'q> Key for $type {
            fn first(&self) -> Value {
                let $key = *self;
                $value
            }
        }

        impl<'q> Query<'q> for $type {
            fn of(value: &'q Value) -> Option<Self> {
                match value {
                    $pattern => $query,
                    _ => None,
                }
            }
        }
    )*};
}
convert!(u8, u16, u32, u64, u128, usize:
    |key| Scalar(key as u128), |&Scalar(value)| value.try_into().ok());
convert!(i8, i16, i32, i64, i128, isize:
    |key| Scalar(key as u128 ^ SIGN), |&Scalar(value)| ((value ^ SIGN) as i128).try_into().ok());
convert!(f32, f64:
    |key| Scalar(if key < 0.0 { SIGN - key.abs().to_bits() as u128 } else { SIGN + key.abs().to_bits() as u128 }),
    |&Scalar(value)| {
        let size = Self::from_bits(value.abs_diff(SIGN).try_into().ok()?);
        (size.is_sign_positive() && !size.is_nan()).then_some(if value <= SIGN { -size } else { size })
    });
convert!(char: |key| Scalar(key.into()), |&Scalar(code)| char::from_u32(code.try_into().ok()?));
convert!(bool: |key| Scalar(key.into()), |&Scalar(value)| (value < 2).then_some(value == 1));
convert!(&'q str: |key| Text(key.as_bytes().into()), |Text(text)| std::str::from_utf8(text).ok());
convert!(&'q [u8]: |key| Text(key.into()), |Text(text)| Some(text));

impl<A: Key, B: Key, C: Key> Key for (A, B, C) {
    fn first(&self) -> Value {
        Tuple(vec![self.0.first(), self.1.first(), self.2.first()])
    }
}

impl<'q, A: Query<'q>, B: Query<'q>, C: Query<'q>> Query<'q> for (A, B, C) {
    fn of(value: &'q Value) -> Option<Self> {
        match value {
            Tuple(fields) => Some((A::of(&fields[0])?, B::of(&fields[1])?, C::of(&fields[2])?)),
            _ => None,
        }
    }
}

impl<K: Key> Key for RangeInclusive<K> {
    fn first(&self) -> Value {
        self.start().first()
    }

    fn last(&self) -> Value {
        self.end().first()
    }
}
