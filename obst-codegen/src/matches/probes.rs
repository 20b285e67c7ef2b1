//! Code that never runs, by which the compiler checks the patterns that a table or a guard stands in for.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::choice::Choice;
use super::form::{Form, is_binding};
use super::parse::Arm;
use super::query::Printer;
use crate::emit::needs_rust;
use crate::grouping::pattern;
use crate::parse::tuple_fields;
use crate::tokens::{all_tokens, is_punct, list, starts_with_pair, stream, visible};

impl Printer<'_> {
    /// The keys in a plain `match`, so that the compiler reports missing and unreachable arms, and what
    /// is no pattern.
    pub(super) fn coverage(&self, query: &TokenStream) -> TokenStream {
        let key_type = &self.typing.key_type;
        // One pattern would not coerce the strings of a tuple, so those are checked field by field.
        let is_by_field = key_type.is_tuple && key_type.has_text();
        let mut tests = TokenStream::new();
        let mut arms = TokenStream::new();
        for arm in &self.source.arms {
            let cfg = self.cfg(arm);
            let keys = arm.choices.iter().filter(|choice| choice.form == Form::Key);
            let mut patterns =
                Vec::from_iter(keys.map(|choice| stream(&pattern(&choice.key.tokens))));
            // The name may be a constant's, which covers only itself.
            let name = arm.binding().last().filter(|_| arm.takes_any());
            if arm.takes_any() {
                let wildcard = Ident::new("_", arm.pattern[0].span()).into();
                patterns = vec![name.unwrap_or(&wildcard).into_token_stream()];
            } else if is_by_field {
                let test = self.test(arm, query);
                tests.extend(quote!(#cfg { _ = #test; }));
                continue;
            }
            // The compiler suggests the missing arm after this span.
            let end = arm
                .body
                .clone()
                .into_iter()
                .last()
                .map_or(self.source.span, |end| end.span());
            let used = name.map(|name| quote!(_ = #name;));
            let body = quote_spanned!(end=> { #used });
            let guard = arm.guard.as_ref().map(|_| quote!(if true));
            if !patterns.is_empty() {
                arms.extend(quote!(#cfg #(#patterns)|* #guard => #body));
            }
        }
        let query = if key_type.is_tuple {
            query.clone()
        } else {
            self.viewed(query, 0)
        };
        quote!(#tests match #query { #arms })
    }

    /// Statements that fail for a name that took a weight and is no constant, and that add a hint to the
    /// compiler's error for a value without braces.
    ///
    /// A macro cannot see that error. But the compiler names the macro that an error comes from, so the
    /// pattern is repeated through one whose name is the hint.
    pub(super) fn hints(&self, query: &TokenStream) -> TokenStream {
        let root = self.settings.root(&self.source.options);
        let probe = |arm: &Arm, hint: &str, at: Span, pattern: TokenStream| {
            let cfg = self.cfg(arm);
            if self.settings.is_file {
                return quote!(#cfg match #query { #pattern => (), _ => () });
            }
            // At the user's span, this macro is the outermost one.
            let hint = Ident::new(hint, at);
            let call = quote_spanned!(at=> #hint!(#pattern));
            quote!(#cfg {
                use #root::__hint as #hint;
                match #query { #call => (), _ => () }
            })
        };
        let mut probes = TokenStream::new();
        for arm in &self.source.arms {
            for Choice {
                key, weighed_name, ..
            } in &arm.choices
            {
                if let Some(name) = weighed_name {
                    let hint = "a_weight_needs_a_constant_so_put_a_bound_number_in_parentheses";
                    // A binding would have to be in both alternatives.
                    probes.extend(probe(arm, hint, name.span(), quote!(#name | _)));
                }
                // A copy would escape the lints that an arm's attribute allows.
                if !self.settings.is_file
                    && !arm.has_other_attributes
                    && may_be_meant_as_value(&key.tokens)
                {
                    let at = key.tokens[0].span();
                    probes.extend(probe(arm, "put_a_value_in_braces", at, stream(&key.tokens)));
                }
            }
        }
        probes
    }

    /// [`Self::hints`] for a query whose strings are yet to be coerced. No one pattern suits a tuple of those.
    pub(super) fn hints_after_coercion(&self, query: &TokenStream) -> TokenStream {
        match &self.typing.key_type {
            tuple if tuple.is_tuple && tuple.has_text() => TokenStream::new(),
            tuple if tuple.is_tuple => self.hints(query),
            _ => self.hints(&self.viewed(query, 0)),
        }
    }

    /// For a standalone file, an item that says which Rust its patterns need.
    pub(super) fn version(&self) -> Option<TokenStream> {
        let arms = self
            .source
            .arms
            .iter()
            .filter(|_| self.settings.is_old_rust());
        let needs = arms.filter_map(|arm| newest_range(&arm.pattern));
        needs.max().map(|(minor, cause)| needs_rust(minor, cause))
    }
}

/// A block that never ends, and so moves nothing. The constants of `evaluated` are evaluated. `typed` is only
/// checked. It holds the user's tokens, so it stands in a closure, where a coverage report does not count them.
pub fn never_run(evaluated: &TokenStream, typed: &TokenStream) -> TokenStream {
    let closure = (!typed.is_empty()).then(|| quote!(_ = || { #typed };));
    quote!({ #evaluated #closure loop {} })
}

/// Whether it is spelled as a `static`, a function's call or a macro's. Only a hint depends on this.
fn may_be_meant_as_value(key: &[TokenTree]) -> bool {
    let is_camel_case = |name: &Ident| {
        let name = name.to_string();
        name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
    };
    let has_binding =
        |arguments: &Group| all_tokens(arguments.stream()).any(|token| is_binding(&[token]));
    match &visible(key)[..] {
        // A copy of a binding could move the query.
        [_, .., TokenTree::Group(arguments)] if has_binding(arguments) => false,
        [.., bang, TokenTree::Group(_)] if is_punct(bang, '!') => true,
        [.., TokenTree::Ident(name), TokenTree::Group(_)] => {
            !is_camel_case(name) && name != "const"
        }
        [.., TokenTree::Ident(name)] => {
            !name.to_string().contains(char::is_lowercase) && name != "_"
        }
        key => tuple_fields(key)
            .iter()
            .flatten()
            .any(|field| may_be_meant_as_value(field)),
    }
}

/// Whether a macro in the pattern is given a name, which it might bind in any way.
pub fn may_hide_a_binding(pattern: &[TokenTree]) -> bool {
    let is_name = |token: TokenTree| matches!(token, TokenTree::Ident(_));
    pattern
        .iter()
        .enumerate()
        .any(|(index, token)| match token {
            TokenTree::Group(group) if index > 0 && is_punct(&pattern[index - 1], '!') => {
                all_tokens(group.stream()).any(is_name)
            }
            TokenTree::Group(group) => may_hide_a_binding(&list(group.stream())),
            _ => false,
        })
}

fn newest_range(pattern: &[TokenTree]) -> Option<(u32, &'static str)> {
    let is_end = |token: Option<&TokenTree>| {
        token.is_some_and(|token| !matches!(token, TokenTree::Punct(_)) || is_punct(token, '-'))
    };
    let need_at = |index: usize| match &pattern[index..] {
        [TokenTree::Group(group), ..] => newest_range(&list(group.stream())),
        rest if !starts_with_pair(rest, '.', '.')
            || index > 0 && is_punct(&pattern[index - 1], '.') =>
        {
            None
        }
        rest if is_end(rest.get(2)) => Some((80, "a pattern leaves out its end")),
        [_, _, next, ..] if is_punct(next, '=') && !is_end(pattern[..index].last()) => {
            Some((66, "a pattern has no start"))
        }
        _ => None,
    };
    (0..pattern.len()).filter_map(need_at).max()
}
