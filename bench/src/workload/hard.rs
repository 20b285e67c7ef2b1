//! Seeded workloads on which no quick node applies. Their one peer is a sorted slice.

use fastrand::Rng;

use super::{Ask, Key, Kind, Workload};

const STREAM_LENGTH: usize = 50_000;
const FOLDER: &str = "/usr/share/app/resources/assets/";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hardship {
    /// `get` on strings that are named constants.
    Named,
    /// `get` on `(&str, &str)`: each string, cut after this many bytes.
    Pairs(usize),
    Floor,
    /// `longest_prefix` under `ignore_case`, with an `é` soon after the key.
    FoldedPrefix,
}

impl Hardship {
    pub fn ask(self) -> Ask {
        match self {
            Self::Named | Self::Pairs(_) => Ask::Get,
            Self::Floor => Ask::Floor,
            Self::FoldedPrefix => Ask::LongestPrefix,
        }
    }
}

pub fn all() -> Vec<Workload> {
    let sets = [
        (
            "paths",
            1_500,
            FOLDER.len() + 9,
            path as fn(&mut Rng) -> String,
        ),
        ("words", 200, 2, word),
    ];
    let mut workloads = Vec::new();
    for (set, count, cut, make) in sets {
        let rng = &mut Rng::with_seed(4);
        let keys = Vec::from_iter((0..count).map(|_| make(rng)));
        let hardships = [
            ("named", Hardship::Named),
            ("pairs-of", Hardship::Pairs(cut)),
            ("floor-of", Hardship::Floor),
            ("folded-prefix-of", Hardship::FoldedPrefix),
        ];
        for (name, hardship) in hardships {
            let mut query = |_| {
                let text = if rng.u32(..4) == 0 {
                    make(rng)
                } else {
                    keys[rng.usize(..count)].clone()
                };
                match hardship {
                    Hardship::FoldedPrefix => {
                        format!("{}{} café au lait", text[..2].to_uppercase(), &text[2..])
                    }
                    _ => text,
                }
            };
            let streams = [(); 2].map(|()| Vec::from_iter((0..STREAM_LENGTH).map(&mut query)));
            workloads.push(Workload::of_keys(
                &format!("{name}-{set}"),
                "synthetic: keys drawn evenly, and a quarter misses like them",
                Kind::Hard(hardship),
                keys.iter().cloned().map(Key::Text),
                streams,
            ));
        }
    }
    workloads
}

fn word(rng: &mut Rng) -> String {
    (0..rng.u32(3..=12)).map(|_| rng.lowercase()).collect()
}

fn path(rng: &mut Rng) -> String {
    format!("{FOLDER}section-{}/{}.html", rng.u32(..12), word(rng))
}
