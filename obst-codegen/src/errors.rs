//! Collects errors, so that one run reports them all.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream, TokenTree};

/// More than this helps nobody, and the compiler takes long to print them.
const MOST_REPORTED: usize = 100;

#[derive(Default)]
pub struct Errors {
    reported: Vec<syn::Error>,
    count: usize,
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

    /// The value, or `None` with its error kept.
    pub fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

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
        self.into_vec()
            .into_iter()
            .map(syn::Error::into_compile_error)
            .collect()
    }
}

pub fn error_on(tokens: &[TokenTree], message: impl Display) -> syn::Error {
    syn::Error::new_spanned(tokens.iter().cloned().collect::<TokenStream>(), message)
}
