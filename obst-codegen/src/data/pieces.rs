//! Finds each `#name` in an entry, and what its surroundings ask of the cell.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

use super::syntax::{CellType, DataColumn};
use crate::errors::Errors;
use crate::key_type::{Column, KeyType};
use crate::tokens::{all_tokens, is_punct, list, stream, visible};

/// With a column's index, it stands for `#name`, so that the entry parses as any other.
const MARK: &str = "__obst_column_";

pub enum Piece {
    Token(TokenTree),
    /// A group that has cells in it.
    Group(Delimiter, Span, Vec<Piece>),
    Cell(Slot),
}

pub struct Slot {
    pub column: usize,
    pub span: Span,
    /// Whether text is wanted as bytes.
    pub is_bytes: bool,
    /// Whether code points are wanted as characters.
    pub is_char: bool,
    /// Whether an operator, a cast or a method applies to it, so that a number needs its type.
    pub is_operand: bool,
}

/// Cuts the marked parts of an entry into pieces.
pub struct Cutter<'a> {
    pub columns: &'a [DataColumn],
    pub key_type: &'a KeyType,
}

impl Cutter<'_> {
    pub fn key(&self, tokens: &[TokenTree], errors: &mut Errors) -> Vec<Piece> {
        let piece = |token: &TokenTree| match (self.key_type.plain(), token) {
            (Some(wanted), _) => self.key_field(token, wanted, errors),
            (None, TokenTree::Group(tuple)) if tuple.delimiter() == Delimiter::Parenthesis => {
                let (fields, mut pieces) = (list(tuple.stream()), Vec::new());
                let fields = fields.split_inclusive(|token| is_punct(token, ','));
                for (index, field) in fields.enumerate() {
                    match self.key_type.columns.get(index) {
                        Some(wanted) => pieces.extend(
                            field
                                .iter()
                                .map(|token| self.key_field(token, wanted, errors)),
                        ),
                        None => pieces.extend(self.expression(field, None)),
                    }
                }
                Piece::Group(Delimiter::Parenthesis, tuple.span(), pieces)
            }
            (None, _) => self.piece(token, None, false),
        };
        tokens.iter().map(piece).collect()
    }

    pub fn weight(&self, tokens: &[TokenTree], errors: &mut Errors) -> Vec<Piece> {
        for token in tokens {
            let is_number = |column: &DataColumn| {
                matches!(column.cell_type, CellType::Int(_) | CellType::Float(_))
            };
            if let Some(column) = self.column(token).filter(|column| !is_number(column)) {
                let name = &column.name;
                errors.at(
                    token.span(),
                    format!(
                        "a weight is a number: name the column as `{name}: u64` or `{name}: f64`"
                    ),
                );
            }
        }
        tokens
            .iter()
            .map(|token| self.piece(token, None, false))
            .collect()
    }

    pub fn value(&self, tokens: &[TokenTree], value_type: Option<&KeyType>) -> Vec<Piece> {
        self.expression(tokens, value_type.and_then(|known| known.plain()))
    }

    fn key_field(&self, token: &TokenTree, wanted: &Column, errors: &mut Errors) -> Piece {
        let is_text = |column: &&DataColumn| column.cell_type == CellType::Text;
        if let Some(DataColumn { name, .. }) = self
            .column(token)
            .filter(is_text)
            .filter(|_| !wanted.is_text())
        {
            let message = format!(
                "the key is a `{wanted}`, and this column is text: give `{name}` a type where `for` names it"
            );
            errors.at(token.span(), message);
        }
        self.piece(token, Some(wanted), false)
    }

    /// `wanted` is the type of the whole, which a cell at its end has too, as in `*#name`.
    fn expression(&self, tokens: &[TokenTree], wanted: Option<&Column>) -> Vec<Piece> {
        let is_separator =
            |token: &TokenTree| [',', ';', ':'].iter().any(|&mark| is_punct(token, mark));
        let piece = |(index, token): (usize, &TokenTree)| {
            let (before, after) = (tokens[..index].last(), tokens.get(index + 1));
            let is_operand = !before.into_iter().chain(after).all(is_separator);
            self.piece(token, wanted.filter(|_| after.is_none()), is_operand)
        };
        tokens.iter().enumerate().map(piece).collect()
    }

    fn piece(&self, token: &TokenTree, wanted: Option<&Column>, is_operand: bool) -> Piece {
        match (column_of(token), token) {
            (Some(column), _) => Piece::Cell(Slot {
                column,
                span: token.span(),
                is_bytes: matches!(wanted, Some(Column::Bytes)),
                is_char: matches!(wanted.or(self.key_type.plain()), Some(Column::Char)),
                is_operand,
            }),
            (None, TokenTree::Group(group)) if has_mark(group.stream()) => {
                // The whole group's text in the source is no longer its own.
                let pieces = self.expression(&list(group.stream()), None);
                Piece::Group(group.delimiter(), group.span_open(), pieces)
            }
            _ => Piece::Token(token.clone()),
        }
    }

    fn column(&self, token: &TokenTree) -> Option<&DataColumn> {
        self.columns.get(column_of(token)?)
    }
}

