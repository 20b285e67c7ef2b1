//! The sets of tables that the oracle chooses from.

use std::collections::BTreeMap;

use crate::generator::{
    Generator, LENGTHS, SCALARS, SPREADS, Spread::*, Weights::*, lengths_up_to,
};
use crate::table::Table;
use crate::values::Values;

impl Generator {
    pub fn for_every_layout(&mut self) -> Vec<Table> {
        let mut tables = Vec::new();
        for (count, longest) in [
            (0, 3),
            (1, 9),
            (2, 3),
            (15, 8),
            (16, 17),
            (40, 130),
            (270, 33),
        ] {
            for fold in [false, true] {
                let keys = self.texts(count, &lengths_up_to(longest), fold);
                tables.push(self.text_table(keys, fold, false, None));
            }
        }
        for key_type in SCALARS {
            for has_ranges in [false, true] {
                let (count, spread) = (self.pick(&[1, 3, 14, 17, 33, 70]), self.pick(&SPREADS));
                let keys = self.scalars(key_type, count, spread, has_ranges);
                tables.push(self.table(key_type, keys, false, None));
            }
        }
        for (key_type, count, has_ranges) in
            [("i32", 0, false), ("u8", 256, false), ("i64", 300, true)]
        {
            let keys = self.scalars(key_type, count, Clustered, has_ranges);
            tables.push(self.table(key_type, keys, false, None));
        }
        for (key_type, has_ranges) in [
            ("i16", false),
            ("u32", true),
            ("u128", false),
            ("char", true),
            ("f32", true),
            ("f64", false),
        ] {
            let keys = self.scalars(key_type, 20, Clustered, has_ranges);
            tables.push(self.table(key_type, keys, true, None));
        }
        for fold in [false, true] {
            let keys = self.texts(25, &LENGTHS, fold);
            tables.push(self.text_table(keys, fold, true, None));
            tables.push(self.tuples(fold, fold));
        }
        for (count, lengths) in [(9, &[1, 7, 8][..]), (70, &[3, 9, 15]), (20, &LENGTHS[1..])] {
            for fold in [false, true] {
                let keys = self.texts(count, lengths, fold);
                tables.push(self.text_table(keys, fold, count == 20 && fold, None));
            }
        }
        let keys = self.texts(2100, &LENGTHS[2..10], false);
        let mut large = self.text_table(keys, false, false, Some(Skewed));
        large.limit = "slack = 0,";
        tables.push(large);
        tables
    }

    /// Tables that must all be tried under `auto`, since their plans do not show how they differ.
    pub fn for_the_compiler(&mut self) -> Vec<Table> {
        self.is_for_auto = true;
        let mut tables = Vec::new();
        for (key_type, count, spread, has_ranges) in [
            ("u8", 256, Dense, false),
            ("i8", 40, Dense, false),
            ("i64", 9, Dense, false),
            ("u64", 30, Sparse, false),
            ("i128", 12, Dense, false),
            ("char", 20, Loose, false),
            ("f32", 12, Dense, false),
            ("f64", 8, Clustered, true),
            ("i16", 10, Clustered, true),
            ("u32", 33, Loose, true),
            ("i128", 70, Sparse, false),
            ("f64", 70, Clustered, false),
        ] {
            let keys = self.scalars(key_type, count, spread, has_ranges);
            tables.push(self.table(key_type, keys, true, None));
        }
        for (fold, is_listed) in [(false, false), (false, true), (true, true)] {
            let keys = self.texts(30, &LENGTHS[usize::from(fold)..], fold);
            tables.push(self.text_table(keys, fold, true, None));
            tables.push(self.tuples(fold, is_listed));
        }
        for (types, is_listed) in [
            (["u8", "u8", "u8"], false),
            (["i8", "char", "i16"], false),
            (["i32", "u16", "i16"], false),
            (["i64", "u8", "isize"], false),
            (["u128", "i8", "i128"], false),
            (["u8", "f32", "i8"], false),
            (["i8", "char", "u64"], true),
        ] {
            for spread in [Dense, Clustered] {
                tables.push(self.scalar_tuples(types, spread, is_listed));
            }
        }
        let keys = self.texts(90, &LENGTHS, false);
        tables.push(self.text_table(keys, false, true, None));
        // Long runs of keys that share their head.
        for (fold, is_listed) in [(false, false), (true, false), (true, true)] {
            let prefixed = |(index, (sorted, text)): (usize, (Vec<u8>, Vec<u8>))| {
                let prefix = [&b"one/shared/prefix/"[..], b"another"][index % 2];
                ([prefix, &sorted].concat(), [prefix, &text].concat())
            };
            let keys = self.texts(50, &LENGTHS[..12], fold).into_iter().enumerate();
            tables.push(self.text_table(keys.map(prefixed).collect(), fold, is_listed, None));
        }
        tables.iter_mut().for_each(|table| table.limit = "");
        // Under a height limit, each key keeps its own weight wherever it is listed.
        for (weights, has_ranges) in [(Lone, false), (Hot, true), (Skewed, false)] {
            let keys = self.scalars("u32", 30, Sparse, has_ranges);
            tables.push(Table {
                limit: "slack = 2,",
                ..self.table("u32", keys, true, Some(weights))
            });
        }
        tables
    }

