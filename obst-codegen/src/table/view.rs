//! How a `search_match!` that the compiler searches reads its query and its names.
//!
//! A table would coerce the query to the keys' type, and take a `static` for a key. A `match` does
//! neither, so these are done for it wherever that changes the meaning of no valid pattern.

use proc_macro2::{Delimiter, TokenTree};

use super::matching::{Matching, Reason};
use crate::key_type::{Column, Constant};
use crate::parse::{Arm, MatchSource, is_binding, is_literal, tuple_fields, written_ends};
use crate::tokens::{all_tokens, as_group, is_punct, stream, visible};

#[derive(Default)]
pub struct View {
    /// For each field of a query that is written out as a tuple, whether it is coerced to `&str`
    /// where it stands.
    pub written_strings: Vec<bool>,
    pub coercion: Coercion,
    /// Whether there are bindings that get the query as it is. Each arm then coerces it in a guard.
    pub binds_original: bool,
    /// Whether the query is moved out of its place first. A guard borrows what its arm binds, and a
    /// field of a packed struct cannot be borrowed.
    pub is_moved: bool,
    /// For each column, what a name in it is compared as, if it can only be a value.
    values: Vec<Option<Column>>,
}

/// What the patterns are matched with.
#[derive(Default, PartialEq, Eq)]
pub enum Coercion {
    /// The query as it is.
    #[default]
    None,
    /// The query in the keys' type.
    Whole,
    /// A slice of whatever elements the query has.
    Slice,
    /// A tuple's fields: those that are marked as strings, and references to the others.
    Fields(Vec<bool>),
}

impl View {
    /// For a `match` that no table could serve.
    fn of_patterns(is_typed: bool) -> Self {
        let coercion = if is_typed {
            Coercion::Whole
        } else {
            Coercion::None
        };
        Self {
            coercion,
            ..Self::default()
        }
    }

    /// `reason` is `None` if the `match` is printed as it stands only because it has errors.
    pub fn new(written: &MatchSource, matching: &Matching, reason: Option<Reason>) -> Self {
        let (key_type, is_typed) = (&matching.key_type, written.options.key_type.is_some());
        let (columns, is_closed) = (&key_type.columns, written.is_closed());
        let has_macros = reason == Some(Reason::Patterns);
        if reason.is_none()
            || !matching.may_be_keys
            || has_macros && (!is_closed || written.keys().any(may_bind))
        {
            return Self::of_patterns(is_typed);
        }
        let fields = |index: usize| {
            written
                .keys()
                .flat_map(move |key| written_ends(key, index, key_type.is_tuple))
        };
        // A literal or the option `key` shows that a column holds scalars or strings. `[1, 2]` does not.
        let is_known = |index: usize| match &columns[index] {
            Column::Float(_) | Column::Named(_) => false,
            Column::Str | Column::Bool => true,
            _ => is_typed || fields(index).any(|field| is_literal(&field)),
        };
        let known = Vec::from_iter((0..columns.len()).map(is_known));
        let strings = Vec::from_iter(
            columns
                .iter()
                .zip(&known)
                .map(|(column, known)| column.is_text() && *known),
        );

        let mut view = Self::of_patterns(is_typed);
        // A value covers nothing, so without an arm for the rest a name must be a pattern.
        view.values = Vec::from_iter(
            columns
                .iter()
                .zip(known)
                .map(|(column, known)| (known && is_closed).then(|| column.clone())),
        );
        if key_type.is_tuple {
            let is_written_out = tuple_fields(&written.scrutinee)
                .is_some_and(|fields| fields.len() == columns.len());
            if is_written_out && !is_typed && !has_macros && columns.iter().any(Column::is_str) {
                view.written_strings = columns.iter().map(Column::is_str).collect();
            }
            let is_coerced = |index: usize| {
                is_written_out && is_typed || view.written_strings.get(index) == Some(&true)
            };
            let has_values = |index: usize| {
                view.values[index].is_some()
                    && fields(index).any(|field| is_item(&field, &columns[index]))
            };
            let is_needed = (0..columns.len())
                .any(|index| strings[index] && !is_coerced(index) || has_values(index));
            let has_all_fields =
                |key| tuple_fields(key).is_some_and(|fields| fields.len() == columns.len());
            if is_needed
                && is_closed
                && written.keys().all(has_all_fields)
                && !(is_typed && is_written_out && key_type.has_text())
            {
                (view.coercion, view.binds_original) = (Coercion::Fields(strings), true);
            } else {
                view.values.clear();
            }
        } else if strings[0] {
            // Released programs have the coerced type in the bindings of keys that repeat.
            (view.coercion, view.binds_original) =
                (Coercion::Whole, reason != Some(Reason::Overlaps));
        } else if columns[0].is_text()
            && is_closed
            && written.keys().all(is_slice)
            && !is_field(&written.scrutinee)
        {
            (view.coercion, view.binds_original) = (Coercion::Slice, true);
        }
        view.binds_original &= written.has_bindings();
        let has_value = |arm: &Arm| {
            arm.choices
                .iter()
                .any(|choice| view.value_column(&choice.key.tokens, 0, arm).is_some())
        };
        view.is_moved = match view.coercion {
            Coercion::None => written.arms.iter().any(has_value),
            Coercion::Whole => view.binds_original,
            Coercion::Slice | Coercion::Fields(_) => false,
        };
        view
    }

