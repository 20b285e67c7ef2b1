//! Keys that hold more than a key.

use crate::Row;
use crate::cells::Separator;
use crate::layout::Layout;
use crate::number::is_fraction;

/// What all keys have in common that shows them to hold a piece of some unknown syntax.
pub(super) fn shared_oddity(rows: &[Row], layout: &Layout<'_>) -> Option<&'static str> {
    let all = |least_rows: usize, test: fn(&str) -> bool| {
        let passes = |row: &Row| std::str::from_utf8(&row.key).is_ok_and(test);
        rows.len() >= least_rows && rows.iter().all(passes)
    };
    let some = |test: fn(&str) -> bool| {
        (rows.iter()).any(|row| std::str::from_utf8(&row.key).is_ok_and(test))
    };
    let is_list = !layout.separator.is_of_tables() && !layout.is_uniq;
    let is_bare_tsv = layout.separator == Separator::Tab && layout.header.is_none();
    if all(3, str::is_empty) {
        Some("is empty")
    } else if layout.is_uniq && all(2, |key| key.starts_with(' ') || key.ends_with(' ')) {
        Some("has a space at one end")
    } else if layout.is_uniq && all(2, |key| has_end_word(key, is_fraction)) {
        Some("holds a column of numbers")
    } else if is_list && all(2, |key| has_end_word(key, |word| !has_letter(word))) {
        Some("has a number or a sign beside it")
    } else if is_list && all(2, |key| key.contains('\t') || key.contains("  ")) {
        Some("spans several columns")
    } else if (is_list || is_bare_tsv) && all(2, ends_in_separator) && some(has_letter_or_digit) {
        Some("ends in a separator")
    } else if !layout.is_uniq && all(2, is_bracketed_or_quoted) && some(is_no_character) {
        Some("has quotes or brackets of an unknown form")
    } else {
        None
    }
}

fn has_letter(text: &str) -> bool {
    text.contains(char::is_alphabetic)
}

/// Whether `key` has several words, of which the first or the last passes `test`.
fn has_end_word(key: &str, test: fn(&str) -> bool) -> bool {
    let mut words = key.split_whitespace();
    matches!((words.next(), words.next_back()), (Some(first), Some(last)) if test(first) || test(last))
}

fn has_letter_or_digit(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
}

fn ends_in_separator(key: &str) -> bool {
    key.ends_with([':', '=', ',']) || key.ends_with("..")
}

/// Whether `key` is like `'if'`, `["if"` or bpftrace's `@[if]`.
fn is_bracketed_or_quoted(key: &str) -> bool {
    let inner = key.trim_start_matches(['[', '(', '{']);
    let is_bracketed = inner.len() < key.len() && inner.ends_with(['"', '\'']);
    (inner.starts_with(['"', '\'']) && (is_bracketed || key.ends_with('\'')))
        || (key.starts_with('@') && key.ends_with(']'))
}

/// One character in single quotes, or its escape, is a way to write it.
fn is_no_character(key: &str) -> bool {
    key.chars().count() > 3 && !key.contains('\\')
}
