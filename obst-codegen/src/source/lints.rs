//! The lints that pass over a macro's expansion, and that a file's code must therefore allow.

/// What a standalone table allows. Clippy's restrictions are named singly, since the group would clash with
/// a `forbid` of any of them. None is about panics, which crates forbid most.
const STANDALONE: &str = "unknown_lints, clippy::all, clippy::pedantic, clippy::nursery, \
    clippy::absolute_paths, clippy::allow_attributes, clippy::allow_attributes_without_reason, \
    clippy::arbitrary_source_item_ordering, clippy::arithmetic_side_effects, clippy::as_conversions, \
    clippy::decimal_literal_representation, clippy::default_numeric_fallback, clippy::implicit_return, \
    clippy::integer_division, clippy::integer_division_remainder_used, clippy::let_underscore_untyped, \
    clippy::little_endian_bytes, clippy::missing_docs_in_private_items, clippy::missing_inline_in_public_items, \
    clippy::non_ascii_literal, clippy::precedence_bits, clippy::pub_with_shorthand, clippy::renamed_function_params, \
    clippy::shadow_reuse, clippy::shadow_unrelated, clippy::single_call_fn";

/// What it also allows if it has more than safe nodes that index its data.
const BEYOND_NODES: &str = "clippy::big_endian_bytes, clippy::else_if_without_else, \
    clippy::empty_structs_with_brackets, clippy::exhaustive_structs, clippy::field_scoped_visibility_modifiers, \
    clippy::if_then_some_else_none, clippy::impl_trait_in_params, clippy::infinite_loop, \
    clippy::let_underscore_must_use, clippy::min_ident_chars, clippy::missing_asserts_for_indexing, \
    clippy::missing_trait_methods, clippy::pattern_type_mismatch, clippy::question_mark_used, \
    clippy::redundant_type_annotations, clippy::ref_patterns, clippy::semicolon_outside_block, \
    clippy::separated_literal_suffix, clippy::shadow_same, clippy::single_char_lifetime_names, \
    clippy::wildcard_enum_match_arm, clippy::inline_asm_x86_intel_syntax, clippy::missing_assert_message, \
    clippy::multiple_unsafe_ops_per_block, clippy::semicolon_inside_block, clippy::cognitive_complexity";

/// What the type of a standalone table allows.
const OF_THE_TYPE: &str = "unknown_lints, clippy::allow_attributes, clippy::allow_attributes_without_reason, \
    clippy::empty_structs_with_brackets, clippy::exhaustive_structs, clippy::upper_case_acronyms";

/// The list that this word of the emitter's stands for.
pub fn marked(word: &str) -> Option<String> {
    Some(match word.strip_prefix("__obst_lints_")? {
        "of_nodes" => STANDALONE.to_owned(),
        "of_the_type" => OF_THE_TYPE.to_owned(),
        _ => format!("{STANDALONE}, {BEYOND_NODES}"),
    })
}

/// The lints, which stand between commas, in rows.
pub fn rows(lints: &str) -> Vec<String> {
    const ROW_BYTES: usize = 96;
    let mut rows = Vec::<String>::new();
    for lint in lints
        .split(',')
        .map(|lint| String::from_iter(lint.split_whitespace()))
    {
        match rows
            .last_mut()
            .filter(|row| row.len() + lint.len() + 2 <= ROW_BYTES)
        {
            Some(row) => *row += &format!(" {lint},"),
            None => rows.push(lint + ","),
        }
    }
    rows
}

/// The attribute that allows them, with its line's end.
pub fn attribute(lints: &str) -> String {
    format!("#[allow(\n    {}\n)]\n", rows(lints).join("\n    "))
}
