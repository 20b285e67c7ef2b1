//! The weights to solve: synthetic ones, and counts from real query streams.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use obst_solver::Weights;

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// Every key weighs the same, and there are no misses.
    Flat,
    /// Keys and gaps follow Zipf's law, in random order.
    Zipf,
    /// As `Zipf`, but 19 in 20 weigh nothing.
    Sparse,
}

impl Shape {
    pub const ALL: [Self; 3] = [Self::Flat, Self::Zipf, Self::Sparse];

    pub fn weights(self, keys: usize) -> Weights {
        let mut state = 1971u64;
        let mut below = |bound: u64| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            (state >> 33) % bound
        };
        let mut draw = |count: usize, flat: u64| -> Vec<u64> {
            let weight = |_| match self {
                Self::Flat => flat,
                Self::Sparse if below(20) > 0 => 0,
                Self::Zipf | Self::Sparse => 100_000_000 / (1 + below(count as u64)),
            };
            (0..count).map(weight).collect()
        };
        Weights::new(draw(keys, 1), draw(keys + 1, 0)).expect("one more gap than keys")
    }
}

/// The name and the weights of each workload in `folder`, by name.
///
/// A workload is a folder with `about.txt`, which starts with its `kind:`, `keys.txt` and the
/// queries of `train.txt`.
pub fn workloads(folder: &Path) -> io::Result<Vec<(String, Weights)>> {
    let mut workloads = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.path().is_dir() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let weights = workload(&entry.path())
                .map_err(|error| io::Error::new(error.kind(), format!("{name}: {error}")))?;
            workloads.push((name, weights));
        }
    }
    workloads.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(workloads)
}

fn workload(folder: &Path) -> io::Result<Weights> {
    let read = |name| fs::read_to_string(folder.join(name));
    let (about, keys, queries) = (read("about.txt")?, read("keys.txt")?, read("train.txt")?);
    let number = |text: &str| {
        text.parse::<u32>()
            .map_err(|error| io::Error::new(ErrorKind::InvalidData, error))
    };
    match about.lines().find_map(|line| line.strip_prefix("kind: ")) {
        Some("str") => count(&keys, &queries, |text| Ok(text.to_owned())),
        Some("str-ignore-case") => count(&keys, &queries, |text| Ok(text.to_ascii_lowercase())),
        Some("u32" | "u32-ranges") => count(&keys, &queries, number),
        _ => Err(io::Error::new(
            ErrorKind::InvalidData,
            "about.txt names no known kind",
        )),
    }
}

/// Counts each query for its key or gap. A key is one value, or the first and last of a range.
fn count<K: Ord>(
    keys: &str,
    queries: &str,
    parse: impl Fn(&str) -> io::Result<K>,
) -> io::Result<Weights> {
    let mut ranges = Vec::new();
    for line in keys.lines() {
        let mut fields = line.split('\t');
        let first = fields.next().unwrap_or(line);
        ranges.push((parse(first)?, parse(fields.next().unwrap_or(first))?));
    }
    ranges.sort();
    let (mut hits, mut misses) = (vec![0; ranges.len()], vec![0; ranges.len() + 1]);
    for line in queries.lines() {
        let query = parse(line)?;
        let rank = ranges.partition_point(|range| range.1 < query);
        match ranges.get(rank) {
            Some(range) if range.0 <= query => hits[rank] += 1,
            _ => misses[rank] += 1,
        }
    }
    Weights::new(hits, misses).map_err(io::Error::other)
}
