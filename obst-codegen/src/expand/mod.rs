//! The macros: each parses its input, has it compiled, and prints the result.

mod conditions;
mod context;
mod fragments;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

pub use conditions::resolve;
#[cfg(feature = "source")]
pub use context::Context;

use crate::compile::{Input, Settings, compile};
use crate::emit;
use crate::errors::Errors;
use crate::parse::{self, MatchSource, attributes};
use crate::plan::arms::Arms;
use crate::tokens::{find_punct, list, stream};

/// Expands `static_search_tree!`. The input starts with the path of `obst` and a semicolon.
pub fn static_search_tree(input: TokenStream) -> TokenStream {
    let (settings, tokens) = settings_of(input);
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
pub fn search_match(input: TokenStream) -> TokenStream {
    let ((mut settings, tokens), mut errors) = (settings_of(input), Errors::default());
    let expression = match parse::parse_match(&tokens, &mut errors) {
        Some(source) => {
            settings.records_arms = context::is_recorded(&source);
            let later = |_: &mut Errors| conditions::defer_class_table(&source, &tokens, &settings);
            match_code(&source, &settings, &mut errors, later)
        }
        None => quote!(::core::unreachable!()),
    };
    if errors.count() == 0 {
        return expression;
    }
    let errors = errors.into_compile_errors();
    quote!({ #errors #expression })
}

/// Expands `#[derive(Keywords)]`.
pub fn derive_keywords(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let mut items = derive_code(input, &Settings::new(quote!(::obst)), &mut errors);
    items.extend(errors.into_compile_errors());
    items
}

/// A macro's settings, and the rest of its input.
fn settings_of(input: TokenStream) -> (Settings, Vec<TokenTree>) {
    let mut tokens = list(input);
    let root = find_punct(&tokens, ';').map(|end| Vec::from_iter(tokens.drain(..=end).take(end)));
    (Settings::new(stream(&root.unwrap_or_default())), tokens)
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
    emit::expansion(&compiled, warnings(settings, errors), None)
}

pub fn derive_code(input: TokenStream, settings: &Settings, errors: &mut Errors) -> TokenStream {
    let keywords = parse::parse_keywords(input, errors);
    keywords.map_or_else(TokenStream::new, |keywords| {
        code(Input::Keywords(&keywords), settings, errors)
    })
}

/// The expression of a `search_match!`. If its table awaits `cfg`, `later` gives what stands in for that.
pub fn match_code(
    source: &MatchSource,
    settings: &Settings,
    errors: &mut Errors,
    later: impl FnOnce(&mut Errors) -> TokenStream,
) -> TokenStream {
    let compiled = compile(Input::Match(source), settings, errors);
    let awaits_cfg =
        matches!(compiled.arms, Some(Arms::ByClass(_))) && !source.conditions.is_empty();
    let later = awaits_cfg.then(|| later(errors));
    emit::expansion(&compiled, warnings(settings, errors), later)
}

/// That table, once the settings say which conditions hold.
pub fn class_table(source: &MatchSource, settings: &Settings, errors: &mut Errors) -> TokenStream {
    let compiled = compile(Input::Match(source), settings, errors);
    emit::class_table(&compiled, warnings(settings, errors))
}

/// A macro's warnings, as items. A file's stay in `errors`.
fn warnings(settings: &Settings, errors: &mut Errors) -> TokenStream {
    if settings.is_file {
        TokenStream::new()
    } else {
        errors.take_compile_warnings()
    }
}
