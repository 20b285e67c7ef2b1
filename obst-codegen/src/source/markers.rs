//! The parts of a file that the formatter never sees: rows of data, comments and primitives. The emitter
//! marks each by a macro's call, and they are written out last.

use std::cell::{Cell, RefCell};

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::{lints, primitives, print};
use crate::compile::Standalone;
use crate::tokens::{all_tokens, ident, is_punct, is_word, list, spelled};

pub const DEFERRED: &str = "__obst_rows_";

/// A value is copied as it is written, if that has at most this many bytes.
const VALUE_BYTES: usize = 70;
const COMMENT_LETTERS: usize = 84;

pub struct Marks {
    standalone: Option<Standalone>,
    /// Whether the file declares names that the primitives use.
    is_shadowed: bool,
    /// The minor version of Rust that a standalone file needs.
    minor: Cell<u32>,
    deferred: RefCell<Vec<Deferred>>,
}

/// Lines, of which the first takes a placeholder's place, and the others its line's indentation.
#[derive(Default)]
struct Deferred {
    lines: Vec<String>,
    /// They are left out of a file for an older Rust.
    minor: u32,
}

impl Marks {
    pub fn new(standalone: Option<Standalone>, is_shadowed: bool) -> Self {
        Self {
            standalone,
            is_shadowed,
            minor: Cell::new(if standalone == Some(Standalone::Unsafe) {
                88
            } else {
                63
            }),
            deferred: RefCell::default(),
        }
    }

    pub fn is_standalone(&self) -> bool {
        self.standalone.is_some()
    }

    /// The line of a standalone file's header that says what it needs.
    pub fn needs(&self) -> Option<String> {
        let safety = if self.standalone? == Standalone::Unsafe {
            "may have"
        } else {
            "has no"
        };
        Some(format!(
            "// It needs only `core` and Rust 1.{}, and {safety} unsafe code.\n",
            self.minor.get()
        ))
    }

    /// The placeholder for the lints that this word stands for, if it does.
    pub fn lints(&self, word: &str) -> Option<TokenStream> {
        Some(self.add(
            between("", lints::rows(&lints::marked(word)?), ""),
            0,
            &quote!(),
        ))
    }

    /// The placeholder for the name and the braces of a table's type.
    pub fn hinted(&self, name: &TokenTree) -> TokenStream {
        let line = format!("{name} {{}} // `#[tree(methods(...))]` gives it more methods.");
        self.add(vec![line], 0, &quote!())
    }

    /// The placeholder for a call of the macro `name`, if that is a marker. `formatted` prints a value.
    pub fn defer(
        &self,
        name: &str,
        body: &Group,
        formatted: &mut dyn FnMut(&TokenStream) -> syn::Result<String>,
    ) -> syn::Result<Option<TokenStream>> {
        if !name.starts_with("__obst_") {
            return Ok(None);
        }
        let arguments = list(body.stream());
        let string = |index: usize| {
            syn::parse2::<syn::LitStr>(arguments[2 * index].clone().into()).map(|text| text.value())
        };
        let minor = || arguments[0].to_string().parse().unwrap_or(0);
        let lines_of = |text: &str, start: &str| {
            Vec::from_iter(text.lines().map(|line| format!("{start}{line}")))
        };
        let (lines, minor) = match name {
            "__obst_rows!" => (
                between(&string(0)?, lines_of(&string(1)?, ""), &string(2)?),
                0,
            ),
            "__obst_values!" => (between("[", values(&arguments, formatted)?, "]"), 0),
            "__obst_note!" => (string(0)?.lines().flat_map(comment).collect(), 0),
            "__obst_since!" => (lines_of(&string(1)?, ""), minor()),
            "__obst_needs!" => {
                self.minor.set(self.minor.get().max(minor()));
                (
                    vec![format!(
                        "// This table needs Rust 1.{}, since {}.",
                        minor(),
                        string(1)?
                    )],
                    0,
                )
            }
            _ => {
                let names = Vec::from_iter(arguments.iter().map(TokenTree::to_string));
                let items = primitives::module(
                    &names[1..],
                    self.standalone == Some(Standalone::Unsafe),
                    self.is_shadowed,
                );
                let mut lines = between(&format!("mod {} {{", names[0]), items, "}");
                lines.insert(
                    0,
                    "// Copied from obst, under the licence MIT or Apache-2.0.".to_owned(),
                );
                (lines, 0)
            }
        };
        Ok(Some(self.add(
            lines,
            minor,
            &if body.delimiter() == Delimiter::Brace {
                quote!(!{})
            } else {
                quote!(!())
            },
        )))
    }

