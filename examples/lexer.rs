//! A Rust lexer with `scan` and `longest_prefix`, timed beside the same lexer with `match`.
//!
//! It reads this repository's sources, or the files and folders given. `rust-keywords.tsv` is a
//! recording of its keyword table on the sources of syn 3, regex-automata 0.4 and serde_json 1
//! (each MIT OR Apache-2.0).

#[path = "lexer/literals.rs"]
mod literals;
#[path = "lexer/report.rs"]
mod report;
#[path = "lexer/rivals.rs"]
mod rivals;

obst::static_search_tree! {
    #[tree(word = 'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '\u{80}'..)]
    #[tree(weights = "examples/rust-keywords.tsv")]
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

    static OPERATORS: Map<&str, Kind> = {
        "(" | "[" | "{" => Kind::Open,
        ")" | "]" | "}" => Kind::Close,
        "," | ";" | ":" | "::" | "." | "->" | "=>" | "#" | "$" | "@" | "~" => Kind::Separator,
        "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "^=" | "&=" | "|=" | "<<=" | ">>=" => Kind::Assignment,
        "==" | "!=" | "<" | "<=" | ">" | ">=" => Kind::Comparison,
        "+" | "-" | "*" | "/" | "%" | "^" | "&" | "|" | "<<" | ">>" | "&&" | "||" | "!" | "?"
        | ".." | "..." | "..=" => Kind::Operator,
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
    Open,
    Close,
    Separator,
    Assignment,
    Comparison,
    Operator,
    Unknown,
}

/// A token's length and kind.
type Step = (usize, Kind);

#[inline(always)]
fn word(rest: &[u8]) -> Step {
    let (length, kind) = KEYWORDS.scan_bytes(rest);
    (length, kind.copied().unwrap_or(Kind::Identifier))
}

#[inline(always)]
fn operator(rest: &[u8]) -> Step {
    let found = OPERATORS.longest_prefix_bytes(rest);
    found.map_or((1, Kind::Unknown), |(text, &kind)| (text.len(), kind))
}

/// What a byte can start.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Word,
    Operator,
    /// A literal, a lifetime or perhaps a comment.
    Other,
}

const STARTS: &[Start; 256] = &{
    let (mut starts, mut byte) = ([Start::Operator; 256], 0);
    while byte < 256 {
        starts[byte] = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.. => Start::Word,
            b'0'..=b'9' | b'"' | b'\'' | b'/' => Start::Other,
            _ => Start::Operator,
        };
        byte += 1;
    }
    starts
};

/// Appends each token's kind and end.
#[inline(never)]
fn lex<'a>(
    source: &'a [u8],
    tokens: &mut Vec<(Kind, u32)>,
    mut word: impl FnMut(&'a [u8]) -> Step,
    operator: impl Fn(&[u8]) -> Step,
) {
    let mut end = 0;
    while let Some(&first) = source.get(end) {
        if first <= b' ' {
            end += 1;
            continue;
        }
        let (start, rest) = (STARTS[usize::from(first)], &source[end..]);
        let (length, kind) = if start == Start::Word {
            let (length, kind) = word(rest);
            match rest.get(length) {
                Some(b'"' | b'#' | b'\'') => {
                    literals::after_prefix(rest, length).unwrap_or((length, kind))
                }
                _ => (length, kind),
            }
        } else if start == Start::Operator {
            operator(rest)
        } else {
            literals::other(rest).unwrap_or_else(|| operator(rest))
        };
        end += length;
        tokens.push((kind, end as u32));
    }
}

fn main() -> std::process::ExitCode {
    report::main()
}
