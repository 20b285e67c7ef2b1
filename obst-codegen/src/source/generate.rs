//! A Rust file with its tables expanded, so that it needs only the runtime, or nothing.

use std::ops::Range;
use std::path::Path;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::UseTree;

use super::derived::DerivedEnum;
use super::markers::Marks;
use super::predicate::{each_combination, only_if};
use super::print::{self, Edits, bytes_of};
use super::spots::{self, Spot};
use super::{Kernels, NEEDS_THE_CRATE, Outcome, file, file_settings, outcome, scope};
use crate::compile::{Input, Settings};
use crate::errors::Errors;
use crate::tokens::{as_group, is_punct, is_word, list, starts_with_pair};
use crate::{expand, matches, parse};

const MACROS: [&str; 3] = ["static_search_tree", "search_match", "Keywords"];

/// Deeper code is no easier to read for being indented further.
const MOST_INDENTS: usize = 8;

/// The file with each table replaced by its code, and with `obst` replaced by the crate that the code
/// calls. All else stays as it is written.
pub fn generate(text: &str, manifest_dir: &Path, kernels: Kernels<'_>) -> Outcome<String> {
    let mut errors = Errors::default();
    let (runtime, standalone) = match kernels {
        Kernels::Crate(name) => (name, None),
        Kernels::Copied(standalone) => ("obst", Some(standalone)),
    };
    let runtime = syn::parse_str::<Ident>(runtime).map_err(|_| {
        vec![(
            Span::call_site(),
            format!("`{runtime}` is not the name of a crate"),
        )]
    })?;
    let code = spots::lex(text, &mut errors).and_then(|(text, tokens)| {
        let settings = &Settings {
            shadowed: standalone.and_then(|_| scope::shadowed(&tokens)),
            ..file_settings(quote!(::#runtime), standalone, manifest_dir)
        };
        let marks = &Marks::new(standalone, settings.shadowed.is_some());
        let mut rewriter = Rewriter {
            text: &text,
            settings,
            runtime,
            marks,
            has_tables: false,
            errors: &mut errors,
        };
        let code = print::edited(&text, 0, rewriter.edits(&tokens));
        if !rewriter.has_tables && errors.count() == 0 {
            errors.at(
                Span::call_site(),
                "the file has no table outside a `macro_rules!`",
            );
        }
        (errors.count() == 0).then(|| errors.keep(file::file(&code, marks)))?
    });
    outcome(code, errors)
}

struct Rewriter<'a> {
    text: &'a str,
    settings: &'a Settings,
    runtime: Ident,
    marks: &'a Marks,
    has_tables: bool,
    errors: &'a mut Errors,
}

impl Rewriter<'_> {
    fn edits(&mut self, tokens: &[TokenTree]) -> Edits {
        let mut edits = Edits::new();
        for (range, spot) in spots::divide(tokens) {
            match (spot, &tokens[range.clone()]) {
                (Some(spot), written) => {
                    edits.extend(
                        self.reword(tokens, range, spot)
                            .map(|text| (bytes_of(written), text)),
                    );
                }
                (None, [TokenTree::Group(group)]) => {
                    edits.extend(self.edits(&list(group.stream())))
                }
                (None, _) => {}
            }
        }
        edits
    }

    /// The text to write in place of a spot, unless that stays as it is.
    fn reword(&mut self, tokens: &[TokenTree], range: Range<usize>, spot: Spot) -> Option<String> {
        let written = &tokens[range.clone()];
        let bytes = bytes_of(written);
        let line = self.text[..bytes.start]
            .rsplit('\n')
            .next()
            .unwrap_or_default();
        let spaces = line.bytes().take_while(|&byte| byte == b' ').count();
        let depth = (spaces / 4).min(MOST_INDENTS);
        self.has_tables |= matches!(spot, Spot::Tables(..) | Spot::Match(_) | Spot::Keywords(_));
        let located = |error: syn::Error| syn::Error::new(written[0].span(), error);
        let items = match spot {
            Spot::Tables(body, condition) => only_if(condition.as_ref(), self.tables(&body)),
            Spot::Keywords(derived) => self.keywords(&derived),
            Spot::Import(mut import) => {
                let before = import.to_token_stream().to_string();
                let is_kept = self.redirect(&mut import.tree);
                let after = is_kept.then_some(import).into_token_stream();
                (after.to_string() != before).then_some(after)?
            }
            Spot::Match(body) => {
                let expression = self.search_match(&body);
                let expression = scope::with_core(self.settings, expression);
                let text = print::expression(
                    &expression,
                    depth,
                    self.marks,
                    &mut |tokens, range, spot| self.reword(tokens, range, spot),
                );
                let text = format!(
                    "{} {}",
                    file::MATCH_MARK,
                    self.errors.keep(text.map_err(located))?
                );
                return Some(if is_operand(tokens, range) {
                    format!("({text})")
                } else {
                    text
                });
            }
            Spot::CrateName if self.marks.is_standalone() => {
                let message = match &tokens[..range.start] {
                    [.., last] if is_word(last, "crate") => {
                        "a standalone file needs no crate: remove this `extern crate`"
                    }
                    _ => NEEDS_THE_CRATE,
                };
                self.errors.at(written[0].span(), message);
                return None;
            }
            Spot::CrateName => return Some(self.runtime.to_string()),
            Spot::Rules(body) if self.refuses_rules(&written[2], &body) => return None,
            Spot::Rules(body) | Spot::Call(body) => {
                let mut edits = self.edits(&written[..written.len() - 1]);
                if !is_word(&written[written.len() - 3], "stringify") {
                    edits.extend(self.edits(&list(body.stream())));
                }
                return Some(print::edited(&self.text[bytes.clone()], bytes.start, edits));
            }
        };
        let items = scope::with_core(self.settings, items);
        let text = print::items(items, depth, self.marks, &mut |tokens, range, spot| {
            self.reword(tokens, range, spot)
        });
        self.errors.keep(text.map_err(located))
    }

    fn tables(&mut self, body: &Group) -> TokenStream {
        let mut items = TokenStream::new();
        for written in parse::split_declarations(&list(body.stream())) {
            let parsed = self
                .errors
                .unless_any(|errors| parse::parse_declaration(written, errors));
            items.extend(parsed.map(|table| {
                let (conditions, span) = (&table.source.conditions, table.name.span());
                each_combination(
                    conditions,
                    span,
                    self.settings,
                    self.errors,
                    &mut |settings, errors| expand::code(Input::Table(&table), settings, errors),
                )
            }));
        }
        items
    }

    fn search_match(&mut self, body: &Group) -> TokenStream {
        let parsed = self
            .errors
            .unless_any(|errors| matches::parse_match(&list(body.stream()), errors));
        let Some(source) = &parsed else {
            return TokenStream::new();
        };
        let settings = self.settings;
        let later = |errors: &mut Errors| {
            each_combination(
                &source.conditions,
                source.span,
                settings,
                errors,
                &mut |settings, errors| matches::class_table(source, settings, errors),
            )
        };
        self.errors
            .apart(|errors| matches::expression(source, settings, errors, later))
    }

    fn keywords(&mut self, derived: &DerivedEnum) -> TokenStream {
        let (conditions, span) = (derived.conditions(), derived.input.ident.span());
        let impls = each_combination(
            &conditions,
            span,
            self.settings,
            self.errors,
            &mut |settings, errors| {
                expand::derive_code(derived.stripped(settings.holding()), settings, errors)
            },
        );
        let (plain, impls) = (derived.plain(), only_if(derived.existence.as_ref(), impls));
        quote!(#plain #impls)
    }

    fn refuses_rules(&mut self, name: &TokenTree, body: &Group) -> bool {
        if MACROS.iter().any(|known| is_word(name, known)) {
            self.errors.at(
                name.span(),
                "tables are found by name: give this macro another",
            );
            return true;
        }
        let Some(span) = first_table(&list(body.stream())) else {
            return false;
        };
        self.errors.at(
            span,
            "a table inside `macro_rules!` cannot be generated: write it out",
        );
        true
    }

    /// Points an import at the runtime, and drops the macros from it. Tells whether anything is left.
    fn redirect(&mut self, tree: &mut UseTree) -> bool {
        match tree {
            UseTree::Group(group) => retain(group, |tree| self.redirect(tree)),
            UseTree::Path(path) if path.ident == "obst" => {
                path.ident = self.runtime.clone();
                self.drop_macros(&mut path.tree)
            }
            UseTree::Name(syn::UseName { ident })
            | UseTree::Rename(syn::UseRename { ident, .. })
                if ident == "obst" =>
            {
                *ident = self.runtime.clone();
                !self.marks.is_standalone()
            }
            _ => true,
        }
    }

    fn drop_macros(&mut self, tree: &mut UseTree) -> bool {
        let is_macro = |name: &Ident| MACROS.iter().any(|known| name == known);
        match tree {
            UseTree::Name(name) if is_macro(&name.ident) => false,
            UseTree::Rename(rename) if is_macro(&rename.ident) => {
                let message = format!(
                    "tables are found by name: import `{}` without `as`",
                    rename.ident
                );
                self.errors.at(rename.rename.span(), message);
                false
            }
            UseTree::Group(group) => retain(group, |tree| self.drop_macros(tree)),
            _ if !self.marks.is_standalone() => true,
            UseTree::Glob(_) => false,
            UseTree::Name(name) if name.ident == "self" => false,
            other => {
                self.errors
                    .push(syn::Error::new_spanned(other, NEEDS_THE_CRATE));
                false
            }
        }
    }
}

/// Tells whether any item is left.
fn retain(group: &mut syn::UseGroup, mut keep: impl FnMut(&mut UseTree) -> bool) -> bool {
    let items = std::mem::take(&mut group.items).into_iter();
    group.items = items
        .filter_map(|mut item| keep(&mut item).then_some(item))
        .collect();
    !group.items.is_empty()
}

fn first_table(tokens: &[TokenTree]) -> Option<Span> {
    tokens
        .iter()
        .enumerate()
        .find_map(|(index, token)| match &tokens[index..] {
            [TokenTree::Group(group), ..] => first_table(&list(group.stream())),
            [_, next, ..] if is_punct(next, '!') => MACROS
                .iter()
                .any(|name| is_word(token, name))
                .then(|| token.span()),
            [_, arguments @ TokenTree::Group(_), ..] if is_word(token, "derive") => {
                spots::mentions(std::slice::from_ref(arguments), "Keywords").then(|| token.span())
            }
            _ => None,
        })
}

/// Whether a `match` in place of this call could end a statement or an arm too early. It does before
/// an operator, an index or a call, and cannot stand before the `else` of a `let`.
fn is_operand(tokens: &[TokenTree], call: Range<usize>) -> bool {
    let is_braces = |token: &TokenTree| as_group(token, Delimiter::Brace).is_some();
    let starts_arm = starts_with_pair(&tokens[call.start.saturating_sub(2)..], '=', '>');
    // A call in braces ends a statement just as a `match` does.
    (starts_arm || !is_braces(&tokens[call.end - 1]))
        && tokens
            .get(call.end)
            .is_some_and(|next| !(is_punct(next, ';') || is_punct(next, ',') || is_braces(next)))
}
