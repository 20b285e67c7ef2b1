//! Finds the tables in a Rust file. It reads tokens, so tables may stand anywhere.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Path, Token};

use super::predicate;
use crate::errors::Errors;
use crate::expand::Enabled;
use crate::parse::tokens::{as_group, is_punct, is_word, list, starts_with_pair, stream};
use crate::parse::{self, Declaration, MatchSource};
use crate::table::Classes;

/// Deeper files are refused: syn and the formatter recurse on them.
const NESTING: usize = 200;

// One exists at a time, so its size does not matter.
#[allow(clippy::large_enum_variant)]
pub enum Found {
    Declaration(Declaration),
    Match(MatchSource, Classes),
    Keywords(DerivedEnum),
}

pub struct DerivedEnum {
    pub input: DeriveInput,
}

/// Reads a file's text, less what rustc skips at its start.
pub fn lex(text: &str, errors: &mut Errors) -> Option<TokenStream> {
    let text = text
        .strip_prefix('\u{feff}')
        .unwrap_or(text)
        .replace("\r\n", "\n");
    let has_shebang = text
        .strip_prefix("#!")
        .is_some_and(|rest| !rest.trim_start().starts_with('['));
    let code = if has_shebang {
        &text[text.find('\n').unwrap_or(text.len())..]
    } else {
        &text
    };
    let unbalanced = |error: proc_macro2::LexError| {
        syn::Error::new(
            error.span(),
            "this is not valid Rust: look for an unclosed bracket or quote",
        )
    };
    errors.keep(code.parse().map_err(unbalanced))
}

/// The tokens, with each sound table replaced by what `visit` returns for it.
pub fn replace_tables(
    tokens: TokenStream,
    visit: &mut dyn FnMut(Found, &mut Errors) -> TokenStream,
    errors: &mut Errors,
) -> TokenStream {
    Scanner { visit, errors }.scan(tokens, 0)
}

struct Scanner<'a> {
    visit: &'a mut dyn FnMut(Found, &mut Errors) -> TokenStream,
    errors: &'a mut Errors,
}

