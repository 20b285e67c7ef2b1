//! The steps of a plan in words.

use obst_codegen::__tools::{Holds, Measure, Reason, Shape, Slots, Windows};

use super::words::count;

pub fn describe(shape: Shape) -> String {
    let of = |(Slots::Flat(slots) | Slots::Numbered(slots) | Slots::Displaced(slots)): Slots| {
        format!("one of {slots} slots")
    };
    let text = match shape {
        Shape::Heavy(1) => "compare with the commonest key",
        Shape::Heavy(keys) => &format!("compare with the {keys} commonest keys"),
        Shape::Filter => "reject most misses by their length and end bytes",
        Shape::Packed {
            reach,
            holds,
            slots,
        } => {
            let keys = match holds {
                Holds::All | Holds::Within | Holds::Short => "keys".to_owned(),
                Holds::Winners => "the commoner keys".to_owned(),
                Holds::Heaviest(keys) => format!("the {keys} commonest keys"),
            };
            &format!("hash to {}, for {keys} of up to {reach} bytes", of(slots))
        }
        Shape::Rows => "hash to one of the rows of the query's length",
        Shape::Lengths {
            immediates,
            rows,
            is_final,
        } => {
            let in_code = count(immediates, if is_final { "key" } else { "common key" });
            &match (immediates, rows) {
                (_, 0) => format!("branch on the length, and find one of {in_code} by its bytes"),
                (0, _) => "branch on the length, and hash to one of its rows".to_owned(),
                _ => format!(
                    "branch on the length, and find one of {in_code} by its bytes, or hash to one of {}",
                    count(rows, "row")
                ),
            }
        }
        Shape::Staged(windows) => &describe_windows(windows),
        Shape::Hashed(slots) => &format!("hash to {}", of(slots)),
        Shape::Compiled {
            may_be_dense,
            is_hashed,
            is_filtered,
        } => {
            let sparse = match is_hashed {
                true if is_filtered => {
                    "reject most misses by their length and end bytes, then hash to a slot that const code has filled"
                }
                true => "hash to a slot that const code has filled",
                false => "compare with each key in turn",
            };
            match may_be_dense {
                true => &format!(
                    "index an array if the compiler finds the keys close together, or else {sparse}"
                ),
                false => sparse,
            }
        }
        Shape::Unrolled => "follow the search tree, written as code",
        Shape::Array => "follow the search tree, stored in an array",
        Shape::Multiway => "follow a tree that compares 15 keys at once",
        Shape::Bisect => "do a binary search",
        Shape::Buckets { buckets, steps: 0 } => {
            &format!("pick one of {buckets} answers by the query's top bits")
        }
        Shape::Buckets { buckets, steps } => {
            let keys = count((1 << steps) - 1, "key");
            &format!("pick one of {buckets} groups by the query's top bits, and search its {keys}")
        }
        Shape::Branches(branches) => &format!("follow a tree of {}", count(branches, "comparison")),
        Shape::Forks(nodes) => &format!(
            "follow a tree of {}, each with 16 ways on",
            count(nodes, "node")
        ),
        Shape::WordEnd(Measure::Vectors) => "find the word's end, 16 bytes at once",
        Shape::WordEnd(Measure::Table) => "find the word's end, by a table of bytes",
        Shape::WordEnd(Measure::Comparisons) => "find the word's end, by comparing each byte",
        Shape::Scanned(slots) => &format!("hash those bytes to {}", of(slots)),
        Shape::Trie(states) => {
            &format!("read a byte at a time, through {}", count(states, "state"))
        }
        Shape::Shortening => "cut the query where it leaves that key, and search again",
        Shape::WholeQuery => "look the text up as `get` does",
        Shape::NoWord => "keep it only if it is an operator",
        Shape::Ancestors => "try that key, and the shorter keys that it starts with",
    };
    text.to_owned()
}

fn describe_windows(windows: Windows) -> String {
    let tiers = Vec::from_iter(windows.tiers.into_iter().filter(|&(_, loads)| loads > 0));
    let tier = |(index, &(end, loads)): (usize, &(u32, u8))| {
        let loads = count(loads.into(), "load");
        match (windows.is_final && index + 1 == tiers.len(), index) {
            (true, 0) => loads,
            (true, _) => format!("{loads} for the rest"),
            (false, _) => format!("{loads} for the first {end} integers"),
        }
    };
    let loads = Vec::from_iter(tiers.iter().enumerate().map(tier)).join("; ");
    let found = if windows.has_ranks { "key" } else { "answer" };
    format!("index arrays by the query's bits to find its {found} ({loads})")
}

pub fn describe_all(shapes: &[Shape]) -> String {
    let descriptions: Vec<_> = shapes.iter().copied().map(describe).collect();
    descriptions.join(", then ")
}

/// Why a `search_match!` is a plain `match`.
pub fn describe_reason(reason: Reason) -> &'static str {
    match reason {
        Reason::Patterns => "some of its patterns are not plain keys",
        Reason::Arms => "an arm has an attribute or a `ref` binding",
        Reason::Named => "only the compiler knows the values of its keys",
        Reason::Untyped => {
            "a computed key has a value only in the query's type, which `key` could name"
        }
        Reason::Overlaps => "its arms overlap, and the first that matches wins",
        Reason::Type => "a table gains nothing on keys of this type, or could not take every query",
        Reason::Standalone => "standalone code cannot read this query as a `match` does",
        Reason::Simple => "its keys are so few or so dense that a table is no quicker",
    }
}
