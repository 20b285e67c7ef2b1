//! The option `word`: the bytes that `scan` takes.

use std::ops::RangeInclusive;

use proc_macro2::{Delimiter, TokenTree};

use super::key::Key;
use super::{Table, Word};
use crate::errors::{Errors, error_on};
use crate::key_type::{Column, Constant, IntType, KeyType, rests_on_a_name};
use crate::parse::written_ends;
use crate::tokens::{is_punct, list};

const NOT_ASCII: RangeInclusive<usize> = 0x80..=0xff;

/// `patterns` is not empty.
pub(super) fn evaluate(patterns: &[TokenTree], column: &Column) -> syn::Result<Word> {
    let mut word = Word { has: [false; 256] };
    add(&mut word, patterns)?;
    let high = &word.has[NOT_ASCII];
    if column.is_str() && high.contains(&true) && high.contains(&false) {
        let message = "a word could end inside a character: take all of `0x80..` or none of it, or use `&[u8]` keys";
        return Err(error_on(patterns, message));
    }
    Ok(word)
}

fn add(word: &mut Word, patterns: &[TokenTree]) -> syn::Result<()> {
    // A stack in place of recursion, which deep parentheses could overflow.
    let mut lists = vec![patterns.to_vec()];
    while let Some(tokens) = lists.pop() {
        let has_leading_bar = tokens.len() > 1 && is_punct(&tokens[0], '|');
        for pattern in tokens[usize::from(has_leading_bar)..].split(|token| is_punct(token, '|')) {
            match pattern {
                [] => return Err(error_on(patterns, "expected a pattern on each side of `|`")),
                [TokenTree::Group(group)]
                    if matches!(group.delimiter(), Delimiter::None | Delimiter::Parenthesis) =>
                {
                    lists.push(list(group.stream()));
                }
                _ => word.has[bytes_of(pattern)?].fill(true),
            }
        }
    }
    Ok(())
}

/// The bytes of one literal or range.
fn bytes_of(pattern: &[TokenTree]) -> syn::Result<RangeInclusive<usize>> {
    let column_of = |end: &Vec<TokenTree>| match Constant::of(end) {
        Ok(Constant::Char(_)) => Some(Column::Char),
        Ok(Constant::Int { .. }) => Some(Column::Int(IntType::U8)),
        _ => None,
    };
    let columns: Option<Vec<Column>> = written_ends(pattern, 0, false)
        .iter()
        .map(column_of)
        .collect();
    let column = match columns.as_deref() {
        _ if rests_on_a_name(pattern) => None,
        Some(
            [only] | [only @ Column::Char, Column::Char] | [only @ Column::Int(_), Column::Int(_)],
        ) => Some(only.clone()),
        _ => None,
    };
    let expected = || {
        error_on(
            pattern,
            "expected a `char` or byte literal, or a range of them, as in `'a'..='z' | '_' | '\\u{80}'..`",
        )
    };
    let key_type = KeyType::single(column.ok_or_else(expected)?);
    let key = Key::evaluate(pattern, &key_type)?;
    let (first, last) = key.atoms[0]
        .ordinal()
        .zip(key.last_atom().ordinal())
        .ok_or_else(expected)?;
    let (first, last) = (first as usize, last as usize);
    match key_type.columns[0] {
        Column::Char if last < 0x80 => Ok(first..=last),
        Column::Char if first <= 0x80 && last == char::MAX as usize => Ok(first..=0xff),
        Column::Char => Err(error_on(
            pattern,
            "words are scanned by bytes, so they take all that is not ASCII or none of it: write `'\\u{80}'..`",
        )),
        _ => Ok(first..=last),
    }
}

/// Reports each key that is neither a word nor an operator. The compiler checks those that only it knows.
pub(super) fn check_keys(table: &Table, errors: &mut Errors) {
    let Some(word) = &table.word else { return };
    for (rank, entry) in table
        .entries
        .iter()
        .enumerate()
        .filter(|(_, entry)| !entry.key.is_opaque())
    {
        let text = table.text(rank);
        // A character that is not ASCII may fold to a letter, and so make a word equal such an operator.
        let may_be_folded_to = |&byte: &u8| word.contains(byte) || byte.is_ascii_alphabetic();
        let is_ambiguous =
            table.folds_unicode && word.has[0x80] && text.iter().all(may_be_folded_to);
        if table.is_operator(rank) && !is_ambiguous {
            continue;
        }
        let or_else = if table.has_operators {
            "or remove the key"
        } else {
            "or if the key is an operator, add the option `operators`"
        };
        let cause = match text.iter().find(|&&byte| !word.contains(byte)) {
            _ if text.is_empty() => "it is empty: remove it".to_owned(),
            Some(&byte)
                if byte.is_ascii_punctuation() && text.iter().all(u8::is_ascii_punctuation) =>
            {
                format!("it has {:?}: add the option `operators`", char::from(byte))
            }
            Some(&byte) if byte.is_ascii() => format!(
                "it has {:?}: add that to `word`, {or_else}",
                char::from(byte)
            ),
            Some(_) if table.key_type.columns[0].is_str() => {
                format!(
                    "it is not ASCII: add `'\\u{{80}}'..`, the bytes from 0x80, to `word`, {or_else}"
                )
            }
            Some(byte) => {
                format!("it has the byte {byte:#x}: add that to `word`, {or_else}")
            }
            None => continue,
        };
        let message = format!("{} is no word, since {cause}", table.label(rank));
        entry.written.report(entry.written.error(message), errors);
    }
}
