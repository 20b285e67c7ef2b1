//! The declarations of `static_search_tree!`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{GenericArgument, PathArguments, Token, Type, Visibility};

use super::attributes::Attribute;
use super::entry::{after_miss, parse_keys, parse_misses, take_condition};
use super::{EntrySource, Holding, KeySource, Options, Role, TableSource};
use crate::errors::{Errors, error_on};
use crate::grouping::{expression, expression_length, type_with_expressions};
use crate::key_type::{Column, KeyType, bare, pooled_column};
use crate::tokens::{
    as_group, find_pair, find_punct, inside, is_punct, is_word, simple_expression_length,
    starts_with_pair, stream,
};

pub struct Declaration {
    /// Without `#[tree]`.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub is_const: bool,
    pub name: Ident,
    /// `None` for a set.
    pub value_type: Option<TokenStream>,
    /// For values of type `str` or `[u8]`, the column of a reference to one.
    pub pooled: Option<Column>,
    pub source: TableSource,
    /// Each `for`. Their entries are not among those of `source`.
    #[cfg(feature = "data")]
    pub loops: Vec<crate::data::Loop>,
    /// The keys that lack their value, for an editor to complete.
    pub unparsed: Vec<Vec<TokenTree>>,
    /// The errors of values that are not finished. They stay in the table as they are: to complete one,
    /// an editor expands it again with a name added, and needs both expansions to be alike.
    pub unfinished: Vec<syn::Error>,
    /// Each `#[tree]` and `#[link_section]`, with the index of its condition if it stands in a `cfg_attr`.
    option_attributes: Vec<(Option<usize>, syn::Attribute)>,
}

impl Declaration {
    /// The type of a map's values, as a key type.
    pub fn value_as_key(&self) -> syn::Result<KeyType> {
        match &self.pooled {
            Some(column) => Ok(KeyType::single(column.clone())),
            None => KeyType::parse(&syn::parse2(self.value_type.to_token_stream())?),
        }
    }

    /// The options, given which `cfg_attr`s hold.
    pub fn options(&self, holding: Holding<'_>, errors: &mut Errors) -> Options {
        let attributes = self.option_attributes.iter();
        let enabled = attributes.filter(|(condition, _)| holding.enables(*condition));
        let enabled = enabled.map(|(_, attribute)| attribute);
        for section in enabled
            .clone()
            .filter(|other| !other.path().is_ident("tree"))
        {
            let message = "`link_section` cannot move a table, whose data is partly code: keep the \
                values in a static of your own in that section, and index it by `index_of`";
            errors.push(syn::Error::new_spanned(&section.meta, message));
        }
        Options::parse(enabled, &["word", "operators", "methods"], errors)
    }
}

/// Splits after each `= { ... }` and its semicolon.
pub fn split_declarations(mut tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut declarations = Vec::new();
    while !tokens.is_empty() {
        let ends_here = |&index: &usize| match &tokens[index] {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                index > 0 && is_punct(&tokens[index - 1], '=')
            }
            token => is_punct(token, ';'),
        };
        let end = (0..tokens.len())
            .find(ends_here)
            .unwrap_or(tokens.len() - 1);
        let length = if is_punct(&tokens[end], ';') {
            end
        } else {
            end + 1
        };
        declarations.extend(Some(&tokens[..length]).filter(|tokens| !tokens.is_empty()));
        tokens = &tokens[end + 1..];
    }
    declarations
}

pub fn parse_declaration(tokens: &[TokenTree], errors: &mut Errors) -> Option<Declaration> {
    let (header, body) = tokens.split_at(tokens.len().saturating_sub(1));
    let Some(body) = inside(body, Delimiter::Brace).filter(|_| !header.is_empty()) else {
        errors.on(
            body,
            "expected a table, as in `static NAME: Map<K, V> = { key => value };`",
        );
        return None;
    };
    let (mut declaration, attributes) = errors.keep(parse_header.parse2(stream(header)))?;
    for attribute in attributes {
        if attribute.is("tree") || attribute.is("link_section") {
            let conditions = &mut declaration.source.conditions;
            let index = attribute.condition.is_some().then_some(conditions.len());
            conditions.extend(attribute.condition);
            declaration.option_attributes.push((index, attribute.plain));
        } else {
            declaration.attributes.push(attribute);
        }
    }
    declaration.source.options = declaration.options(Holding::NONE, errors);
    parse_entries(&body, &mut declaration, errors);
    Some(declaration)
}

fn parse_header(input: ParseStream) -> syn::Result<(Declaration, Vec<Attribute>)> {
    let attributes = Attribute::flatten(input.call(syn::Attribute::parse_outer)?);
    let visibility = input.parse()?;
    let is_const = input.parse::<Option<Token![const]>>()?.is_some();
    if !is_const && input.parse::<Option<Token![static]>>()?.is_none() {
        return Err(input.error("expected `static` or `const`"));
    }
    let name = input.parse()?;
    input.parse::<Token![:]>()?;
    let table_type = input.parse()?;
    let (key_type, value_type) = parse_table_type(&table_type)?;
    input.parse::<Token![=]>()?;
    let source = TableSource::new(key_type, Vec::new());
    let declaration = Declaration {
        attributes: Vec::new(),
        visibility,
        is_const,
        name,
        value_type: value_type.map(|written| type_with_expressions(written.to_token_stream())),
        pooled: value_type.map(pooled_column).transpose()?.flatten(),
        source,
        #[cfg(feature = "data")]
        loops: Vec::new(),
        unparsed: Vec::new(),
        unfinished: Vec::new(),
        option_attributes: Vec::new(),
    };
    Ok((declaration, attributes))
}

