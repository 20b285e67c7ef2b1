//! The `match` of `search_match!`.
//!
//! It only finds where each part of an arm ends. What it cannot read it passes on, for the compiler
//! to report in its own words and for an editor to complete.

use std::rc::Rc;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Attribute;
use syn::parse::Parser;

use super::choice::{Choice, Context, is_number};
use super::form::Form;
use super::infer::is_no_number;
use crate::errors::Errors;
use crate::grouping::{arm_body, expression, expression_length};
use crate::key_type::Column;
use crate::parse::{EntrySource, Options, Role, after_miss, parse_misses, take_condition};
use crate::tokens::{
    as_group, find_pair, inside, is_punct, is_word, simple_expression_length, starts_with_pair,
    stream,
};

pub struct MatchSource {
    pub span: Span,
    /// Those besides `#[tree]`.
    pub attributes: TokenStream,
    pub options: Options,
    pub scrutinee: Vec<TokenTree>,
    pub arms: Vec<Arm>,
    /// The tokens after the last arm, if they have no `=>`.
    pub unfinished: TokenStream,
    pub misses: Vec<EntrySource>,
    pub conditions: Vec<TokenStream>,
}

impl MatchSource {
    pub fn choices(&self) -> impl Iterator<Item = &Choice> + Clone {
        self.arms.iter().flat_map(|arm| &arm.choices)
    }

    /// The tokens of each alternative that does not take every query.
    pub fn keys(&self) -> impl Iterator<Item = &[TokenTree]> + Clone {
        self.arms.iter().flat_map(Arm::keys)
    }

    /// The first alternative of this form.
    pub fn first(&self, form: Form) -> Option<&[TokenTree]> {
        let first = self.choices().find(|choice| choice.form == form)?;
        Some(&first.key.tokens)
    }

    pub fn has_weights(&self) -> bool {
        self.choices().any(|choice| choice.key.weight.is_some())
            || !self.misses.is_empty()
            || self.options.weights.is_some()
    }

    pub fn has_bindings(&self) -> bool {
        self.choices().any(|choice| !choice.binding.is_empty())
    }

    /// Whether any binding of the whole query starts with these words.
    pub fn binds_by(&self, modes: &[&str]) -> bool {
        self.choices().any(|choice| {
            let mut words = choice.binding.iter();
            modes
                .iter()
                .all(|mode| words.next().is_some_and(|word| is_word(word, mode)))
        })
    }

    /// Reads the arms' patterns. The number of `name @ 5` is a weight only where it could not be one.
    fn read_patterns(&mut self, errors: &mut Errors) {
        let column = self.options.key_type.as_ref().map(|own| own.plain());
        let mut context = Context {
            may_be_number: column.is_none_or(|column| column.is_some_and(Column::takes_numbers))
                && !self.options.ignores_case(),
            is_bytes: matches!(column, Some(Some(Column::Bytes))),
        };
        for arm in &mut self.arms {
            arm.choices = context.choices(&arm.pattern, errors);
        }
        let is_unsettled = |choice: &Choice| {
            choice.weighed_name.is_some()
                || !choice.binding.is_empty() && is_number(&choice.key.tokens)
        };
        // A disabled arm may be of any type.
        let certain = self.arms.iter().filter(|arm| arm.condition.is_none());
        if self.choices().any(is_unsettled) && certain.flat_map(Arm::keys).any(is_no_number) {
            context.may_be_number = false;
            for arm in &mut self.arms {
                arm.choices = context.choices(&arm.pattern, &mut Errors::default());
            }
        }
        for arm in &mut self.arms {
            let forms = Vec::from_iter(arm.choices.iter().map(|choice| choice.form));
            arm.form = Form::of_all(&forms, &arm.pattern, errors);
        }
    }
}

pub struct Arm {
    pub attributes: TokenStream,
    /// Whether any of those is neither `cfg` nor a doc comment.
    pub has_other_attributes: bool,
    pub condition: Option<usize>,
    /// With its weights.
    pub pattern: Vec<TokenTree>,
    pub choices: Vec<Choice>,
    pub form: Form,
    pub guard: Option<TokenStream>,
    pub body: TokenStream,
}

impl Arm {
    /// The tokens of each alternative, unless that takes every query.
    pub fn keys(&self) -> impl Iterator<Item = &[TokenTree]> + Clone {
        let keys = self.choices.iter().map(|choice| &choice.key.tokens[..]);
        keys.filter(|tokens| !tokens.is_empty())
    }

    /// `name`, `mut name` or `ref name`, or else nothing.
    pub fn binding(&self) -> &[TokenTree] {
        self.choices.first().map_or(&[], |choice| &choice.binding)
    }

    /// Whether its pattern matches any query, unless a name in it is a constant's.
    pub fn takes_any(&self) -> bool {
        matches!(&self.choices[..], [only] if only.key.tokens.is_empty())
    }
}

