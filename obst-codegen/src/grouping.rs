//! Keeps the fragments that a `macro_rules!` forwards in one piece.
//!
//! The compiler ignores an invisible group that a procedural macro has taken out of its stream, so
//! `$sum * 2` would double only the last term. Such fragments get real parentheses.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, PathArguments};

use crate::tokens::{
    as_group, find_pair, find_punct, is_punct, is_word, list, starts_with_pair, stream, visible,
};

/// An expression, ready to be printed.
pub fn expression(tokens: &[TokenTree]) -> Vec<TokenTree> {
    mended(tokens, |fragment, before, after| {
        let is_cast = before.last().is_some_and(|last| is_word(last, "as"));
        let is_needed = match fragment {
            // `<` would start the type's arguments.
            _ if is_cast => {
                after.first().is_some_and(|next| is_punct(next, '<')) || has_bounds(fragment)
            }
            [] | [_] => false,
            // It may be the end of a range pattern, where parentheses cannot stand.
            [minus, TokenTree::Literal(_)] if is_punct(minus, '-') => {
                after.first().is_some_and(|next| is_punct(next, '.'))
                    && !starts_with_pair(after, '.', '.')
            }
            _ => match syn::parse2(stream(fragment)) {
                Ok(Expr::Path(_)) => false,
                Ok(_) => tokens.len() > 1,
                Err(_) if has_bounds(fragment) => true,
                Err(_) => return with_turbofish(fragment),
            },
        };
        is_needed.then(|| parenthesised(fragment))
    })
}

/// An expression without the parentheses or braces around it, which would be linted where it stands alone.
pub fn unwrapped(tokens: &[TokenTree]) -> TokenStream {
    match &*visible(tokens) {
        [TokenTree::Group(group)]
            if group.delimiter() != Delimiter::Bracket
                && syn::parse2::<Expr>(group.stream()).is_ok() =>
        {
            group.stream()
        }
        _ => stream(tokens),
    }
}

/// [`expression`] for an arm's body, which a leading block would end, as in `if a { 1 } else { 2 } + 3`.
pub fn arm_body(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let fragment = visible(tokens);
    let is_cut_short = || {
        Expr::parse_with_earlier_boundary_rule
            .parse2(stream(&fragment))
            .is_err()
            && syn::parse2::<Expr>(stream(&fragment)).is_ok()
    };
    if fragment.len() > tokens.len() && is_cut_short() {
        return list(parenthesised(&fragment));
    }
    expression(tokens)
}

/// How many tokens the expression at the start takes. It ends before the next `=>`.
pub fn expression_length(
    tokens: &[TokenTree],
    parse: fn(ParseStream) -> syn::Result<Expr>,
) -> syn::Result<usize> {
    let tokens = &tokens[..find_pair(tokens, '=', '>').unwrap_or(tokens.len())];
    let count_rest = |input: ParseStream| {
        parse(input)?;
        Ok(input.parse::<TokenStream>()?.into_iter().count())
    };
    let parsable = mended(tokens, |fragment, _, _| with_turbofish(fragment));
    Ok(tokens
        .len()
        .saturating_sub(count_rest.parse2(stream(&parsable))?))
}

/// A pattern, in which `&$range` and `name @ $choices` bind tighter than their fragments' operators.
pub fn pattern(tokens: &[TokenTree]) -> Vec<TokenTree> {
    mended(tokens, |fragment, before, _| {
        let is_operand = before
            .last()
            .is_some_and(|last| is_punct(last, '&') || is_punct(last, '@') || is_word(last, "mut"));
        let has_operator = find_punct(fragment, '|')
            .or(find_punct(fragment, '@'))
            .or(find_pair(fragment, '.', '.'));
        (is_operand && has_operator.is_some()).then(|| parenthesised(fragment))
    })
}

/// A type that syn has taken apart, with its array lengths, const arguments and trait objects.
pub fn type_with_expressions(written: TokenStream) -> TokenStream {
    let mend = |token| {
        let TokenTree::Group(group) = token else {
            return token;
        };
        let mut delimiter = group.delimiter();
        let mut inner = list(type_with_expressions(group.stream()));
        match delimiter {
            Delimiter::Bracket | Delimiter::Brace => inner = expression(&inner),
            Delimiter::None if has_bounds(&inner) => delimiter = Delimiter::Parenthesis,
            _ => {}
        }
        let mut mended = Group::new(delimiter, stream(&inner));
        mended.set_span(if delimiter == group.delimiter() {
            group.span()
        } else {
            Span::call_site()
        });
        mended.into()
    };
    written.into_iter().map(mend).collect()
}

/// `mend` gets a fragment and the tokens before and after it, and may give its replacement.
fn mended(
    tokens: &[TokenTree],
    mend: impl Fn(&[TokenTree], &[TokenTree], &[TokenTree]) -> Option<TokenStream>,
) -> Vec<TokenTree> {
    let mut printed = Vec::with_capacity(tokens.len());
    for (index, token) in tokens.iter().enumerate() {
        let replacement = as_group(token, Delimiter::None).and_then(|_| {
            mend(
                &visible(&tokens[index..=index]),
                &tokens[..index],
                &tokens[index + 1..],
            )
        });
        match replacement {
            Some(replacement) => printed.extend(replacement),
            None => printed.push(token.clone()),
        }
    }
    printed
}

fn parenthesised(fragment: &[TokenTree]) -> TokenStream {
    let mut group = Group::new(Delimiter::Parenthesis, stream(fragment));
    if let Some(first) = fragment.first() {
        group.set_span(Span::call_site().located_at(first.span()));
    }
    group.into_token_stream()
}

/// Whether it is a type such as `dyn Fn() + Sync`, of which `&` would take only the first bound.
fn has_bounds(fragment: &[TokenTree]) -> bool {
    fragment.first().is_some_and(|first| is_word(first, "dyn"))
        && find_punct(fragment, '+').is_some()
}

/// A path such as `Vec<u8>` as `Vec::<u8>`, which is how an expression needs it and a type takes it.
fn with_turbofish(fragment: &[TokenTree]) -> Option<TokenStream> {
    find_punct(fragment, '<')?;
    let mut path: syn::Path = syn::parse2(stream(fragment)).ok()?;
    for segment in &mut path.segments {
        if let PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
            arguments.colon2_token.get_or_insert_default();
        }
    }
    let path = type_with_expressions(path.into_token_stream());
    Some(Group::new(Delimiter::None, path).into_token_stream())
}