fn parse_table_type(written: &Type) -> syn::Result<(KeyType, Option<&Type>)> {
    let last = match bare(written) {
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    };
    if let Some((last, PathArguments::AngleBracketed(generics))) =
        last.map(|last| (last, &last.arguments))
    {
        use GenericArgument::Type as Argument;
        match generics.args.iter().collect::<Vec<_>>()[..] {
            [Argument(key)] if last.ident == "Set" => return Ok((KeyType::parse(key)?, None)),
            [Argument(key), Argument(value)] if last.ident == "Map" => {
                return Ok((KeyType::parse(key)?, Some(value)));
            }
            _ => {}
        }
    }
    Err(syn::Error::new_spanned(
        written,
        "expected `Map<Key, Value>` or `Set<Key>`",
    ))
}

fn parse_entries(mut rest: &[TokenTree], declaration: &mut Declaration, errors: &mut Errors) {
    while let Some(start) = rest.first() {
        let condition = take_condition(&mut rest, &mut declaration.source.conditions, errors);
        if rest.first().is_some_and(|first| is_word(first, "for")) {
            let is_body = |token: &TokenTree| as_group(token, Delimiter::Brace).is_some();
            let length = rest
                .iter()
                .position(is_body)
                .map_or(rest.len(), |at| at + 1);
            let (written, after) = rest.split_at(length);
            rest = without_comma(after);
            #[cfg(feature = "data")]
            crate::data::add_loop(written, condition, declaration, errors);
            #[cfg(not(feature = "data"))]
            errors.on(
                &written[..1],
                "`for` reads a data file, which needs a feature: turn on `data` for `obst` in Cargo.toml",
            );
        } else if let Some(entry) = take_entry(&mut rest, start.span(), declaration, errors) {
            declaration.source.entries.push(EntrySource {
                condition,
                role: entry.role,
                keys: entry.role.keys(entry.head, errors),
                value: entry.value.into(),
            });
        }
    }
}

/// An entry whose keys are not yet parsed.
pub struct WrittenEntry<'a> {
    pub role: Role,
    /// All before the `=>`.
    pub head: &'a [TokenTree],
    pub value: Vec<TokenTree>,
}

impl Role {
    /// The keys in the head of an entry.
    pub fn keys(self, head: &[TokenTree], errors: &mut Errors) -> Vec<KeySource> {
        match self {
            Self::Miss => parse_misses(head, errors),
            Self::Key | Self::GuardedKey | Self::Value => parse_keys(head, errors),
        }
    }
}

/// Takes an entry and its comma off `rest`, which is past the attributes that begin at `start`.
pub fn take_entry<'a>(
    rest: &mut &'a [TokenTree],
    start: Span,
    declaration: &mut Declaration,
    errors: &mut Errors,
) -> Option<WrittenEntry<'a>> {
    let is_map = declaration.value_type.is_some();
    let mut length = 0;
    while length < rest.len()
        && !is_punct(&rest[length], ',')
        && !starts_with_pair(&rest[length..], '=', '>')
    {
        length += 1;
    }
    let (head, mut tail) = rest.split_at(length);
    let is_miss = after_miss(head).is_some();
    let arrow = tail
        .get(..2)
        .filter(|tail| starts_with_pair(tail, '=', '>'));
    let value = arrow.map(|_| take_value(&mut tail, &mut declaration.unfinished, errors));
    *rest = without_comma(tail);

    match arrow {
        _ if head.is_empty() => errors.at(start, "expected a key"),
        Some(arrow) if is_miss => errors.on(arrow, "a miss has no value: remove `=> ...`"),
        Some(arrow) if !is_map => errors.on(arrow, "a set has no values: declare a `Map`"),
        None if is_include(head) => errors.on(
            head,
            "`include!` cannot give entries: read them from a data file, as in \
             `for (name, port: u16) in \"ports.csv\" { #name => #port }`",
        ),
        None if is_map && !is_miss => {
            errors.on(head, "expected `=> value` after this key");
            declaration.unparsed.push(head.to_vec());
        }
        _ => {
            return Some(WrittenEntry {
                role: if is_miss { Role::Miss } else { Role::Key },
                head,
                value: value.unwrap_or_default(),
            });
        }
    }
    None
}

fn without_comma(tokens: &[TokenTree]) -> &[TokenTree] {
    match tokens {
        [comma, after @ ..] if is_punct(comma, ',') => after,
        _ => tokens,
    }
}

fn is_include(head: &[TokenTree]) -> bool {
    (head.windows(2)).any(|pair| is_punct(&pair[1], '!') && is_word(&pair[0], "include"))
}

/// Takes `=> value` off `tokens`. A bad value ends at the next comma.
fn take_value(
    tokens: &mut &[TokenTree],
    unfinished: &mut Vec<syn::Error>,
    errors: &mut Errors,
) -> Vec<TokenTree> {
    let (arrow, rest) = tokens.split_at(2);
    let length = simple_expression_length(rest).or_else(|| {
        let length = expression_length(rest, syn::Expr::parse).ok()?;
        if rest.get(length).is_some_and(|next| !is_punct(next, ',')) {
            errors.on(
                &rest[length.saturating_sub(1)..length],
                "expected `,` after this value",
            );
        }
        Some(length)
    });
    let Some(length) = length else {
        let (bad, after) = rest.split_at(find_punct(rest, ',').unwrap_or(rest.len()));
        let bad = &bad[..find_pair(bad, '=', '>').unwrap_or(bad.len())];
        match bad {
            [] => errors.on(arrow, "expected a value after `=>`"),
            _ => unfinished.push(error_on(
                bad,
                "expected an expression: this value is incomplete",
            )),
        }
        *tokens = after;
        return bad.to_vec();
    };
    *tokens = &rest[length..];
    expression(&rest[..length])
}