    /// Named keys that are few enough to be compared in turn, and strings that the seeded weights seldom give.
    pub fn with_few_names(&mut self) -> Vec<Table> {
        self.is_for_auto = true;
        let table = |(key_type, spread)| {
            let keys = self.scalars(key_type, 4, spread, false);
            Table {
                limit: "",
                ..self.table(key_type, keys, true, None)
            }
        };
        let mut tables = Vec::from([("u16", Dense), ("i32", Sparse)].map(table));
        // Strings that ignore case: compared in turn, hashed by one word, and hashed in full.
        for (count, lengths) in [(4, &LENGTHS[1..]), (20, &LENGTHS[..7]), (90, &LENGTHS[..])] {
            let keys = self.texts(count, lengths, true);
            tables.push(Table {
                limit: "",
                ..self.text_table(keys, true, true, None)
            });
        }
        tables.push(self.tuples(true, false));
        // The heaviest keys are the first, each of which starts the next.
        for fold in [false, true] {
            let mut keys = self.texts(40, &[9, 12, 20], fold);
            for text in ["-a", "-aB", "-aBcde", "-aBcde_0123456789"] {
                let sorted = if fold {
                    text.to_ascii_lowercase()
                } else {
                    text.to_owned()
                };
                keys.insert(sorted.into(), text.into());
            }
            let mut table = self.text_table(keys, fold, false, Some(Even));
            for ((literal, _), weight) in table.keys.iter().zip(&mut table.weights) {
                *weight = if literal.contains("\"-a") {
                    1 << 30 >> literal.len()
                } else {
                    1
                };
            }
            tables.push(table);
        }
        tables
    }

    pub fn for_auto(&mut self) -> Vec<Table> {
        self.is_for_auto = true;
        let mut tables = Vec::new();
        for weights in [Even, Hot, Warm, Lone, Missing] {
            let keys = self.texts(300, &LENGTHS[..12], false);
            tables.push(self.text_table(keys, false, true, Some(weights)));
            for count in [6, 20, 90] {
                for reach in [3, 8, 16, 32] {
                    for long_keys in [0, 2, count] {
                        // Keys that need all of the reach, alone or beside far longer ones.
                        let fold = self.below(2) == 0;
                        let mut keys = self.texts(count, &[reach / 2 + 1, reach - 1, reach], fold);
                        keys.extend(self.texts(long_keys, &[33, 40, 65], fold));
                        tables.push(self.text_table(keys, fold, false, Some(weights)));
                    }
                }
            }
        }
        // Operators, with and without single bytes to weigh on.
        for (lengths, weights) in [
            (&[1, 1, 2, 3][..], Even),
            (&[0, 2, 3, 8], Even),
            (&[2, 4], Missing),
        ] {
            for (count, fold) in [(12, false), (12, true), (150, false), (150, true)] {
                let keys = self.texts(count, lengths, fold);
                tables.push(self.text_table(keys, fold, false, Some(weights)));
            }
        }
        // Misses are likely to be as long as the keys that weigh nothing, so marks must pass those on.
        for count in [20, 55] {
            let mut keys = self.texts(count, &Vec::from_iter(17..=32), false);
            keys.extend(self.texts(count, &[33, 40], false));
            tables.push(Table {
                limit: "",
                ..self.text_table(keys, false, false, Some(Brief))
            });
        }
        // These keys compete for their slots.
        for (reach, fold) in [(8, false), (8, true), (16, true), (32, false)] {
            let mut keys = self.texts(400, &[reach / 2 + 1, reach - 1, reach], fold);
            keys.extend(self.texts(4, &[33, 65], fold));
            tables.push(self.text_table(keys, fold, false, Some(Falling)));
        }
        for weights in [Even, Hot, Lone, Low, Missing] {
            for count in [5, 14, 30, 120, 400] {
                for spread in SPREADS {
                    for has_ranges in [false, true] {
                        let key_type =
                            self.pick(&["i16", "u32", "i32", "u64", "i64", "char", "f64"]);
                        let keys = self.scalars(key_type, count, spread, has_ranges);
                        tables.push(self.table(key_type, keys, false, Some(weights)));
                    }
                }
                // No node can index the ranges among these.
                let keys = self.scalars("i128", count, Sparse, count != 14);
                tables.push(self.table("i128", keys, false, Some(weights)));
            }
        }
        tables
    }

