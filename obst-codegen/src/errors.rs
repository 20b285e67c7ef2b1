//! Collects errors and warnings, so that one run reports them all.

use std::fmt::Display;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::tokens::{list, stream};

/// More than this helps nobody, and the compiler takes long to print them.
const MOST_REPORTED: usize = 100;

#[derive(Default)]
pub struct Errors {
    reported: Vec<syn::Error>,
    count: usize,
    warnings: Vec<(Span, String)>,
}

impl Errors {
    pub fn push(&mut self, error: syn::Error) {
        self.count += 1;
        if self.count <= MOST_REPORTED {
            self.reported.push(error);
        }
    }

    pub fn at(&mut self, span: Span, message: impl Display) {
        self.push(syn::Error::new(span, message));
    }

    pub fn on(&mut self, tokens: &[TokenTree], message: impl Display) {
        self.push(error_on(tokens, message));
    }

    pub fn warn(&mut self, span: Span, message: impl Display) {
        if self.warnings.len() < MOST_REPORTED {
            self.warnings.push((span, message.to_string()));
        }
    }

    pub fn take_warnings(&mut self) -> Vec<(Span, String)> {
        std::mem::take(&mut self.warnings)
    }

    /// Takes the warnings as items that make the compiler print them. On stable Rust, a macro can
    /// warn only by using something deprecated.
    pub fn take_compile_warnings(&mut self) -> TokenStream {
        let item = |(span, message): (Span, String)| {
            // Wholly the user's span, since the compiler does not warn of what a derive uses.
            let name = Ident::new("__obst_warning", span);
            quote! {
                const _: () = {
                    #[deprecated(note = #message)]
                    const fn #name() {}
                    #name()
                };
            }
        };
        self.take_warnings().into_iter().map(item).collect()
    }

    /// The value, or `None` with its error kept.
    pub fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    /// What `step` gives. It sees only its own errors, which then join these.
    #[cfg(feature = "source")]
    pub fn apart<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let mut own = Self::default();
        let value = step(&mut own);
        self.warnings.append(&mut own.warnings);
        own.into_vec()
            .into_iter()
            .for_each(|error| self.push(error));
        value
    }

    /// What `step` gives, unless it adds an error.
    #[cfg(feature = "source")]
    pub fn unless_any<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = self.count;
        step(self).filter(|_| self.count == before)
    }

    /// Of errors.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn into_vec(mut self) -> Vec<syn::Error> {
        if let Some(last) = self.reported.last().filter(|_| self.count > MOST_REPORTED) {
            let message = format!("{} more errors are not shown", self.count - MOST_REPORTED);
            self.reported.push(syn::Error::new(last.span(), message));
        }
        self.reported
    }

    pub fn into_compile_errors(self) -> TokenStream {
        let call = |error: syn::Error| {
            // syn writes `::core::compile_error! { .. }` at the user's span, where edition 2015 has no
            // `::core`. The bare name is in scope even without a prelude.
            let tokens = list(error.into_compile_error());
            stream(&tokens[tokens.len() - 3..])
        };
        self.into_vec().into_iter().flatten().map(call).collect()
    }
}

pub fn error_on(tokens: &[TokenTree], message: impl Display) -> syn::Error {
    syn::Error::new_spanned(tokens.iter().cloned().collect::<TokenStream>(), message)
}
