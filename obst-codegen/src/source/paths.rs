//! The paths of weights and data files: those that a source names, and keeping them out of generated code.

use std::path::{Path, PathBuf, is_separator};

use proc_macro2::TokenTree;

use super::spots;
use crate::errors::Errors;
use crate::tokens::{is_punct, is_word, list};

/// The file of each option `weights` and each `for` in a Rust file, under any `cfg`.
pub fn input_files(text: &str, manifest_dir: &Path) -> Vec<PathBuf> {
    let lexed = spots::lex(text, &mut Errors::default());
    let paths = lexed.iter().flat_map(|(_, tokens)| written_paths(tokens));
    paths.map(|path| manifest_dir.join(path)).collect()
}

fn written_paths(tokens: &[TokenTree]) -> Vec<String> {
    let path = |value: &TokenTree| {
        let path = syn::parse2::<syn::LitStr>(value.clone().into());
        path.iter().map(syn::LitStr::value).collect()
    };
    let paths_at = |start: usize| match &tokens[start..] {
        [TokenTree::Group(group), ..] => written_paths(&list(group.stream())),
        [name, equals, value, ..] if is_word(name, "weights") && is_punct(equals, '=') => {
            path(value)
        }
        [word, value, TokenTree::Group(_), ..] if is_word(word, "in") => path(value),
        _ => Vec::new(),
    };
    (0..tokens.len()).flat_map(paths_at).collect()
}

/// A message that is fit to check in: of an absolute path at its start, only the file's name stays.
pub fn without_folder(message: &str) -> String {
    let place = message.split(": ").next().unwrap_or_default();
    match place.rfind(is_separator) {
        Some(end) if Path::new(place).has_root() => message[end + 1..].to_owned(),
        _ => message.to_owned(),
    }
}
