//! The functions, traits and macros that have no file of their own.

use crate::__v1::prefix::gallop;
use crate::__v1::{Bucketed, Cell, Operand, Position, prefix_by_shortening};

/// Corrects a count of the heads at or below the query's. `starts` tells whether a key is at or
/// below the whole query.
#[inline(always)]
pub fn untie_floor(count: usize, starts: impl Fn(usize) -> bool) -> usize {
    count - gallop(count, |back| !starts(count - 1 - back))
}

/// Corrects a count of the heads below the query's. `ends` tells whether a key is below the whole
/// query.
#[inline(always)]
pub fn untie_ceiling(count: usize, keys: usize, ends: impl Fn(usize) -> bool) -> usize {
    count + gallop(keys - count, |on| ends(count + on))
}

/// The rank of the longest key that `query` starts with. No key is longer than `longest`.
#[inline]
pub fn prefix_by_lengths(
    query: &[u8],
    longest: usize,
    find: impl Fn(&[u8]) -> Option<usize>,
) -> Option<usize> {
    let mut lengths = (0..=query.len().min(longest)).rev();
    lengths.find_map(|length| find(&query[..length]))
}

/// The same, by whichever search suits the length of the longest key.
#[inline]
pub fn longest_prefix<const FOLD: bool>(
    query: &[u8],
    longest: usize,
    find: impl Fn(&[u8]) -> Option<usize>,
    search: impl Fn(&[u8]) -> Position,
    key: impl Fn(usize) -> &'static [u8],
) -> Option<usize> {
    if longest <= 8 {
        prefix_by_lengths(query, longest, find)
    } else {
        prefix_by_shortening::<FOLD>(query, search, key)
    }
}

pub const fn is_as_written(order: &[u16]) -> bool {
    let mut rank = 0;
    while rank < order.len() && order[rank] as usize == rank {
        rank += 1;
    }
    rank == order.len()
}

pub trait NotText: Sized {
    const IS_SCALAR: bool = false;

    #[inline(always)]
    fn refuse_text(self) {}
}

impl<T> NotText for Operand<T> {}

impl<T: crate::__v1::Scalar> Operand<T> {
    pub const IS_SCALAR: bool = true;
}

/// Defines `COUNTS`, `RECORDER` and `RECORDED_LENGTH`, from `LEN` and `Input`.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_recorder {
    (name: $name:expr, spelling: |$rank:ident| $key:expr, length: $length:expr) => {
        $crate::__v1::recording! {
            static COUNTS: [$crate::__v1::AtomicU64; 2 * LEN + 1] =
                [const { $crate::__v1::AtomicU64::new(0) }; 2 * LEN + 1];
            static RECORDER: $crate::record::Recorder = $crate::record::Recorder::new(
                ::core::concat!(::core::module_path!(), "::", $name),
                &COUNTS,
                |$rank| $crate::__v1::Spell::spell($key),
            );
            const RECORDED_LENGTH: fn(Input<'_>) -> Option<usize> = $length;
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_record {
    ($input:expr) => {
        $crate::__v1::recording! {
            $crate::record::Recorder::count(&RECORDER, search($input), RECORDED_LENGTH($input))
        }
    };
}

#[inline(always)]
pub fn count_from_bucket<const STEPS: u32, K: Copy, const KEYS: usize>(
    cells: &[impl Cell],
    bucket: u64,
    keys: &[K; KEYS],
    passes: impl Fn(K) -> bool,
) -> usize {
    Bucketed {
        cells,
        steps: STEPS,
        keys,
    }
    .count(bucket, passes)
}
