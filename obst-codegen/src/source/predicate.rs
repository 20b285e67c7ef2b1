//! `cfg` predicates, where there is no compiler to ask.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::compile::Settings;
use crate::errors::Errors;
use crate::parse::attributes;
use crate::tokens::{inside, is_word, list, split_commas, stream};

/// A generated file holds a table for each combination of its conditions.
const MOST_CONDITIONS: usize = 6;

/// Whether `predicate` holds, if just the options in `enabled` are set. They are spelled as for
/// rustc: `unix`, `feature="serde"`.
pub fn holds(predicate: &[TokenTree], enabled: &[String]) -> bool {
    if let Some((operator, operands)) = operation(predicate) {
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

/// `not`, `all` or `any`, and what stands in its parentheses.
fn operation(predicate: &[TokenTree]) -> Option<(&TokenTree, Vec<TokenTree>)> {
    let (operator, operands) = predicate.split_first()?;
    Some((operator, inside(operands, Delimiter::Parenthesis)?))
}

/// The predicate without any `not`, `all` or `any` around a lone operand, and the truth that it
/// must have for the whole to hold.
fn bare(predicate: &[TokenTree]) -> (TokenStream, bool) {
    if let Some((operator, operands)) = operation(predicate) {
        if let [only] = split_commas(&operands)[..] {
            let (inner, truth) = bare(only);
            return (inner, truth != is_word(operator, "not"));
        }
    }
    (stream(predicate), true)
}

/// The items, each under `cfg(predicate)` if there is one.
pub fn only_if(predicate: Option<&TokenStream>, items: TokenStream) -> TokenStream {
    let Some(predicate) = predicate else {
        return items;
    };
    let items = match syn::parse2::<syn::File>(items.clone()) {
        Ok(file) => file.items.iter().map(ToTokens::to_token_stream).collect(),
        Err(_) => vec![items],
    };
    quote!(#(#[cfg(#predicate)] #items)*)
}

/// What `expand` gives for each combination of the conditions, under its own `cfg`.
pub fn each_combination(
    conditions: &[TokenStream],
    span: Span,
    settings: &Settings,
    errors: &mut Errors,
    expand: &mut dyn FnMut(&Settings, &mut Errors) -> TokenStream,
) -> TokenStream {
    // `unix` and `not(unix)` are one question.
    let (questions, answers): (Vec<_>, Vec<_>) = conditions
        .iter()
        .map(|condition| bare(&list(condition.clone())))
        .unzip();
    let spellings: Vec<String> = questions.iter().map(TokenStream::to_string).collect();
    let is_first = |&index: &usize| !spellings[..index].contains(&spellings[index]);
    let distinct: Vec<usize> = (0..conditions.len())
        .filter(is_first)
        .take(MOST_CONDITIONS + 1)
        .collect();
    if distinct.is_empty() {
        return errors.apart(|own| expand(settings, own));
    }
    if distinct.len() > MOST_CONDITIONS {
        errors.at(
            span,
            format!(
                "a generated table takes at most {MOST_CONDITIONS} different `cfg`s: use the macro"
            ),
        );
        return TokenStream::new();
    }

    let (mut items, mut last_errors, mut any_builds) = (TokenStream::new(), Vec::new(), false);
    for combination in 0..1_usize << distinct.len() {
        let is_true = |index: usize| {
            let bit = distinct
                .iter()
                .position(|&first| spellings[first] == spellings[index]);
            bit.is_some_and(|bit| combination >> bit & 1 == 1)
        };
        let holds: Vec<_> = (0..conditions.len())
            .map(|index| is_true(index) == answers[index])
            .collect();
        let terms = distinct
            .iter()
            .map(|&index| match (&questions[index], is_true(index)) {
                (predicate, true) => quote!(#predicate),
                (predicate, false) => quote!(not(#predicate)),
            });
        let predicate = attributes::all(&terms.collect::<Vec<_>>());
        let mut own = Errors::default();
        let mut table = expand(
            &Settings {
                holding: Some(holds.clone()),
                ..settings.clone()
            },
            &mut own,
        );
        for (span, message) in own.take_warnings() {
            errors.warn(span, message);
        }
        // Conditions may exclude each other, so a fault counts only where it is compiled.
        if own.count() > 0 {
            last_errors = own.into_vec();
            let messages = last_errors.iter().map(syn::Error::to_string);
            let messages = messages.map(|message| super::paths::without_folder(&message));
            table = quote!(#(::core::compile_error!(#messages);)*);
        } else {
            any_builds |= holds.contains(&true);
        }
        items.extend(only_if(Some(&predicate), table));
    }
    last_errors
        .into_iter()
        .filter(|_| !any_builds)
        .for_each(|error| errors.push(error));
    items
}
