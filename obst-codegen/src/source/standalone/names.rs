//! What code says of the kernels and the compiler that it needs. No types are known, so a method's
//! name stands for every method of that name.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::source::print::is_read;
use crate::tokens::{as_group, is_punct, is_word, list, starts_with_pair};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Name {
    Item(String),
    /// Of an `impl` or a module.
    Member(String),
}

/// Whose tokens count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Author {
    Any,
    /// The user's own tokens call no kernel.
    Generator,
}

#[derive(Default)]
pub struct Needs {
    pub names: BTreeSet<Name>,
    /// The minor version of Rust, or zero.
    pub minor: u32,
}

impl Needs {
    pub fn add(&mut self, code: TokenStream, author: Author) {
        self.add_within(code, author, false);
    }

    /// `are_imported` if the tokens are the braces of a `use`.
    fn add_within(&mut self, code: TokenStream, author: Author, are_imported: bool) {
        let (tokens, mut is_in_core) = (list(code), false);
        for (index, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..index], &tokens[index + 1..]);
            let is_in_path = index >= 2 && starts_with_pair(&before[index - 2..], ':', ':');
            // A path into `core` names no kernel.
            if is_in_core && (is_in_path || is_punct(token, ':')) {
                continue;
            }
            is_in_core = is_word(token, "core");
            let word = match token {
                TokenTree::Group(group) => {
                    self.minor = self.minor.max(minor_needed(group.stream()).unwrap_or(0));
                    self.add_within(group.stream(), author, is_in_path);
                    continue;
                }
                TokenTree::Ident(word) => word.to_string(),
                _ => continue,
            };
            let parent = index
                .checked_sub(3)
                .filter(|_| is_in_path)
                .map(|place| tokens[place].to_string());
            if author == Author::Generator
                && parent.as_deref() != Some("__private")
                && is_read(token)
            {
                continue;
            }
            let is_called = starts_with_pair(after, ':', ':')
                || after.first().is_some_and(|next| {
                    as_group(next, Delimiter::Parenthesis).is_some() || is_punct(next, '!')
                });
            let is_method =
                matches!(before, [.., other, dot] if is_punct(dot, '.') && !is_punct(other, '.'));
            // A variable may have the name of a function.
            let is_item = match &parent {
                Some(parent) => {
                    parent.starts_with(|first: char| first.is_lowercase() || first == '_')
                }
                None if is_method || before.last().is_some_and(|last| is_word(last, "fn")) => false,
                None => is_called || are_imported || word.starts_with(char::is_uppercase),
            };
            if is_in_path || is_method && is_called {
                self.names.insert(Name::Member(word.clone()));
            }
            if is_item {
                self.names.insert(Name::Item(word));
            }
        }
    }
}

/// The `N` of `clippy::msrv = "1.N"`.
pub fn minor_needed(attribute: TokenStream) -> Option<u32> {
    let mut tokens = attribute.into_iter();
    if !is_word(&tokens.next()?, "clippy") || !is_word(&tokens.nth(2)?, "msrv") {
        return None;
    }
    let version = tokens.nth(1)?.to_string();
    version.trim_matches('"').strip_prefix("1.")?.parse().ok()
}
