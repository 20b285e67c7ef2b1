//! Numbers, arrays, strings and comments, as the text of code.
//!
//! In a file, what the formatter should not see is a call of a marker, which `source::print` replaces.

use std::fmt::{Display, Write};

use obst_plan::cell_bytes;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::Emitter;
use crate::tokens::{ident, is_word, lexed, list};

/// The module in which a standalone file has the primitives that stand beside the user's own tokens.
pub const HELPERS: &str = "__primitives";

/// Longer arrays of bytes are one literal, which the compiler reads far quicker.
const LISTED_BYTES: usize = 64;

/// The width of a row of data in a file, without its indentation.
const ROW_BYTES: usize = 80;

impl Emitter<'_> {
    /// A doc comment, which only a file has.
    pub(super) fn doc(&self, sentence: &str) -> String {
        let lines = self
            .settings
            .is_file
            .then(|| rows_of(sentence.split_whitespace()));
        let lines = lines.iter().flat_map(|lines| lines.lines());
        lines
            .map(|line| format!("#[doc = {:?}]", format!(" {line}")))
            .collect()
    }

    /// A plain comment, as a statement or an item.
    pub(super) fn note(&self, lines: &str) -> String {
        match self.settings.is_file {
            true => format!("__obst_note! {{ {lines:?} }}"),
            false => String::new(),
        }
    }

    /// A statement that marks so many nodes of plain code, in a build that counts visits.
    pub(super) fn visit(&self, nodes: usize) -> String {
        match cfg!(obst_count_visits) && !self.is_standalone {
            true => format!("primitives::visit({nodes});"),
            false => String::new(),
        }
    }

    /// Notes it if a standalone file needs Rust 1.`minor`.
    pub(super) fn needs_rust(&self, minor: u32, cause: &str) {
        if self.settings.is_old_rust() {
            self.item(cause, || needs_rust(minor, cause).to_string());
        }
    }

    /// `[a, b]`. A long element has no space inside a literal.
    pub(super) fn array(&self, elements: impl IntoIterator<Item = impl Display>) -> String {
        if !self.settings.is_file {
            return format!("[{}]", joined(elements, ","));
        }
        let rows = rows_of(elements.into_iter().map(|element| format!("{element},")));
        match rows.len() < ROW_BYTES / 2 {
            true => format!("[{rows}]"),
            false => format!("__obst_rows!(\"[\", {rows:?}, \"]\")"),
        }
    }

    /// A literal of type `&str` if the text `is_str`, and otherwise of type `&[u8; N]`.
    pub(super) fn string(&self, text: &[u8], is_str: bool) -> String {
        let (mut rows, mut start, is_file) = (String::new(), 0, self.settings.is_file);
        let mut add = |letter: &dyn Display, is_space: bool| {
            if is_file && rows.len() >= start + ROW_BYTES {
                rows += "\\\n";
                start = rows.len();
            }
            // A space at the start of a continued line would be skipped.
            _ = match is_space && is_file && rows.len() == start {
                true => write!(rows, "\\x20"),
                false => write!(rows, "{letter}"),
            };
        };
        match is_str {
            true => (String::from_utf8_lossy(text).chars())
                .for_each(|letter| add(&letter.escape_debug(), letter == ' ')),
            false => text
                .iter()
                .for_each(|&byte| add(&byte.escape_ascii(), byte == b' ')),
        }
        let opening = if is_str { "\"" } else { "b\"" };
        match start {
            0 => format!("{opening}{rows}\""),
            _ => format!(
                "__obst_rows!({:?}, {:?}, \"\\\"\")",
                format!("{opening}\\"),
                rows + "\\"
            ),
        }
    }

    /// An array of the [`cell_type`] of `greatest`.
    pub(super) fn cells(&self, values: &[u32], greatest: usize) -> String {
        if cell_bytes(greatest) > 1 || values.len() <= LISTED_BYTES {
            return self.array(values);
        }
        let bytes = Vec::from_iter(values.iter().map(|&value| value as u8));
        format!("*{}", self.string(&bytes, false))
    }
}

/// The parts in lines that fit a row. One that is too long for a line breaks at its spaces.
fn rows_of(parts: impl Iterator<Item = impl AsRef<str>>) -> String {
    let (mut rows, mut start) = (String::new(), 0);
    for part in parts {
        let part = part.as_ref();
        for word in part.split(|letter| letter == ' ' && part.len() > ROW_BYTES) {
            if rows.len() + word.len() >= start + ROW_BYTES && rows.len() > start {
                rows.push('\n');
                start = rows.len();
            } else if !rows.is_empty() {
                rows.push(' ');
            }
            rows += word;
        }
    }
    rows
}

pub fn joined(parts: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let mut text = String::new();
    for (index, part) in parts.into_iter().enumerate() {
        _ = write!(text, "{}{part}", if index > 0 { separator } else { "" });
    }
    text
}

/// One part as it is, or several as a tuple.
pub fn together(parts: &[impl Display]) -> String {
    match parts {
        [only] => only.to_string(),
        _ => format!("({})", joined(parts, ", ")),
    }
}

/// For words, whose bytes mean more than their value.
pub fn hex(word: u64) -> String {
    if word < 10 {
        word.to_string()
    } else {
        format!("{word:#x}")
    }
}

/// `[a, b]` for such words.
pub fn hex_array(words: &[u64]) -> String {
    format!("[{}]", joined(words.iter().copied().map(hex), ", "))
}

/// The narrowest unsigned type that holds `greatest`.
pub fn cell_type(greatest: usize) -> String {
    format!("u{}", 8 * cell_bytes(greatest))
}

/// An operand in the type `to`. A cast to its own type would be linted.
pub fn cast(operand: &str, from: &str, to: &str) -> String {
    if from == to {
        operand.to_owned()
    } else {
        format!("{operand} as {to}")
    }
}

/// An expression as the receiver of a method, or on the left of `<`.
pub fn enclosed(expression: &str) -> String {
    match expression.contains(' ') || expression.starts_with('*') {
        true => format!("({expression})"),
        false => expression.to_owned(),
    }
}

/// An item that tells the reader and the header that a standalone file needs Rust 1.`minor`.
pub fn needs_rust(minor: u32, cause: &str) -> TokenStream {
    lexed(&format!("__obst_needs! {{ {minor}, {cause:?} }}"))
}

/// For a standalone file, the `module` of the primitives that `code` takes from it, if there are any.
pub fn primitives_in(module: &str, code: &TokenStream) -> Option<TokenStream> {
    fn add(module: &str, code: TokenStream, names: &mut Vec<String>) {
        let tokens = list(code);
        for index in 0..tokens.len() {
            match &tokens[index..] {
                [TokenTree::Group(group), ..] => add(module, group.stream(), names),
                [first, _, _, TokenTree::Ident(name), ..] if is_word(first, module) => {
                    names.extend(Some(name.to_string()).filter(|name| !names.contains(name)));
                }
                _ => {}
            }
        }
    }
    let mut names = Vec::new();
    add(module, code.clone(), &mut names);
    let (module, is_empty, names) = (
        ident(module),
        names.is_empty(),
        names.iter().map(|name| ident(name)),
    );
    (!is_empty).then(|| quote!(__obst_primitives! { #module #(#names)* }))
}
