//! What a standalone file's tables must know of the file to name its module of kernels.

use proc_macro2::{Delimiter, TokenTree};

use crate::tokens::{is_punct, is_word, list};

/// The bytes at which a file's inline modules start and end, each in ascending order.
#[derive(Default)]
pub struct Modules {
    starts: Vec<usize>,
    ends: Vec<usize>,
}

impl Modules {
    pub fn of(tokens: &[TokenTree]) -> Self {
        let mut modules = Self::default();
        modules.add(tokens);
        modules
    }

    fn add(&mut self, tokens: &[TokenTree]) {
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else {
                continue;
            };
            let is_module = group.delimiter() == Delimiter::Brace
                && index >= 2
                && is_word(&tokens[index - 2], "mod");
            let bytes = is_module.then(|| group.span().byte_range());
            self.starts.extend(bytes.as_ref().map(|bytes| bytes.start));
            self.add(&list(group.stream()));
            self.ends.extend(bytes.map(|bytes| bytes.end));
        }
    }

    /// How many modules enclose the byte `place`.
    pub fn around(&self, place: usize) -> usize {
        self.starts.partition_point(|&start| start <= place)
            - self.ends.partition_point(|&end| end <= place)
    }
}

/// The first name that the tokens declare, after that of any `impl` around it. No other file in the same
/// scope can start with it.
pub fn first_name(tokens: &[TokenTree]) -> String {
    const DECLARING: [&str; 8] = [
        "const", "enum", "fn", "mod", "static", "struct", "trait", "type",
    ];
    let declares = |token: &TokenTree| DECLARING.iter().any(|keyword| is_word(token, keyword));
    let mut implemented = None::<String>;
    for (index, token) in tokens.iter().enumerate() {
        let name = match (&tokens[..index], token) {
            ([.., tick, _], TokenTree::Ident(_)) if is_punct(tick, '\'') => continue,
            ([.., keyword], TokenTree::Ident(name))
                if declares(keyword) && !declares(token) && name != "_" =>
            {
                name.to_string()
            }
            (_, TokenTree::Ident(name)) if name == "impl" || implemented.is_some() => {
                let name = name.to_string().replace("r#", "");
                *implemented.get_or_insert_default() += &format!("{name}_");
                continue;
            }
            (_, TokenTree::Group(group)) => first_name(&list(group.stream())),
            _ => continue,
        };
        if !name.is_empty() {
            return implemented.unwrap_or_default() + name.trim_start_matches("r#");
        }
    }
    String::new()
}
