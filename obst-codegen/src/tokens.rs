//! Small questions about lists of tokens.

use std::borrow::Cow;

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

pub fn list(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

/// The tokens of the generator's own code.
pub fn lexed(code: &str) -> TokenStream {
    fn unread(token: TokenTree) -> TokenTree {
        let mut token = match token {
            TokenTree::Group(group) => Group::new(
                group.delimiter(),
                group.stream().into_iter().map(unread).collect(),
            )
            .into(),
            other => other,
        };
        token.set_span(Span::call_site());
        token
    }
    const VALID: &str = "the generator writes valid Rust";
    match proc_macro::is_available() {
        // The compiler's own lexer is optimised, as a macro's rarely is.
        true => code.parse::<proc_macro::TokenStream>().expect(VALID).into(),
        false => code
            .parse::<TokenStream>()
            .expect(VALID)
            .into_iter()
            .map(unread)
            .collect(),
    }
}

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

pub fn as_group(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// Whether the tokens start with a two-character operator such as `=>`.
pub fn starts_with_pair(tokens: &[TokenTree], first: char, second: char) -> bool {
    matches!(tokens, [TokenTree::Punct(punct), next, ..]
        if punct.as_char() == first && punct.spacing() == Spacing::Joint && is_punct(next, second))
}

pub fn find_pair(tokens: &[TokenTree], first: char, second: char) -> Option<usize> {
    (0..tokens.len()).find(|&index| starts_with_pair(&tokens[index..], first, second))
}

pub fn find_punct(tokens: &[TokenTree], symbol: char) -> Option<usize> {
    tokens.iter().position(|token| is_punct(token, symbol))
}

/// The items of a list, without the empty one after a trailing comma.
pub fn split_commas(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut items: Vec<_> = tokens.split(|token| is_punct(token, ',')).collect();
    if items.last().is_some_and(|last| last.is_empty()) {
        items.pop();
    }
    items
}

/// Looks through the invisible groups that `macro_rules!` puts around what it forwards.
pub fn visible(tokens: &[TokenTree]) -> Cow<'_, [TokenTree]> {
    let mut tokens = Cow::Borrowed(tokens);
    while let [TokenTree::Group(group)] = &*tokens {
        if group.delimiter() != Delimiter::None {
            break;
        }
        tokens = Cow::Owned(list(group.stream()));
    }
    tokens
}

/// Every token, those within groups too, in no particular order.
pub fn all_tokens(stream: TokenStream) -> impl Iterator<Item = TokenTree> {
    let mut pending = list(stream);
    std::iter::from_fn(move || {
        let token = pending.pop()?;
        if let TokenTree::Group(group) = &token {
            pending.extend(group.stream());
        }
        Some(token)
    })
}

/// The token at the macro's own span, where the caller's lints pass over it.
pub fn unlinted(token: TokenTree) -> TokenTree {
    let span = Span::call_site().located_at(token.span());
    let mut token = match token {
        TokenTree::Group(group) => Group::new(
            group.delimiter(),
            group.stream().into_iter().map(unlinted).collect(),
        )
        .into(),
        // The span of `$crate` names its crate, and that of `...` its edition.
        other if is_word(&other, "$crate") || is_punct(&other, '.') => return other,
        other => other,
    };
    token.set_span(span);
    token
}

/// The contents of the tokens, if they are one group with this delimiter.
pub fn inside(tokens: &[TokenTree], delimiter: Delimiter) -> Option<Vec<TokenTree>> {
    match &*visible(tokens) {
        [only] => as_group(only, delimiter).map(|group| list(group.stream())),
        _ => None,
    }
}

/// The tokens as a person would write them, for messages.
pub fn spelled(tokens: &[TokenTree]) -> String {
    match tokens {
        [TokenTree::Literal(literal)] => return literal.to_string(),
        [minus, rest @ ..] if is_punct(minus, '-') => return format!("-{}", spelled(rest)),
        _ => {}
    }
    stream(tokens)
        .to_string()
        .replace(" ..", "..")
        .replace(".. ", "..")
        .replace("..= ", "..=")
        .replace(" :: ", "::")
        .replace(" ::", "::")
        .replace(":: ", "::")
        .replace(" ! (", "!(")
}

/// How many tokens come before the first comma, if they are a literal, a path or a call: the
/// common values, which need no parser.
pub fn simple_expression_length(tokens: &[TokenTree]) -> Option<usize> {
    let mut length = 1;
    match tokens.first()? {
        TokenTree::Punct(_) => return None,
        TokenTree::Literal(_) | TokenTree::Group(_) => {}
        TokenTree::Ident(_) => {
            while starts_with_pair(&tokens[length..], ':', ':')
                && matches!(tokens.get(length + 2), Some(TokenTree::Ident(_)))
            {
                length += 3;
            }
            length += usize::from(matches!(tokens.get(length), Some(TokenTree::Group(_))));
        }
    }
    tokens
        .get(length)
        .is_none_or(|next| is_punct(next, ','))
        .then_some(length)
}

/// Whether the tokens name a place by variables, fields and indices alone, and so make no temporaries.
pub fn is_place(tokens: &[TokenTree]) -> bool {
    let is_part = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            let follows_operand = index > 0 && !matches!(tokens[index - 1], TokenTree::Punct(_));
            let inner = list(group.stream());
            match group.delimiter() {
                Delimiter::Bracket => {
                    let is_arithmetic = |token: &TokenTree| {
                        ['+', '-', '*', '%', '&']
                            .into_iter()
                            .any(|symbol| is_punct(token, symbol))
                            || is_word(token, "as")
                    };
                    let is_operand = |tokens: &[TokenTree]| {
                        matches!(tokens, [TokenTree::Literal(_)]) || is_place(tokens)
                    };
                    follows_operand && inner.split(is_arithmetic).all(is_operand)
                }
                Delimiter::Brace => false,
                _ => !follows_operand && is_place(&inner),
            }
        }
        TokenTree::Punct(_) => ['.', ':', '*']
            .into_iter()
            .any(|symbol| is_punct(token, symbol)),
        TokenTree::Ident(name) => name != "await" && name != "as",
        TokenTree::Literal(_) => index > 0,
    };
    tokens.iter().enumerate().all(is_part)
}
