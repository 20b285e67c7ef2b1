//! Workloads whose only peer is `match`: the keys that people write one for, cut from Rust source.

use std::cmp::Reverse;

use anyhow::Result;
use fastrand::Rng;

use super::derived::RUST_KEYWORDS;
use super::rust_tokens::Token;
use super::text::{rust_sources, stream, tokens};
use super::{Domain, Key, Kind, Pinned, Workload, tally};

/// The variants of the enum. Its last few are no keys.
pub const VARIANTS: u32 = 64;

/// How the keys are written, and what a query is turned into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Strings,
    ByteRanges,
    NamedStrings,
    NamedIntegers,
    Variants,
    /// A query's two low bytes.
    Pairs,
    Wide,
}

impl Spelling {
    pub fn domain(self) -> Domain {
        match self {
            Self::Strings | Self::NamedStrings => Domain::Str,
            Self::Wide => Domain::U128,
            _ => Domain::U32,
        }
    }
}

pub fn all(pinned: &Pinned) -> Result<Vec<Workload>> {
    let sources = rust_sources(pinned)?;
    let words = sources
        .each_ref()
        .map(|files| stream(tokens(files, Token::Identifier)));
    let numbers = |number: &dyn Fn(&[u8]) -> u128| {
        words
            .each_ref()
            .map(|words| stream(words.iter().map(|word| number(word.as_bytes()))))
    };
    let leading = |count: usize| {
        numbers(&|word| {
            word.iter()
                .take(count)
                .fold(0, |sum, &byte| sum << 8 | u128::from(byte & 0x7f))
        })
    };
    let bytes = sources
        .each_ref()
        .map(|files| stream(files.iter().flat_map(|file| file.bytes())));
    let is_keyword = |word: &&String| RUST_KEYWORDS.split(' ').any(|keyword| keyword == *word);
    let keywords = |count: usize| commonest(words[0].iter().filter(is_keyword), count);
    let variants =
        numbers(&|word| u128::from(word[0] ^ word[word.len() - 1] >> 1) % u128::from(VARIANTS));

    let of =
        |name, source: &str, spelling: Spelling, keys: Vec<String>, streams: &[Vec<String>; 2]| {
            let keys = keys.iter().filter_map(|key| spelling.domain().key(key));
            let source = format!("{source} in the rust-keywords sources");
            Workload::of_keys(
                name,
                &source,
                Kind::Spelled(spelling),
                keys,
                streams.clone(),
            )
        };
    let (two, three, sixteen) = (leading(2), leading(3), leading(16));
    let mut ranges = of(
        "byte-ranges",
        "classes of bytes",
        Spelling::ByteRanges,
        Vec::new(),
        &bytes,
    );
    let ends = [
        *b"\t\r", *b" !", *b"(/", *b"09", *b":?", *b"AZ", *b"az", *b"{}",
    ];
    ranges.entries = ends
        .iter()
        .map(|&[first, last]| Key::Range(first.into(), last.into()))
        .zip(0..)
        .collect();
    let mut workloads = vec![
        of(
            "few-strings",
            "the commonest keywords",
            Spelling::Strings,
            keywords(3),
            &words,
        ),
        ranges,
        of(
            "named-strings",
            "the commonest keywords",
            Spelling::NamedStrings,
            keywords(35),
            &words,
        ),
        of(
            "six-strings",
            "the commonest keywords",
            Spelling::Strings,
            keywords(6),
            &words,
        ),
        of(
            "few-named-strings",
            "the commonest keywords",
            Spelling::NamedStrings,
            keywords(10),
            &words,
        ),
        of(
            "few-named-integers",
            "the first three bytes of words",
            Spelling::NamedIntegers,
            commonest(three[0].iter(), 10),
            &three,
        ),
        of(
            "named-integers",
            "the first three bytes of words",
            Spelling::NamedIntegers,
            commonest(three[0].iter(), 60),
            &three,
        ),
        of(
            "variants",
            "six bits of each word",
            Spelling::Variants,
            stream(0..60),
            &variants,
        ),
        of(
            "tuples",
            "the first two bytes of words",
            Spelling::Pairs,
            commonest(two[0].iter(), 100),
            &two,
        ),
        of(
            "wide-integers",
            "the first 16 bytes of words",
            Spelling::Wide,
            commonest(sixteen[0].iter(), 200),
            &sixteen,
        ),
    ];
    // With ranks as values, the compiler would turn a `match` on variants into no code at all.
    for workload in &mut workloads {
        let mut values = Vec::from_iter(0..workload.entries.len() as u32);
        Rng::with_seed(3).shuffle(&mut values);
        workload
            .entries
            .iter_mut()
            .zip(values)
            .for_each(|(entry, value)| entry.1 = value);
    }
    Ok(workloads)
}

fn commonest<'a>(queries: impl Iterator<Item = &'a String>, count: usize) -> Vec<String> {
    let mut counts = Vec::from_iter(tally(queries));
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts
        .into_iter()
        .take(count)
        .map(|(query, _)| query.clone())
        .collect()
}
