//! How a standalone file spells what Rust 1.63 cannot take as the macros write it.
//!
//! Const code there cannot read a static, cut a slice, move a value out of an array or convert a float,
//! and it may take only a million steps.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::quote;

use super::Emitter;
use super::data::{array, doc};
use super::values::Storage;
use crate::compile::Compiled;
use crate::key_type::{Column, Field, text_type};
use crate::parse::Method;
use crate::plan::node::Node;
use crate::tokens::{is_punct, list};

/// Const code sorts and hashes this many keys within the limit on its steps, which Rust 1.72 lifted.
const KEYS_IN_CONST_CODE: usize = 500;
/// The same for strings of up to about 100 bytes that share a long start. Only the compiler knows them.
const TEXTS_IN_CONST_CODE: usize = 100;

impl Emitter<'_> {
    /// Notes that the file needs Rust 1.`minor`, in the way that a kernel does.
    pub(super) fn needs_rust(&self, minor: u32, cause: &str) {
        if self.is_old_rust {
            self.item(
                &cause.replace(|letter: char| !letter.is_alphabetic(), ""),
                |_| version_mark(minor, cause),
            );
        }
    }

    /// Call it for const code that handles the keys in their own type.
    pub(super) fn converts_floats(&self) {
        if self
            .fields()
            .any(|field| matches!(field.column, Column::Float(_)))
        {
            self.needs_rust(83, "const code converts its floats");
        }
    }

    /// Notes it if const code has too many keys to go through.
    pub(super) fn loops_over_keys(&self) {
        let is_left_to_const_code = self.table.kind.is_listed() || self.has_compiled_node();
        let most = if self.table.key_type.has_text() {
            TEXTS_IN_CONST_CODE
        } else {
            KEYS_IN_CONST_CODE
        };
        if is_left_to_const_code && self.table.len() > most {
            self.needs_rust(72, "const code indexes so many keys");
        }
    }

    fn has_compiled_node(&self) -> bool {
        (self.plan.get.nodes.iter()).any(|(_, node)| matches!(node, Node::Compiled(_)))
    }

    /// Whether the arrays of scalar keys are constants, and not statics.
    pub(super) fn has_const_scalars(&self) -> bool {
        let const_methods = [Method::GetConst, Method::ContainsConst];
        self.table.key_type.is_tuple
            || !self.table.kind.is_known()
            || self.is_old_rust
                && (self.plan.methods.has_any(&const_methods) || self.has_compiled_node())
    }

    /// Whether const code sorts the keys but cannot move the values along, which may not be `Copy`.
    pub(super) fn keeps_values_as_written(&self) -> bool {
        self.is_old_rust
            && self.plan.sorts_keys
            && matches!(self.storage, Storage::Static | Storage::Const)
    }

    /// Whether const code can repeat the values by slot. For a constant, it would have to read a static.
    pub(super) fn can_copy_values(&self) -> bool {
        !(self.is_old_rust && self.storage == Storage::Const || self.keeps_values_as_written())
    }

    /// Whether const code needs an array of the strings, since it cannot take them from the pool.
    fn lists_texts(&self) -> bool {
        self.is_old_rust && self.table.key_type.has_text()
    }

    pub(super) fn listed_texts(&self, field: Field<'_>) -> Ident {
        if self.table.kind.is_listed() {
            return self.firsts(field);
        }
        self.item(&field.name("CONST_KEYS").to_string(), |name| {
            let (len, keys) = (
                self.len(),
                array(self.texts(field).map(Literal::byte_string)),
            );
            quote! {
                /// The keys in ascending order, for const code.
                const #name: &[&[u8]; #len] = &#keys;
            }
        })
    }

    /// [`Self::first`] for const code.
    pub(super) fn const_first(&self, rank: &TokenStream) -> TokenStream {
        if !self.lists_texts() {
            return self.first(rank);
        }
        self.each_field(|field| {
            if !field.column.is_text() {
                return field.stored_as_query(self.scalar_at(&self.firsts(field), rank));
            }
            let keys = self.listed_texts(field);
            match field.column.is_str() && field.index.is_some() {
                true => quote!(runtime::pool_str(#keys[#rank])),
                false => quote!(#keys[#rank]),
            }
        })
    }

    /// [`Self::last`] for const code.
    pub(super) fn const_last(&self, rank: &TokenStream) -> TokenStream {
        match self.table.kind.has_ranges() {
            true => self.last(rank),
            false => self.const_first(rank),
        }
    }

    /// [`Self::compare`] for const code.
    pub(super) fn const_compare(&self) -> Ident {
        if !self.lists_texts() {
            return self.compare();
        }
        self.comparer("const_compare", true, &|field| {
            let (text, keys) = (text_type(self.fold()), self.listed_texts(field));
            quote!(#text::new_const(#keys[rank]))
        })
    }
}

/// An item that tells the reader and the linker that the file needs Rust 1.`minor`.
pub fn version_mark(minor: u32, cause: &str) -> TokenStream {
    let version = format!("1.{minor}");
    let doc = doc(&format!("This table needs Rust {version}, since {cause}."));
    quote!(#doc #[clippy::msrv = #version] const _: () = ();)
}

/// A float as an expression without names, from its label.
pub fn float_value(label: &str) -> TokenStream {
    match label.split_once("::") {
        Some((_, "INFINITY")) => quote!(1.0 / 0.0),
        Some(_) => quote!(-1.0 / 0.0),
        None => label.parse().unwrap_or_default(),
    }
}

/// An expression that is evaluated at compile time. Old compilers leave that to their optimiser.
pub fn constant(expression: &TokenStream, is_old_rust: bool) -> TokenStream {
    match is_old_rust {
        true => quote!((#expression)),
        false => quote!(const { #expression }),
    }
}

/// Whether a static table keeps its values in a constant, so that `get_const` can read them.
pub fn needs_const_values(compiled: &Compiled<'_>) -> bool {
    compiled.settings.is_old_rust()
        && compiled.plan.methods.has(Method::GetConst)
        && (compiled.table.entries.iter()).all(|entry| is_data(&entry.value))
}

/// Whether the tokens are only literals, variants and constructors, which can hold no cell and name no static.
fn is_data(tokens: &[TokenTree]) -> bool {
    tokens.iter().enumerate().all(|(index, token)| match token {
        TokenTree::Group(group) => is_data(&list(group.stream())),
        TokenTree::Ident(name) => {
            let name = name.to_string();
            let is_type_or_variant = name.starts_with(char::is_uppercase)
                && (name.contains(char::is_lowercase)
                    || index > 0 && is_punct(&tokens[index - 1], ':') && name.len() <= 2);
            let is_module_or_field = tokens
                .get(index + 1)
                .is_some_and(|next| is_punct(next, ':'));
            is_type_or_variant || is_module_or_field || name == "true" || name == "false"
        }
        other => !is_punct(other, '!'),
    })
}
