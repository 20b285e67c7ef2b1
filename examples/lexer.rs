//! A Rust lexer on one enum, timed beside the same lexer with `match`.
//!
//! It reads this repository's sources, or the files and folders given.

#[path = "lexer/literals.rs"]
mod literals;
#[path = "lexer/report.rs"]
mod report;
#[path = "lexer/rivals.rs"]
mod rivals;
#[path = "lexer/tree.rs"]
mod tree;

#[derive(obst::Keywords, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[tree(word = 'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '\u{80}'.., operators)]
enum Kind {
    #[key("as" | "async" | "await" | "break" | "const" | "continue" | "crate" | "dyn" | "else")]
    #[key("enum" | "extern" | "fn" | "for" | "if" | "impl" | "in" | "let" | "loop" | "match")]
    #[key("mod" | "move" | "mut" | "pub" | "ref" | "return" | "self" | "Self" | "static")]
    #[key("struct" | "super" | "trait" | "type" | "unsafe" | "use" | "where" | "while")]
    Keyword,
    #[key("abstract" | "become" | "box" | "do" | "final" | "gen" | "macro" | "override")]
    #[key("priv" | "try" | "typeof" | "unsized" | "virtual" | "yield")]
    Reserved,
    #[key("true" | "false")]
    Bool,
    #[key(skip)]
    Identifier,
    #[key(skip)]
    Lifetime,
    #[key(skip)]
    Number,
    #[key(skip)]
    Text,
    /// As keys, the starts of comments win over `/` by being longer.
    #[key("//" | "/*")]
    Comment,
    #[key("(" | "[" | "{")]
    Open,
    #[key(")" | "]" | "}")]
    Close,
    #[key("," | ";" | ":" | "::" | "." | "->" | "=>" | "#" | "$" | "@" | "~")]
    Separator,
    #[key("=" | "+=" | "-=" | "*=" | "/=" | "%=" | "^=" | "&=" | "|=" | "<<=" | ">>=")]
    Assignment,
    #[key("==" | "!=" | "<" | "<=" | ">" | ">=")]
    Comparison,
    #[key("+" | "-" | "*" | "/" | "%" | "^" | "&" | "|" | "<<" | ">>" | "&&" | "||" | "!" | "?")]
    #[key(".." | "..." | "..=")]
    Operator,
    #[key(skip)]
    Unknown,
}

/// A token's length and kind.
type Step = (usize, Kind);

#[inline(always)]
fn word(rest: &[u8]) -> Step {
    let (length, kind) = Kind::scan_bytes(rest);
    (length, kind.unwrap_or(Kind::Identifier))
}

#[inline(always)]
fn operator(rest: &[u8]) -> Step {
    Kind::longest_prefix_bytes(rest).unwrap_or((1, Kind::Unknown))
}

/// What a byte can start.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Word,
    Operator,
    /// A literal or a lifetime.
    Other,
}

const STARTS: &[Start; 256] = &{
    let (mut starts, mut byte) = ([Start::Operator; 256], 0);
    while byte < 256 {
        starts[byte] = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.. => Start::Word,
            b'0'..=b'9' | b'"' | b'\'' => Start::Other,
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
            match operator(rest) {
                (_, Kind::Comment) => (literals::comment_length(rest), Kind::Comment),
                step => step,
            }
        } else {
            literals::other(rest)
        };
        end += length;
        tokens.push((kind, end as u32));
    }
}

fn main() -> std::process::ExitCode {
    report::main()
}
