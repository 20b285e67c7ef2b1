//! Small questions about lists of tokens.

use std::borrow::Cow;

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

pub fn list(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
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

/// An expression, ready to be printed.
///
/// The compiler ignores an invisible group that a procedural macro has taken out of its stream, so
/// `$sum * 2` would double only the last term. Such operands get real parentheses.
pub fn expression(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut printed = tokens.to_vec();
    for (index, token) in tokens.iter().enumerate() {
        let Some(group) = as_group(token, Delimiter::None).filter(|_| tokens.len() > 1) else {
            continue;
        };
        if needs_parentheses(&visible(&tokens[index..=index]), &tokens[index + 1..]) {
            let mut operand = Group::new(Delimiter::Parenthesis, group.stream());
            operand.set_span(Span::call_site().located_at(group.span()));
            printed[index] = operand.into();
        }
    }
    printed
}

/// [`expression`] for the array lengths and const arguments of a type that syn has taken apart.
pub fn type_with_expressions(written: TokenStream) -> TokenStream {
    let mend = |token| {
        let TokenTree::Group(group) = token else {
            return token;
        };
        let mut inner = type_with_expressions(group.stream());
        if matches!(group.delimiter(), Delimiter::Bracket | Delimiter::Brace) {
            inner = stream(&expression(&list(inner)));
        }
        let mut mended = Group::new(group.delimiter(), inner);
        mended.set_span(group.span());
        mended.into()
    };
    written.into_iter().map(mend).collect()
}

fn needs_parentheses(fragment: &[TokenTree], after: &[TokenTree]) -> bool {
    match fragment {
        [] | [_] => false,
        // It may be the end of a range pattern, where parentheses cannot stand.
        [minus, TokenTree::Literal(_)] if is_punct(minus, '-') => {
            after.first().is_some_and(|next| is_punct(next, '.'))
                && !starts_with_pair(after, '.', '.')
        }
        _ => {
            syn::parse2(stream(fragment)).is_ok_and(|parsed| !matches!(parsed, syn::Expr::Path(_)))
        }
    }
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
}

/// How many tokens the expression at the start takes. It ends before the next `=>`.
pub fn expression_length(
    tokens: &[TokenTree],
    parse: fn(ParseStream) -> syn::Result<syn::Expr>,
) -> syn::Result<usize> {
    let tokens = &tokens[..find_pair(tokens, '=', '>').unwrap_or(tokens.len())];
    let count_rest = |input: ParseStream| {
        parse(input)?;
        Ok(input.parse::<TokenStream>()?.into_iter().count())
    };
    Ok(tokens
        .len()
        .saturating_sub(count_rest.parse2(stream(tokens))?))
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
