//! `cfg` predicates, where there is no compiler to ask.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::parse::tokens::{inside, is_word, split_commas, stream};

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

/// The predicate without any `not`, `all` or `any` around a lone operand, and the truth that it
/// must have for the whole to hold.
pub fn bare(predicate: &[TokenTree]) -> (TokenStream, bool) {
    if let [operator, operands @ ..] = predicate
        && let Some(operands) = inside(operands, Delimiter::Parenthesis)
        && let [only] = split_commas(&operands)[..]
    {
        let (inner, truth) = bare(only);
        return (inner, truth != is_word(operator, "not"));
    }
    (stream(predicate), true)
}

/// The predicate that all of `terms` hold, as Clippy wants it written.
pub fn all(terms: &[TokenStream]) -> TokenStream {
    match terms {
        [only] => only.clone(),
        _ => quote!(all(#(#terms),*)),
    }
}

/// The items, each under `cfg(predicate)`.
pub fn only_if(predicate: &TokenStream, items: TokenStream) -> TokenStream {
    let items = match syn::parse2::<syn::File>(items.clone()) {
        Ok(file) => file.items.iter().map(ToTokens::to_token_stream).collect(),
        Err(_) => vec![items],
    };
    quote!(#(#[cfg(#predicate)] #items)*)
}
