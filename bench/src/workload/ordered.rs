//! Workloads for `floor`, `ceiling` and `longest_prefix`, derived from the pinned crates.

use anyhow::Result;

use super::rust_tokens::{Token, tokenize};
use super::text::{
    between, commonest, locale_text, prose, ranges, rust_sources, split, stream, tokens, words,
};
use super::{Ask, Domain, Key, Kind, Pinned, Workload};

const VOCABULARY: usize = 3_000;

pub fn all(pinned: &Pinned) -> Result<Vec<Workload>> {
    let rust = rust_sources(pinned)?;
    let prose = prose(&rust);
    let word_streams = split(words(&prose, |c| c.is_ascii_lowercase()));
    Ok(vec![
        size_classes(&rust),
        histogram(pinned)?,
        unicode_age(pinned)?,
        guide_words(word_streams.clone()),
        pieces(
            "word-pieces",
            "its words",
            &word_streams[0],
            word_streams.clone(),
        ),
        pieces(
            "text-pieces",
            "the 40 bytes from each word on",
            &word_streams[0],
            split(rests(&prose)),
        ),
    ])
}

/// Eight classes for each doubling, as allocators have them.
fn size_classes(rust: &[Vec<String>; 2]) -> Workload {
    let classes = std::iter::successors(Some(8_u64), |size| {
        Some(size + (1 << size.ilog2() >> 3).max(8))
    });
    let keys = classes
        .take_while(|&size| size <= 1 << 15)
        .map(|size| Key::Number(size.into()));
    let sizes = |files: &Vec<String>| {
        let mut sizes = Vec::new();
        for file in files {
            tokenize(file, |token, text| {
                let has_text = matches!(token, Token::Identifier | Token::String | Token::Comment);
                sizes.extend(has_text.then_some(text.len()));
            });
        }
        stream(sizes)
    };
    let source = "an allocator's size classes; the bytes of each name, string and comment of the rust-keywords sources";
    let kind = Kind::Ordered(Domain::U64, Ask::Ceiling);
    Workload::of_keys(
        "size-classes",
        source,
        kind,
        keys,
        rust.each_ref().map(sizes),
    )
}

fn histogram(pinned: &Pinned) -> Result<Workload> {
    let bounds =
        (-3..5).flat_map(|power| [1.0, 2.5, 5.0].map(|digits| format!("{digits}e{power}")));
    let tests = [pinned.file("lightningcss", "lib.rs")?];
    let sheets = tokens(&tests, Token::String);
    let values = sheets
        .iter()
        .flat_map(|sheet| sheet.split([' ', '(', ',', ':', '/', '-']));
    let digits = values.filter_map(|value| {
        value
            .split(|c: char| !c.is_ascii_digit() && c != '.')
            .next()
    });
    let streams = split(digits.filter_map(|digits| digits.parse::<f64>().ok()));
    let source = "1-2.5-5 bounds from 0.001 to 50,000; the numbers in the style sheets of lightningcss's tests";
    let keys = bounds.filter_map(|bound| Domain::F64.key(&bound));
    Ok(Workload::of_keys(
        "histogram",
        source,
        Kind::Ordered(Domain::F64, Ask::Ceiling),
        keys,
        streams,
    ))
}

fn unicode_age(pinned: &Pinned) -> Result<Workload> {
    let tables = pinned.file("regex-syntax", "unicode_tables/age.rs")?;
    let ranges = ranges(between(&tables, "pub const V1_1", "];")?, "");
    let keys = ranges
        .into_iter()
        .flat_map(|(first, last, _)| [first, last + 1]);
    let keys = keys.map(|key| Key::Number(key.into()));
    let source = "where the runs of Unicode 1.1 start and end, from regex-syntax; the unicode-script streams";
    Ok(Workload::of_keys(
        "unicode-age",
        source,
        Kind::Ordered(Domain::U32, Ask::Floor),
        keys,
        locale_text(pinned)?,
    ))
}

fn guide_words(streams: [Vec<String>; 2]) -> Workload {
    let mut sorted: Vec<_> = commonest(&streams[0], VOCABULARY).collect();
    sorted.sort();
    let source =
        "every fifth key of english-words, as the first words of a dictionary's pages; its streams";
    let kind = Kind::Ordered(Domain::Str, Ask::Floor);
    Workload::of_keys(
        "guide-words",
        source,
        kind,
        sorted.into_iter().step_by(5),
        streams,
    )
}

/// A tokenizer's vocabulary: common words, and the letters from which any other is made.
fn pieces(
    name: &str,
    queries: &str,
    training_words: &[String],
    streams: [Vec<String>; 2],
) -> Workload {
    let letters = ('a'..='z').map(|letter| Key::Text(letter.into()));
    let keys = commonest(training_words, VOCABULARY).chain(letters);
    let source = format!("the keys of english-words and the letters; {queries}");
    Workload::of_keys(
        name,
        &source,
        Kind::Ordered(Domain::Str, Ask::LongestPrefix),
        keys,
        streams,
    )
}

fn rests(prose: &str) -> impl Iterator<Item = &str> {
    words(prose, |c| c.is_ascii_lowercase()).map(|word| {
        let rest = &prose[word.as_ptr().addr() - prose.as_ptr().addr()..];
        &rest[..rest.floor_char_boundary(40)]
    })
}
