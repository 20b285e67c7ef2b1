//! The types of queries, keys and values, as a table's methods show them.

use obst_plan::table::Column;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::Emitter;
use super::values::Storage;
use crate::key_type::Field;
use crate::table::AS_KEYS;
use crate::tokens::{all_tokens, ident, is_punct, lexed, list, unlinted, visible};
use crate::value::{is_plain_type, is_primitive, with_static};

/// The types and modules that the inner block may have in scope, besides the primitive ones.
const INNER_TYPES: &str = "AsMut AsRef AsyncFn AsyncFnMut AsyncFnOnce Clone Copy Default DoubleEndedIterator Drop Eq Err \
    ExactSizeIterator Extend Fn FnMut FnOnce From Into IntoIterator Iterator None Ok Option Ord PartialEq \
    PartialOrd Result Send Sized Some Sync Unpin primitives";

/// What the signatures of a table's methods say: the user's own types, wherever those mean the same in
/// the inner block.
pub struct Shown {
    pub table: Ident,
    pub query: TokenStream,
    /// The same with the lifetime `'static`.
    pub static_query: TokenStream,
    pub key: TokenStream,
    /// `None` for a set.
    pub value: Option<TokenStream>,
    /// What `value` needs defined before the methods.
    pub value_macro: Option<TokenStream>,
}

