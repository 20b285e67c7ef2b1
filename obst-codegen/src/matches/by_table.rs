//! A `search_match!` whose arm is picked by the query's class in a table. The query stands beside its
//! class, for the bindings.

use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::classes::Classes;
use super::form::{Form, is_binding};
use super::infer::{Conversion, literal_value};
use super::parse::Arm;
use super::probes::never_run;
use super::query::{Printer, coerced, local};
use crate::grouping::expression;
use crate::key_type::Column;
use crate::parse::written_ends;
use crate::tokens::{is_place, spelled, stream, visible};

/// How the query is read. A plain `match` leaves a place as it is. To bind the place would move a `&mut`,
/// and to borrow it fails for a `static mut` or a packed field.
struct Taking {
    /// What the outer `match` is on, and its one pattern.
    scrutinee: TokenStream,
    binder: TokenStream,
    /// The query within that `match`.
    query: TokenStream,
    /// Where `binder` is a reference to the query's place, the pattern that leads back there.
    borrow: Option<TokenStream>,
}

impl Printer<'_> {
    /// `table` defines `__Table::class`.
    pub(super) fn by_table(&self, classes: &Classes, table: &TokenStream) -> TokenStream {
        let (source, helpers) = (self.source, self.helpers());
        let Taking {
            scrutinee,
            binder,
            query,
            borrow,
        } = self.taking();
        let has_bindings = source.has_bindings();
        let is_plain = borrow.is_none() && !self.typing.key_type.is_tuple;
        let lints = self
            .lints()
            .filter(|_| !is_plain || source.first(Form::Computed).is_some());
        let arms = source.arms.iter().zip(&classes.of_arms).map(|(arm, own)| {
            let own = own.iter().copied().map(Literal::usize_unsuffixed);
            let mut pattern = if arm.takes_any() {
                quote!(_)
            } else {
                quote!(#(#own)|*)
            };
            if has_bindings {
                let binder = self.binder(arm);
                pattern = match &borrow {
                    Some(borrow) => quote!((#pattern, #borrow (#binder))),
                    None => quote!((#pattern, #binder)),
                };
            }
            let (attributes, guard, body) = (&arm.attributes, arm.guard.iter(), &arm.body);
            let lints = lints.as_ref().filter(|_| borrow.is_some());
            quote!(#lints #attributes #pattern #(if #guard)* => #body,)
        });

        let (mut evaluated, mut typed) = self.cast_checks(&query);
        if self.is_standalone() && self.typing.conversions == [Conversion::Saturate] {
            // A method needs a type, which the keys may be the first to give.
            evaluated.extend(
                (!self.typing.key_type.is_tuple).then(|| quote!(match #query { 0 => (), _ => () })),
            );
        }
        let mut fields = Vec::new();
        for (index, conversion) in self.typing.conversions.iter().enumerate() {
            let field = self.operand(&query, index);
            if *conversion != Conversion::None {
                evaluated.extend(self.literals_fit(&field, index));
                typed.extend(self.keys_have_its_type(&field, index));
            }
            fields.push(match conversion {
                Conversion::None => field,
                Conversion::Saturate => {
                    let wide = self.written_type(&self.typing.key_type.columns[index], index);
                    quote!(#helpers::saturate(#field, (#wide::MIN, #wide::MAX)))
                }
                Conversion::Cast => quote!(#field as ::core::primitive::i128),
            });
        }
        typed.extend(self.coverage(&query));
        typed.extend(self.hints_after_coercion(&query));
        let (checks, version) = (never_run(&evaluated, &typed), self.version());
        let converted = match self.typing.key_type.is_tuple {
            true => quote!((#(#fields,)*)),
            false => quote!(#(#fields)*),
        };
        let primitives = self.primitives(&quote!(#checks #converted));
        let mut subject = quote!({ #lints if false #checks #version #primitives #table #lints __Table::class(#converted) });
        if has_bindings {
            let whole = if borrow.is_some() {
                local(source.span).into_token_stream()
            } else {
                query
            };
            subject = quote!((#subject, #whole));
        }
        let attributes = &source.attributes;
        let takes_all = |arm: &Arm| {
            arm.takes_any()
                && arm.binding().is_empty()
                && arm.guard.is_none()
                && arm.condition.is_none()
        };
        let allow = self
            .is_standalone()
            .then(|| quote!(#[allow(unreachable_patterns)]));
        // The compiler cannot tell that the classes cover the query.
        let last = (!source.arms.iter().any(takes_all)).then(|| quote!(#allow _ => loop {},));
        quote!(#attributes match #scrutinee {
            #binder => match #subject { #(#arms)* #last }
        })
    }

    fn taking(&self) -> Taking {
        let (source, helpers) = (self.source, self.helpers());
        let name = local(source.span);
        let written = self.scrutinee();
        let by_value = |scrutinee: TokenStream| Taking {
            scrutinee,
            binder: quote!(#name),
            query: quote!(#name),
            borrow: None,
        };
        if source.binds_by(&["ref"]) {
            let mutability = source.binds_by(&["ref", "mut"]).then(|| quote!(mut));
            return Taking {
                scrutinee: written,
                binder: quote!(ref #mutability #name),
                query: quote!((*#name)),
                borrow: Some(quote!(&#mutability)),
            };
        }
        let tokens = visible(&source.scrutinee);
        let is_variable = tokens.len() == 1 && is_binding(&tokens);
        let may_stay = self.typing.key_type.has_text() || self.is_standalone();
        if is_variable && may_stay && !source.has_bindings() {
            return Taking {
                scrutinee: quote!(()),
                binder: quote!(()),
                query: stream(&tokens),
                borrow: None,
            };
        }
        if self.is_standalone() {
            return by_value(written);
        }
        // A method copies or reborrows a place. It needs a type, which the keys may be the first to give.
        let like = |key: TokenStream| quote!(match #written { #key => (), _ => () });
        let hint = match self.typing.key_type.plain().filter(|_| is_place(&tokens)) {
            Some(Column::Int(_)) if self.typing.conversions[0] != Conversion::None => {
                like(quote!(0))
            }
            Some(column @ Column::Int(_)) => like(format!("0{column}").parse().unwrap_or_default()),
            Some(Column::Char) => like(quote!('a')),
            Some(Column::Bool) => like(quote!(true)),
            Some(column) if column.is_text() && source.has_bindings() => {
                let coerced = coerced(&written, column);
                quote!(_ = #coerced;)
            }
            _ => return by_value(written),
        };
        let (taker, method) = match source.has_bindings() {
            true => (quote!(Lend), quote!(__obst_lend)),
            false => (quote!(Peek), quote!(__obst_peek)),
        };
        let hint = never_run(&TokenStream::new(), &hint);
        by_value(quote!({ use #helpers::#taker as _; if false #hint (#written).#method() }))
    }

    /// Statements that type-check only if each computed key has the type of `field`.
    fn keys_have_its_type(&self, field: &TokenStream, index: usize) -> TokenStream {
        let helpers = self.helpers();
        let mut checks = TokenStream::new();
        for arm in self.source.arms.iter().filter(|arm| !arm.takes_any()) {
            let ends = arm
                .keys()
                .flat_map(|key| written_ends(key, index, self.typing.key_type.is_tuple));
            let (cfg, ends) = (self.cfg(arm), ends.map(|end| stream(&expression(&end))));
            checks.extend(quote!(#cfg { #(#helpers::same_type(&#field, &(#ends));)* }));
        }
        checks
    }

    /// Statements that fail if the least or the greatest literal wraps around in the type of `field`.
    fn literals_fit(&self, field: &TokenStream, index: usize) -> TokenStream {
        let helpers = self.helpers();
        // For no condition and then for each, the least literal and the greatest.
        let mut extremes =
            vec![None::<[(i128, Vec<TokenTree>, &Arm); 2]>; self.source.conditions.len() + 1];
        for arm in &self.source.arms {
            for end in arm
                .keys()
                .flat_map(|key| written_ends(key, index, self.typing.key_type.is_tuple))
            {
                if let Some(value) =
                    literal_value(&end).filter(|value| i8::try_from(*value).is_err())
                {
                    let own = (value, end, arm);
                    let [least, greatest] = extremes[arm.condition.map_or(0, |index| index + 1)]
                        .get_or_insert_with(|| [own.clone(), own.clone()]);
                    if value < least.0 {
                        *least = own;
                    } else if value > greatest.0 {
                        *greatest = own;
                    }
                }
            }
        }
        let mut checks = TokenStream::new();
        for [least, greatest] in extremes.iter().flatten() {
            for &&(value, ref written, arm) in
                &[least, greatest][..1 + usize::from(least.0 != greatest.0)]
            {
                let (cfg, value) = (self.cfg(arm), Literal::i128_suffixed(value));
                checks.extend(match self.settings.is_old_rust() {
                    // A `deny` here holds even where the user allows such a literal.
                    true => {
                        let key = stream(written);
                        quote!(#cfg #[deny(overflowing_literals)] #helpers::same_type(&#field, &#key);)
                    }
                    false => {
                        let key = confirmed(written, &value);
                        quote!(#cfg #helpers::same_type(&#field, &#key);)
                    }
                });
            }
        }
        checks
    }
}

/// A literal, in whatever type is expected of it, that fails to compile unless it has `value` there.
fn confirmed(written: &[TokenTree], value: &Literal) -> TokenStream {
    let message = format!(
        "`{}` wraps around in the type of the query: write the value that it stands for",
        spelled(written)
    );
    let key = stream(written);
    quote_spanned! {Span::call_site().located_at(written[0].span())=>
        const {
            let __key = (#key);
            ::core::assert!(__key as ::core::primitive::i128 == #value, "{}", #message);
            __key
        }
    }
}
