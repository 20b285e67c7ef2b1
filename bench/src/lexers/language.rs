//! The languages: their keywords, operators and source text, and the right tokens.

use std::collections::BTreeMap;

use anyhow::Result;
use harness::lexer::syntax::{Start, Syntax};
use harness::lexer::{FIRST_OPERATOR, IDENTIFIER, Token, UNKNOWN};

use crate::workload::Pinned;
use crate::workload::derived::RUST_KEYWORDS;
use crate::workload::text::rust_sources;

const RUST_OPERATORS: &str = "( ) [ ] { } , ; : :: . .. ... ..= -> => # $ ? @ ~ = == ! != < <= << \
    <<= > >= >> >>= + += - -= * *= / /= % %= ^ ^= & && &= | || |=";

/// Those of C11.
const C_KEYWORDS: &str = "auto break case char const continue default do double else enum extern \
    float for goto if inline int long register restrict return short signed sizeof static struct \
    switch typedef union unsigned void volatile while _Alignas _Alignof _Atomic _Bool _Complex \
    _Generic _Imaginary _Noreturn _Static_assert _Thread_local";
const C_OPERATORS: &str = "( ) [ ] { } , ; : ? . ... -> # ## \\ ~ = == ! != < <= << <<= > >= >> >>= \
    + ++ += - -- -= * *= / /= % %= ^ ^= & && &= | || |=";

/// The commoner of PostgreSQL's, which lets users define more.
const SQL_OPERATORS: &str = "( ) [ ] { } , ; : :: := . .. \\ $ $$ = => < <= <> << <@ <-> > >= >> ! != \
    !~ ~ ~* + - -> ->> * / % ^ & && | || @ @> @@ # #> #>> ?";

/// A corpus stops at the first file that takes it past this size.
const CORPUS_BYTES: usize = 1_500_000;

pub struct Language {
    pub name: &'static str,
    pub syntax: Syntax,
    /// Where the text comes from.
    pub source: &'static str,
    /// Each with its kind of token. In lower case, where case is ignored.
    pub keywords: BTreeMap<String, u16>,
    pub operators: BTreeMap<String, u16>,
    pub train: Vec<String>,
    pub test: Vec<String>,
}

pub fn all(pinned: &Pinned) -> Result<Vec<Language>> {
    let c = [
        pinned.files("lua-src", "lua-5.4.9", ".c")?,
        pinned.files("libz-sys", "src", ".c")?,
    ];
    let scripts = pinned.files(
        "pg_parse",
        "lib/libpg_query/test/sql/postgres_regress",
        ".sql",
    )?;
    let sql = [0, 1].map(|first| scripts.iter().skip(first).step_by(2).cloned().collect());
    let list = pinned.files("pg_parse", "lib", "parser/kwlist.h")?.concat();
    let sql_keywords = list
        .lines()
        .filter_map(|line| line.strip_prefix("PG_KEYWORD(\"")?.split('"').next());
    Ok(vec![
        Language::new(
            ("rust", Syntax::Rust),
            "regex-syntax and lightningcss (train), sqlparser (test)",
            [RUST_KEYWORDS, RUST_OPERATORS],
            rust_sources(pinned)?,
        ),
        Language::new(
            ("c", Syntax::C),
            "Lua 5.4 from lua-src (train), zlib and zlib-ng from libz-sys (test)",
            [C_KEYWORDS, C_OPERATORS],
            c,
        ),
        Language::new(
            ("sql", Syntax::Sql),
            "PostgreSQL's keywords and regression tests from pg_parse, in alternate files",
            [&Vec::from_iter(sql_keywords).join(" "), SQL_OPERATORS],
            sql,
        ),
    ])
}

impl Language {
    fn new(
        (name, syntax): (&'static str, Syntax),
        source: &'static str,
        [keywords, operators]: [&str; 2],
        corpora: [Vec<String>; 2],
    ) -> Self {
        let mut kinds = FIRST_OPERATOR..;
        let [operators, keywords] = [operators, keywords]
            .map(|list| list.split(' ').map(str::to_owned).zip(&mut kinds).collect());
        let [train, test] = corpora.map(|mut files| {
            let mut bytes = 0;
            files.retain(|file| {
                bytes += file.len();
                bytes - file.len() < CORPUS_BYTES
            });
            files
        });
        Self {
            name,
            syntax,
            source,
            keywords,
            operators,
            train,
            test,
        }
    }

    pub fn ignores_case(&self) -> bool {
        self.syntax == Syntax::Sql
    }

    /// The tokens of a file and their text, by a byte loop and `BTreeMap`s.
    pub fn tokens<'a>(&self, file: &'a str) -> Vec<(Token, &'a [u8])> {
        let (source, starts, mut tokens) = (file.as_bytes(), self.syntax.starts(), Vec::new());
        let kind = |map: &BTreeMap<String, u16>, text: &[u8]| {
            let text = str::from_utf8(text).ok()?;
            map.get(&if self.ignores_case() {
                text.to_ascii_lowercase()
            } else {
                text.to_owned()
            })
            .copied()
        };
        let mut rest = source.trim_ascii_start();
        while let Some(&first) = rest.first() {
            let (length, kind) = if starts[usize::from(first)] == Start::Word {
                let length = rest
                    .iter()
                    .take_while(|&&byte| self.syntax.is_word(byte))
                    .count();
                (
                    length,
                    kind(&self.keywords, &rest[..length]).unwrap_or(IDENTIFIER),
                )
            } else {
                let operator = |length| Some((length, kind(&self.operators, rest.get(..length)?)?));
                let longest = || (1..=3).rev().find_map(operator);
                self.syntax
                    .other(source, rest)
                    .or_else(longest)
                    .unwrap_or((1, UNKNOWN))
            };
            let end = (source.len() - rest.len() + length) as u32;
            tokens.push((Token { kind, end }, &rest[..length]));
            rest = rest[length..].trim_ascii_start();
        }
        tokens
    }

    /// The words and the operators of the training text.
    pub fn training_streams(&self) -> [Vec<String>; 2] {
        let first_keyword = FIRST_OPERATOR + self.operators.len() as u16;
        let [mut words, mut operators] = [Vec::new(), Vec::new()];
        for (token, text) in self.train.iter().flat_map(|file| self.tokens(file)) {
            let text = String::from_utf8_lossy(text).into_owned();
            if token.kind == IDENTIFIER || token.kind >= first_keyword {
                words.push(text);
            } else if token.kind >= FIRST_OPERATOR {
                operators.push(text);
            }
        }
        [words, operators]
    }
}
