//! What the macro cannot know of its keys, as assertions for the compiler.

use std::collections::BTreeSet;

use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::Emitter;
use super::data::number;
use crate::key_type::{Atom, SIGN, SUPPORTED, signed};
use crate::table::{Claim, Entry, wrong_length};
use crate::tokens::{expression, spelled, visible};

impl Emitter<'_> {
    pub(super) fn checks(&self) -> TokenStream {
        let mut checks = self.width_checks();
        if self.plan.sorts_keys {
            checks.extend(quote!(
                const RANKS_AS_WRITTEN: &[usize; LEN] = &runtime::ranks_of(__ORDER);
            ));
        }
        if !self.table.kind.is_known() {
            checks.extend(self.order_checks());
        }
        if self.table.key_type.array_length.is_some() {
            checks.extend(self.length_checks());
        }
        if self.table.word.is_some() {
            checks.extend(self.word_checks());
        }
        checks
    }

    /// One key of each length has that of the array type.
    fn length_checks(&self) -> TokenStream {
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

    fn word_checks(&self) -> TokenStream {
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
                &quote!(WORD.admits::<#fold>(POOL.bytes(#rank))),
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
            // At the macro's own span, the caller's lints pass over this second reading of the key.
            let unlinted = |mut token: TokenTree| {
                if !matches!(token, TokenTree::Group(_)) {
                    token.set_span(Span::call_site().located_at(token.span()));
                }
                token
            };
            let written = expression(&visible(&claim.written))
                .into_iter()
                .map(unlinted);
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
        self.table.claims.iter().map(check).collect()
    }

    fn order_checks(&self) -> TokenStream {
        let entries = &self.table.entries;
        let mut checks = TokenStream::new();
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
                checks.extend(assertion(
                    &entry.written.tokens,
                    &condition,
                    &format!("the range `{}` is empty", key()),
                ));
            }
            if self.plan.sorts_keys {
                let last = self.last(&quote!(#rank.saturating_sub(1)));
                let condition =
                    quote!(#rank == 0 || compare(probe_const(input(#last)), #rank).is_lt());
                let message = format!(
                    "`{}` repeats or overlaps another key: remove one of the two",
                    key()
                );
                checks.extend(assertion(&entry.written.tokens, &condition, &message));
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
                checks.extend(assertion(&entry.written.tokens, &condition, &message));
            }
        }
        checks
    }

    /// Literals must fit types whose width only the compiler knows.
    fn width_checks(&self) -> TokenStream {
        let mut checks = TokenStream::new();
        for (index, field) in self.fields().enumerate() {
            let column = field.column;
            if !column.may_be_narrower() {
                continue;
            }
            let own_type = field.own_type();
            if column.is_opaque() {
                let message = format!(
                    "`{column}` is wider than 64 bits, so write out the type that it stands for: {SUPPORTED}"
                );
                let unsupported = format!(
                    "`{column}` is no key type: {SUPPORTED}. For a newtype, key on what it wraps"
                );
                // No enum's keys are written `Name(..)`.
                let is_built = |entry: &Entry<'_>| {
                    spelled(&entry.written.tokens)
                        .replace(' ', "")
                        .starts_with(&format!("{column}("))
                };
                let (root, may_be_enum) =
                    (self.root, !self.table.entries.first().is_some_and(is_built));
                checks.extend(quote! {
                    const _: () = {
                        use #root::__v1::NotText as _;
                        ::core::assert!(runtime::Operand::<#own_type>::IS_SCALAR || #may_be_enum && runtime::may_be_enum::<#own_type>(), "{}", #unsupported);
                        ::core::assert!(runtime::is_narrow::<#own_type, _>(), "{}", #message);
                    };
                });
            }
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
                checks.extend(assertion(&entry.written.tokens, &condition, &message));
            }
        }
        checks
    }
}

/// Fails at `key`.
fn assertion(key: &[TokenTree], condition: &TokenStream, message: &str) -> TokenStream {
    let at_key = |last: &TokenTree| Span::call_site().located_at(last.span());
    let span = key.last().map_or_else(Span::call_site, at_key);
    quote_spanned!(span=> const _: () = ::core::assert!(#condition, "{}", #message);)
}