impl Scanner<'_> {
    fn scan(&mut self, tokens: TokenStream, depth: usize) -> TokenStream {
        let tokens = list(tokens);
        if depth > NESTING {
            self.errors.on(
                &tokens,
                format!("brackets nest deeper than {NESTING} here: flatten them"),
            );
            return TokenStream::new();
        }
        let mut output: Vec<TokenTree> = Vec::new();
        let mut rest = &tokens[..];
        while let Some(token) = rest.first() {
            let taken = match rest {
                // A macro's body is no table until it is expanded.
                [word, bang, _, TokenTree::Group(_), ..]
                    if is_word(word, "macro_rules") && is_punct(bang, '!') =>
                {
                    output.extend_from_slice(&rest[..4]);
                    4
                }
                [word, bang, TokenTree::Group(body), after @ ..]
                    if is_word(word, "static_search_tree") && is_punct(bang, '!') =>
                {
                    pop_path(&mut output);
                    let body = list(self.scan(body.stream(), depth + 1));
                    let condition = pop_condition(&mut output);
                    for written in parse::split_declarations(&body) {
                        let items = self.visit_sound(|errors| {
                            parse::parse_declaration(written, errors).map(Found::Declaration)
                        });
                        output.extend(match &condition {
                            Some(condition) => predicate::only_if(condition, items),
                            None => items,
                        });
                    }
                    3 + usize::from(after.first().is_some_and(|next| is_punct(next, ';')))
                }
                [word, bang, TokenTree::Group(body), after @ ..]
                    if is_word(word, "search_match") && is_punct(bang, '!') =>
                {
                    pop_path(&mut output);
                    // A block that starts a statement would end it, before an operator.
                    let is_operand = body.delimiter() != Delimiter::Brace
                        && after.first().is_some_and(|next| {
                            is_word(next, "as")
                                || "+-*/%^&|<>=!".chars().any(|sign| is_punct(next, sign))
                        });
                    let body = list(self.scan(body.stream(), depth + 1));
                    let block = self.visit_sound(|errors| {
                        let mut source = parse::parse_match(&body, errors)?;
                        let classes = Classes::new(&mut source, errors);
                        Some(Found::Match(source, classes))
                    });
                    output.extend(if is_operand { quote!((#block)) } else { block });
                    3
                }
                [word, ..]
                    if is_word(word, "enum")
                        && let Some(taken) = self.scan_enum(rest, &mut output) =>
                {
                    taken
                }
                [TokenTree::Group(group), ..] => {
                    let mut scanned =
                        Group::new(group.delimiter(), self.scan(group.stream(), depth + 1));
                    scanned.set_span(group.span());
                    output.push(scanned.into());
                    1
                }
                _ => {
                    output.push(token.clone());
                    1
                }
            };
            rest = &rest[taken..];
        }
        output.into_iter().collect()
    }

    fn visit_sound(&mut self, parse: impl FnOnce(&mut Errors) -> Option<Found>) -> TokenStream {
        let errors_before = self.errors.count();
        let found = parse(self.errors).filter(|_| self.errors.count() == errors_before);
        found
            .map(|found| (self.visit)(found, self.errors))
            .unwrap_or_default()
    }

    /// Takes an enum that derives `Keywords`. Its attributes and visibility are in `output` already.
    fn scan_enum(&mut self, tokens: &[TokenTree], output: &mut Vec<TokenTree>) -> Option<usize> {
        let length = 1 + tokens
            .iter()
            .position(|token| as_group(token, Delimiter::Brace).is_some())?;
        let start = item_start(output);
        let mut input: DeriveInput =
            syn::parse2(stream(&[&output[start..], &tokens[..length]].concat())).ok()?;
        if !remove_derive(&mut input.attrs) {
            return None;
        }
        output.truncate(start);
        output.extend((self.visit)(
            Found::Keywords(DerivedEnum { input }),
            self.errors,
        ));
        Some(length)
    }
}

/// Where the attributes and the visibility at the end of `output` start.
pub fn item_start(output: &[TokenTree]) -> usize {
    let mut start = match output {
        [before @ .., word] | [before @ .., word, TokenTree::Group(_)] if is_word(word, "pub") => {
            before.len()
        }
        all => all.len(),
    };
    while let [.., hash, TokenTree::Group(_)] = &output[..start]
        && is_punct(hash, '#')
    {
        start -= 2;
    }
    start
}

/// Removes the `obst::` or `::obst::` before a macro's name.
fn pop_path(output: &mut Vec<TokenTree>) {
    while starts_with_pair(&output[output.len().saturating_sub(2)..], ':', ':') {
        output.truncate(output.len() - 2);
        let is_segment = |token: &mut TokenTree| matches!(token, TokenTree::Ident(word) if !["return", "break", "in", "if", "match"].iter().any(|other| word == other));
        output.pop_if(is_segment);
    }
}

/// Removes the attributes of a macro call, and gives their `cfg`, which is for all its items.
fn pop_condition(output: &mut Vec<TokenTree>) -> Option<TokenStream> {
    let attributes = output.split_off(item_start(output));
    condition(&Attribute::parse_outer.parse2(stream(&attributes)).ok()?)
}

/// Takes `Keywords` out of the derives, and tells whether it was there.
fn remove_derive(attributes: &mut Vec<Attribute>) -> bool {
    let mut was_there = false;
    attributes.retain_mut(|attribute| {
        let derives = attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated);
        let (Ok(derives), true) = (derives, attribute.path().is_ident("derive")) else {
            return true;
        };
        let is_other = |path: &&Path| {
            path.segments
                .last()
                .is_some_and(|last| last.ident != "Keywords")
        };
        let others: Vec<_> = derives.iter().filter(is_other).collect();
        was_there |= others.len() < derives.len();
        *attribute = syn::parse_quote!(#[derive(#(#others),*)]);
        !others.is_empty()
    });
    was_there
}

impl DerivedEnum {
    fn variants(&self) -> impl Iterator<Item = &syn::Variant> {
        let variants = if let Data::Enum(data) = &self.input.data {
            Some(&data.variants)
        } else {
            None
        };
        variants.into_iter().flatten()
    }

    /// The predicate of each variant that has one.
    pub fn conditions(&self) -> Vec<TokenStream> {
        self.variants()
            .filter_map(|variant| condition(&variant.attrs))
            .collect()
    }

    /// The derive's input, as the compiler would strip it.
    pub fn stripped(&self, is_enabled: Enabled<'_>) -> TokenStream {
        let mut conditions = 0..;
        let is_kept = |variant: &&syn::Variant| {
            condition(&variant.attrs).is_none() || conditions.next().is_some_and(is_enabled)
        };
        let variants = self.variants().filter(is_kept);
        self.with_variants(&self.input.attrs, quote!(#(#variants,)*))
    }

    /// The enum without the derive's helper attributes.
    pub fn plain(&self) -> TokenStream {
        let is_own = |attribute: &&Attribute| {
            !attribute.path().is_ident("tree") && !attribute.path().is_ident("key")
        };
        let variants = self.variants().map(
            |syn::Variant {
                 attrs,
                 ident,
                 fields,
                 discriminant,
             }| {
                let (attributes, value) = (
                    attrs.iter().filter(is_own),
                    discriminant.iter().map(|(_, value)| value),
                );
                quote!(#(#attributes)* #ident #fields #(= #value)*,)
            },
        );
        self.with_variants(self.input.attrs.iter().filter(is_own), variants.collect())
    }

    fn with_variants<'a>(
        &self,
        attributes: impl IntoIterator<Item = &'a Attribute>,
        variants: TokenStream,
    ) -> TokenStream {
        let DeriveInput {
            vis,
            ident,
            generics,
            ..
        } = &self.input;
        let (attributes, bounds) = (attributes.into_iter(), &generics.where_clause);
        quote!(#(#attributes)* #vis enum #ident #generics #bounds { #variants })
    }
}

/// The joint predicate of any `cfg` attributes.
pub fn condition(attributes: &[Attribute]) -> Option<TokenStream> {
    let cfgs = attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("cfg"));
    let predicates: Vec<_> = cfgs
        .filter_map(|cfg| Some(cfg.meta.require_list().ok()?.tokens.to_token_stream()))
        .collect();
    (!predicates.is_empty()).then(|| predicate::all(&predicates))
}

impl Found {
    pub fn span(&self) -> Span {
        match self {
            Self::Declaration(declaration) => declaration.name.span(),
            Self::Match(source, _) => source.span,
            Self::Keywords(derived) => derived.input.ident.span(),
        }
    }
}
