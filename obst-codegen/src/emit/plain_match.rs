//! A `search_match!` as the user's own `match`, without its weights.

use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::key_type::{Column, KeyType};
use crate::parse::{Arm, Choice, MatchSource};
use crate::table::{ArmWeight, Form, Matching, Reason, has_byte_string, tuple_fields};
use crate::tokens::{as_group, list, stream};

/// What surrounds the arms of a `search_match!`.
pub struct Matcher<'a> {
    pub source: &'a MatchSource,
    pub matching: &'a Matching,
    /// The path of `obst` or `obst_runtime`.
    pub root: &'a TokenStream,
    /// It goes on each arm that is not the user's own.
    pub allow: Option<TokenStream>,
}

impl Matcher<'_> {
    /// `notices` are items. Each arm has its weight, and whether it is cold.
    pub fn plain(&self, arms: &[(ArmWeight, bool)], notices: &TokenStream) -> TokenStream {
        let (root, mut notices) = (self.root, Some(notices));
        let bodies = self
            .source
            .arms
            .iter()
            .zip(arms)
            .map(|(arm, (weight, is_cold))| {
                let row = weight.row.as_deref().map(Literal::byte_string);
                let cold = is_cold.then(|| quote!(#root::__v1::cold_path();));
                let notices =
                    notices.take_if(|notices| !notices.is_empty() && arm.condition.is_none());
                let body = &arm.body;
                // Only an arm's very expression is coerced to the type of later arms. A formatter
                // would not enter the macro, so a file does without that.
                if notices.is_none() && cold.is_none() && self.allow.is_none() {
                    return quote!(#root::__v1::record_arm!(#row => #body));
                }
                // In a block, the body's braces would be called needless.
                quote!(match { #notices #cold #root::__v1::record_arm!(#row) } { () => #body })
            });
        let bodies: Vec<_> = bodies.collect();
        let has_bindings = self.source.arms.iter().any(|arm| !arm.binding().is_empty());
        if has_bindings
            && self.coerces_text()
            && self.matching.left_to_rustc != Some(Reason::Overlaps)
        {
            return self.with_coerced_copy(&bodies);
        }
        self.with_bodies(&self.scrutinee(), &bodies)
    }

    /// For a `match` with errors, so that an editor still sees all of its tokens.
    pub fn draft(&self) -> TokenStream {
        let bodies = Vec::from_iter(self.source.arms.iter().map(|arm| arm.body.clone()));
        self.with_bodies(&self.scrutinee(), &bodies)
    }

    fn with_bodies(&self, scrutinee: &TokenStream, bodies: &[TokenStream]) -> TokenStream {
        let MatchSource {
            attributes,
            unfinished,
            ..
        } = self.source;
        let arms = self.source.arms.iter().zip(bodies).map(|(arm, body)| {
            let (attributes, pattern, guard) = (&arm.attributes, pattern(arm), arm.guard.iter());
            quote!(#attributes #pattern #(if #guard)* => #body,)
        });
        let keyword = syn::Token![match](self.source.span);
        quote!(#attributes #keyword #scrutinee { #(#arms)* #unfinished })
    }

    /// Whether the query may be what only coerces to the keys' type, such as a `&String`.
    pub(super) fn coerces_text(&self) -> bool {
        let Matching {
            key_type,
            has_only_keys,
            is_typed,
            ..
        } = self.matching;
        let is_text = |column: &Column| {
            column.is_str() || column.is_text() && (*is_typed || has_byte_string(self.source))
        };
        *has_only_keys && key_type.plain().is_some_and(is_text)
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

    fn scrutinee(&self) -> TokenStream {
        let (key_type, written) = (&self.matching.key_type, self.written_scrutinee());
        let fields = tuple_fields(&self.source.scrutinee)
            .filter(|fields| key_type.is_tuple && fields.len() == key_type.columns.len());
        match fields {
            _ if self.matching.is_typed || self.coerces_text() => coerced(&written, key_type),
            Some(fields)
                if self.matching.has_only_keys && key_type.columns.iter().any(Column::is_str) =>
            {
                let fields =
                    fields.iter().zip(&key_type.columns).map(|(field, column)| {
                        match stream(&crate::tokens::expression(field)) {
                            field if column.is_str() => {
                                coerced(&field, &KeyType::single(Column::Str))
                            }
                            field => field,
                        }
                    });
                quote!((#(#fields,)*))
            }
            _ => written,
        }
    }
}

/// `query` where a value of the key type is expected.
pub(super) fn coerced(query: &TokenStream, key_type: &KeyType) -> TokenStream {
    let types = key_type.columns.iter().map(|column| match column {
        Column::Named(path) => path.clone(),
        Column::Cast => quote!(_),
        _ => crate::key_type::Field {
            column,
            index: None,
        }
        .written(&quote!(), &quote!(::core::primitive::)),
    });
    let its_type = if key_type.is_tuple {
        quote!((#(#types,)*))
    } else {
        types.collect()
    };
    quote!(::core::convert::identity::<#its_type>(#query))
}

/// The arm's pattern as `match` takes it.
fn pattern(arm: &Arm) -> TokenStream {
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
        return stream(&arm.pattern);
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
    tokens.iter().any(|token| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None || has_fragment(&list(group.stream()))))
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
        stream(tokens)
    }
}
