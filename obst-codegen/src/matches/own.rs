//! A `search_match!` as the user's own `match`, without its weights.
//!
//! An arm becomes a binding and a guard only if it has a computed key, or if its strings must see a
//! coerced query while a binding gets the query as it is.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{BinOp, Expr};

use super::choice::Choice;
use super::form::Form;
use super::parse::Arm;
use super::probes::{may_hide_a_binding, never_run};
use super::query::{Printer, local};
use crate::grouping;
use crate::tokens::{all_tokens, find_punct, is_place, is_punct, is_word, list, stream, visible};

/// Where a `&String` or a `&Vec<u8>` becomes a slice.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Coercion {
    None,
    InScrutinee,
    InGuards,
}

impl Printer<'_> {
    /// `notices` are items.
    pub(super) fn own(&self, are_cold: &[bool], notices: &TokenStream) -> TokenStream {
        let coercion = self.coercion();
        let is_tested = |(index, arm): (usize, &Arm)| match arm.form {
            Form::Computed => true,
            Form::Key if self.source.options.ignores_case() => !arm.takes_any(),
            Form::Key if coercion == Coercion::InGuards => {
                !arm.takes_any() && !self.may_bind_a_capital(arm, index)
            }
            _ => false,
        };
        let are_tested = Vec::from_iter(self.source.arms.iter().enumerate().map(is_tested));
        let has_tests = are_tested.contains(&true);

        let mut scrutinee = self.scrutinee();
        let has_only_keys = self.source.first(Form::Pattern).is_none();
        if coercion == Coercion::InScrutinee {
            scrutinee = self.coerced_whole(&scrutinee);
        } else if has_tests
            && has_only_keys
            && !self.typing.key_type.is_tuple
            && self.is_field()
            && !self.source.binds_by(&["ref"])
        {
            // A guard borrows what its arm binds, and a field of a packed struct cannot be borrowed.
            scrutinee = quote!(::core::convert::identity(#scrutinee));
        }

        let checks = self.checking_arm(notices, coercion);
        let arms = self.source.arms.iter().zip(are_tested).zip(are_cold);
        let arms = arms.map(|((arm, is_tested), &is_cold)| {
            let (pattern, guard) = match is_tested {
                true => self.tested(arm),
                false => (self.pattern(arm), arm.guard.clone()),
            };
            let (helpers, mut body) = (self.helpers(), arm.body.clone());
            if is_cold && !may_be_reborrowed(arm) {
                // In a block, the body's braces would be called needless.
                let cold_path = self.provided(quote!(#helpers::cold_path()));
                body = quote!(match #cold_path { () => #body });
            }
            let (lints, arm) = (
                is_tested.then(|| self.lints()),
                self.arm(arm, &pattern, guard, &body),
            );
            quote!(#lints #arm)
        });
        let own = match checks {
            // On Rust 1.85 any guard borrows the query, which a field of a packed struct forbids.
            Some([_, guard, body]) if coercion == Coercion::None && self.is_path_to_field() => {
                let unguarded = self.assembled(&scrutinee, arms);
                quote!(match if #guard #body { () => #unguarded })
            }
            _ => {
                let first =
                    checks.map(|[pattern, guard, body]| quote!(#pattern if #guard => #body,));
                self.assembled(&scrutinee, first.into_iter().chain(arms))
            }
        };
        let attributes = &self.source.attributes;
        quote!(#attributes #own)
    }

    /// Whether the query is a path such as `header.kind`, which has no temporary to drop early.
    fn is_path_to_field(&self) -> bool {
        let is_step = |token: &TokenTree| !matches!(token, TokenTree::Group(_));
        let tokens = &self.source.scrutinee;
        self.is_field() && is_place(tokens) && tokens.iter().all(is_step)
    }

    /// For a `match` with errors. An editor still sees all of its tokens.
    pub(super) fn draft(&self) -> TokenStream {
        let arms = self.source.arms.iter();
        let arms = arms.map(|arm| self.arm(arm, &self.pattern(arm), arm.guard.clone(), &arm.body));
        let (attributes, draft) = (
            &self.source.attributes,
            self.assembled(&self.scrutinee(), arms),
        );
        quote!(#attributes #draft)
    }

    fn assembled(
        &self,
        scrutinee: &TokenStream,
        arms: impl Iterator<Item = TokenStream>,
    ) -> TokenStream {
        let unfinished = &self.source.unfinished;
        let keyword = syn::Token![match](self.source.span);
        quote!(#keyword #scrutinee { #(#arms)* #unfinished })
    }

    fn arm(
        &self,
        arm: &Arm,
        pattern: &TokenStream,
        guard: Option<TokenStream>,
        body: &TokenStream,
    ) -> TokenStream {
        let (attributes, guard) = (&arm.attributes, guard.into_iter());
        // The compiler reports an unfinished body at this comma.
        let last = arm.body.clone().into_iter().last();
        let comma = syn::Token![,](last.map_or(self.source.span, |last| last.span()));
        quote!(#attributes #pattern #(if #guard)* => #body #comma)
    }

    /// No valid `match` may change its meaning, so a query stays in its place wherever an arm could tell.
    fn coercion(&self) -> Coercion {
        let (source, key_type) = (self.source, &self.typing.key_type);
        let is_typed = source.options.key_type.is_some();
        let has_patterns = source.first(Form::Pattern).is_some();
        let is_str = key_type.plain().is_some_and(|column| column.is_str());
        let is_array = !is_str
            && !source
                .keys()
                .any(|key| matches!(key, [TokenTree::Literal(_)]));
        // Other patterns than keys can take an array apart, a packed array cannot be borrowed, and a guard
        // would change what an arm's attribute sees.
        let must_stay = has_patterns && !is_str
            || is_array && !key_type.is_tuple && self.is_field()
            || source.has_bindings() && source.arms.iter().any(|arm| arm.has_other_attributes);
        if !key_type.has_text() || must_stay && !is_typed {
            return Coercion::None;
        }
        let borrows = |arm: &Arm| {
            all_tokens(stream(&arm.pattern)).any(|token| is_word(&token, "ref"))
                || may_hide_a_binding(&arm.pattern)
        };
        let binds_original = source.has_bindings() || key_type.is_tuple || self.binds_a_capital();
        if source.arms.iter().any(borrows) || binds_original && !(is_typed && has_patterns) {
            Coercion::InGuards
        } else {
            Coercion::InScrutinee
        }
    }

    fn coerced_whole(&self, scrutinee: &TokenStream) -> TokenStream {
        if !self.typing.key_type.is_tuple {
            return self.viewed(scrutinee, 0);
        }
        let types = self.typing.key_type.columns.iter().enumerate();
        let types = types.map(|(index, column)| self.written_type(column, index));
        quote!(::core::convert::identity::<(#(#types,)*)>(#scrutinee))
    }

    /// Whether the query may be a field of a packed struct.
    fn is_field(&self) -> bool {
        let tokens = visible(&self.source.scrutinee);
        let is_call = matches!(&tokens[..], [.., TokenTree::Ident(_), TokenTree::Group(last)] if last.delimiter() == proc_macro2::Delimiter::Parenthesis);
        !is_call && !is_punct(&tokens[0], '&') && find_punct(&tokens, '.').is_some()
    }

    fn binds_a_capital(&self) -> bool {
        let mut arms = self.source.arms.iter().enumerate();
        arms.any(|(index, arm)| self.may_bind_a_capital(arm, index))
    }

    /// Whether a name in upper case may be a binding that the arm needs, and not a constant. One that
    /// takes every query makes sense only before a guard or in the last arm.
    fn may_bind_a_capital(&self, arm: &Arm, index: usize) -> bool {
        let is_last = index + 1 == self.source.arms.len();
        let is_used = |name: &TokenTree| {
            let mut code = arm.guard.iter().chain([&arm.body]);
            matches!(name, TokenTree::Ident(_))
                && code.any(|code| code.to_string().contains(&name.to_string()))
        };
        arm.keys().any(|key| match key {
            [TokenTree::Ident(_)] if is_last => true,
            [name @ TokenTree::Ident(_)] => arm.guard.is_some() && is_used(name),
            [TokenTree::Group(fields)] => list(fields.stream())
                .split(|token| is_punct(token, ','))
                .any(|field| matches!(field, [name] if is_used(name))),
            _ => false,
        })
    }

    /// The pattern, the guard and the body of a first arm that is never taken, with all that is there only for the
    /// compiler's sake.
    fn checking_arm(&self, notices: &TokenStream, coercion: Coercion) -> Option<[TokenStream; 3]> {
        let name = local(self.source.span);
        let (binder, query) =
            match is_place(&self.source.scrutinee) && coercion != Coercion::InScrutinee {
                true => (quote!(_), self.scrutinee()),
                false => (quote!(ref #name), quote!(*#name)),
            };
        let has_only_keys = self.source.first(Form::Pattern).is_none();
        // The compiler would report no unreachable arm among guards.
        let is_hidden = coercion == Coercion::InGuards && has_only_keys && !self.binds_a_capital();
        let coverage = (is_hidden && !self.typing.key_type.is_tuple).then(|| self.coverage(&query));
        let (evaluated, typed) = match self.source.first(Form::Computed) {
            Some(_) => self.cast_checks(&query),
            None => Default::default(),
        };
        let hints = match coercion {
            Coercion::InGuards => self.hints_after_coercion(&query),
            _ => self.hints(&query),
        };
        let version = self.version();
        let (evaluated, typed) = (
            quote!(#notices #version #evaluated),
            quote!(#typed #coverage #hints),
        );
        let lints = self.source.first(Form::Computed).map(|_| self.lints());
        let primitives = self.primitives(&quote!(#evaluated #typed));
        // A coverage report counts a closure's capture of a place where it stands. So it stands in the
        // guard, which runs, unless a pattern in it could bind and so move the query.
        let may_bind = coverage.is_some()
            || (self
                .source
                .arms
                .iter()
                .flat_map(|arm| all_tokens(stream(&arm.pattern))))
            .any(|token| is_punct(&token, '!'));
        let (guard, rest) = match typed.is_empty() || may_bind || self.settings.is_file {
            true => (quote!(false), &typed),
            false => (quote!({ _ = || { #typed }; false }), &TokenStream::new()),
        };
        let body = never_run(&quote!(#primitives #evaluated), rest);
        (!evaluated.is_empty() || !typed.is_empty()).then(|| [quote!(#lints #binder), guard, body])
    }

    /// A pattern that takes any query, and a guard that tests for the arm's keys before its own does.
    fn tested(&self, arm: &Arm) -> (TokenStream, Option<TokenStream>) {
        let own = local(self.source.span);
        let (binder, query) = match arm.binding() {
            [] => (quote!(ref #own), quote!(*#own)),
            binding @ [first, .., name] if is_word(first, "ref") => {
                (stream(binding), quote!(*#name))
            }
            binding @ [.., name] => (quote!(#(#binding)* @ _), name.to_token_stream()),
        };
        let test = self.provided(self.test(arm, &query));
        let guard = match &arm.guard {
            Some(guard) if is_conjunction(guard) => quote!(#test && #guard),
            Some(guard) => quote!(#test && (#guard)),
            None => test,
        };
        (binder, Some(guard))
    }

    /// The arm's pattern as `match` takes it.
    fn pattern(&self, arm: &Arm) -> TokenStream {
        let is_weighed = arm.choices.iter().any(|choice| choice.key.weight.is_some());
        let is_as_written =
            self.source.options.key_type.is_none() && !self.source.options.ignores_case();
        if is_as_written && !is_weighed && arm.form != Form::Computed && !arm.choices.is_empty() {
            return stream(&grouping::pattern(&arm.pattern));
        }
        let alternative = |choice: &Choice| {
            // Only a `match` with errors gets here with a computed key.
            let key = match choice.form {
                Form::Computed => TokenStream::new(),
                _ => stream(&grouping::pattern(&choice.key.tokens)),
            };
            match stream(&choice.binding) {
                _ if key.is_empty() => self.binder(arm),
                binding if binding.is_empty() => key,
                binding => quote!(#binding @ #key),
            }
        };
        let alternatives = Vec::from_iter(arm.choices.iter().map(alternative));
        if alternatives.is_empty() {
            quote!(_)
        } else {
            quote!(#(#alternatives)|*)
        }
    }

    /// The arm's binding of the whole query, or `_`.
    pub(super) fn binder(&self, arm: &Arm) -> TokenStream {
        match stream(arm.binding()) {
            none if none.is_empty() => quote!(_),
            // A name that is a constant's would be compared with its case. This refuses it.
            name if self.source.options.ignores_case() || !arm.takes_any() => quote!(#name @ _),
            name => name,
        }
    }
}

/// Whether the guard is a `let`, or has `&&` as its loosest operator. A `let` cannot stand in parentheses.
fn is_conjunction(guard: &TokenStream) -> bool {
    match syn::parse2(guard.clone()) {
        Ok(Expr::Binary(operation)) => matches!(operation.op, BinOp::And(_)),
        other => matches!(other, Ok(Expr::Let(_))),
    }
}

/// Whether the body is a place. Any code around it would keep a `&mut` from being reborrowed to suit other arms.
fn may_be_reborrowed(arm: &Arm) -> bool {
    let body = list(arm.body.clone());
    let body = visible(&body);
    is_place(&body) && find_punct(&body, ':').is_none()
}
