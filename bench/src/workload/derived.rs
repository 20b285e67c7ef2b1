//! Workloads derived from the sources of pinned crates, so that anyone can repeat a run.

use anyhow::Result;

use super::rust_tokens::Token;
use super::text::{
    between, code_points, commonest, locale_text, prose, ranges, rust_sources, split, stream,
    texts, tokens, words,
};
use super::{Domain, Key, Kind, Pinned, Workload, long_keys, synthetic};

const WORD_LIST_LENGTH: usize = 3_000;
const LONG_NAMES: usize = 1_300;
const TAGS: usize = 128;
/// The unions of general categories, and the code points that have none.
const NO_CATEGORIES: &str =
    "CASED_LETTER LETTER MARK NUMBER OTHER PUNCTUATION SEPARATOR SYMBOL UNASSIGNED";

/// The strict and reserved keywords of Rust 2024.
pub const RUST_KEYWORDS: &str = "Self abstract as async await become box break const continue crate \
    do dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

/// The workloads of a run that was given no folder.
pub fn lookups(pinned: &Pinned) -> Result<Vec<Workload>> {
    let rust = rust_sources(pinned)?;
    let locales = locale_text(pinned)?;
    let mut workloads = vec![
        rust_keywords(&rust),
        sql_keywords(pinned)?,
        css_properties(pinned)?,
        english_words(&rust),
    ];
    workloads.extend(long_keys::all(pinned)?);
    workloads.push(long_names(&rust));
    workloads.extend([
        identifiers(pinned, "XID_Start", &rust)?,
        identifiers(pinned, "XID_Continue", &rust)?,
        property(
            pinned,
            "general-category",
            "general_category",
            locales.clone(),
        )?,
        property(pinned, "unicode-script", "script", locales.clone())?,
        property(pinned, "word-break", "word_break", locales.clone())?,
        upper_case(pinned, locales)?,
        four_byte_tags(&rust),
        synthetic::sparse_integers(),
    ]);
    Ok(workloads)
}

fn rust_keywords(rust: &[Vec<String>; 2]) -> Workload {
    let source =
        "Rust's keywords; identifiers of regex-syntax and lightningcss (train), sqlparser (test)";
    let streams = rust
        .each_ref()
        .map(|files| stream(tokens(files, Token::Identifier)));
    Workload::of_keys(
        "rust-keywords",
        source,
        Kind::Str,
        texts(RUST_KEYWORDS.split(' ')),
        streams,
    )
}

fn sql_keywords(pinned: &Pinned) -> Result<Workload> {
    let list = pinned.file("sqlparser", "keywords.rs")?;
    let list = between(&list, "\ndefine_keywords!(", ");")?;
    let keys = list
        .split(',')
        .map(str::trim)
        .filter(|key| !key.is_empty() && !key.contains('='));

    let files = pinned.rust_files("sqlparser")?;
    let mut passages = tokens(&files, Token::String);
    for file in &files {
        passages.extend(
            file.split("```sql")
                .skip(1)
                .filter_map(|rest| rest.split("```").next()),
        );
    }
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let streams = split(passages.iter().flat_map(|passage| words(passage, is_word)));
    let source = "sqlparser's keywords; words of its string literals and SQL examples";
    Ok(Workload::of_keys(
        "sql-keywords",
        source,
        Kind::StrIgnoreCase,
        texts(keys),
        streams,
    ))
}

fn css_properties(pinned: &Pinned) -> Result<Workload> {
    let list = pinned.file("lightningcss", "properties/mod.rs")?;
    let list = between(&list, "\ndefine_properties! {", "\n}")?;
    let keys = list
        .lines()
        .filter_map(|line| line.trim().strip_prefix('"')?.split('"').next());

    let tests = [pinned.file("lightningcss", "lib.rs")?];
    let is_name = |c: char| c.is_ascii_alphanumeric() || c == '-';
    let sheets = tokens(&tests, Token::String);
    let names = sheets
        .iter()
        .flat_map(|sheet| sheet.split(['{', ';']).skip(1));
    let names = names.filter_map(|declaration| Some(declaration.split_once(':')?.0.trim()));
    let streams = split(names.filter(|name| !name.is_empty() && name.chars().all(is_name)));
    let source = "lightningcss's properties; names declared in the style sheets of its tests";
    Ok(Workload::of_keys(
        "css-properties",
        source,
        Kind::Str,
        texts(keys),
        streams,
    ))
}

