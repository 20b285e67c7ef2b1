//! Seeded keys and weights of every kind.

use std::collections::{BTreeMap, BTreeSet};

use crate::table::{Key, Table};

#[derive(Clone, Copy)]
pub enum Weights {
    Even,
    Zero,
    Skewed,
    /// A few of the shortest keys take nearly all lookups.
    Hot,
    /// Ten of the shortest keys share them evenly.
    Warm,
    /// The keys of up to 32 bytes share them evenly.
    Brief,
    /// One key takes nearly all.
    Lone,
    /// Weights fall steeply, yet no few keys dominate.
    Falling,
    /// The lowest keys take nearly all lookups.
    Low,
    Missing,
}
use Weights::*;
const WEIGHTS: [Weights; 6] = [Even, Zero, Skewed, Hot, Low, Missing];

#[derive(Clone, Copy)]
pub enum Spread {
    Dense,
    /// Some tens of values apart.
    Loose,
    Sparse,
    Clustered,
    /// Dense near zero, and a few far off.
    Tailed,
    /// Clusters that thin out away from zero, as in a property of characters.
    Scripts,
}
use Spread::*;
pub const SPREADS: [Spread; 5] = [Dense, Loose, Sparse, Clustered, Tailed];

pub const SCALARS: [&str; 15] = [
    "u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "u128", "i128", "usize", "isize", "char",
    "f32", "f64",
];

/// The lengths on both sides of each word boundary.
pub const LENGTHS: [usize; 20] = [
    0, 1, 2, 3, 4, 5, 7, 8, 9, 12, 15, 16, 17, 24, 31, 32, 33, 40, 65, 130,
];