    /// Strings of which only some are words.
    pub fn with_operators(&mut self) -> Vec<Table> {
        let mut tables = Vec::new();
        for (count, lengths) in [
            (0, &[1][..]),
            (14, &[1, 1, 2, 3]),
            (60, &[1, 2, 3, 8]),
            (40, &LENGTHS[1..14]),
        ] {
            for (fold, is_listed) in [(false, false), (true, false), (count > 14, true)] {
                let keys = self.texts(count, lengths, fold);
                let word = self.pick(&[
                    "b'a'..=b't' | b'A'..=b'T' | b'0' | 0x7f..",
                    "b'a'..=b'z' | b'A'..=b'Z' | b'_'",
                ]);
                tables.push(Table {
                    word: Some(word.into()),
                    has_operators: true,
                    ..self.text_table(keys, fold, is_listed, None)
                });
            }
        }
        tables
    }

    /// Integers whose values are few, and often equal to their neighbours'.
    pub fn with_shared_values(&mut self) -> Vec<Table> {
        let mut tables = Vec::new();
        for values in Values::ALL {
            for (count, spread) in [
                (30, Dense),
                (40, Loose),
                (60, Tailed),
                (90, Scripts),
                (300, Scripts),
            ] {
                for weights in [Zero, Low, Missing] {
                    // Many statics are slow to compile.
                    let count = if values == Values::Statics {
                        count.min(60)
                    } else {
                        count
                    };
                    let key_type = match spread {
                        Scripts => self.pick(&["char", "u32", "i64"]),
                        _ => self.pick(&["u8", "i8", "i16", "u16", "i32", "u64", "char"]),
                    };
                    let has_ranges = self.below(3) > 0;
                    let keys = self.scalars(key_type, count, spread, has_ranges);
                    let (kinds, mut class) = (
                        if values == Values::Members {
                            1
                        } else {
                            self.pick(&[1, 3, 10])
                        },
                        0,
                    );
                    let mut next_class = |_| {
                        class = if self.below(2) == 0 {
                            class
                        } else {
                            self.below(kinds)
                        };
                        class
                    };
                    let classes = Vec::from_iter((0..keys.len()).map(&mut next_class));
                    let mut table = self.table(key_type, keys, false, Some(weights));
                    table.shared = Some((
                        values,
                        table.ranks.iter().map(|&rank| classes[rank]).collect(),
                    ));
                    tables.push(table);
                }
            }
        }
        tables
    }

    /// Keys of one length that differ in a single place, so that a node must hash and compare it. They must all
    /// be tried under `auto`, since their plans do not show how they differ.
    pub fn with_long_keys(&mut self) -> Vec<Table> {
        let mut tables = Vec::new();
        for (length, shortest) in [(32, 1), (33, 3), (48, 4), (90, 8), (128, 17), (150, 2)] {
            for fold in [false, true] {
                let mut keys = self.texts(3, &[shortest, shortest + 1], fold);
                let (base, _) = self.texts(1, &[length], fold).pop_first().unwrap();
                let changed = |place: usize| {
                    let mut key = base.clone();
                    key[place] = if key[place] == b'q' { b'r' } else { b'q' };
                    (key.clone(), key)
                };
                let places = [
                    0,
                    8,
                    length - 9,
                    length - 1,
                    length / 2,
                    self.below(length),
                    self.below(length),
                ];
                keys.extend(BTreeMap::from(places.map(changed)));
                keys.extend(self.texts(30, &[length - 1, length], fold));
                tables.push(Table {
                    limit: "",
                    ..self.text_table(keys, fold, false, Some(Even))
                });
            }
        }
        tables
    }
}