fn english_words(rust: &[Vec<String>; 2]) -> Workload {
    let streams = split(words(&prose(rust), |c| c.is_ascii_lowercase()));
    let keys = commonest(&streams[0], WORD_LIST_LENGTH);
    let source =
        "the training half's commonest words; comments of regex-syntax, lightningcss and sqlparser";
    Workload::of_keys("english-words", source, Kind::Str, keys, streams)
}

fn long_names(rust: &[Vec<String>; 2]) -> Workload {
    let names = rust
        .iter()
        .flat_map(|files| tokens(files, Token::Identifier));
    let streams = split(names.filter(|name| name.len() >= 12));
    let keys = commonest(&streams[0], LONG_NAMES);
    let source = "the training half's commonest identifiers of 12 bytes or more; those of regex-syntax, lightningcss and sqlparser";
    Workload::of_keys("long-names", source, Kind::Str, keys, streams)
}

/// Four letters as a number, as fonts and media files name their parts.
fn four_byte_tags(rust: &[Vec<String>; 2]) -> Workload {
    let prose = prose(rust);
    let tags = words(&prose, |c| c.is_ascii_lowercase())
        .filter_map(|word| Some(u32::from_be_bytes(word.as_bytes().try_into().ok()?)));
    let streams = split(tags);
    let keys = commonest(&streams[0], TAGS).filter_map(|key| match key {
        Key::Text(digits) => Domain::U32.key(&digits),
        _ => None,
    });
    let source = "the commonest words of four letters, as big-endian numbers; those of the english-words streams";
    Workload::of_keys("four-byte-tags", source, Kind::U32, keys, streams)
}

fn identifiers(pinned: &Pinned, set: &str, rust: &[Vec<String>; 2]) -> Result<Workload> {
    let tables = pinned.file("regex-syntax", "unicode_tables/property_bool.rs")?;
    let ranges = ranges(
        between(&tables, &format!("pub const {}", set.to_uppercase()), "];")?,
        set,
    );
    let streams = rust.each_ref().map(|files| stream(code_points(files)));
    let source = format!("{set} from regex-syntax; code points of the rust-keywords sources");
    Ok(Workload::of_ranges(
        &set.to_lowercase().replace('_', "-"),
        &source,
        ranges,
        streams,
    ))
}

pub fn property(
    pinned: &Pinned,
    name: &str,
    file: &str,
    streams: [Vec<String>; 2],
) -> Result<Workload> {
    let tables = pinned.file("regex-syntax", &format!("unicode_tables/{file}.rs"))?;
    let values = tables
        .split("pub const ")
        .skip(1)
        .filter_map(|table| table.split_once(':'));
    let values = values.filter(|(value, _)| !NO_CATEGORIES.split(' ').any(|other| other == *value));
    let ranges = values
        .flat_map(|(value, table)| ranges(table, value))
        .collect();
    let source =
        format!("`{file}` from regex-syntax; code points of the strings of pure-rust-locales");
    Ok(Workload::of_ranges(name, &source, ranges, streams))
}

fn upper_case(pinned: &Pinned, streams: [Vec<String>; 2]) -> Result<Workload> {
    let tables = pinned.file("regex-syntax", "unicode_tables/general_category.rs")?;
    let ranges = ranges(between(&tables, "pub const UPPERCASE_LETTER", "];")?, "");
    let keys = ranges.into_iter().flat_map(|(first, last, _)| first..=last);
    let keys = keys.map(|key| Key::Number(key.into()));
    let source = "each upper-case letter, from regex-syntax; the unicode-script streams";
    Ok(Workload::of_keys(
        "upper-case",
        source,
        Kind::U32,
        keys,
        streams,
    ))
}