    fn add(&self, lines: Vec<String>, minor: u32, call: &TokenStream) -> TokenStream {
        let mut deferred = self.deferred.borrow_mut();
        deferred.push(Deferred { lines, minor });
        let name = ident(&format!("{DEFERRED}{}", deferred.len() - 1));
        quote!(#name #call)
    }

    /// The text with all that was deferred. A value may itself hold a table.
    pub fn revealed(&self, text: &str) -> syn::Result<String> {
        let mut fault = Ok(());
        let revealed = print::revealed(text, DEFERRED, &mut |number, start| {
            let Deferred { lines, minor } = std::mem::take(&mut self.deferred.borrow_mut()[number]);
            let line = text[..start].rsplit('\n').next().unwrap_or_default();
            let (indentation, mut own) =
                (&line[..line.len() - line.trim_start().len()], String::new());
            let count = lines.len();
            for (index, line) in lines
                .into_iter()
                .enumerate()
                .filter(|_| minor <= self.minor.get())
            {
                own += if index > 0 { "\n" } else { "" };
                own += if index > 0 && (!line.is_empty() || index + 1 == count) {
                    indentation
                } else {
                    ""
                };
                match line.contains(DEFERRED) && !line.trim_start().starts_with("//") {
                    true => {
                        own += &self.revealed(&line).unwrap_or_else(|error| {
                            fault = Err(error);
                            line
                        })
                    }
                    false => own += &line,
                }
            }
            own
        });
        fault.and(revealed)
    }
}

/// The lines of a comment.
fn comment(text: &str) -> Vec<String> {
    let letters = Vec::from_iter(text.chars());
    let line = |letters: &[char]| format!("// {}", String::from_iter(letters).trim_end());
    letters.chunks(COMMENT_LETTERS).map(line).collect()
}

/// The rows, indented between two more lines.
fn between(opening: &str, rows: Vec<String>, closing: &str) -> Vec<String> {
    let rows = rows.into_iter().map(|row| {
        if row.is_empty() {
            row
        } else {
            format!("    {row}")
        }
    });
    [opening.to_owned()]
        .into_iter()
        .chain(rows)
        .chain([closing.to_owned()])
        .collect()
}

/// The rows of each pair of a key's comment and a value in parentheses.
fn values(
    pairs: &[TokenTree],
    formatted: &mut dyn FnMut(&TokenStream) -> syn::Result<String>,
) -> syn::Result<Vec<String>> {
    let row = |pair: &[TokenTree]| {
        let [key, TokenTree::Group(value)] = pair else {
            unreachable!("the emitter writes such pairs");
        };
        let key = syn::parse2::<syn::LitStr>(key.clone().into())?.value();
        let is_plain = |token: TokenTree| {
            !is_punct(&token, '!') && !is_word(&token, "obst") && print::is_read(&token)
        };
        let text = match &list(value.stream())[..] {
            [only @ (TokenTree::Literal(_) | TokenTree::Ident(_))] => {
                Some(spelled(std::slice::from_ref(only)))
            }
            [first, .., last] if all_tokens(value.stream()).all(is_plain) => {
                let text = first
                    .span()
                    .join(last.span())
                    .and_then(|span| span.source_text());
                text.filter(|text| (1..=VALUE_BYTES).contains(&text.len()) && !text.contains('\n'))
            }
            _ => None,
        };
        let text = text.map_or_else(|| formatted(&value.stream()), Ok)?;
        Ok(match text.len() + key.len() < COMMENT_LETTERS {
            true => vec![format!("{text}, // {key}")],
            false => [comment(&key), vec![text + ","]].concat(),
        })
    };
    Ok(pairs
        .chunks(2)
        .map(row)
        .collect::<syn::Result<Vec<_>>>()?
        .concat())
}
