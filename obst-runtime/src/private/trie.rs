//! The longest of a few short keys that a text starts with.

use super::{Cell, keep_branch};

/// The longest key that a [`Trie`] takes.
pub const TRIE_DEPTH: usize = 8;

/// A state for each prefix of a key. A key's state is its rank among them, the next number is for text that no
/// key starts with, and the other prefixes follow.
#[repr(C)]
pub struct Trie<C, const CELLS: usize, const MARKS: usize> {
    /// For each byte, a bit for the columns that may follow it at the start of a key, and one for its
    /// own column. They tell a load sooner than `next` that a key ends after one byte. Empty where
    /// few do.
    pub marks: [[u16; 2]; MARKS],
    /// The state after each first byte.
    pub first: [C; 256],
    /// The column of each later byte. Column 0 leads nowhere.
    pub columns: [u8; 256],
    /// A row for each state.
    pub next: [C; CELLS],
}

impl<C: Cell, const CELLS: usize, const MARKS: usize> Trie<C, CELLS, MARKS> {
    /// Follows `query` as far as a key might go, and gives `finish` that state and its length.
    ///
    /// Each length leaves by its own branch, so a lexer's next token does not wait for these loads.
    #[inline(always)]
    pub fn walk<const KEYS: usize, const WIDTH: usize, const DEPTH: usize, T>(
        &self,
        query: &[u8],
        finish: impl Fn(usize, usize) -> T,
    ) -> T {
        let first = match query.first() {
            Some(&first) => first,
            None => return finish(KEYS, 0),
        };
        let mut state = self.first[usize::from(first)].get();
        if MARKS > 0 {
            let shared = |&second: &u8| {
                self.marks[usize::from(first)][0] & self.marks[usize::from(second)][1]
            };
            if query.get(1).map_or(0, shared) == 0 {
                return finish(state, 1);
            }
            keep_branch();
        }
        macro_rules! steps {
            ($($length:literal)*) => {$(
                if $length < DEPTH {
                    let column = query.get($length).map(|&byte| self.columns[usize::from(byte)]);
                    let next = column.and_then(|column| self.next.get(state * WIDTH + usize::from(column)));
                    match next.map(|next| next.get()) {
                        Some(next) if next != KEYS => state = next,
                        _ => return finish(state, $length),
                    }
                    keep_branch();
                }
            )*};
        }
        steps!(1 2 3 4 5 6 7);
        finish(state, DEPTH)
    }
}
