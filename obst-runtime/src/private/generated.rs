//! What only a generated file's code calls.

/// Refuses code of another version, whose hashes and folded keys might not be this runtime's.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_generated_by {
    ("0.2.0") => {};
    ($($other:tt)*) => {
        $crate::__private::core::compile_error! {
            "this code is stale, since another version of obst generated it: generate it again, with \
             `obst generate` or `obst-codegen` in the version of `obst-runtime`"
        }
    };
}

/// Allows the lints that pass over a macro's expansion, on a `struct` with no fields, if there is one, and on the `const` after it.
///
/// Clippy's restrictions are named singly, since the group would clash with a `forbid` of any of them.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_generated {
    ($(#[$($attribute:tt)*])* const $($rest:tt)*) => {
        $crate::__private::generated! { @lints @allow [$(#[$($attribute)*])*] [const $($rest)*] }
    };
    () => {};
    (@lints $($call:tt)*) => {
        $crate::__private::generated! { $($call)* [
            non_camel_case_types, single_use_lifetimes, unused, unused_comparisons, clippy::all,
            clippy::pedantic, clippy::nursery, clippy::absolute_paths, clippy::allow_attributes,
            clippy::allow_attributes_without_reason, clippy::arbitrary_source_item_ordering,
            clippy::arithmetic_side_effects, clippy::as_conversions,
            clippy::decimal_literal_representation, clippy::default_numeric_fallback,
            clippy::empty_structs_with_brackets, clippy::if_then_some_else_none,
            clippy::implicit_return, clippy::indexing_slicing, clippy::missing_docs_in_private_items,
            clippy::missing_inline_in_public_items, clippy::non_ascii_literal,
            clippy::pattern_type_mismatch, clippy::question_mark_used,
            clippy::redundant_type_annotations, clippy::ref_patterns,
            clippy::semicolon_outside_block, clippy::separated_literal_suffix, clippy::single_call_fn,
            clippy::single_char_lifetime_names, clippy::unreachable,
            clippy::unseparated_literal_suffix, clippy::wildcard_enum_match_arm
        ] }
    };
    (@text [$($lints:tt)*]) => { stringify!($($lints)*) };
    (@allow [$($attributes:tt)*] [$($item:tt)*] [$($lints:tt)*]) => {
        $($attributes)*
        #[allow($($lints)*)]
        // These do not arise in a `search_match!`.
        #[allow(
            mismatched_lifetime_syntaxes, clippy::exhaustive_structs, clippy::impl_trait_in_params,
            clippy::missing_trait_methods, clippy::same_name_method, clippy::shadow_reuse
        )]
        $($item)*
    };
    ($(#[$($attribute:tt)*])* $visibility:vis struct $name:ident {} $($rest:tt)*) => {
        $crate::__private::generated! { @lints @allow [$(#[$($attribute)*])*] [$visibility struct $name {}] }
        $crate::__private::generated! { $($rest)* }
    };
}

/// The lints, between commas, for the user's own item around a `search_match!`.
pub const SPARED_LINTS: &str = __obst_generated!(@lints @text);