/// SplitMix64, so that a seed means the same tables everywhere.
pub struct Generator {
    state: u64,
    /// Only `auto` takes listed keys in any order.
    pub is_for_auto: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self {
            state: seed,
            is_for_auto: false,
        }
    }

    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// `keys` ascend, each with the length of its text, if any.
    pub fn table(
        &mut self,
        key_type: &str,
        keys: Vec<(Key, usize)>,
        is_listed: bool,
        weights: Option<Weights>,
    ) -> Table {
        let weights = weights.unwrap_or_else(|| self.pick(&WEIGHTS));
        let (count, mut hot) = (keys.len(), 0);
        let mut weigh = |rank: usize, length: usize| match weights {
            Zero => 0,
            Even | Missing => 1,
            Skewed => 1 << self.below(30),
            Hot if length <= 32 && hot < 5 && (hot == 0 || self.below(3) == 0) => {
                hot += 1;
                1_000_000_000 >> hot
            }
            Warm if length <= 32 && hot < 10 => {
                hot += 1;
                1_000_000_000
            }
            Brief => 100 * u64::from(length <= 32),
            Falling => 1_000_000_000 / (rank as u64 * 7919 % count as u64 + 20).pow(2),
            Low if rank < count * 3 / 4 => 1_000_000,
            Lone if rank == count / 3 => 1_000_000_000,
            Hot | Warm | Lone | Low => 1,
        };
        let mut entries: Vec<_> = keys
            .into_iter()
            .enumerate()
            .map(|(rank, (key, length))| (key, (weigh(rank, length), rank)))
            .collect();
        for index in 1..if is_listed && !self.is_for_auto {
            0
        } else {
            count
        } {
            entries.swap(index, self.below(index + 1));
        }
        let (keys, (key_weights, ranks)) = entries.into_iter().unzip();
        Table {
            key_type: key_type.to_owned(),
            fold: false,
            word: None,
            has_operators: false,
            limit: self.pick(&[
                "slack = 0,",
                "slack = 1,",
                "slack = 2,",
                "slack = unbounded,",
                "",
                "",
                "",
            ]),
            keys,
            ranks,
            weights: key_weights,
            misses: match weights {
                Missing => Some(100 * count as u64),
                Brief => Some(15 * count as u64),
                Hot | Warm | Lone | Low => Some(0),
                Falling => Some(10_000_000),
                _ => self.pick(&[None, Some(0), Some(7)]),
            },
            is_listed,
            shared: None,
        }
    }

    /// Strings by their sort order. Many are an earlier one cut, padded or changed in one place.
    pub fn texts(
        &mut self,
        count: usize,
        lengths: &[usize],
        fold: bool,
    ) -> BTreeMap<Vec<u8>, Vec<u8>> {
        let alphabet = self.pick(&[
            &b"abcdefghijklmnopqrstuvwxyz"[..],
            b"abcxyzABCXYZ_019",
            b"aAzZ@[`{_\0\x01\x7f",
            b"aZ\0\x7f\x80\xc1\xda\xe1\xfe\xff",
        ]);
        let (mut texts, mut earlier) = (BTreeMap::new(), vec![Vec::new()]);
        while texts.len() < count {
            let mut text = match self.below(3) {
                0 => Vec::new(),
                _ => earlier[self.below(earlier.len())].clone(),
            };
            if text.is_empty() || self.below(2) == 0 {
                let length = self.pick(lengths);
                text.resize_with(length, || self.pick(alphabet));
            } else {
                let place = self.below(text.len());
                text[place] = self.pick(alphabet);
            }
            earlier.push(text.clone());
            texts.insert(
                if fold {
                    text.to_ascii_lowercase()
                } else {
                    text.clone()
                },
                text,
            );
        }
        texts
    }

    pub fn text_table(
        &mut self,
        texts: BTreeMap<Vec<u8>, Vec<u8>>,
        fold: bool,
        is_listed: bool,
        weights: Option<Weights>,
    ) -> Table {
        let is_str = texts.values().all(|text| text.is_ascii());
        let keys = texts.values().map(|text| {
            let prefix = if is_str { "" } else { "b" };
            (
                (format!("{prefix}\"{}\"", text.escape_ascii()), None),
                text.len(),
            )
        });
        let key_type = if is_str { "&str" } else { "&[u8]" };
        Table {
            fold,
            word: (!texts.contains_key(&Vec::new())).then(|| self.word(&texts, is_str)),
            ..self.table(key_type, keys.collect(), is_listed, weights)
        }
    }

    /// The bytes of the keys, and some others.
    fn word(&mut self, texts: &BTreeMap<Vec<u8>, Vec<u8>>, is_str: bool) -> String {
        let own: BTreeSet<_> = texts.values().flatten().collect();
        let own = own.into_iter().map(|byte| format!("{byte} | "));
        let others = self.pick(&[
            "b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_'",
            "b'a'..=b'z' | b'A'..=b'Z' | b'$' | b'-' | 0x80..",
            "b'A'..b'{'",
            "1..",
            "b'!'",
            "2 | 4 | 6 | 8 | 10 | 12 | 14 | 16 | 18 | 20 | 22 | 24 | 26",
            if is_str {
                "0x7f..=0xff"
            } else {
                "0x70..=0x90 | 0xfe"
            },
        ]);
        own.collect::<String>() + others
    }

    pub fn scalars(
        &mut self,
        key_type: &str,
        count: usize,
        spread: Spread,
        has_ranges: bool,
    ) -> Vec<(Key, usize)> {
        // Points count from the type's least value. Pointer-sized ones fit a 32-bit target.
        let greatest = match key_type {
            "char" => u128::from(char::MAX) - 0x800,
            "f32" => 2 * u128::from(f32::INFINITY.to_bits()),
            "f64" => 2 * u128::from(f64::INFINITY.to_bits()),
            _ => u128::MAX >> (128 - key_type[1..].parse().unwrap_or(32)),
        };
        let zero = if key_type.starts_with(['i', 'f']) {
            greatest.div_ceil(2)
        } else {
            0
        };
        let wanted = (count << u8::from(has_ranges)).min(greatest.min(1 << 20) as usize + 1);
        let reach = wanted * if matches!(spread, Loose) { 40 } else { 2 };
        let start = self.pick(&[
            zero,
            zero,
            0,
            zero.wrapping_sub(9),
            greatest.wrapping_sub(reach as u128 - u128::from(reach > 0)),
        ]);
        let mut points = BTreeSet::new();
        if matches!(spread, Sparse | Clustered) {
            points.extend([0, greatest].into_iter().take(wanted));
        }
        let mut centre = zero;
        while points.len() < wanted {
            let anywhere = u128::from(self.next()) << 64 | u128::from(self.next());
            if self.below(12) == 0 {
                centre = anywhere;
            }
            let point = match spread {
                Dense | Loose => start.wrapping_add(self.below(reach) as u128),
                Sparse => anywhere,
                Clustered => centre.wrapping_add(self.below(24) as u128),
                Tailed if self.below(8) == 0 => {
                    zero + (anywhere >> 1 >> self.below(127)) % (greatest - zero)
                }
                Tailed => zero + self.below(reach) as u128,
                Scripts => {
                    zero + ((centre % 0x10_0000) >> ((centre >> 64) % 12)) + self.below(40) as u128
                }
            };
            points.insert(
                greatest
                    .checked_add(1)
                    .map_or(point, |values| point % values),
            );
        }

        let by_name = key_type.ends_with("size") && self.below(2) == 0;
        let literal = |point: u128| match key_type {
            "char" => format!(
                "'\\u{{{:x}}}'",
                if point < 0xd800 { point } else { point + 0x800 }
            ),
            "f32" | "f64" => {
                let (sign, bits) = (if point < zero { "-" } else { "" }, point.abs_diff(zero));
                match key_type {
                    _ if bits == zero => format!("{sign}{key_type}::INFINITY"),
                    "f32" => format!("{sign}{:?}", f32::from_bits(bits as u32)),
                    _ => format!("{sign}{:?}", f64::from_bits(bits as u64)),
                }
            }
            _ if by_name && point == greatest => format!("{key_type}::MAX"),
            _ if point < zero => format!("-{}", zero - point),
            _ => (point - zero).to_string(),
        };
        let points: Vec<_> = points.into_iter().collect();
        let key = |ends: &[u128]| {
            let last = ends.get(1).filter(|_| ends[0] % 5 != 1);
            ((literal(ends[0]), last.map(|&last| literal(last))), 0)
        };
        points
            .chunks(1 + usize::from(has_ranges))
            .map(key)
            .collect()
    }

    pub fn scalar_tuples(&mut self, types: [&str; 3], spread: Spread, is_listed: bool) -> Table {
        let [a, b, c] = types.map(|key_type| self.scalars(key_type, 4, spread, false));
        let mut keys = Vec::new();
        for index in 0..64 {
            let [a, b, c] =
                [&a[index / 16], &b[index / 4 % 4], &c[index % 4]].map(|((literal, _), _)| literal);
            if self.below(2) == 0 {
                keys.push(((format!("({a}, {b}, {c})"), None), 0));
            }
        }
        self.table(&format!("({})", types.join(", ")), keys, is_listed, None)
    }

    pub fn tuples(&mut self, fold: bool, is_listed: bool) -> Table {
        let words = [
            "",
            "a",
            "a\0",
            "ab",
            "B",
            "_",
            "é",
            "sameheadA",
            "sameheadb",
        ];
        let mut tuples = BTreeMap::new();
        for _ in 0..60 {
            let (number, word) = (self.pick(&[i64::MIN, -1, 0, 1, 1 << 40]), self.pick(&words));
            let (sorted, truth) = (
                if fold {
                    word.to_ascii_lowercase()
                } else {
                    word.to_owned()
                },
                self.below(2) == 0,
            );
            tuples.insert(
                (number, sorted, truth),
                format!("({number}, {word:?}, {truth})"),
            );
        }
        let keys = tuples.into_values().map(|key| ((key, None), 0)).collect();
        Table {
            fold,
            ..self.table("(i64, &str, bool)", keys, is_listed, None)
        }
    }
}

pub fn lengths_up_to(longest: usize) -> Vec<usize> {
    LENGTHS
        .into_iter()
        .filter(|&length| length <= longest)
        .collect()
}
