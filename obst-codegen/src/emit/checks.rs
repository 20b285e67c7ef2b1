//! What the macro cannot know of its keys, as assertions for the compiler.

use std::collections::BTreeSet;

use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::Emitter;
use super::data::number;
use super::listed::long_running;
use crate::grouping::expression;
use crate::key_type::{Atom, Column, Field, SIGN, SUPPORTED, signed};
use crate::table::{Claim, Entry, written_ends, wrong_length};
use crate::tokens::{is_word, spelled, unlinted, visible};

impl Emitter<'_> {
    pub(super) fn checks(&self) -> TokenStream {
        let mut checks = self.width_checks();
        if !self.table.kind.is_known() {
            checks.extend(self.order_checks());
        }
        if self.table.key_type.array_length.is_some() {
            checks.extend(self.length_checks());
        }
        if self.table.word.is_some() {
            checks.extend(self.word_checks());
        }
        let ranks = self.plan.sorts_keys.then(|| {
            let last = self.last(&quote!(rank - 1));
            let is_above = match self.table.kind.has_ranges() {
                true => quote!(compare(probe_const(input(#last)), rank).is_lt()),
                false => quote!(__is_less(
                    __ORDER[rank - 1] as usize,
                    __ORDER[rank] as usize
                )),
            };
            quote! {
                const RANKS_AS_WRITTEN: &[usize; LEN] = &runtime::ranks_of(__ORDER);
                const fn follows_its_neighbour(rank: usize) -> bool { rank == 0 || #is_above }
            }
        });
        let checks = self.asserted(&checks);
        quote!(#ranks #checks)
    }

    /// Items that each fail at the first of their keys that is at fault.
    fn asserted(&self, assertions: &[Assertion]) -> TokenStream {
        /// Each item can report one fault, but takes the compiler far longer than a call does.
        const MOST_ITEMS: usize = 64;
        let (root, per_item) = (self.root, assertions.len().div_ceil(MOST_ITEMS).max(1));
        let call = |Assertion {
                        span,
                        condition,
                        message,
                    }: &Assertion| {
            let path = root.clone().into_iter().map(|mut token| {
                token.set_span(token.span().located_at(*span));
                token
            });
            quote_spanned!(*span=> #(#path)*::__v1::require(#condition, #message);)
        };
        let allow = (per_item > 1).then(long_running);
        let item = |assertions: &[Assertion]| {
            let calls = assertions.iter().map(call);
            quote!(#allow const _: () = { #(#calls)* };)
        };
        assertions.chunks(per_item).map(item).collect()
    }

    /// One key of each length has that of the array type.
    fn length_checks(&self) -> Vec<Assertion> {
        let mut lengths = BTreeSet::new();
        let check = |entry: &Entry<'_>| match &entry.key.atoms[0] {
            Atom::Text(bytes) if lengths.insert(bytes.len()) => {
                let (length, message) = (
                    number(bytes.len()),
                    wrong_length(bytes, self.table.key_type),
                );
                Some(assertion(
                    &entry.written.tokens,
                    &quote!(::core::mem::size_of::<__Array>() == #length),
                    &message,
                ))
            }
            _ => None,
        };
        self.table.entries.iter().filter_map(check).collect()
    }

    fn word_checks(&self) -> Vec<Assertion> {
        let fold = self.table.kind.ignores_case();
        let entries = self.table.entries.iter().enumerate();
        let check = |(rank, entry): (usize, &Entry<'_>)| {
            let (rank, key) = (self.rank_of(rank), &entry.written.tokens);
            let message = format!(
                "`{}` is no word, since it is empty or has a byte that `word` lacks",
                spelled(key)
            );
            assertion(
                key,
                &quote!(runtime::Word::admits::<#fold>(&WORD, POOL.bytes(#rank))),
                &message,
            )
        };
        entries
            .filter(|(_, entry)| entry.key.is_opaque())
            .map(check)
            .collect()
    }

    /// For the outer block: each key that the macro has worked out from names is what the compiler
    /// makes of it.
    pub(super) fn claim_checks(&self) -> TokenStream {
        let (root, fields) = (self.root, self.fields().collect::<Vec<_>>());
        let check = |claim: &Claim| {
            let field = fields[claim.field];
            // The caller's lints have seen the key once. A macro's arguments keep their spacing.
            let relocated = |token| match token {
                TokenTree::Group(_) => token,
                other => unlinted(other),
            };
            let written = expression(&visible(&claim.written))
                .into_iter()
                .map(relocated);
            let written = Atom::Opaque(written.collect());
            let [written, value] = [&written, &claim.value].map(|atom| field.value(atom, root));
            let own_type = field.stored_type();
            let condition = if field.column.is_text() {
                quote!(#root::__v1::same_text::<false>(#written, #value))
            } else {
                quote!({ let __key: #own_type = (#written); __key == #value })
            };
            let message = format!(
                "the macro took `{}` for `{}`, but here it is not: name this key with a `const`",
                spelled(&claim.written),
                claim.value.label(field.column),
            );
            assertion(&claim.written, &condition, &message)
        };
        self.asserted(&Vec::from_iter(self.table.claims.iter().map(check)))
    }

    fn order_checks(&self) -> Vec<Assertion> {
        let entries = &self.table.entries;
        let mut checks = Vec::new();
        let is_uncertain = |entry: &Entry<'_>| {
            entry
                .key
                .all_atoms()
                .any(|atom| !matches!(atom, Atom::Scalar(_) | Atom::Text(_)))
        };
        for (index, entry) in entries.iter().enumerate() {
            let (rank, key) = (self.rank_of(index), || spelled(&entry.written.tokens));
            if entry.key.last.is_some() && is_uncertain(entry) {
                let condition = quote!(compare(probe_const(first(#rank)), #rank).is_eq());
                checks.push(assertion(
                    &entry.written.tokens,
                    &condition,
                    &format!("the range `{}` is empty", key()),
                ));
            }
            if self.plan.sorts_keys {
                let condition = quote!(follows_its_neighbour(#rank));
                let message = format!(
                    "`{}` repeats or overlaps another key: remove one of the two",
                    key()
                );
                checks.push(assertion(&entry.written.tokens, &condition, &message));
                continue;
            }
            let Some(before) = index.checked_sub(1).map(|before| &entries[before]) else {
                continue;
            };
            if self.table.kind.is_listed() || is_uncertain(before) || is_uncertain(entry) {
                let last = self.last(&number(index - 1));
                let condition = quote!(compare(probe_const(input(#last)), #rank).is_lt());
                let message = format!(
                    "`{}` must be greater than `{}`: where the macro cannot evaluate a key, a tree \
                     layout needs all keys in ascending order, each once",
                    key(),
                    spelled(&before.written.tokens),
                );
                checks.push(assertion(&entry.written.tokens, &condition, &message));
            }
        }
        checks
    }

    /// For the outer block: the aliases by which the inner one names a type of the user's. Keys are
    /// held as the checked one, so that a type which is no key gets one error.
    pub(super) fn aliases(&self, field: Field<'_>) -> Option<TokenStream> {
        let (Column::Named(path), column, root) = (field.column, field.column, self.root) else {
            return None;
        };
        let wide = format!(
            "`{column}` is wider than 64 bits, so write out the type that it stands for: {SUPPORTED}"
        );
        let unsupported =
            format!("`{column}` is no key type: {SUPPORTED}. For a newtype, key on what it wraps");
        // No enum's keys are written `Name(..)`.
        let name = column
            .to_string()
            .rsplit("::")
            .next()
            .unwrap_or_default()
            .to_owned();
        let is_built = |entry: &Entry<'_>| {
            let written = written_ends(
                &entry.written.tokens,
                field.index.unwrap_or(0),
                field.index.is_some(),
            );
            written.iter().any(|end| matches!(&visible(end)[..], [.., last, TokenTree::Group(_)] if is_word(last, &name)))
        };
        let may_be_enum = !self.table.entries.first().is_some_and(is_built);
        let (own, checked) = (field.own_type(), field.stored_type());
        Some(quote! {
            type #own = #path;
            type #checked = #root::__v1::Checked<#own, {
                use #root::__v1::OtherOperand as _;
                ::core::assert!(#root::__v1::Operand::<#own>::__OBST_IS_SCALAR || #may_be_enum && #root::__v1::may_be_enum::<#own>(), "{}", #unsupported);
                ::core::assert!(#root::__v1::is_narrow::<#own, _>(), "{}", #wide);
                true
            }>;
        })
    }

    /// Literals must fit types whose width only the compiler knows.
    fn width_checks(&self) -> Vec<Assertion> {
        let mut checks = Vec::new();
        for (index, field) in self.fields().enumerate() {
            let column = field.column;
            if !column.may_be_narrower() {
                continue;
            }
            let own_type = field.stored_type();
            let literals = self.table.entries.iter().flat_map(|entry| {
                let atoms = [&entry.key.atoms[index]].into_iter().chain(&entry.key.last);
                atoms.filter_map(move |atom| match atom {
                    Atom::Scalar(ordinal) if column.is_signed() => Some((signed(*ordinal), entry)),
                    Atom::Scalar(value) => Some((signed(*value ^ SIGN), entry)),
                    _ => None,
                })
            });
            let least = literals
                .clone()
                .min_by_key(|(value, _)| *value)
                .filter(|(value, _)| *value < 0);
            let greatest = literals
                .max_by_key(|(value, _)| *value)
                .filter(|(value, _)| *value > 127);
            for (value, entry) in least.into_iter().chain(greatest) {
                let literal = Literal::i128_suffixed(value);
                let condition = quote!(#literal as #own_type as i128 == #literal);
                let message =
                    format!("{value} does not fit `{column}` on this target: declare a wider type");
                checks.push(assertion(&entry.written.tokens, &condition, &message));
            }
        }
        checks
    }
}

/// What the compiler must confirm of a key.
struct Assertion {
    span: Span,
    condition: TokenStream,
    message: String,
}

fn assertion(key: &[TokenTree], condition: &TokenStream, message: &str) -> Assertion {
    let at_key = |last: &TokenTree| Span::call_site().located_at(last.span());
    Assertion {
        span: key.last().map_or_else(Span::call_site, at_key),
        condition: condition.clone(),
        message: message.to_owned(),
    }
}
