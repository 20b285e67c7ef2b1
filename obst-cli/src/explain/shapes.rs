//! The steps of a plan in words.

use obst_codegen::__tools::{Holds, Measure, Reason, Shape, Slots};

use super::words::count;

pub fn describe(shape: Shape) -> String {
    let of = |(Slots::Flat(slots) | Slots::Displaced(slots)): Slots| count(slots, "slot");
    let extent = |values: Option<u64>| {
        values.map_or("all keys".to_owned(), |values| format!("{values} values"))
    };
    match shape {
        Shape::Heavy(1) => "comparison with the heaviest key".to_owned(),
        Shape::Heavy(keys) => format!("comparisons with the {keys} heaviest keys"),
        Shape::Filter => "miss filter".to_owned(),
        Shape::Packed {
            reach,
            holds,
            slots,
        } => {
            let keys = match holds {
                Holds::All | Holds::Short => String::new(),
                Holds::Winners => ", contested".to_owned(),
                Holds::Heaviest(keys) => format!(", for {keys} keys"),
            };
            format!("packed node of {} of {reach} bytes{keys}", of(slots))
        }
        Shape::Pooled(slots) => format!("pooled node of {}", of(slots)),
        Shape::Direct(values) => format!("direct node for {}", extent(values)),
        Shape::Paged { page, values } => format!("pages of {page} for {}", extent(values)),
        Shape::Hashed(slots) => format!("hashed node of {}", of(slots)),
        Shape::Compiled => {
            "rustc's `match`, or an index or hash table that const code builds".to_owned()
        }
        Shape::Unrolled => "unrolled tree".to_owned(),
        Shape::Array => "array tree".to_owned(),
        Shape::Multiway => "multiway tree".to_owned(),
        Shape::Bisect => "bisection".to_owned(),
        Shape::Buckets { buckets, steps } => format!(
            "{} and {}",
            count(buckets, "bucket"),
            count(steps as usize, "halving")
        ),
        Shape::Branches(branches) => format!("two-way tree of {}", count(branches, "comparison")),
        Shape::Forks { width, nodes } => format!("{width}-way tree of {}", count(nodes, "node")),
        Shape::WordEnd(Measure::Vectors) => "the word's end, 16 bytes at once".to_owned(),
        Shape::WordEnd(Measure::Table) => "the word's end, by a table of bytes".to_owned(),
        Shape::WordEnd(Measure::Comparisons) => "the word's end, by comparing each byte".to_owned(),
        Shape::Scanned(slots) => format!("a node of {} for those bytes", of(slots)),
        Shape::Trie(states) => format!("trie of {}", count(states, "state")),
        Shape::Shortening => "again for what the query shares with its floor".to_owned(),
        Shape::WholeQuery => "`get`".to_owned(),
        Shape::Ancestors => "up through the floor's prefixes".to_owned(),
    }
}

pub fn describe_all(shapes: &[Shape]) -> String {
    let descriptions: Vec<_> = shapes.iter().copied().map(describe).collect();
    descriptions.join(", then ")
}

/// Why a `search_match!` is a plain `match`.
pub fn describe_reason(reason: Reason) -> &'static str {
    match reason {
        Reason::Patterns => "some of its patterns are no keys",
        Reason::Arms => "an arm has an attribute or a `ref` binding",
        Reason::Named => "only the compiler knows the values of its keys",
        Reason::Overlaps => "its arms overlap, and the first that matches wins",
        Reason::Type => "a table gains nothing on keys of this type, or could not take every query",
        Reason::Simple => "its keys are so few or so dense that a table is no quicker",
    }
}
