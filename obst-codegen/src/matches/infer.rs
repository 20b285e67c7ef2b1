//! The key type of a `search_match!`, which has no declaration: from its keys.

use proc_macro2::{Delimiter, TokenTree};
use syn::{BinOp, Expr, Lit, Stmt};

use super::form::Form;
use super::parse::{Arm, MatchSource};
use crate::key_type::{Column, Constant, FloatType, IntType, KeyType};
use crate::limits;
use crate::parse::{WrittenRange, tuple_fields, written_ends};
use crate::tokens::{as_group, is_punct, is_word, stream, visible};

/// What the keys, or the option `key`, say of the query's type.
pub struct Typing {
    pub key_type: KeyType,
    /// One for each column.
    pub conversions: Vec<Conversion>,
}

/// How a field of the query becomes its column's type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conversion {
    None,
    /// The query is some integer, and the column a wide one.
    Saturate,
    /// `as i128`.
    Cast,
}

impl Typing {
    pub fn of(source: &MatchSource) -> Self {
        if let Some(key_type) = source.options.key_type.clone() {
            let conversions = vec![Conversion::None; key_type.columns.len()];
            return Self {
                key_type,
                conversions,
            };
        }
        // A disabled arm may be of any type, so it counts only where no other arm has a literal.
        let certain = source.arms.iter().filter(|arm| arm.condition.is_none());
        let certain = certain.flat_map(Arm::keys);
        let is_certain = source.first(Form::Computed).is_none()
            && source.options.needing_a_table().is_none()
            && certain.clone().any(is_literal);
        let keys: Vec<_> = if is_certain {
            certain.collect()
        } else {
            source.keys().collect()
        };

        let tuples = Vec::from_iter(keys.iter().filter_map(|key| tuple_fields(key)));
        let of_field = |field: usize| {
            let fields = tuples.iter().filter_map(|tuple| tuple.get(field));
            let wholes = keys
                .iter()
                .copied()
                .filter(|key| tuple_fields(key).is_none());
            infer_column(fields.map(Vec::as_slice).chain(wholes), false)
        };
        let (columns, conversions) = match tuples.first() {
            Some(first) => (0..first.len().clamp(1, limits::TUPLE_FIELDS))
                .map(of_field)
                .unzip(),
            None => {
                let only = infer_column(keys.iter().copied(), source.options.ignores_case());
                [only].into_iter().unzip()
            }
        };
        let key_type = KeyType::new(columns, !tuples.is_empty());
        Self {
            key_type,
            conversions,
        }
    }
}

/// Whether it starts with a literal, which only a scalar or a string can match.
pub fn is_literal(key: &[TokenTree]) -> bool {
    let first = key.iter().find(|token| !is_punct(token, '-'));
    matches!(first, Some(TokenTree::Literal(_)))
}

/// Whether no number matches the pattern, even behind references.
pub fn is_no_number(pattern: &[TokenTree]) -> bool {
    let pattern = visible(pattern);
    match &pattern[..] {
        [first, target @ ..] if is_punct(first, '&') || is_word(first, "mut") => {
            is_no_number(target)
        }
        [TokenTree::Ident(_), TokenTree::Group(_)] if !super::form::is_value(&pattern) => true,
        [.., colon, TokenTree::Ident(_), TokenTree::Group(_)] if is_punct(colon, ':') => {
            WrittenRange::of(&pattern).is_none()
        }
        [only] if as_group(only, Delimiter::Bracket).is_some() => true,
        _ => {
            tuple_fields(&pattern).is_some()
                || !infer_column([&pattern[..]].into_iter(), false)
                    .0
                    .takes_numbers()
        }
    }
}

