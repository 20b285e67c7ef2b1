//! Cuts the pinned crates' text into keys and streams.

use std::cmp::Reverse;

use anyhow::{Context, Result};

use super::rust_tokens::{Token, tokenize};
use super::{Key, Pinned, tally};

const LONGEST_STREAM: usize = 200_000;

/// Rust files for training and for testing, by different authors.
pub fn rust_sources(pinned: &Pinned) -> Result<[Vec<String>; 2]> {
    let train = [
        pinned.rust_files("regex-syntax")?,
        pinned.rust_files("lightningcss")?,
    ];
    Ok([train.concat(), pinned.rust_files("sqlparser")?])
}

/// Names of days and months and the like in some 300 locales, from each string that is not ASCII.
pub fn locale_text(pinned: &Pinned) -> Result<[Vec<String>; 2]> {
    let file = [pinned.file("pure-rust-locales", "lib.rs")?];
    let mut strings = tokens(&file, Token::String);
    strings.retain(|literal| !literal.is_ascii() && !literal.contains('\\'));
    let strings: Vec<_> = strings
        .iter()
        .map(|literal| literal.trim_matches('"'))
        .collect();
    Ok(split(code_points(&strings)))
}

/// The text of all comments, in lower case.
pub fn prose(rust: &[Vec<String>; 2]) -> String {
    let comments = rust.iter().flat_map(|files| tokens(files, Token::Comment));
    comments.collect::<Vec<_>>().join(" ").to_ascii_lowercase()
}

pub fn commonest(words: &[String], count: usize) -> impl Iterator<Item = Key> + use<> {
    let mut counts: Vec<_> = tally(words.to_vec()).into_iter().collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts
        .into_iter()
        .take(count)
        .map(|(word, _)| Key::Text(word))
}

/// The pairs of `char` literals in a table's source.
pub fn ranges(table: &str, value: &str) -> Vec<(u32, u32, String)> {
    let code_point = |literal: &&str| {
        let inner = literal.strip_prefix('\'')?.strip_suffix('\'')?;
        match inner {
            "\\0" => Some(0),
            "\\t" => Some(9),
            "\\n" => Some(10),
            "\\r" => Some(13),
            _ => match inner.strip_prefix("\\u{") {
                Some(digits) => u32::from_str_radix(digits.strip_suffix('}')?, 16).ok(),
                None => inner.chars().next_back().map(u32::from),
            },
        }
    };
    let ends: Vec<u32> = tokens(&[table], Token::Char)
        .iter()
        .filter_map(code_point)
        .collect();
    ends.as_chunks()
        .0
        .iter()
        .map(|&[first, last]| (first, last, value.to_owned()))
        .collect()
}

pub fn between<'a>(text: &'a str, opener: &str, closer: &str) -> Result<&'a str> {
    let inside = text
        .split_once(opener)
        .and_then(|(_, rest)| rest.split_once(closer));
    Ok(inside
        .with_context(|| format!("a pinned crate no longer holds {opener:?}"))?
        .0)
}

/// The text of each token of one kind.
pub fn tokens(files: &[impl AsRef<str>], wanted: Token) -> Vec<&str> {
    let mut found = Vec::new();
    for file in files {
        tokenize(file.as_ref(), |token, text| {
            found.extend((token == wanted).then_some(text))
        });
    }
    found
}

pub fn words(text: &str, belongs: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let words = text.split(move |c| !belongs(c));
    words.filter(|word| word.starts_with(char::is_alphabetic))
}

pub fn code_points(texts: &[impl AsRef<str>]) -> impl Iterator<Item = u32> {
    texts
        .iter()
        .flat_map(|text| text.as_ref().chars())
        .map(u32::from)
}

pub fn texts<'a>(keys: impl Iterator<Item = &'a str>) -> impl Iterator<Item = Key> {
    keys.map(|key| Key::Text(key.into()))
}

pub fn stream(queries: impl IntoIterator<Item: ToString>) -> Vec<String> {
    queries
        .into_iter()
        .take(LONGEST_STREAM)
        .map(|query| query.to_string())
        .collect()
}

/// Deals long passages alternately to training and testing, which keeps the text's local order.
pub fn split(queries: impl Iterator<Item: ToString>) -> [Vec<String>; 2] {
    const PASSAGE: usize = 1_000;
    let mut streams = [Vec::new(), Vec::new()];
    for (position, query) in queries.take(2 * LONGEST_STREAM).enumerate() {
        streams[position / PASSAGE % 2].push(query.to_string());
    }
    streams
}
