//! A `search_match!` as the user's own `match`, without its weights.

use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::compile::Compiled;
use crate::grouping;
use crate::key_type::KeyType;
use crate::parse::{Arm, Choice, Form, MatchSource};
use crate::plan::arms::{Hook, PlainMatch};
use crate::tokens::{all_tokens, as_group, is_word, stream, unlinted};

/// What surrounds the arms of a `search_match!`.
pub struct Matcher<'a> {
    pub source: &'a MatchSource,
    pub compiled: &'a Compiled<'a>,
    pub key_type: &'a KeyType,
    /// The path of `obst` or `obst_runtime`.
    pub root: &'a TokenStream,
}

impl Matcher<'_> {
    /// `notices` are items.
    pub fn plain(&self, plan: &PlainMatch, notices: &TokenStream) -> TokenStream {
        let root = self.root;
        let mut notices = Some(notices).filter(|_| !self.compiled.has_errors);
        let arms = self.source.arms.iter().zip(&plan.arms).map(|(arm, own)| {
            let row = own.row.as_deref().map(Literal::byte_string);
            let record = quote!(#root::__v1::record_arm!(#row););
            let mut prelude = TokenStream::new();
            prelude.extend(notices.take_if(|_| arm.condition.is_none()).cloned());
            prelude.extend(own.is_cold.then(|| quote!(#root::__v1::cold_path();)));
            prelude.extend((own.hook == Some(Hook::BeforeBody)).then(|| record.clone()));
            let mut body = arm.body.clone();
            if !prelude.is_empty() {
                // In a block, the body's braces would be called needless.
                body = quote!(match { #prelude } { () => #body });
            }

            let (attributes, (pattern, test)) =
                (&arm.attributes, self.viewed_pattern(&plan.view, arm));
            let mut guard = all_of([test, arm.guard.clone()]);
            // An arm with the hook in a guard of its own is written twice, to still cover its pattern.
            let (is_in_guard, mut twin) = (own.hook == Some(Hook::InGuard), None);
            if is_in_guard && guard.is_some() {
                guard = all_of([guard, Some(quote!({ #record true }))]);
            } else if is_in_guard {
                let (cfg, pattern) = (self.cfg(arm), pattern.clone().into_iter().map(unlinted));
                twin =
                    Some(quote!(#cfg #(#pattern)* if { #record false } => ::core::unreachable!(),));
            }
            let guard = guard.into_iter();
            // The compiler reports an unfinished body at this comma.
            let comma = syn::Token![,](
                arm.body
                    .clone()
                    .into_iter()
                    .last()
                    .map_or(self.source.span, |last| last.span()),
            );
            quote!(#twin #attributes #pattern #(if #guard)* => #body #comma)
        });
        let MatchSource {
            attributes,
            unfinished,
            ..
        } = self.source;
        let keyword = syn::Token![match](self.source.span);
        let scrutinee = self.viewed_scrutinee(&plan.view);
        quote!(#attributes #keyword #scrutinee { #(#arms)* #unfinished })
    }

    /// The scrutinee as it is written, which may be a place.
    pub(super) fn written_scrutinee(&self) -> TokenStream {
        match &self.source.scrutinee[..] {
            // A forwarded struct literal would lose its invisible parentheses.
            [only] if as_group(only, Delimiter::None).is_some() => {
                Group::new(Delimiter::Parenthesis, only.clone().into()).into_token_stream()
            }
            tokens => stream(tokens),
        }
    }

    /// The attribute under which an arm, and all that is emitted for it, exists.
    pub(super) fn cfg(&self, arm: &Arm) -> Option<TokenStream> {
        let predicate = &self.source.conditions[arm.condition?];
        Some(quote!(#[cfg(#predicate)]))
    }
}

/// A guard that holds if these do.
pub(super) fn all_of(guards: [Option<TokenStream>; 2]) -> Option<TokenStream> {
    // A chain of `let`s has no `||`, and cannot stand in parentheses.
    let operand = |guard: TokenStream| match guard
        .clone()
        .into_iter()
        .any(|token| is_word(&token, "let"))
    {
        true => guard,
        false => quote!((#guard)),
    };
    match guards {
        [Some(first), Some(second)] => {
            let [first, second] = [first, second].map(operand);
            Some(quote!(#first && #second))
        }
        [first, second] => first.or(second),
    }
}

/// The arm's pattern as `match` takes it.
pub(super) fn pattern(arm: &Arm) -> TokenStream {
    let is_as_written = |choice: &Choice| !choice.is_rewritten && choice.key.weight.is_none();
    let has_fragments = arm
        .choices
        .iter()
        .any(|choice| has_fragment(&choice.key.tokens));
    let is_computed = |choice: &Choice| {
        !choice.key.tokens.is_empty() && Form::of(&choice.key.tokens) == Form::Value
    };
    if arm.choices.iter().all(is_as_written)
        && !has_fragments
        && !arm.choices.iter().any(is_computed)
    {
        return stream(&grouping::pattern(&arm.pattern));
    }
    let choices = arm.choices.iter().map(|choice| {
        // Only a `match` with errors gets here with a computed key.
        let key = if is_computed(choice) {
            TokenStream::new()
        } else {
            key_pattern(&choice.key.tokens)
        };
        match (stream(&choice.binding), key) {
            (binding, key) if binding.is_empty() && key.is_empty() => quote!(_),
            (binding, key) if binding.is_empty() || key.is_empty() => quote!(#binding #key),
            (binding, key) => quote!(#binding @ #key),
        }
    });
    quote!(#(#choices)|*)
}

fn has_fragment(tokens: &[TokenTree]) -> bool {
    all_tokens(stream(tokens)).any(|token| as_group(&token, Delimiter::None).is_some())
}

/// A key as a pattern. A constant that a macro forwards as an expression is none until it is unwrapped.
pub(super) fn key_pattern(tokens: &[TokenTree]) -> TokenStream {
    fn unwrapped(tokens: TokenStream) -> TokenStream {
        let open = |token: TokenTree| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                unwrapped(group.stream())
            }
            TokenTree::Group(group) => {
                let mut opened = Group::new(group.delimiter(), unwrapped(group.stream()));
                opened.set_span(group.span());
                opened.into_token_stream()
            }
            other => other.into(),
        };
        tokens.into_iter().map(open).collect()
    }
    if has_fragment(tokens) && Form::of(tokens) == Form::Key {
        unwrapped(stream(tokens))
    } else {
        stream(&grouping::pattern(tokens))
    }
}
