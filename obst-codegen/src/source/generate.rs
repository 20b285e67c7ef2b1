//! A Rust file with its tables expanded, so that it needs only the runtime.

use std::path::Path;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::UseTree;

use super::predicate::{self, only_if};
use super::scan::{self, Found};
use super::{Fault, file_site, unless_faulty};
use crate::emit;
use crate::errors::Errors;
use crate::expand::{Enabled, Site};
use crate::parse::tokens::{find_punct, is_punct, is_word, list, starts_with_pair, stream};

/// A file has no compiler to resolve `cfg`, so it holds a table for each combination of conditions.
const MOST_CONDITIONS: usize = 6;

const MACROS: [&str; 3] = ["static_search_tree", "search_match", "Keywords"];

/// The formatted file. Its other items stay as they are, less their plain comments. `runtime` is
/// the name of the crate that the code calls.
pub fn generate(text: &str, manifest_dir: &Path, runtime: &str) -> Result<String, Vec<Fault>> {
    let mut errors = Errors::default();
    let runtime = syn::parse_str::<Ident>(runtime).map_err(|_| {
        vec![(
            Span::call_site(),
            format!("`{runtime}` is not the name of a crate"),
        )]
    })?;
    let site = file_site(quote!(::#runtime), manifest_dir);
    let code = scan::lex(text, &mut errors).and_then(|tokens| {
        let mut tables = 0;
        let mut visit = |found: Found, errors: &mut Errors| {
            tables += 1;
            expand(&found, &site, errors)
        };
        let tokens = scan::replace_tables(tokens, &mut visit, &mut errors);
        if tables == 0 && errors.count() == 0 {
            errors.at(
                Span::call_site(),
                "the file has no table outside a `macro_rules!`",
            );
        }
        let tokens = (errors.count() == 0).then(|| redirect(tokens, &runtime, &mut errors))?;
        errors.keep(super::format(tokens))
    });
    unless_faulty(code, errors)
}

fn expand(found: &Found, site: &Site, errors: &mut Errors) -> TokenStream {
    let mut each = |conditions: &[TokenStream],
                    expand: &dyn Fn(Enabled<'_>, &mut Errors) -> TokenStream| {
        each_combination(conditions, expand, found.span(), errors)
    };
    match found {
        Found::Declaration(declaration) => {
            each(&declaration.source.conditions, &|is_enabled, errors| {
                site.declaration(declaration, true, is_enabled, errors)
            })
        }
        Found::Match(source, classes) => {
            let classifier = each(&source.conditions, &|is_enabled, errors| {
                site.classifier(classes, true, is_enabled, errors)
            });
            let (expression, allow) = (
                emit::search_match(source, classes, &classifier, &site.root),
                &site.allow,
            );
            quote!({ #allow #expression })
        }
        Found::Keywords(derived) => {
            let impls = each(&derived.conditions(), &|is_enabled, errors| {
                site.keywords(derived.stripped(is_enabled), errors)
            });
            let impls = match scan::condition(&derived.input.attrs) {
                Some(predicate) => only_if(&predicate, impls),
                None => impls,
            };
            let plain = derived.plain();
            quote!(#plain #impls)
        }
    }
}

fn each_combination(
    conditions: &[TokenStream],
    expand: &dyn Fn(Enabled<'_>, &mut Errors) -> TokenStream,
    span: Span,
    errors: &mut Errors,
) -> TokenStream {
    // `unix` and `not(unix)` are one question.
    let (questions, answers): (Vec<_>, Vec<_>) = conditions
        .iter()
        .map(|condition| predicate::bare(&list(condition.clone())))
        .unzip();
    let spellings: Vec<String> = questions.iter().map(TokenStream::to_string).collect();
    let is_first = |&index: &usize| !spellings[..index].contains(&spellings[index]);
    let distinct: Vec<usize> = (0..conditions.len())
        .filter(is_first)
        .take(MOST_CONDITIONS + 1)
        .collect();
    if distinct.is_empty() {
        return expand(&|_| true, errors);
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
        let is_enabled = |index: usize| is_true(index) == answers[index];
        let terms = distinct
            .iter()
            .map(|&index| match (&questions[index], is_true(index)) {
                (predicate, true) => quote!(#predicate),
                (predicate, false) => quote!(not(#predicate)),
            });
        let predicate = predicate::all(&terms.collect::<Vec<_>>());
        let mut own = Errors::default();
        let mut table = expand(&is_enabled, &mut own);
        // Conditions may exclude each other, so a fault counts only where it is compiled.
        if own.count() > 0 {
            last_errors = own.into_vec();
            table = last_errors
                .iter()
                .map(syn::Error::to_compile_error)
                .collect();
        } else {
            any_builds |= (0..conditions.len()).any(is_enabled);
        }
        items.extend(only_if(&predicate, table));
    }
    last_errors
        .into_iter()
        .filter(|_| !any_builds)
        .for_each(|error| errors.push(error));
    items
}

/// Points the file's own `obst::` paths at the runtime, and drops its imports of the macros.
fn redirect(tokens: TokenStream, runtime: &Ident, errors: &mut Errors) -> TokenStream {
    let tokens = list(tokens);
    let mut output = Vec::new();
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let rest = &tokens[index..];
        index += 1;
        if is_word(token, "use")
            && let Some(end) = find_punct(rest, ';')
            && let Ok(mut import) = syn::parse2::<syn::ItemUse>(stream(&rest[..=end]))
            && let UseTree::Path(path) = &mut import.tree
            && path.ident == "obst"
        {
            path.ident = runtime.clone();
            if drop_macros(&mut path.tree) {
                output.extend(import.into_token_stream());
            } else {
                output.truncate(scan::item_start(&output));
            }
            index += end;
            continue;
        }
        match token {
            TokenTree::Group(group) => {
                output.push(
                    Group::new(group.delimiter(), redirect(group.stream(), runtime, errors)).into(),
                );
            }
            _ if is_word(token, "obst") && starts_with_pair(&rest[1..], ':', ':') => {
                output.push(runtime.clone().into())
            }
            _ if MACROS.iter().any(|name| is_word(token, name))
                && rest.get(1).is_some_and(|next| is_punct(next, '!')) =>
            {
                errors.at(
                    token.span(),
                    "a table inside `macro_rules!` cannot be generated: write it out",
                );
            }
            _ => output.push(token.clone()),
        }
    }
    output.into_iter().collect()
}

/// Tells whether anything is left to import.
fn drop_macros(tree: &mut UseTree) -> bool {
    match tree {
        UseTree::Name(name) => !MACROS.iter().any(|known| name.ident == known),
        UseTree::Group(group) => {
            let items = std::mem::take(&mut group.items).into_iter();
            group.items = items
                .filter_map(|mut item| drop_macros(&mut item).then_some(item))
                .collect();
            !group.items.is_empty()
        }
        _ => true,
    }
}