pub fn parse_match(tokens: &[TokenTree], errors: &mut Errors) -> Option<MatchSource> {
    // A whole `match` may come as one forwarded fragment.
    let mut tokens = tokens.to_vec();
    while let Some(inner) = tokens
        .last()
        .and_then(|last| as_group(last, Delimiter::None))
        .map(|group| group.stream())
    {
        tokens.pop();
        tokens.extend(inner);
    }
    let keyword = tokens.iter().position(|token| is_word(token, "match"));
    let keyword = keyword.filter(|keyword| keyword + 2 < tokens.len());
    let body = keyword.and_then(|_| inside(&tokens[tokens.len() - 1..], Delimiter::Brace));
    let Some((keyword, body)) = keyword.zip(body) else {
        errors.on(&tokens, "expected `match query { key => arm, _ => other }`");
        return None;
    };
    let attributes = errors.keep(Attribute::parse_outer.parse2(stream(&tokens[..keyword])))?;
    let others = attributes
        .iter()
        .filter(|other| !other.path().is_ident("tree"));
    let mut source = MatchSource {
        span: tokens[keyword].span(),
        attributes: others.map(ToTokens::to_token_stream).collect(),
        options: Options::parse(&attributes, &["key"], errors),
        scrutinee: expression(&tokens[keyword + 1..tokens.len() - 1]),
        arms: Vec::new(),
        unfinished: TokenStream::new(),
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
    source.read_patterns(errors);
    Some(source)
}

/// Parses one arm or `miss` entry, and returns the tokens after it.
fn parse_arm<'a>(
    written: &'a [TokenTree],
    source: &mut MatchSource,
    errors: &mut Errors,
) -> &'a [TokenTree] {
    let (mut tokens, mut others) = (written, Errors::default());
    let mut has_inner = false;
    while let [hash, bang, _, rest @ ..] = tokens {
        if !(is_punct(hash, '#') && is_punct(bang, '!')) {
            break;
        }
        (tokens, has_inner) = (rest, true);
    }
    let condition = take_condition(&mut tokens, &mut source.conditions, &mut others);
    let attributes = stream(&written[..written.len() - tokens.len()]);

    // Block arms need no commas, so a search for the next one could pass all later arms.
    let ends_entry = |&index: &usize| {
        is_punct(&tokens[index], ',') || starts_with_pair(&tokens[index..], '=', '>')
    };
    let (entry, after) =
        tokens.split_at((0..tokens.len()).find(ends_entry).unwrap_or(tokens.len()));
    if after_miss(entry).is_some()
        && !starts_with_pair(after, '=', '>')
        && !entry.iter().any(|token| is_word(token, "if"))
    {
        let keys = parse_misses(entry, errors);
        source.misses.push(EntrySource {
            condition,
            role: Role::Miss,
            keys,
            value: Rc::default(),
        });
        return after;
    }
    let Some(arrow) = find_pair(tokens, '=', '>') else {
        source.unfinished = stream(written);
        return &[];
    };

    let (head, rest) = (&tokens[..arrow], &tokens[arrow + 2..]);
    let (body, rest) = rest.split_at(body_length(rest));
    let last = &body[body.len().saturating_sub(1)..];
    let is_block = |token: &TokenTree| matches!(token, TokenTree::Group(group) if matches!(group.delimiter(), Delimiter::Brace | Delimiter::None));
    if !last.iter().all(is_block) && rest.first().is_some_and(|next| !is_punct(next, ',')) {
        errors.on(last, "expected `,` after this arm");
    }
    let guard = head.iter().position(|token| is_word(token, "if"));
    let pattern = &head[..guard.unwrap_or(head.len())];
    source.arms.push(Arm {
        attributes,
        has_other_attributes: has_inner || others.count() > 0,
        condition,
        pattern: pattern.to_vec(),
        choices: Vec::new(),
        form: Form::Pattern,
        guard: guard.map(|keyword| stream(&expression(&head[keyword + 1..]))),
        body: stream(&arm_body(body)),
    });
    rest
}

fn body_length(tokens: &[TokenTree]) -> usize {
    let is_braces = |token: &TokenTree| as_group(token, Delimiter::Brace).is_some();
    let goes_on = |next: &[TokenTree]| {
        next.first()
            .is_some_and(|next| is_punct(next, '.') || is_punct(next, '?'))
            && !starts_with_pair(next, '.', '.')
    };
    if tokens.first().is_some_and(is_braces) && !goes_on(&tokens[1..]) {
        return 1;
    }
    let parsed = || expression_length(tokens, syn::Expr::parse_with_earlier_boundary_rule).ok();
    simple_expression_length(tokens)
        .or_else(parsed)
        .unwrap_or_else(|| {
            let Some(arrow) = find_pair(tokens, '=', '>') else {
                return tokens.len()
                    - usize::from(tokens.last().is_some_and(|last| is_punct(last, ',')));
            };
            let comma = tokens[..arrow]
                .iter()
                .rposition(|token| is_punct(token, ','));
            let block = || Some(tokens[..arrow].iter().rposition(is_braces)? + 1);
            comma.or_else(block).unwrap_or(tokens.len())
        })
}
