//! A dictionary of over 100,000 words, and a part of it.

use anyhow::Result;
use fastrand::Rng;

use super::text::{between, stream, texts};
use super::{Kind, Pinned, Workload};

const PART: usize = 50_000;

pub fn all(pinned: &Pinned) -> Result<Vec<Workload>> {
    let dictionary = pinned.files("cmudict-fast", "resources", ".dict")?.concat();
    let heads = dictionary.lines().filter_map(|line| line.split(' ').next());
    // A word's further pronunciations are numbered in brackets.
    let mut words = Vec::from_iter(heads.filter(|word| !word.contains(['(', ';'])));

    // Prose would ask for the same few thousand words, which stay in the caches.
    let lists = pinned.file("zxcvbn", "frequency_lists.rs")?;
    let mut queries = Vec::new();
    for list in ["ENGLISH_WIKI", "US_TV_AND_FILM", "SURNAMES"] {
        queries.extend(between(&lists, &format!("{list}: &str = \""), "\";")?.split(','));
    }
    let mut rng = Rng::with_seed(30);
    let streams = [(); 2].map(|()| {
        stream(std::iter::repeat_with(|| {
            queries[rng.usize(..queries.len())]
        }))
    });
    rng.shuffle(&mut words);
    let workload = |name, keys, words: &[&str]| {
        let source = format!(
            "{keys} of the CMU Pronouncing Dictionary, in cmudict-fast; \
             zxcvbn's words of Wikipedia and television and its surnames, drawn evenly"
        );
        let keys = texts(words.iter().copied());
        Workload::of_keys(name, &source, Kind::Large, keys, streams.clone())
    };
    Ok(vec![
        workload("dictionary", "the words", &words),
        workload("dictionary-50k", "a random part", &words[..PART]),
    ])
}
