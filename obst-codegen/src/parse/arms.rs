//! The `match` of `search_match!`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::Attribute;
use syn::parse::Parser;

use super::entry::{after_miss, parse_keys, parse_misses, take_condition};
use super::{EntrySource, KeySource, Options, Role};
use crate::errors::{Errors, error_on};
use crate::limits;
use crate::tokens::{
    expression, expression_length, find_pair, find_punct, inside, is_punct, is_word,
    simple_expression_length, starts_with_pair, stream, visible,
};

pub struct MatchSource {
    pub span: Span,
    pub options: Options,
    pub scrutinee: TokenStream,
    pub arms: Vec<Arm>,
    /// `miss` entries, and the weights of arms that take any query.
    pub misses: Vec<EntrySource>,
    pub conditions: Vec<TokenStream>,
}

pub struct Arm {
    pub condition: Option<usize>,
    pub binding: Option<Ident>,
    /// Empty if the arm takes any query.
    pub keys: Vec<KeySource>,
    /// `name @ 5`, which `match` reads as a key and this grammar as a weight.
    pub weighted_binding: Option<Vec<TokenTree>>,
    pub guard: Option<TokenStream>,
    pub body: TokenStream,
}

pub fn parse_match(tokens: &[TokenTree], errors: &mut Errors) -> Option<MatchSource> {
    let keyword = tokens.iter().position(|token| is_word(token, "match"));
    let parts = keyword
        .filter(|keyword| keyword + 2 < tokens.len())
        .and_then(|keyword| {
            Some((
                keyword,
                inside(&tokens[tokens.len() - 1..], Delimiter::Brace)?,
            ))
        });
    let Some((keyword, body)) = parts else {
        errors.on(tokens, "expected `match query { key => arm, _ => other }`");
        return None;
    };
    let attributes = errors.keep(Attribute::parse_outer.parse2(stream(&tokens[..keyword])))?;
    for other in attributes
        .iter()
        .filter(|attribute| !attribute.path().is_ident("tree"))
    {
        errors.push(syn::Error::new_spanned(
            other,
            "only `#[tree(...)]` can stand here",
        ));
    }
    let mut source = MatchSource {
        span: tokens[keyword].span(),
        options: Options::parse(&attributes, &["key"], errors),
        scrutinee: stream(&expression(&tokens[keyword + 1..tokens.len() - 1])),
        arms: Vec::new(),
        misses: Vec::new(),
        conditions: Vec::new(),
    };
    let mut rest = &body[..];
    while !rest.is_empty() {
        rest = parse_arm(rest, &mut source, errors);
        if rest.first().is_some_and(|comma| is_punct(comma, ',')) {
            rest = &rest[1..];
        }
    }
    Some(source)
}

/// Parses one arm or `miss` entry, and returns the tokens after it.
fn parse_arm<'a>(
    mut tokens: &'a [TokenTree],
    source: &mut MatchSource,
    errors: &mut Errors,
) -> &'a [TokenTree] {
    let start = &tokens[..1];
    let condition = take_condition(&mut tokens, &mut source.conditions, errors);
    // Block arms need no commas, so a search for the next one could pass all later arms.
    let ends_head = |&index: &usize| {
        is_punct(&tokens[index], ',') || starts_with_pair(&tokens[index..], '=', '>')
    };
    let (head, after_head) =
        tokens.split_at((0..tokens.len()).find(ends_head).unwrap_or(tokens.len()));
    // A guard may hold commas of its own.
    let has_arrow =
        starts_with_pair(after_head, '=', '>') || head.iter().any(|token| is_word(token, "if"));
    let Some(arrow) = has_arrow.then(|| find_pair(tokens, '=', '>')).flatten() else {
        if after_miss(head).is_some() {
            let keys = parse_misses(head, errors);
            source.misses.push(EntrySource {
                condition,
                role: Role::Miss,
                keys,
                value: vec![],
            });
        } else {
            errors.on(
                if head.is_empty() { start } else { head },
                "expected `key => arm`",
            );
        }
        return after_head;
    };

    let rest = &tokens[arrow + 2..];
    let parse_body = syn::Expr::parse_with_earlier_boundary_rule;
    let Some(length) =
        simple_expression_length(rest).or_else(|| expression_length(rest, parse_body).ok())
    else {
        errors.on(
            &tokens[arrow..arrow + 2],
            "expected a complete expression after `=>`",
        );
        return &rest[find_punct(rest, ',').unwrap_or(rest.len())..];
    };
    let (body, rest) = rest.split_at(length);
    let ends_in_block = inside(&body[length.saturating_sub(1)..], Delimiter::Brace).is_some();
    if !ends_in_block && rest.first().is_some_and(|next| !is_punct(next, ',')) {
        errors.on(
            &body[length.saturating_sub(1)..],
            "expected `,` after this arm",
        );
    }

    let head = &tokens[..arrow];
    let (pattern, guard) = match head.iter().position(|token| is_word(token, "if")) {
        Some(keyword) => (
            &head[..keyword],
            Some(stream(&expression(&head[keyword + 1..]))),
        ),
        None => (head, None),
    };
    if pattern.is_empty() {
        errors.on(start, "expected a key");
        return rest;
    }
    let mut arm = Arm {
        condition,
        binding: None,
        keys: Vec::new(),
        weighted_binding: None,
        guard,
        body: stream(&expression(body)),
    };
    let errors_before = errors.count();
    let misses = parse_pattern(pattern, &mut arm, errors);
    if !misses.is_empty() {
        source.misses.push(EntrySource {
            condition,
            role: Role::Miss,
            keys: misses,
            value: vec![],
        });
    }
    if errors.count() == errors_before {
        source.arms.push(arm);
    }
    rest
}