    /// The column's type, if this field of a key is a name that is compared as a value.
    pub fn value_column(&self, field: &[TokenTree], index: usize, arm: &Arm) -> Option<&Column> {
        let column = self
            .values
            .get(index)?
            .as_ref()
            .filter(|column| is_item(field, column))?;
        // A name in upper case can bind too. Before the arm for the rest, that takes a guard.
        let binds = |name: &TokenTree| {
            let (name, uses) = (name.to_string(), [arm.guard.as_ref(), Some(&arm.body)]);
            let is_narrowed = arm.guard.is_some() || self.values.len() > 1;
            is_narrowed
                && uses
                    .into_iter()
                    .flatten()
                    .any(|code| code.to_string().contains(&name))
        };
        Some(column).filter(|_| !matches!(&*visible(field), [name] if binds(name)))
    }
}

/// Whether the tokens are a path that might be no pattern: that of a `static`, or of a byte array
/// where a slice is matched.
fn is_item(written: &[TokenTree], column: &Column) -> bool {
    let tokens = visible(written);
    if !matches!(tokens.last(), Some(TokenTree::Ident(_))) || is_binding(&tokens) {
        return false;
    }
    let Ok(path) = syn::parse2::<syn::Path>(stream(&tokens)) else {
        return false;
    };
    let owner = path.segments.iter().rev().nth(1);
    let is_associated =
        owner.is_some_and(|owner| owner.ident.to_string().starts_with(char::is_uppercase));
    matches!(Constant::of(&tokens), Ok(Constant::Opaque))
        && (!is_associated || matches!(column, Column::Bytes))
}

/// Whether a macro call has a name among its arguments that the arm's body might see.
fn may_bind(key: &[TokenTree]) -> bool {
    let arguments = key
        .iter()
        .filter(|token| matches!(token, TokenTree::Group(_)));
    all_tokens(arguments.cloned().collect()).any(|token| is_binding(&[token]))
}

fn is_slice(key: &[TokenTree]) -> bool {
    matches!(key, [_] | [TokenTree::Punct(_), _])
        && as_group(&key[key.len() - 1], Delimiter::Bracket).is_some()
}

/// Whether a query may be a field of a packed struct, to which there can be no reference.
fn is_field(query: &[TokenTree]) -> bool {
    let tokens = visible(query);
    let mut unindexed = tokens
        .iter()
        .rev()
        .skip_while(|token| as_group(token, Delimiter::Bracket).is_some());
    !tokens.first().is_some_and(|first| is_punct(first, '&'))
        && unindexed.nth(1).is_some_and(|dot| is_punct(dot, '.'))
}