fn infer_column<'a>(
    keys: impl Iterator<Item = &'a [TokenTree]>,
    ignore_case: bool,
) -> (Column, Conversion) {
    let ends = keys.flat_map(|key| match WrittenRange::of(key) {
        Some(range) => vec![range.first, range.last],
        None => vec![key.to_vec()],
    });
    let (mut has_opaque, mut has_negative, mut greatest) = (false, false, None);
    let mut is_float = false;
    for constant in ends
        .filter(|end| !end.is_empty())
        .filter_map(|end| Constant::of(&end).ok())
    {
        if let Some(column) = constant.column() {
            return (column, Conversion::None);
        }
        if let Constant::Float { .. } = constant {
            is_float = true;
        } else if let Constant::Int {
            negative,
            magnitude,
            ..
        } = constant
        {
            has_negative |= negative;
            greatest = greatest.max(Some(magnitude));
        } else {
            has_opaque = true;
        }
    }
    // A saturated query must not equal a key, so no key may be an extreme of the wide type.
    let wide = match greatest {
        _ if is_float => return (Column::Float(FloatType::F64), Conversion::None),
        None if ignore_case => return (Column::Str, Conversion::None),
        _ if has_opaque => return (Column::Cast, Conversion::Cast),
        Some(magnitude) if magnitude >= i128::MAX as u128 => {
            let is_signed = has_negative || magnitude == i128::MAX as u128;
            let int = if is_signed {
                IntType::I128
            } else {
                IntType::U128
            };
            return (Column::Int(int), Conversion::None);
        }
        Some(magnitude) if magnitude >= i64::MAX as u128 => IntType::I128,
        _ => IntType::I64,
    };
    (Column::Int(wide), Conversion::Saturate)
}

/// The value of an integer literal with no suffix, which takes the type of the query.
pub fn literal_value(written: &[TokenTree]) -> Option<i128> {
    match Constant::of(written).ok()? {
        Constant::Int {
            negative,
            magnitude,
            suffix: None,
        } => i128::try_from(magnitude)
            .ok()
            .map(|value| if negative { -value } else { value }),
        _ => None,
    }
}

/// Whether a key's value may depend on the type of the query, as that of `1 << 31` does, in a field
/// whose type the macro cannot name. A table's constants could not hold such a key.
pub fn needs_the_query_type(key: &[TokenTree], key_type: &KeyType) -> bool {
    let is_whole = key_type.is_tuple && tuple_fields(key).is_none();
    let fields = key_type.columns.iter().enumerate();
    let unnamed = fields.filter(|(_, column)| matches!(column, Column::Cast));
    unnamed
        .flat_map(|(field, _)| written_ends(key, field, key_type.is_tuple && !is_whole))
        .filter(|end| matches!(Constant::of(end), Ok(Constant::Opaque)))
        .any(|end| syn::parse2(stream(&end)).is_ok_and(|end| !has_own_type(&end)))
}

/// Whether the syntax shows that the expression has one type, whatever is expected of it.
fn has_own_type(expression: &Expr) -> bool {
    let yields_one = |block: &syn::Block| matches!(&block.stmts[..], [Stmt::Expr(only, None)] if has_own_type(only));
    match expression {
        Expr::Path(_) | Expr::Cast(_) => true,
        Expr::Lit(written) => !matches!(&written.lit, Lit::Int(int) if int.suffix().is_empty()),
        Expr::Paren(inner) => has_own_type(&inner.expr),
        Expr::Group(inner) => has_own_type(&inner.expr),
        Expr::Unary(inner) => has_own_type(&inner.expr),
        Expr::Field(inner) => has_own_type(&inner.base),
        Expr::Index(inner) => has_own_type(&inner.expr),
        Expr::MethodCall(call) => {
            has_own_type(&call.receiver) && call.args.iter().all(has_own_type)
        }
        Expr::Call(call) => call.args.iter().all(has_own_type),
        Expr::Block(inner) => yields_one(&inner.block),
        Expr::Const(inner) => yields_one(&inner.block),
        Expr::Binary(operation) => {
            let is_shift = matches!(operation.op, BinOp::Shl(_) | BinOp::Shr(_));
            !is_shift && has_own_type(&operation.right) || has_own_type(&operation.left)
        }
        _ => false,
    }
}
