//! A `|` within a key, which reads as a choice of keys and would be a bitwise or.

use proc_macro2::{Delimiter, TokenTree};

use crate::errors::error_on;
use crate::limits;
use crate::tokens::{is_punct, list, spelled, split_commas, starts_with_pair};

/// Refuses a `|` in a key's parentheses, tuple, array or forwarded fragment. Braces say that it is meant.
pub fn refuse(key: &[TokenTree]) -> syn::Result<()> {
    if let [TokenTree::Literal(_)] = key {
        return Ok(());
    }
    let mut pending = vec![(key.to_vec(), 0)];
    while let Some((tokens, depth)) = pending.pop() {
        let is_or = |index: usize| {
            is_punct(&tokens[index], '|')
                && !starts_with_pair(&tokens[index..], '|', '|')
                && !starts_with_pair(&tokens[index.saturating_sub(1)..], '|', '|')
        };
        if depth > 0 && (0..tokens.len()).any(is_or) {
            let or = spelled(&tokens);
            let message = format!(
                "this `|` would be a bitwise or: write `{{ {or} }}` for one key, or a whole key on \
                 each side of `|`, as in `('p', 2) | ('p', 4)`"
            );
            return Err(error_on(&tokens, message));
        }
        let unborrowed = &tokens[usize::from(tokens.len() == 2 && is_punct(&tokens[0], '&'))..];
        if let ([TokenTree::Group(group)], ..=limits::KEY_NESTING) = (unborrowed, depth) {
            let inner = list(group.stream());
            let parts = split_commas(&inner)
                .into_iter()
                .filter(|_| group.delimiter() != Delimiter::Brace);
            pending.extend(parts.map(|part| (part.to_vec(), depth + 1)));
        }
    }
    Ok(())
}
