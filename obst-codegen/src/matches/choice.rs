//! An arm's pattern, as its alternatives with their bindings and weights.

use proc_macro2::{Delimiter, Ident, Literal, TokenTree};

use super::form::{Form, is_binding};
use super::infer::is_literal;
use crate::errors::Errors;
use crate::key_type::Constant;
use crate::limits;
use crate::parse::{KeySource, parse_weight};
use crate::tokens::{find_punct, inside, is_punct, is_word, visible};

/// One alternative.
#[derive(Clone, Default)]
pub struct Choice {
    /// `name`, `mut name`, `ref name` or `ref mut name`, or else nothing.
    pub binding: Vec<TokenTree>,
    /// Its tokens are what follows the binding, and are empty for `_` or a binding alone.
    pub key: KeySource,
    pub form: Form,
    /// The `NAME` of `NAME @ 5`. The number is a weight only if the compiler finds such a constant.
    pub weighed_name: Option<Ident>,
}

/// What the whole `match` tells of the query's type.
#[derive(Clone, Copy)]
pub struct Context {
    /// If not, the number of `name @ 5` can only be a weight.
    pub may_be_number: bool,
    /// Under `key = &[u8]`, a string stands for its bytes.
    pub is_bytes: bool,
}

impl Context {
    pub fn choices(self, pattern: &[TokenTree], errors: &mut Errors) -> Vec<Choice> {
        let mut choices = Vec::with_capacity(1);
        self.add(pattern, &Choice::default(), 0, &mut choices, errors);

        // Among other alternatives, a name can only be a constant's.
        if let [only] = &mut choices[..] {
            if only.binding.is_empty() && is_binding(&only.key.tokens) {
                only.binding = std::mem::take(&mut only.key.tokens).to_vec();
            } else if matches!(&only.key.tokens[..], [wildcard] if is_word(wildcard, "_")) {
                only.key.tokens = [].into();
            }
        }
        let bound =
            |choice: &Choice| Vec::from_iter(choice.binding.iter().map(TokenTree::to_string));
        let bind_alike = choices
            .windows(2)
            .all(|pair| bound(&pair[0]) == bound(&pair[1]));
        if !bind_alike && choices.iter().all(|choice| is_literal(&choice.key.tokens)) {
            errors.on(
                pattern,
                "as in `match`, each alternative needs the binding: write `name @ (a | b)`",
            );
        }
        for choice in &mut choices {
            choice.form = match &choice.key.tokens[..] {
                [] => Form::Key,
                _ if !bind_alike => Form::Pattern,
                [TokenTree::Ident(name)] if name != "_" => Form::Key,
                tokens => Form::of(tokens, errors),
            };
        }
        choices
    }

    /// Opens `(a | b)` and forwarded fragments. `outer` has the binding and the weight around `written`.
    fn add(
        self,
        written: &[TokenTree],
        outer: &Choice,
        depth: usize,
        choices: &mut Vec<Choice>,
        errors: &mut Errors,
    ) {
        let all = visible(written);
        let has_leading_bar = all.len() > 1 && is_punct(&all[0], '|');
        let start = choices.len();
        for alternative in all[usize::from(has_leading_bar)..].split(|token| is_punct(token, '|')) {
            let mut choice = outer.clone();
            let mut tokens = self.take_weight(alternative, &mut choice, errors);
            let at = find_punct(tokens, '@').filter(|&at| is_name(&tokens[..at]));
            if let Some(at) = at.filter(|_| choice.binding.is_empty()) {
                choice.binding = tokens[..at].to_vec();
                tokens = &tokens[at + 1..];
            }
            match opened(tokens).filter(|_| depth < limits::KEY_NESTING) {
                Some(inner) => self.add(&inner, &choice, depth + 1, choices, errors),
                None if tokens.is_empty() => errors.on(written, "expected a pattern here"),
                None => {
                    choice.key.tokens = self
                        .as_bytes(tokens)
                        .unwrap_or(visible(tokens).into_owned())
                        .into();
                    choices.push(choice);
                }
            }
        }
        if outer.key.weight.is_some() && choices.len() > start + 1 {
            errors.on(
                written,
                "a weight belongs to one key: write `(a @ 1 | b @ 2)`",
            );
        }
    }

    /// The tokens before `@ weight`. What Rust reads as a binding stays one.
    fn take_weight<'a>(
        self,
        tokens: &'a [TokenTree],
        choice: &mut Choice,
        errors: &mut Errors,
    ) -> &'a [TokenTree] {
        let Some(at) = tokens.iter().rposition(|token| is_punct(token, '@')) else {
            return tokens;
        };
        let (before, after) = (&tokens[..at], &tokens[at + 1..]);
        let name = before.rsplit(|token| is_punct(token, '@')).next();
        match name.filter(|name| is_name(name)) {
            Some(_) if !is_number(after) => return tokens,
            Some(name) if self.may_be_number && is_binding(name) => return tokens,
            Some([TokenTree::Ident(name)]) if self.may_be_number => {
                choice.weighed_name = Some(name.clone());
            }
            _ => {}
        }
        let weight = if after.is_empty() {
            &tokens[at..]
        } else {
            after
        };
        choice.key.weight = errors.keep(parse_weight(weight));
        before
    }

    fn as_bytes(self, tokens: &[TokenTree]) -> Option<Vec<TokenTree>> {
        let Constant::Str(text) = self.is_bytes.then(|| Constant::of(tokens).ok())?? else {
            return None;
        };
        let mut bytes = Literal::byte_string(text.as_bytes());
        bytes.set_span(tokens[0].span());
        Some(vec![bytes.into()])
    }
}

/// The contents of parentheses that make no tuple, or of a fragment of several tokens.
fn opened(tokens: &[TokenTree]) -> Option<Vec<TokenTree>> {
    let is_tuple = |inner: &Vec<TokenTree>| {
        find_punct(inner, ',').is_some() || inner.iter().all(|token| is_punct(token, '.'))
    };
    match inside(tokens, Delimiter::Parenthesis) {
        Some(inner) => Some(inner).filter(|inner| !is_tuple(inner)),
        None => Some(visible(tokens).into_owned()).filter(|inner| inner.len() > tokens.len()),
    }
}

/// Whether Rust takes the tokens for a binding where `@` follows them.
fn is_name(tokens: &[TokenTree]) -> bool {
    match tokens {
        [TokenTree::Ident(name)] => !["_", "true", "false"].iter().any(|word| name == word),
        [_] => false,
        _ => is_binding(tokens),
    }
}

pub fn is_number(tokens: &[TokenTree]) -> bool {
    matches!(&*visible(tokens), [TokenTree::Literal(literal)]
        if literal.to_string().starts_with(|first: char| first.is_ascii_digit()))
}