/// Fills in the arm's binding and keys. Returns the weight of an arm that takes any query.
fn parse_pattern(written: &[TokenTree], arm: &mut Arm, errors: &mut Errors) -> Vec<KeySource> {
    let pattern = visible(written);
    let (first, rest) = pattern.split_at(pattern.len().min(1));
    let name = match &*visible(first) {
        [TokenTree::Ident(name)] if is_binding(name) => Some(name.clone()),
        _ => None,
    };
    let is_wildcard = name.as_ref().is_some_and(|name| name == "_");
    let keys = match (name, rest) {
        (Some(name), []) => {
            arm.binding = Some(name).filter(|_| !is_wildcard);
            return Vec::new();
        }
        (Some(name), [at, after @ ..]) if is_punct(at, '@') => {
            arm.binding = Some(name).filter(|_| !is_wildcard);
            if is_wildcard || after.is_empty() || is_number(after) {
                arm.weighted_binding = Some(written.to_vec()).filter(|_| !is_wildcard);
                return super::entry::parse_alternatives(rest, errors);
            }
            after
        }
        _ => &pattern[..],
    };
    for key in parse_keys(keys, errors) {
        if let Err(error) = flatten(key, &mut arm.keys, 0) {
            errors.push(error);
        }
    }
    Vec::new()
}

/// As rustc's naming lints have it: constants and variants start in upper case.
fn is_binding(name: &Ident) -> bool {
    let name = name.to_string();
    name != "true"
        && name != "false"
        && !name.trim_start_matches('_').starts_with(char::is_uppercase)
}

fn is_number(tokens: &[TokenTree]) -> bool {
    matches!(&*visible(tokens), [TokenTree::Literal(literal)]
        if literal.to_string().starts_with(|first: char| first.is_ascii_digit()))
}

/// Opens `(a | b)`. In a pattern that is a choice, which must never be taken for a bitwise or.
fn flatten(key: KeySource, keys: &mut Vec<KeySource>, depth: usize) -> syn::Result<()> {
    if depth > limits::KEY_NESTING {
        return Err(error_on(
            &key.tokens,
            "this pattern nests too deeply: flatten it",
        ));
    }
    let tokens = visible(&key.tokens).into_owned();
    let parenthesised = inside(&tokens, Delimiter::Parenthesis);
    let inner = parenthesised.as_deref().unwrap_or(&tokens);
    if find_punct(inner, ',').is_some() {
        for field in crate::tokens::split_commas(inner) {
            let mut choices = Vec::new();
            flatten(
                KeySource {
                    tokens: field.to_vec(),
                    weight: None,
                },
                &mut choices,
                depth + 1,
            )?;
            if choices.len() > 1 {
                return Err(error_on(
                    field,
                    "a tuple key has one value a field: write `(a, x) | (b, x)`",
                ));
            }
        }
    } else if parenthesised.is_some() && !inner.is_empty() || find_punct(inner, '|').is_some() {
        let mut errors = Errors::default();
        let choices = parse_keys(inner, &mut errors);
        if let Some(error) = errors.into_vec().into_iter().next() {
            return Err(error);
        }
        if key.weight.is_some() && choices.len() > 1 {
            return Err(error_on(
                &tokens,
                "a weight belongs to one key: write `(a @ 1 | b @ 2)`",
            ));
        }
        return choices.into_iter().try_for_each(|choice| {
            let weight = choice.weight.or(key.weight);
            flatten(KeySource { weight, ..choice }, keys, depth + 1)
        });
    } else if let [TokenTree::Ident(name)] = inner
        && is_binding(name)
    {
        return Err(error_on(
            inner,
            "`_` or a binding must be the arm's whole pattern",
        ));
    }
    keys.push(key);
    Ok(())
}
