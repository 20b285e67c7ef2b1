//! The miss filter of a table of strings, and how much it would catch.

use obst_runtime::__v1::{FILTER_CLASSES, Filter};

use crate::table::Table;

pub fn build(table: &Table<'_>) -> Filter {
    let mut filter = Filter {
        first: [0; FILTER_CLASSES],
        last: [0; FILTER_CLASSES],
    };
    for text in table
        .entries
        .iter()
        .map(|entry| &entry.sort_bytes)
        .filter(|text| !text.is_empty())
    {
        for (lengths, byte) in [
            (&mut filter.first, text[0]),
            (&mut filter.last, text[text.len() - 1]),
        ] {
            let other_case = if table.fold {
                byte.to_ascii_uppercase()
            } else {
                byte
            };
            for byte in [byte, other_case] {
                lengths[byte as usize % FILTER_CLASSES] |= 1 << (text.len() % 32);
            }
        }
    }
    filter
}

/// The share of misses that get past the filter.
pub fn admitted_misses(table: &Table<'_>, filter: &Filter) -> f64 {
    // Of a miss whose text is unknown, each end is taken to be one of twenty common bytes, and
    // the length to be anything up to twelve.
    let of_length = |length: usize| {
        let admitted = |lengths: &[u32; FILTER_CLASSES]| {
            let classes = lengths
                .iter()
                .filter(|lengths| *lengths >> length & 1 != 0)
                .count();
            (classes as f64 / if table.fold { 40.0 } else { 20.0 }).min(1.0)
        };
        admitted(&filter.first) * admitted(&filter.last)
    };
    let by_length: Vec<f64> = (0..32).map(of_length).collect();
    let (mut admitted, mut described) = (0.0, 0.0);
    for &(shape, share) in &table.misses.shapes {
        described += share;
        admitted += share
            * match shape.ends {
                Some((first, last)) => f64::from(filter.admits_shape(first, last, shape.length)),
                None => by_length[shape.length % 32],
            };
    }
    admitted + (1.0_f64 - described).max(0.0) * by_length[1..=12].iter().sum::<f64>() / 12.0
}
