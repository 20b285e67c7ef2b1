//! Parses `for (columns) in "path" { entry }`.

use std::path::PathBuf;

use proc_macro2::{Delimiter, Span, TokenTree};
use syn::ext::IdentExt;

use super::template::{Template, templates};
use crate::errors::{Errors, error_on};
use crate::key_type::{FloatType, IntType};
use crate::parse::Declaration;
use crate::tokens::{inside, is_punct, is_word, spelled, split_commas, stream, visible};

pub struct Loop {
    /// An index into the table's conditions.
    pub condition: Option<usize>,
    /// How many of the table's written entries stand before it.
    pub position: usize,
    pub file: (PathBuf, Span),
    /// At least one, and none for a `_`.
    pub columns: Vec<DataColumn>,
    /// The number of columns and `_`s.
    pub width: usize,
    pub entries: Vec<Template>,
}

pub struct DataColumn {
    /// Without `r#`.
    pub name: String,
    pub span: Span,
    /// Among the columns and `_`s.
    pub position: usize,
    pub cell_type: CellType,
}

#[derive(Clone, Copy, PartialEq)]
pub enum CellType {
    Text,
    Int(IntType),
    Float(FloatType),
    Bool,
    Char,
    Ident,
    CodePoints,
}

/// `written` runs from `for` to the end of the braces.
pub fn add_loop(
    written: &[TokenTree],
    condition: Option<usize>,
    declaration: &mut Declaration,
    errors: &mut Errors,
) {
    let Some(parsed) = errors.keep(parse(written, condition, declaration.source.entries.len()))
    else {
        return;
    };
    let (mut parsed, body) = parsed;
    parsed.entries = templates(&body, &parsed.columns, declaration, errors);
    declaration.loops.push(parsed);
}

/// The loop without its entries, and their tokens.
fn parse(
    written: &[TokenTree],
    condition: Option<usize>,
    position: usize,
) -> syn::Result<(Loop, Vec<TokenTree>)> {
    let expected = |tokens: &[TokenTree]| {
        error_on(
            tokens,
            "expected `for (name, port: u16) in \"ports.csv\" { #name => #port }`",
        )
    };
    let keyword = written.iter().position(|token| is_word(token, "in"));
    let (pattern, rest) = written.split_at(keyword.ok_or_else(|| expected(written))?);
    let [_, path @ .., body] = rest else {
        return Err(expected(written));
    };
    let body = inside(std::slice::from_ref(body), Delimiter::Brace).filter(|body| !body.is_empty());
    let body = body
        .filter(|_| !path.is_empty())
        .ok_or_else(|| expected(written))?;
    let path = syn::parse2::<syn::LitStr>(stream(path))
        .map_err(|_| error_on(path, "the path of a data file is one string literal"))?;

    let list =
        inside(&pattern[1..], Delimiter::Parenthesis).unwrap_or_else(|| pattern[1..].to_vec());
    let names = split_commas(&list);
    let mut columns: Vec<DataColumn> = Vec::new();
    for (position, tokens) in names.iter().enumerate() {
        let (name, cell_type) = match tokens {
            [name] => (name, CellType::Text),
            [name, colon, written @ ..] if is_punct(colon, ':') && !written.is_empty() => {
                (name, cell_type(written)?)
            }
            _ => return Err(expected(pattern)),
        };
        let [TokenTree::Ident(name)] = &*visible(std::slice::from_ref(name)) else {
            return Err(expected(tokens));
        };
        let (name, span) = (name.unraw().to_string(), name.span());
        if columns.iter().any(|column| column.name == name) {
            return Err(syn::Error::new(
                span,
                format!("the column `{name}` is named twice: remove one"),
            ));
        } else if name != "_" {
            columns.push(DataColumn {
                name,
                span,
                position,
                cell_type,
            });
        }
    }
    if columns.is_empty() {
        return Err(expected(pattern));
    }
    let parsed = Loop {
        condition,
        position,
        file: (path.value().into(), path.span()),
        columns,
        width: names.len(),
        entries: Vec::new(),
    };
    Ok((parsed, body))
}

fn cell_type(written: &[TokenTree]) -> syn::Result<CellType> {
    let name = spelled(&visible(written)).replace(' ', "");
    let number = IntType::named(&name).map(CellType::Int);
    match &*name {
        "&str" | "&'staticstr" => Ok(CellType::Text),
        "bool" => Ok(CellType::Bool),
        "char" => Ok(CellType::Char),
        "ident" => Ok(CellType::Ident),
        "code_points" => Ok(CellType::CodePoints),
        _ => number.or(FloatType::named(&name).map(CellType::Float)).ok_or_else(|| {
            error_on(
                written,
                "a column's type is `&str`, an integer, a float, `bool`, `char`, `ident` or `code_points`",
            )
        }),
    }
}