/// The tokens with a mark for each `#name`. An attribute's `#` stays.
pub fn marked(tokens: &[TokenTree], columns: &[DataColumn], errors: &mut Errors) -> Vec<TokenTree> {
    let mut output: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let hash = output.last().filter(|last| is_punct(last, '#'));
        match (hash, &*visible(std::slice::from_ref(token)), token) {
            (Some(hash), [TokenTree::Ident(written)], _) => {
                let name = written.unraw().to_string();
                let index = columns.iter().position(|column| column.name == name);
                if index.is_none() {
                    let names =
                        Vec::from_iter(columns.iter().map(|column| &*column.name)).join("`, `");
                    errors.at(
                        written.span(),
                        format!("`for` names no column `{name}`, only `{names}`"),
                    );
                }
                // At the `#`, no cell can be taken for the source's own text.
                let span = written.span().located_at(hash.span());
                output.pop();
                output.push(Ident::new(&format!("{MARK}{}", index.unwrap_or(0)), span).into());
            }
            (.., TokenTree::Group(group))
                if all_tokens(group.stream()).any(|inner| is_punct(&inner, '#')) =>
            {
                let inner = stream(&marked(&list(group.stream()), columns, errors));
                if let [.., name @ TokenTree::Ident(_), bang] = &mut output[..] {
                    if is_punct(bang, '!') && has_mark(inner.clone()) {
                        // `obst generate` would copy a macro call's text, unless its name seems made up.
                        name.set_span(name.span().located_at(bang.span()));
                    }
                }
                output.push(at_span(Group::new(group.delimiter(), inner), group.span()));
            }
            (.., other) if column_of(other).is_some() => {
                errors.at(other.span(), "this name is reserved")
            }
            _ => output.push(token.clone()),
        }
    }
    output
}

pub fn has_mark(tokens: TokenStream) -> bool {
    all_tokens(tokens).any(|token| column_of(&token).is_some())
}

/// The column that a mark stands for.
pub fn column_of(token: &TokenTree) -> Option<usize> {
    let TokenTree::Ident(name) = token else {
        return None;
    };
    name.to_string().strip_prefix(MARK)?.parse().ok()
}

pub fn first_column(pieces: &[Piece]) -> Option<usize> {
    pieces.iter().find_map(|piece| match piece {
        Piece::Token(_) => None,
        Piece::Group(.., inner) => first_column(inner),
        Piece::Cell(slot) => Some(slot.column),
    })
}

pub fn at_span(token: impl Into<TokenTree>, span: Span) -> TokenTree {
    let mut token = token.into();
    token.set_span(span);
    token
}
