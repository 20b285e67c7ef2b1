//! The crates of the lexers that logos generates.

use harness::lexer::syntax::Syntax;

use super::contender::{Part, hashify, rows, scan, subject};
use super::language::Language;

/// Three forms: keywords as tokens of the automaton, hashify in the identifiers' callback, and a vector scan
/// before it there.
pub fn alone(language: &Language) -> String {
    let [first, later] = word_bytes(language);
    let word = format!(r#"r"(?-u){first}{later}*""#);
    let case = if language.ignores_case() {
        ", ignore(case)"
    } else {
        ""
    };
    let keywords = rows(&language.keywords, |key, kind| {
        format!("#[token(b{key:?}, |_| {kind}, priority = 9{case})]")
    });
    let lookup = hashify(language);
    let items = format!(
        "#[inline(always)]\nfn keyword(word: &[u8]) -> u16 {{ {lookup}.unwrap_or(IDENTIFIER) }}\n{}",
        subject(language)
    );
    let by_vectors = "let length = scan::word_length::<Subject, { scan::BY_VECTORS }>(rest); \
                      (length, keyword(&rest[..length]))";
    let forms = [
        (
            "keywords as tokens",
            format!("{keywords}#[regex({word}, |_| IDENTIFIER)]"),
        ),
        (
            "with hashify",
            format!("#[regex({word}, |lexer| keyword(lexer.slice()))]"),
        ),
        ("with hashify, vectors", in_callback(first, by_vectors)),
    ];
    library(language, &items, &forms)
}

/// logos finds a word's first byte, and its callback scans.
pub fn with_scan(language: &Language) -> String {
    let ([first, _], Part { items, body }) = (word_bytes(language), scan(language, true));
    library(
        language,
        &items,
        &[("in a callback", in_callback(first, &body))],
    )
}

/// The attribute for words that start with a byte of the class `first`, and whose step `body` gives.
fn in_callback(first: &str, body: &str) -> String {
    format!(r#"#[regex(r"(?-u){first}", |lexer| finish(lexer, |_, rest| {{ {body} }}))]"#)
}

/// The classes of a word's first byte and of its later ones.
fn word_bytes(language: &Language) -> [&'static str; 2] {
    match language.syntax {
        Syntax::Rust => [r"[a-zA-Z_\x80-\xff]", r"[a-zA-Z0-9_\x80-\xff]"],
        Syntax::C => ["[a-zA-Z_]", "[a-zA-Z0-9_]"],
        Syntax::Sql => [r"[a-zA-Z_\x80-\xff]", r"[a-zA-Z0-9_$\x80-\xff]"],
    }
}

/// Each form has a name, and the attributes for its words.
fn library(language: &Language, items: &str, forms: &[(&str, String)]) -> String {
    let comment = if language.syntax == Syntax::Sql {
        "--"
    } else {
        "//"
    };
    let operators = rows(&language.operators, |key, kind| {
        format!("#[token({key:?}, |_| {kind})]")
    });
    let lexer = |name: &str, words: &str| {
        format!(
            r#"#[derive(Logos)]
#[logos(utf8 = false, skip r"[ \t\n\r\x0c]+")]
enum {name} {{
{operators}{words}
#[regex("[0-9][0-9a-zA-Z]*", |_| NUMBER)]
#[regex("[\"']", |lexer| finish(lexer, |source, rest| syntax::Syntax::{:?}.quoted(source, rest)))]
#[token("/*", |lexer| finish(lexer, |_, rest| syntax::block_comment(rest)))]
#[token("{comment}", |lexer| finish(lexer, |_, rest| syntax::line_comment(rest)))]
Kind(u16),
}}
impl From<{name}> for u16 {{
    fn from({name}::Kind(kind): {name}) -> u16 {{ kind }}
}}
"#,
            language.syntax
        )
    };
    let (mut lexers, mut list) = (String::new(), String::new());
    for (index, (form, words)) in forms.iter().enumerate() {
        lexers += &lexer(&format!("Form{index}"), words);
        list += &format!("({form:?}, run::<Form{index}>), ");
    }
    format!(
        r#"#![recursion_limit = "2048"]
use harness::lexer::*;
use logos::Logos;
{lexers}{items}

#[inline(always)]
fn finish<'a, T: Logos<'a, Source = [u8]>>(lexer: &mut logos::Lexer<'a, T>, step: fn(&[u8], &[u8]) -> Step) -> u16 {{
    let (length, kind) = step(lexer.source(), &lexer.source()[lexer.span().start..]);
    lexer.bump(length - lexer.span().len());
    kind
}}

#[inline(never)]
fn run<T: for<'a> Logos<'a, Source = [u8], Extras = ()> + Into<u16>>(source: &[u8], tokens: &mut Vec<Token>) {{
    let mut lexer = T::lexer(source);
    while let Some(token) = lexer.next() {{
        tokens.push(Token {{ kind: token.map_or(UNKNOWN, T::into), end: lexer.span().end as u32 }});
    }}
}}

#[inline(never)]
pub fn forms() -> Vec<(&'static str, Lexer)> {{
    vec![{list}]
}}
"#
    )
}
