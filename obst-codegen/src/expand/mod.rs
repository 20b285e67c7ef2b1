//! The macros: each parses its input, has it compiled, and prints the result.

mod conditions;
mod fragments;

use obst_plan::Optimize;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

pub use conditions::resolve;

use crate::compile::{Input, Settings, compile};
use crate::emit;
use crate::errors::Errors;
use crate::matches;
use crate::parse::{self, attributes};
use crate::tokens::{find_punct, list, stream, unlinted};

/// Expands `static_search_tree!`. The input starts with the path of `obst` and a semicolon.
pub fn static_search_tree(input: TokenStream, default_goal: Optimize) -> TokenStream {
    let (settings, tokens) = settings_of(input, default_goal);
    let expand = |written: &[TokenTree]| {
        let mut errors = Errors::default();
        let Some(declaration) = parse::parse_declaration(written, &mut errors) else {
            return errors.into_compile_errors();
        };
        let items = if errors.count() == 0 && !declaration.source.conditions.is_empty() {
            conditions::defer_declaration(&declaration, written, &settings)
        } else {
            code(Input::Table(&declaration), &settings, &mut errors)
        };
        let errors = errors.into_compile_errors();
        match attributes::existence(&declaration.attributes) {
            // A disabled table is at no fault.
            Some(predicate) if !errors.is_empty() => {
                quote!(#items #[cfg(#predicate)] const _: () = { #errors };)
            }
            _ => quote!(#items #errors),
        }
    };
    parse::split_declarations(&tokens)
        .into_iter()
        .map(expand)
        .collect()
}

/// Expands `search_match!`. The input starts with the path of `obst` and a semicolon.
pub fn search_match(input: TokenStream, default_goal: Optimize) -> TokenStream {
    let ((settings, tokens), mut errors) = (settings_of(input, default_goal), Errors::default());
    let expression = match matches::parse_match(&tokens, &mut errors) {
        Some(source) => {
            let later = |_: &mut Errors| conditions::defer_class_table(&source, &tokens, &settings);
            matches::expression(&source, &settings, &mut errors, later)
        }
        None => quote!(::core::unreachable!()),
    };
    if errors.count() == 0 {
        return expression;
    }
    let errors = errors.into_compile_errors();
    quote!({ #errors #expression })
}

/// Gives its input back as its own, so that the compiler names this macro beside any error in it.
pub fn hint(input: TokenStream) -> TokenStream {
    input.into_iter().map(unlinted).collect()
}

/// Expands `#[derive(Keywords)]`.
pub fn derive_keywords(input: TokenStream, default_goal: Optimize) -> TokenStream {
    let mut errors = Errors::default();
    let settings = Settings {
        default_goal,
        ..Settings::new(quote!(::obst))
    };
    let mut items = derive_code(input, &settings, &mut errors);
    items.extend(errors.into_compile_errors());
    items
}

/// A macro's settings, and the rest of its input.
fn settings_of(input: TokenStream, default_goal: Optimize) -> (Settings, Vec<TokenTree>) {
    let mut tokens = list(input);
    let root = find_punct(&tokens, ';').map(|end| Vec::from_iter(tokens.drain(..=end).take(end)));
    (
        Settings {
            default_goal,
            ..Settings::new(stream(&root.unwrap_or_default()))
        },
        tokens,
    )
}

/// The items of a table or a derive.
pub fn code(input: Input<'_>, settings: &Settings, errors: &mut Errors) -> TokenStream {
    let compiled = compile(input, settings, errors);
    if let Input::Table(table) = input {
        table
            .unfinished
            .iter()
            .for_each(|error| errors.push(error.clone()));
    }
    emit::expansion(&compiled, settings.warnings(errors))
}

pub fn derive_code(input: TokenStream, settings: &Settings, errors: &mut Errors) -> TokenStream {
    let keywords = parse::parse_keywords(input, errors);
    keywords.map_or_else(TokenStream::new, |keywords| {
        code(Input::Keywords(&keywords), settings, errors)
    })
}
