//! Tokenises Rust source: this repository's own, or the files and folders given.
//!
//! `rust-keywords.tsv` is this lexer's own recording of the sources of syn 3, regex-automata 0.4
//! and serde_json 1 (each MIT OR Apache-2.0).

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

// `unrolled` is the paper's tree, whose shape this example reports. Leave the layout out to get
// the fastest plan.
obst::static_search_tree! {
    #[tree(layout = unrolled, weights = "examples/rust-keywords.tsv")]
    static KEYWORDS: Map<&str, Kind> = {
        "as" | "async" | "await" | "break" | "const" | "continue" | "crate" | "dyn" | "else"
        | "enum" | "extern" | "fn" | "for" | "if" | "impl" | "in" | "let" | "loop" | "match"
        | "mod" | "move" | "mut" | "pub" | "ref" | "return" | "self" | "Self" | "static"
        | "struct" | "super" | "trait" | "type" | "unsafe" | "use" | "where" | "while"
            => Kind::Keyword,
        "abstract" | "become" | "box" | "do" | "final" | "gen" | "macro" | "override" | "priv"
        | "try" | "typeof" | "unsized" | "virtual" | "yield" => Kind::Reserved,
        "true" | "false" => Kind::Bool,
    };

    static OPERATORS: Set<&str> = {
        "::", "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "..", "...", "..=", "<<", ">>",
        "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "<<=", ">>=",
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Keyword,
    Reserved,
    Bool,
    Identifier,
    Lifetime,
    Number,
    Text,
    Comment,
    Punctuation,
}

/// The kind and the length of the token that `source` starts with. `source` starts with no space.
fn token(source: &str) -> (Kind, usize) {
    match source.as_bytes() {
        [b'/', b'/', ..] => (Kind::Comment, source.find('\n').unwrap_or(source.len())),
        [b'/', b'*', ..] => (Kind::Comment, block_comment_length(source.as_bytes())),
        [b'"', ..] => (Kind::Text, quoted_length(source.as_bytes())),
        [b'\'', ..] => match word_length(&source[1..]) {
            length @ 1.. if !source[1 + length..].starts_with('\'') => (Kind::Lifetime, 1 + length),
            _ => (Kind::Text, quoted_length(source.as_bytes())),
        },
        [b'0'..=b'9', ..] => (Kind::Number, number_length(source)),
        _ => match source.split_at(word_length(source)) {
            ("", _) => {
                let single = source.ceil_char_boundary(1);
                (
                    Kind::Punctuation,
                    OPERATORS.longest_prefix(source).map_or(single, str::len),
                )
            }
            (prefix @ ("b" | "c"), rest) if rest.starts_with(['"', '\'']) => {
                (Kind::Text, prefix.len() + quoted_length(rest.as_bytes()))
            }
            (prefix @ ("r" | "br" | "cr"), rest) if rest.starts_with(['"', '#']) => {
                let (kind, length) = raw_token(rest);
                (kind, prefix.len() + length)
            }
            (word, _) => (
                KEYWORDS.get(word).copied().unwrap_or(Kind::Identifier),
                word.len(),
            ),
        },
    }
}

fn word_length(source: &str) -> usize {
    source
        .find(|next: char| !next.is_alphanumeric() && next != '_')
        .unwrap_or(source.len())
}

fn number_length(source: &str) -> usize {
    let whole = word_length(source);
    match source.as_bytes()[whole..] {
        [b'.', b'0'..=b'9', ..] => whole + 1 + word_length(&source[whole + 1..]),
        _ => whole,
    }
}

/// Through the quote that closes the one at the start.
fn quoted_length(source: &[u8]) -> usize {
    let mut length = 1;
    while length < source.len() && source[length] != source[0] {
        length += if source[length] == b'\\' { 2 } else { 1 };
    }
    source.len().min(length + 1)
}

/// What follows the `r` of `r#"text"#` or `r#type`.
fn raw_token(source: &str) -> (Kind, usize) {
    let hashes = source.len() - source.trim_start_matches('#').len();
    let Some(text) = source[hashes..].strip_prefix('"') else {
        return (Kind::Identifier, hashes + word_length(&source[hashes..]));
    };
    let end = text.find(&format!("\"{}", &source[..hashes]));
    (
        Kind::Text,
        end.map_or(source.len(), |end| end + 2 * (hashes + 1)),
    )
}

fn block_comment_length(source: &[u8]) -> usize {
    let (mut depth, mut length) = (1, 2);
    while depth > 0 && length < source.len() {
        (depth, length) = match source[length..] {
            [b'/', b'*', ..] => (depth + 1, length + 2),
            [b'*', b'/', ..] => (depth - 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    length
}

fn read_sources(path: &Path, sources: &mut Vec<String>) -> io::Result<()> {
    let named = |error: io::Error| io::Error::other(format!("{}: {error}", path.display()));
    if !path.is_dir() {
        sources.push(String::from_utf8_lossy(&fs::read(path).map_err(named)?).into_owned());
        return Ok(());
    }
    for entry in fs::read_dir(path).map_err(named)? {
        let entry = entry.map_err(named)?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_folder = entry.file_type()?.is_dir() && name != "target" && !name.starts_with('.');
        if is_folder || name.ends_with(".rs") {
            read_sources(&entry.path(), sources)?;
        }
    }
    Ok(())
}

/// Gives each key its level in the tree that always splits in the middle.
fn balance(levels: &mut [u8], level: u8) {
    let (left, rest) = levels.split_at_mut(levels.len() / 2);
    if let Some((middle, right)) = rest.split_first_mut() {
        *middle = level;
        balance(left, level + 1);
        balance(right, level + 1);
    }
}

/// A hit ends at its key, and a miss at the deeper of the two keys beside it.
fn report_tree(name: &str, levels: &[u8], words: &[&str]) {
    let keys: Vec<&str> = KEYWORDS.keys().collect();
    let depth = |rank: usize| levels.get(rank).map_or(0, |&level| u32::from(level) + 1);
    let comparisons = words.iter().map(|word| match keys.binary_search(word) {
        Ok(rank) => depth(rank),
        Err(gap) => depth(gap.wrapping_sub(1)).max(depth(gap)),
    });
    let mean = comparisons.map(f64::from).sum::<f64>() / words.len().max(1) as f64;
    let height = (0..levels.len()).map(depth).max().unwrap_or(0);
    println!("{name:<14}{height:>7}{mean:>23.3}");
}

fn main() -> ExitCode {
    let mut paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        paths.push(env!("CARGO_MANIFEST_DIR").into());
    }
    let mut sources = Vec::new();
    if let Err(error) = paths
        .iter()
        .try_for_each(|path| read_sources(path, &mut sources))
    {
        eprintln!("lexer: {error}");
        return ExitCode::FAILURE;
    }

    let (mut counts, mut words) = (BTreeMap::new(), Vec::new());
    for source in &sources {
        let mut rest = source.trim_start_matches('\u{feff}').trim_start();
        while !rest.is_empty() {
            let (kind, length) = token(rest);
            *counts.entry(kind).or_insert(0_u64) += 1;
            if kind <= Kind::Identifier {
                words.push(&rest[..length]);
            }
            rest = rest[length..].trim_start();
        }
    }

    println!(
        "{} tokens in {} files\n",
        counts.values().sum::<u64>(),
        sources.len()
    );
    for (kind, count) in counts {
        println!("{:<14}{count:>7}", format!("{kind:?}"));
    }
    let mut balanced = [0; KEYWORDS.len()];
    balance(&mut balanced, 0);
    println!(
        "\n{:<14}{:>7}{:>23}",
        "keyword tree", "height", "expected comparisons"
    );
    report_tree("optimal", KEYWORDS.levels(), &words);
    report_tree("balanced", &balanced, &words);
    let stats = KEYWORDS.stats();
    println!(
        "\nThose are means over this input. The table's weights predict {:.3}, in a height of at \
         most {}.",
        stats.expected_comparisons, stats.height_limit
    );
    ExitCode::SUCCESS
}
