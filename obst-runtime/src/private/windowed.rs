//! The pooled node: hashed strings of any length, end to end. It reads a query in windows, each of which
//! moves back to stay inside a short one, so that no branch waits on the length.

use super::compat::select_unpredictable;
use super::equality::{equal_folded, words_differ};
use super::load::{half_words, repeated, window, words};
use super::{Cell, Position, Signature, SlotIndex, hash_text, position};

/// The most windows that [`Windowed`] compares between a key's ends.
pub const MOST_WINDOWS: usize = 7;

/// The longest string that its ends and so many windows cover.
#[inline(always)]
pub const fn window_reach(windows: usize) -> usize {
    16 + 16 * windows
}

/// Strings of any length, end to end in the order of their slots.
pub struct Windowed<I, C: 'static, const FOLD: bool> {
    /// The least and the greatest length of a key.
    pub lengths: (usize, usize),
    /// A bit for each half of a window that is hashed with the length and the ends. `None` hashes every byte.
    pub hashed: Option<u16>,
    /// How many times 16 bytes are compared besides the ends. A longer key is then compared in full.
    pub windows: usize,
    pub seed: u64,
    pub index: I,
    /// Where each slot's key starts, then where the last one ends. A free slot's is empty.
    pub offsets: &'static [C],
    pub pool: &'static [u8],
}

impl<I: SlotIndex, C: Cell, const FOLD: bool> Windowed<I, C, FOLD> {
    #[inline(always)]
    pub fn find(self, query: &[u8]) -> Position {
        super::visit();
        if query.is_empty() {
            return Err(0);
        }
        let (shortest, longest) = self.lengths;
        let hash = hash_windows::<FOLD>(query, shortest, self.hashed, self.seed);
        let slot = self.index.slot(hash, self.offsets.len().wrapping_sub(1));
        let (start, end) = match self.offsets.get(slot..) {
            Some(&[start, end, ..]) => (start.get(), end.get()),
            _ => return Err(0),
        };
        // Cut to the query's length, the key is read in the same places, and those do not wait for the slot.
        let key = self.pool.get(start..start + query.len()).ok_or(0_usize)?;
        let own = windows_of(query, shortest, self.windows);
        let wanted = windows_of(key, shortest, self.windows);
        let own = own.get(..2 + 2 * self.windows).ok_or(0_usize)?;
        let lengths_differ = end ^ (start + query.len());
        let hit = words_differ::<FOLD>(own, &wanted, false) | lengths_differ as u64 == 0;
        let reach = window_reach(self.windows);
        if longest > reach && query.len() > reach && hit {
            let is_same = if FOLD {
                equal_folded(query, key)
            } else {
                query == key
            };
            return position(is_same, slot);
        }
        position(hit, slot)
    }
}

/// The hash of a [`Windowed`] node for a string that is not empty. Only its high bits are good.
///
/// With `FOLD` it may confuse `[` with `{`, as [`Signature::hash`] does.
#[inline(always)]
pub fn hash_windows<const FOLD: bool>(
    bytes: &[u8],
    shortest: usize,
    hashed: Option<u16>,
    seed: u64,
) -> u64 {
    let chosen = match hashed {
        Some(halves) => u32::from(halves) << 2 | 0b11,
        None => return hash_text::<FOLD>(bytes, seed),
    };
    let case = if FOLD { repeated(0x20) } else { 0 };
    let count = (u32::BITS - chosen.leading_zeros()) as usize;
    let words = windows_of(bytes, shortest, (count - 1) / 2);
    // Factors of 31 bits fit in the instruction.
    let (mut sum, mut index) = ((bytes.len() as u64).wrapping_mul(seed >> 33 | 1), 1);
    while index < count && index < words.len() {
        if chosen >> index & 1 != 0 {
            let factor = seed >> (2 * index + 3) & 0x7fff_ffff | 1;
            sum = sum.wrapping_add((words[index] | case).wrapping_mul(factor));
        }
        index += 1;
    }
    sum.wrapping_add(words[0] | case).wrapping_mul(seed)
}

/// Two words that hold the first and the last eight bytes, or all of fewer. Of a string that is shorter
/// than `shortest`, they may hold nothing.
#[inline(always)]
fn ends_of(bytes: &[u8], shortest: usize) -> (u64, u64) {
    let (first, last) = words(bytes);
    let short = match shortest {
        0..=3 => Signature::<8, 1>::of(bytes).words[0],
        4..=7 => {
            let (low, high) = half_words(bytes);
            low | high << 32
        }
        _ => return (first, last),
    };
    (select_unpredictable(bytes.len() >= 8, first, short), last)
}

/// The ends, the halves of so many windows, and then zeros.
#[inline(always)]
fn windows_of(bytes: &[u8], shortest: usize, windows: usize) -> [u64; 2 + 2 * MOST_WINDOWS] {
    let (mut words, mut index) = ([0; 2 + 2 * MOST_WINDOWS], 0);
    (words[0], words[1]) = ends_of(bytes, shortest);
    while index < windows && index < MOST_WINDOWS {
        let both = u128::from_le_bytes(window(bytes, 8 + 16 * index));
        if let Some([low, high, ..]) = words.get_mut(2 + 2 * index..) {
            (*low, *high) = (both as u64, (both >> 64) as u64);
        }
        index += 1;
    }
    words
}
