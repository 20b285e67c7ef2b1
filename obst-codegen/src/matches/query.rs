//! The query beside its keys: its coercion, and the tests that stand in for patterns.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::choice::Choice;
use super::form::{Form, is_value};
use super::infer::{Conversion, Typing};
use super::parse::{Arm, MatchSource};
use crate::compile::Settings;
use crate::emit::{HELPERS, primitives_in};
use crate::grouping::{expression, pattern};
use crate::key_type::{Column, Field};
use crate::parse::{WrittenRange, tuple_fields};
use crate::tokens::{as_group, stream};

/// Prints one `search_match!`.
pub struct Printer<'a> {
    pub source: &'a MatchSource,
    pub typing: &'a Typing,
    pub settings: &'a Settings,
}

impl Printer<'_> {
    /// The path of the primitives.
    pub(super) fn helpers(&self) -> TokenStream {
        self.settings.helpers(&self.source.options)
    }

    pub(super) fn is_standalone(&self) -> bool {
        self.settings.standalone.is_some()
    }

    /// In a standalone file, an item with the primitives that `code` calls.
    pub(super) fn primitives(&self, code: &TokenStream) -> Option<TokenStream> {
        self.is_standalone().then(|| primitives_in(HELPERS, code))?
    }

    /// In a standalone file, the attribute for code that has the keys among parentheses of its own.
    pub(super) fn lints(&self) -> Option<TokenStream> {
        self.is_standalone()
            .then(|| quote!(#[allow(unused_braces, unused_parens)]))
    }

    /// The expression, in a block with that item if it needs one.
    pub(super) fn provided(&self, expression: TokenStream) -> TokenStream {
        match self.primitives(&expression) {
            Some(primitives) => quote!({ #primitives #expression }),
            None => expression,
        }
    }

    /// The scrutinee as it is written, which may be a place.
    pub(super) fn scrutinee(&self) -> TokenStream {
        match &self.source.scrutinee[..] {
            // A forwarded struct literal would lose its invisible parentheses.
            [only] if as_group(only, Delimiter::None).is_some() => {
                Group::new(Delimiter::Parenthesis, only.clone().into()).into_token_stream()
            }
            tokens => stream(tokens),
        }
    }

    /// The attribute under which an arm, and all that is printed for it, exists.
    pub(super) fn cfg(&self, arm: &Arm) -> Option<TokenStream> {
        let predicate = &self.source.conditions[arm.condition?];
        Some(quote!(#[cfg(#predicate)]))
    }

    /// A field of a tuple, or all of any other query.
    fn field(&self, query: &TokenStream, index: usize) -> TokenStream {
        let index = syn::Index::from(index);
        match self.typing.key_type.is_tuple {
            true => quote!((#query).#index),
            false => query.clone(),
        }
    }

    /// The field as a value, without the references that a pattern looks through.
    pub(super) fn operand(&self, query: &TokenStream, index: usize) -> TokenStream {
        let helpers = self.helpers();
        match self.typing.key_type.plain() {
            Some(column @ (Column::Int(_) | Column::Char | Column::Bool)) => {
                match (self.is_standalone(), self.typing.conversions[0]) {
                    (false, _) => quote!(#helpers::Scalar::value(&#query)),
                    // Without a trait, a type that is named is reached by coercion, and any other by a method.
                    (true, Conversion::None) => {
                        let its_type = self.written_type(column, 0);
                        quote!(*::core::convert::identity::<&#its_type>(&#query))
                    }
                    (true, _) => quote!(#query.clone()),
                }
            }
            _ => self.field(query, index),
        }
    }

    /// What the patterns of a column are matched with: a `&String` or `&Vec<u8>` becomes a slice.
    pub(super) fn viewed(&self, query: &TokenStream, index: usize) -> TokenStream {
        let field = self.field(query, index);
        let column = &self.typing.key_type.columns[index];
        if !column.is_text() {
            return field;
        } else if column.is_str() || self.source.options.key_type.is_some() {
            return coerced(&field, column);
        }
        let is_name = |key: &&[TokenTree]| matches!(key.last(), Some(TokenTree::Ident(_)));
        let all_but_last = self.source.arms.iter().rev().skip(1);
        let certain = all_but_last.filter(|arm| arm.condition.is_none() && arm.guard.is_none());
        let keys = || {
            self.source
                .keys()
                .filter(|_| !self.typing.key_type.is_tuple)
        };
        match certain.flat_map(Arm::keys).find(is_name) {
            // A constant such as `&[u8; 3]` is no pattern for a slice.
            Some(name) if !self.typing.key_type.is_tuple => {
                let (helpers, name) = (self.helpers(), stream(name));
                match self.is_standalone() {
                    true => quote!([#name, #field][1]),
                    false => quote!(#helpers::typed_as(&#name, #field)),
                }
            }
            // `[1, 2]` also matches arrays by value, and of any integer.
            _ if keys().any(|key| matches!(key, [.., TokenTree::Group(_)]))
                && !keys().any(|key| matches!(key, [TokenTree::Literal(_)])) =>
            {
                quote!((#field).split_at(0).1)
            }
            _ => coerced(&field, column),
        }
    }

    /// Whether the query matches any alternative of an arm that has only keys and values.
    pub(super) fn test(&self, arm: &Arm, query: &TokenStream) -> TokenStream {
        let is_tuple = self.typing.key_type.is_tuple;
        let is_plain = |choice: &&Choice| choice.form == Form::Key && !is_tuple;
        let (plain, others): (Vec<_>, Vec<_>) = arm.choices.iter().partition(is_plain);
        let patterns = plain
            .iter()
            .map(|choice| stream(&pattern(&choice.key.tokens)));
        let first =
            (!plain.is_empty()).then(|| matches(&self.viewed(query, 0), &quote!(#(#patterns)|*)));
        let others = others
            .iter()
            .map(|choice| self.test_of(&choice.key.tokens, query));
        let tests = first.into_iter().chain(others);
        quote!((#(#tests)||*))
    }

    fn test_of(&self, key: &[TokenTree], query: &TokenStream) -> TokenStream {
        let columns = 0..self.typing.key_type.columns.len();
        if !self.typing.key_type.is_tuple {
            return self.comparison(key, query, 0);
        }
        let Some(fields) = tuple_fields(key) else {
            if !is_value(key) && !self.source.options.ignores_case() {
                return matches(query, &stream(key));
            }
            let whole = self.typed(key, query);
            let tests =
                columns.map(|index| self.equality(&self.field(&whole, index), query, index));
            return quote!(#(#tests)&&*);
        };
        // It comes first, to check the number of fields and to give an unknown type its shape.
        let blanks = fields.iter().map(|_| quote!(_));
        let shape = quote!(match #query { (#(#blanks,)*) => true });
        let tests = columns.zip(&fields).map(|(index, field)| {
            let is_folded =
                self.source.options.ignores_case() && self.typing.key_type.columns[index].is_text();
            let has_values = field
                .iter()
                .any(|token| is_value(std::slice::from_ref(token)));
            match has_values || is_folded {
                true => self.comparison(field, query, index),
                false => matches(&self.viewed(query, index), &stream(field)),
            }
        });
        quote!((#shape) #(&& #tests)*)
    }

    /// Whether a field equals a value, or lies in a range of values.
    fn comparison(&self, key: &[TokenTree], query: &TokenStream, index: usize) -> TokenStream {
        let operand = self.operand(query, index);
        let Some(range) = WrittenRange::of(key) else {
            let value = match self.typing.key_type.columns[index].is_text() {
                true => self.constant(key),
                false => self.typed(key, &operand),
            };
            return self.equality(&value, query, index);
        };
        let below = if range.is_inclusive {
            quote!(<=)
        } else {
            quote!(<)
        };
        let ends = [(range.first, quote!(>=)), (range.last, below)].into_iter();
        let tests = ends
            .filter(|(end, _)| !end.is_empty())
            .map(|(end, operator)| {
                let [own, end] = [operand.clone(), self.typed(&end, &operand)]
                    .map(|side| self.number(&side, index));
                quote!(#own #operator #end)
            });
        quote!(#(#tests)&&*)
    }

    fn equality(&self, value: &TokenStream, query: &TokenStream, index: usize) -> TokenStream {
        let column = &self.typing.key_type.columns[index];
        let sides = [self.operand(query, index), value.clone()];
        if !column.is_text() {
            let [own, value] = sides.map(|side| self.number(&side, index));
            return quote!(#own == #value);
        }
        let [own, value] = sides.map(|side| match column.is_str() {
            true => quote!(::core::primitive::str::as_bytes(#side)),
            false => side,
        });
        let (helpers, fold) = (self.helpers(), self.source.options.ignores_case());
        quote!(#helpers::same_text::<#fold>(#own, #value))
    }

    /// A scalar in a type that has `==` and `<`, which an enum may lack.
    fn number(&self, scalar: &TokenStream, index: usize) -> TokenStream {
        match self.typing.key_type.columns[index].is_opaque() {
            true => quote!((#scalar as ::core::primitive::i128)),
            false => scalar.clone(),
        }
    }

    /// A value that is evaluated in the type of `like`.
    fn typed(&self, value: &[TokenTree], like: &TokenStream) -> TokenStream {
        let (helpers, value) = (self.helpers(), self.constant(value));
        quote!(#helpers::typed_as(&#like, #value))
    }

    fn constant(&self, value: &[TokenTree]) -> TokenStream {
        let value = stream(&expression(value));
        // Old compilers leave it to their optimiser.
        if self.settings.is_old_rust() {
            value
        } else {
            quote!(const { (#value) })
        }
    }

    /// Statements that fail to compile where a cast of the query would lose something. The first has
    /// constants to evaluate, and the second need only be type-checked.
    pub(super) fn cast_checks(&self, query: &TokenStream) -> (TokenStream, TokenStream) {
        let helpers = self.helpers();
        let refusal = Ident::new(
            "__obst_refuse_text",
            Span::call_site().located_at(self.source.span),
        );
        let conversions = self.typing.conversions.iter().enumerate();
        let cast = conversions.filter(|(_, conversion)| **conversion == Conversion::Cast);
        let checks = |(index, _)| {
            let field = self.field(query, index);
            let typed = (!self.is_standalone()).then(|| {
                quote!({
                    use #helpers::OtherOperand as _;
                    #helpers::Operand::of(&#field).#refusal();
                })
            });
            (
                quote!(#helpers::require_narrow(&#field);),
                typed.unwrap_or_default(),
            )
        };
        cast.map(checks).unzip()
    }

    /// The type of the column that has this `index`.
    pub(super) fn written_type(&self, column: &Column, index: usize) -> TokenStream {
        let field = Field {
            column,
            index: Some(index),
        };
        self.typing
            .key_type
            .path(field)
            .cloned()
            .unwrap_or_else(|| field.own_type())
    }
}

/// The variable that holds the query. The user's code cannot see it.
pub fn local(at: Span) -> Ident {
    Ident::new("__obst_query", Span::mixed_site().located_at(at))
}

fn matches(query: &TokenStream, pattern: &TokenStream) -> TokenStream {
    quote!((match #query { #pattern => true, _ => false }))
}

/// `query` where a string of the column's type is expected.
pub fn coerced(query: &TokenStream, column: &Column) -> TokenStream {
    let its_type = Field {
        column,
        index: None,
    }
    .own_type();
    quote!(::core::convert::identity::<#its_type>(#query))
}
