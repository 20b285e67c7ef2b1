//! How a file's code names what is in `core`. A crate of edition 2015 has no path `::core`.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::print::{is_read, with_contents};
use crate::compile::Settings;
use crate::tokens::{is_punct, is_word, list, starts_with_pair};
use crate::value::is_primitive;

/// The names of the prelude that a standalone table uses.
const PRELUDE: [&str; 11] = [
    "Clone",
    "Copy",
    "Default",
    "Fn",
    "IntoIterator",
    "Into",
    "Iterator",
    "Option",
    "Some",
    "core",
    "no_implicit_prelude",
];

/// The tokens with each `::core` that the generator wrote taken through the runtime. A standalone file has
/// the shortest paths instead, since longer ones would be linted.
pub fn with_core(settings: &Settings, tokens: TokenStream) -> TokenStream {
    if settings.shadowed.is_some() {
        return tokens;
    }
    let (tokens, mut output, root) = (list(tokens), Vec::new(), &settings.root);
    let mut rest = &tokens[..];
    while let [token, later @ ..] = rest {
        rest = later;
        if !is_word(token, "core")
            || is_read(token)
            || !starts_with_pair(&output[output.len().saturating_sub(2)..], ':', ':')
        {
            output.push(with_contents(token, |inner| with_core(settings, inner)));
            continue;
        }
        output.truncate(output.len() - 2);
        match later {
            _ if settings.standalone.is_none() => output.extend(quote!(#root::__private::core)),
            [_, _, _, _, _, _, _, _, variant, after @ ..] if is_word(variant, "None") => {
                output.extend(quote!(<Option<_>>::None));
                rest = after;
            }
            [_, _, _, _, _, _, _, _, variant, ..] if is_word(variant, "Some") => rest = &later[8..],
            [_, _, _, _, _, name, ..] if is_in_scope(name) => rest = &later[5..],
            _ => output.push(token.clone()),
        }
    }
    output.into_iter().collect()
}

fn is_in_scope(name: &TokenTree) -> bool {
    let name = name.to_string();
    is_primitive(&name) || PRELUDE.contains(&&*name)
}

/// If a file declares or imports a name that a standalone table would take for another, its constants in
/// lower case. Those would turn variables into patterns.
pub fn shadowed(tokens: &[TokenTree]) -> Option<Vec<String>> {
    let mut names = Vec::new();
    add_declared(tokens, false, &mut names);
    let is_variable = |name: &String| {
        obst_runtime::__private::FREE_NAMES
            .split_whitespace()
            .any(|own| own == name)
    };
    let is_any = names
        .iter()
        .any(|name| is_variable(name) || is_primitive(name) || PRELUDE.contains(&&**name));
    names.retain(is_variable);
    names.sort_unstable();
    names.dedup();
    is_any.then_some(names)
}

/// With `is_list`, the tokens are the braces of a `use` or an enum.
fn add_declared(tokens: &[TokenTree], is_list: bool, names: &mut Vec<String>) {
    let mut is_importing = false;
    for (index, token) in tokens.iter().enumerate() {
        let is_after = |distance: usize, words: &[&str]| {
            let before = tokens.get(index.wrapping_sub(distance));
            before.is_some_and(|before| words.iter().any(|word| is_word(before, word)))
        };
        is_importing = is_word(token, "use") || is_importing && !is_punct(token, ';');
        match token {
            TokenTree::Group(group) => add_declared(
                &list(group.stream()),
                is_importing
                    || is_list && index > 0 && is_punct(&tokens[index - 1], ':')
                    || is_after(2, &["enum"]),
                names,
            ),
            TokenTree::Ident(name) => {
                let is_last = !tokens
                    .get(index + 1)
                    .is_some_and(|next| is_punct(next, ':'));
                let is_lifetime = index > 1
                    && ['\'', '*']
                        .iter()
                        .any(|&sign| is_punct(&tokens[index - 2], sign));
                let is_declared = is_after(
                    1,
                    &["const", "static", "struct", "enum", "type", "trait", "mod"],
                ) && !is_lifetime;
                if is_declared
                    || (is_importing || is_list) && is_last
                    || name == "no_implicit_prelude"
                {
                    names.push(name.to_string());
                }
            }
            _ => {}
        }
    }
}
