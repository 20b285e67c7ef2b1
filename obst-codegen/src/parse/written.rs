//! The parts of a key as it is written: the ends of a range, and the fields of a tuple.

use proc_macro2::{Delimiter, TokenTree};

use crate::tokens::{find_pair, find_punct, inside, is_punct, split_commas, visible};

/// The tokens of `first..last` or `first..=last`. Either end may be empty.
pub struct WrittenRange {
    pub first: Vec<TokenTree>,
    pub last: Vec<TokenTree>,
    pub is_inclusive: bool,
}

impl WrittenRange {
    pub fn of(written: &[TokenTree]) -> Option<Self> {
        if let [TokenTree::Literal(_)] = written {
            return None;
        }
        let tokens = visible(written);
        let inner = inside(&tokens, Delimiter::Parenthesis)
            .filter(|inner| find_punct(inner, ',').is_none());
        let tokens = visible(inner.as_deref().unwrap_or(&tokens));
        let (first, rest) = tokens.split_at(find_pair(&tokens, '.', '.')?);
        let is_inclusive = rest.get(2).is_some_and(|next| is_punct(next, '='));
        let last = rest[2 + usize::from(is_inclusive)..].to_vec();
        Some(Self {
            first: first.to_vec(),
            last,
            is_inclusive,
        })
    }
}

/// What a key has written in one field: two ends for a range, and nothing for a tuple that is not
/// written out.
pub fn written_ends(key: &[TokenTree], field: usize, is_tuple: bool) -> Vec<Vec<TokenTree>> {
    let mut ends = match (is_tuple, WrittenRange::of(key)) {
        (true, _) => {
            Vec::from_iter(tuple_fields(key).and_then(|fields| fields.into_iter().nth(field)))
        }
        (false, Some(range)) => vec![range.first, range.last],
        (false, None) => vec![key.to_vec()],
    };
    ends.retain(|end| !end.is_empty());
    ends
}

/// The fields of a tuple that is written out.
pub fn tuple_fields(written: &[TokenTree]) -> Option<Vec<Vec<TokenTree>>> {
    let mut inner = inside(written, Delimiter::Parenthesis)?;
    while find_punct(&inner, ',').is_none() {
        inner = inside(&inner, Delimiter::Parenthesis)?;
    }
    Some(
        split_commas(&inner)
            .into_iter()
            .map(<[_]>::to_vec)
            .collect(),
    )
}
