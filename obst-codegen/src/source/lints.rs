//! The lints that a file's code is spared, as a macro's expansion is.

use crate::expand::SPARED_LINTS;

const COLUMNS: usize = 100;

const RUSTC: &str = "non_camel_case_types single_use_lifetimes unused unused_comparisons";

/// The restrictions are named singly, since the group would clash with a `forbid` of any of them.
const CLIPPY: &str = "all pedantic nursery absolute_paths allow_attributes \
    allow_attributes_without_reason arbitrary_source_item_ordering arithmetic_side_effects \
    as_conversions decimal_literal_representation default_numeric_fallback \
    empty_structs_with_brackets if_then_some_else_none implicit_return \
    indexing_slicing missing_docs_in_private_items missing_inline_in_public_items \
    non_ascii_literal pattern_type_mismatch question_mark_used redundant_type_annotations \
    ref_patterns \
    semicolon_outside_block separated_literal_suffix single_call_fn single_char_lifetime_names \
    unreachable unseparated_literal_suffix wildcard_enum_match_arm";

/// The text with each attribute that allows [`SPARED_LINTS`] written out.
pub fn spelled_out(text: &str) -> String {
    let mark = format!("#[allow({SPARED_LINTS})]");
    let line = |line: &str| match line.contains(&mark) {
        true => line.replace(&mark, &attribute(line.len() - line.trim_start().len())),
        false => line.to_owned(),
    };
    Vec::from_iter(text.split('\n').map(line)).join("\n")
}

fn attribute(indent: usize) -> String {
    let clippy = CLIPPY.split(' ').map(|lint| format!("clippy::{lint}"));
    let (mut text, mut column) = ("#[allow(".to_owned(), COLUMNS);
    for lint in RUSTC.split(' ').map(str::to_owned).chain(clippy) {
        if column + lint.len() + 2 > COLUMNS {
            text += &format!("\n{:indent$}   ", "");
            column = indent + 3;
        }
        text += &format!(" {lint},");
        column += lint.len() + 2;
    }
    text + &format!("\n{:indent$})]", "")
}