impl Emitter<'_> {
    pub(super) fn shown(&self, table: &Ident, value: Option<&TokenStream>) -> Shown {
        let key_type = &self.table.key_type;
        let of_field = |field: Field<'_>, lifetime: &TokenStream| match key_type.path(field) {
            Some(path) if is_portable(path) => path.clone(),
            _ => field.written(lifetime, &quote!()),
        };
        let query = |lifetime: TokenStream| {
            let fields = self.fields().map(|field| of_field(field, &lifetime));
            match &key_type.length {
                Some(length) if is_portable(length) => quote!([u8; #length]),
                Some(_) => quote!(__Array),
                None if key_type.is_tuple => quote!((#(#fields,)*)),
                None => fields.collect(),
            }
        };
        let (value, value_macro) = value.map(|written| self.shown_value(written)).unzip();
        let static_query = query(quote!('static));
        let is_captured = is_inner_type(&table.to_string().replace("r#", "")) || table == "core";
        Shown {
            table: if is_captured {
                ident("__Table")
            } else {
                table.clone()
            },
            query: query(quote!()),
            key: match self.table.kind.has_ranges() {
                true => quote!(::core::ops::RangeInclusive<#static_query>),
                false => static_query.clone(),
            },
            static_query,
            value,
            value_macro: value_macro.flatten(),
        }
    }

    /// In a signature, a lifetime that hides in the type would be that of `self`. So outside rustdoc, what
    /// stands there is an alias of `__Value`, or a macro, which comes with its definition.
    fn shown_value(&self, written: &TokenStream) -> (TokenStream, Option<TokenStream>) {
        match &*visible(&list(written.clone())) {
            _ if self.pool.is_some() || is_plain_type(written) => {
                (lexed(&self.values.its_type), None)
            }
            // A type among the keys has no lifetime to hide.
            [TokenTree::Ident(name)]
                if is_portable(written)
                    && self.fields().any(|field| *name == field.column.to_string()) =>
            {
                (written.clone(), None)
            }
            [name @ TokenTree::Ident(_)] if is_portable(written) => {
                let name = unlinted(name.clone());
                (
                    written.clone(),
                    Some(quote!(#[cfg(not(doc))] type #name = __Value;)),
                )
            }
            _ if self.is_standalone
                || all_tokens(written.clone()).any(|token| is_punct(&token, '!')) =>
            {
                (quote!(__Value), None)
            }
            _ => {
                let written = with_static(written.clone());
                (
                    quote!(__Static!(#written)),
                    Some(quote!(primitives::shown!(__Static, __Value);)),
                )
            }
        }
    }

    /// For the outer block: `__Value`, in which a lifetime that is left out is `'static`, as in a static's type.
    pub(super) fn value_alias(&self, written: &TokenStream) -> TokenStream {
        let root = self.root;
        if is_plain_type(written) {
            let written = with_static(written.clone());
            let is_named = self.values.its_type == "__Value";
            return TokenStream::from_iter(is_named.then(|| quote!(type __Value = #written;)));
        } else if !self.is_standalone {
            return quote!(#root::__private::value_alias!(__Value, #written););
        }
        let doc = lexed(
            &self
                .doc("The type of the values. As a function's result, it may leave out `'static`."),
        );
        let function = quote!(fn(&'static ()) -> #written);
        let lints = may_hide_a_lifetime(written)
            .then(|| quote!(#[allow(unknown_lints, mismatched_lifetime_syntaxes)]));
        quote!(#doc #lints type __Value = <::core::iter::Map<::core::iter::Empty<&'static ()>, #function> as ::core::iter::Iterator>::Item;)
    }

    /// For the outer block: the aliases by which the inner one names a type of the user's. Keys are
    /// held as the checked one, so that a type which is no key gets one error.
    pub(super) fn aliases(&self, field: Field<'_>) -> Option<TokenStream> {
        let (path, column @ Column::Named(_), helpers) = (
            self.table.key_type.path(field)?,
            field.column,
            &self.helpers,
        ) else {
            return None;
        };
        let supported = crate::key_type::SUPPORTED;
        let wide = match self.is_standalone {
            true => format!("`{column}` is wider than 64 bits"),
            false => format!(
                "`{column}` is wider than 64 bits, so write out the type that it stands for: {supported}"
            ),
        };
        let (own, checked) = (field.own_type(), field.stored_type());
        let is_narrow = quote! {
            let _ = #helpers::require_narrow::<#own, _>;
            #helpers::require(::core::alloc::Layout::size(&::core::alloc::Layout::new::<#own>()) <= 8, #wide);
        };
        if self.is_standalone {
            let check = self.checked(quote!(), is_narrow);
            return Some(quote!(type #own = #path; type #checked = #own; #check));
        }
        let role = if self.values.storage == Storage::Indexes {
            AS_KEYS
        } else {
            ""
        };
        let unsupported = format!(
            "{role}`{column}` is no key type: {supported}. For a newtype, key on what it wraps, and write out an alias of any but an integer"
        );
        let uncopied = format!(
            "{role}the key type `{column}` is not `Copy`: derive `Clone` and `Copy` for it"
        );
        let or_enum = self
            .table
            .may_be_enum(field.index.unwrap_or(0))
            .then(|| quote!(|| may_be_enum::<#own>()));
        Some(quote! {
            type #own = #path;
            type #checked = #helpers::Checked<#own, {
                use #helpers::{AnyValue as _, Operand, OtherOperand as _, ValueOf, may_be_enum};
                ::core::assert!(Operand::<#own>::__OBST_IS_SCALAR #or_enum, "{}", #unsupported);
                ::core::assert!(ValueOf::<#own>::__OBST_IS_COPY, "{}", #uncopied);
                #is_narrow
                true
            }>;
        })
    }
}

fn is_inner_type(name: &str) -> bool {
    is_primitive(name) || INNER_TYPES.split(' ').any(|own| own == name)
}

/// Whether the inner block can capture no name in the tokens, and they call no macro that could hide one. Its
/// data has names in capitals, of four letters or more, and its functions have names in lower case.
pub fn is_portable(tokens: &TokenStream) -> bool {
    let tokens = list(tokens.clone());
    tokens.iter().enumerate().all(|(index, token)| {
        let name = match token {
            TokenTree::Group(group) => return is_portable(&group.stream()),
            TokenTree::Ident(name) => name.to_string().replace("r#", ""),
            other => return !is_punct(other, '!'),
        };
        let is_colon = |index: usize| tokens.get(index).is_some_and(|token| is_punct(token, ':'));
        let may_be_an_item = !name.contains(char::is_uppercase)
            || name.len() >= 4 && !name.contains(char::is_lowercase);
        is_colon(index.wrapping_sub(1))
            || !is_inner_type(&name) && name != "core" && (is_colon(index + 1) || !may_be_an_item)
    })
}

/// Whether the type is more than one name. That could hide a lifetime too, but rarely does.
fn may_hide_a_lifetime(written: &TokenStream) -> bool {
    all_tokens(written.clone()).any(|token| is_punct(&token, '<') || is_punct(&token, '&'))
}
