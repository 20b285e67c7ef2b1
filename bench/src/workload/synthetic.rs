//! Seeded workloads, for the kinds of key that no pinned crate has a real stream of.

use fastrand::Rng;

use super::{Domain, Key, Kind, Workload};

const STREAM_LENGTH: usize = 200_000;

/// Identifiers with no structure, a few of them hot.
pub fn sparse_integers() -> Workload {
    let mut rng = Rng::with_seed(1);
    let keys: Vec<u32> = (0..1_000).map(|_| rng.u32(..)).collect();
    let mut total = 0.0;
    let cumulative: Vec<f64> = (1..=keys.len())
        .map(|rank| {
            total += 1.0 / rank as f64;
            total
        })
        .collect();
    let streams = [(); 2].map(|()| {
        stream(|| match rng.u32(..4) {
            0 => rng.u32(..).into(),
            _ => {
                let drawn = rng.f64() * total;
                keys[cumulative.partition_point(|&sum| sum < drawn)].into()
            }
        })
    });
    let source = "synthetic: uniform keys, drawn by Zipf's law, and a quarter uniform misses";
    let keys = keys.iter().map(|&key| Key::Number(key.into()));
    Workload::of_keys("sparse-integers", source, Kind::U32, keys, streams)
}

/// The `floor` workloads. Their training streams only warm the caches.
pub fn floors() -> Vec<Workload> {
    vec![
        uniform_floor("floor-u32-1k", Domain::U32, 1_000),
        uniform_floor("floor-u64-1k", Domain::U64, 1_000),
        uniform_floor("floor-u64-10k", Domain::U64, 10_000),
        clustered_floor(),
    ]
}

fn uniform_floor(name: &str, domain: Domain, count: u64) -> Workload {
    let largest = if domain == Domain::U32 {
        u32::MAX.into()
    } else {
        u64::MAX
    };
    let mut rng = Rng::with_seed(count);
    let keys: Vec<_> = (0..count)
        .map(|_| Key::Number(rng.u64(..=largest).into()))
        .collect();
    let streams = [(); 2].map(|()| stream(|| rng.u64(..=largest)));
    Workload::of_keys(
        name,
        "synthetic: uniform keys and queries",
        Kind::RandomFloor(domain),
        keys,
        streams,
    )
}

/// Like the symbols of an address space: dense clusters of unlike widths, far apart.
fn clustered_floor() -> Workload {
    let mut rng = Rng::with_seed(2);
    let clusters: Vec<_> = (0..20)
        .map(|_| (rng.u64(..1 << 47), 1 << rng.u32(12..28)))
        .collect();
    let mut draw = || {
        let (start, width) = clusters[rng.u32(..20) as usize];
        start + rng.u64(..width)
    };
    let keys: Vec<_> = (0..4_000).map(|_| Key::Number(draw().into())).collect();
    let source = "synthetic: keys and queries in 20 clusters of a 47-bit space";
    Workload::of_keys(
        "floor-u64-clustered",
        source,
        Kind::RandomFloor(Domain::U64),
        keys,
        [stream(&mut draw), stream(draw)],
    )
}

fn stream(mut draw: impl FnMut() -> u64) -> Vec<String> {
    (0..STREAM_LENGTH).map(|_| draw().to_string()).collect()
}
