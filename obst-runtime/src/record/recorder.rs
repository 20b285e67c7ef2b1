//! One table's counters, and the list of all tables.

use core::any::{TypeId, type_name};
use core::sync::atomic::AtomicU64;
use core::sync::atomic::Ordering::Relaxed;
use std::string::ToString;
use std::vec::Vec;

use super::rows::Rows;

/// Misses are counted by their length, up to 255. Longer ones count as that long.
const LENGTHS: usize = 256;

/// The count of a key, a gap or a length. A table has those of gap 0, key 0, gap 1 and so on to the
/// last gap, and then those of the lengths.
#[derive(Debug)]
pub struct Counter {
    unsaved: AtomicU64,
    /// What the default folder got since the program last asked for a save. If it asks for another
    /// folder, it expects these there too.
    saved_unasked: AtomicU64,
}

impl Counter {
    /// A counter that has counted nothing.
    pub const fn zero() -> Counter {
        Counter {
            unsaved: AtomicU64::new(0),
            saved_unasked: AtomicU64::new(0),
        }
    }

    /// How many a table of so many keys has.
    pub const fn needed_for(keys: usize) -> usize {
        2 * keys + 1 + LENGTHS
    }
}

/// Counts a hit on `Ok(rank)` or a miss in `Err(gap)`. `length` is that of a string query.
///
/// This neither allocates nor locks, so even a global allocator may use a table.
#[inline]
pub fn count_lookup(counters: &[Counter], position: Result<usize, usize>, length: Option<usize>) {
    super::process::ensure_saver();
    let add = |index: usize| _ = counters[index].unsaved.fetch_add(1, Relaxed);
    add(position.map_or_else(|gap| 2 * gap, |rank| 2 * rank + 1));
    if let (Err(_), Some(length)) = (position, length) {
        add(counters.len() - LENGTHS + length.min(LENGTHS - 1));
    }
}

/// A table of the program. All are listed before `main`, so that a file's name does not depend on
/// which of them a run uses.
#[derive(Debug)]
pub struct Recorder {
    /// The module and the table's name.
    pub(super) path: &'static str,
    /// The path of a type that only this table has, which includes the function around it.
    pub(super) marker_path: fn() -> &'static str,
    pub(super) marker_id: fn() -> TypeId,
    counters: &'static [Counter],
    key_text: fn(usize) -> Vec<u8>,
}

inventory::collect!(Recorder);

impl Recorder {
    /// `key_text` spells the key of a rank as its row should.
    pub const fn new<Marker: 'static>(
        path: &'static str,
        counters: &'static [Counter],
        key_text: fn(usize) -> Vec<u8>,
    ) -> Recorder {
        Recorder {
            path,
            marker_path: type_name::<Marker>,
            marker_id: TypeId::of::<Marker>,
            counters,
            key_text,
        }
    }

    pub(super) fn all() -> impl Iterator<Item = &'static Recorder> {
        inventory::iter::<Recorder>.into_iter()
    }

    pub(super) fn keys(&self) -> Vec<Vec<u8>> {
        let keys = (self.counters.len() - LENGTHS) / 2;
        (0..keys).map(self.key_text).collect()
    }

    /// Forgets the counts. It writes only where there are any, so a child copies few pages.
    #[allow(dead_code)] // Not every target forks.
    pub(super) fn clear(&self) {
        let cells = (self.counters.iter()).flat_map(|of| [&of.unsaved, &of.saved_unasked]);
        let used = cells.filter(|cell| cell.load(Relaxed) > 0);
        used.for_each(|cell| cell.store(0, Relaxed));
    }

    pub(super) fn has_counts(&self, save: Save) -> bool {
        self.counters.iter().any(|counter| {
            counter.unsaved.load(Relaxed) > 0
                || (save != Save::Unasked && counter.saved_unasked.load(Relaxed) > 0)
        })
    }

    /// Gives `write` the counts that `save` is due. They stay here unless it succeeds.
    pub(super) fn save<T, E>(
        &self,
        save: Save,
        write: impl FnOnce(Rows) -> Result<T, E>,
    ) -> Result<T, E> {
        let taken = Vec::from_iter(self.counters.iter().map(|of| of.unsaved.load(Relaxed)));
        let mut rows = Rows::default();
        for (index, (counter, &count)) in self.counters.iter().zip(&taken).enumerate() {
            let count = match save {
                Save::Elsewhere => count + counter.saved_unasked.load(Relaxed),
                _ => count,
            };
            if count > 0 {
                let (kind, key) = self.subject(index);
                rows.add_key(kind, &key, count);
            }
        }
        let written = write(rows)?;
        for (counter, count) in self.counters.iter().zip(taken) {
            // Other threads may have counted more meanwhile.
            counter.unsaved.fetch_sub(count, Relaxed);
            match save {
                Save::Unasked => _ = counter.saved_unasked.fetch_add(count, Relaxed),
                _ => counter.saved_unasked.store(0, Relaxed),
            }
        }
        Ok(written)
    }

    /// The kind and the key of the row for the counter at `index`.
    fn subject(&self, index: usize) -> (&'static str, Vec<u8>) {
        match index.checked_sub(self.counters.len() - LENGTHS) {
            Some(length) => ("miss-length", length.to_string().into_bytes()),
            None if index == 0 => ("first-gap", Vec::new()),
            None if index % 2 == 1 => ("", (self.key_text)(index / 2)),
            None => ("gap-after", (self.key_text)(index / 2 - 1)),
        }
    }
}

/// Who wants a save, and where.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Save {
    /// The timer or the exit, in the default folder.
    Unasked,
    /// The program, in the default folder.
    Asked,
    /// The program, in another folder.
    Elsewhere,
}
