//! `cfg` predicates, where there is no compiler to ask.

use proc_macro2::{Delimiter, TokenTree};

use crate::parse::tokens::{inside, is_word, split_commas};

/// Whether `predicate` holds, if just the options in `enabled` are set. They are spelled as for
/// rustc: `unix`, `feature="serde"`.
pub fn holds(predicate: &[TokenTree], enabled: &[String]) -> bool {
    if let [operator, operands @ ..] = predicate
        && let Some(operands) = inside(operands, Delimiter::Parenthesis)
    {
        let operands = split_commas(&operands);
        let mut truths = operands.iter().map(|operand| holds(operand, enabled));
        return match is_word(operator, "all") {
            true => truths.all(|truth| truth),
            false => truths.any(|truth| truth) != is_word(operator, "not"),
        };
    }
    let option: String = predicate.iter().map(TokenTree::to_string).collect();
    let bare = |option: &str| option.replace([' ', '"'], "");
    option == "true" || enabled.iter().any(|other| bare(other) == bare(&option))
}
