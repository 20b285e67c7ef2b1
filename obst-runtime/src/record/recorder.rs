//! One table's counters, and the list of the tables in use.

use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64};
use core::{iter, ptr};
use std::vec::Vec;

use super::tally::{Subject, Tally};

/// Longer misses count as this long.
const MAX_LENGTH: usize = 255;

/// The head of a list that runs through the recorders themselves. Joining it allocates nothing,
/// so even a global allocator may use a table, and takes no lock that a forked child could inherit.
static LAST_USED: AtomicPtr<Recorder> = AtomicPtr::new(ptr::null_mut());

/// Counts one table's lookups. Only generated code uses it.
#[derive(Debug)]
pub struct Recorder {
    name: &'static str,
    counts: &'static [AtomicU64],
    key_text: fn(usize) -> Vec<u8>,
    miss_lengths: [AtomicU64; MAX_LENGTH + 1],
    is_listed: AtomicBool,
    previous: AtomicPtr<Recorder>,
}

impl Recorder {
    /// `name` is the table's path. `counts` has a cell for gap 0, key 0, gap 1, and so on to the
    /// last gap. `key_text` spells the key of a rank as its row should.
    #[doc(hidden)]
    pub const fn new(
        name: &'static str,
        counts: &'static [AtomicU64],
        key_text: fn(usize) -> Vec<u8>,
    ) -> Recorder {
        assert!(counts.len() % 2 == 1, "n keys need 2n + 1 counts");
        Recorder {
            name,
            counts,
            key_text,
            miss_lengths: [const { AtomicU64::new(0) }; MAX_LENGTH + 1],
            is_listed: AtomicBool::new(false),
            previous: AtomicPtr::new(ptr::null_mut()),
        }
    }

    /// Counts a hit on `Ok(rank)` or a miss in `Err(gap)`. `length` is that of a string query.
    #[doc(hidden)]
    #[inline]
    pub fn count(&'static self, position: Result<usize, usize>, length: Option<usize>) {
        if !self.is_listed.load(Relaxed) && !self.is_listed.swap(true, Relaxed) {
            self.enlist();
        }
        let cell = match position {
            Ok(rank) => 2 * rank + 1,
            Err(gap) => 2 * gap,
        };
        self.counts[cell].fetch_add(1, Relaxed);
        if let (Err(_), Some(length)) = (position, length) {
            self.miss_lengths[length.min(MAX_LENGTH)].fetch_add(1, Relaxed);
        }
    }

    fn enlist(&'static self) {
        super::process::install_hooks();
        let (own, mut last) = (ptr::from_ref(self).cast_mut(), LAST_USED.load(Acquire));
        loop {
            self.previous.store(last, Relaxed);
            match LAST_USED.compare_exchange_weak(last, own, Release, Acquire) {
                Ok(_) => return,
                Err(newer) => last = newer,
            }
        }
    }

    /// Forgets the counts. It writes only where there are any, so a child copies few pages.
    #[allow(dead_code)] // Not every target forks.
    pub(super) fn clear(&self) {
        let used = self.cells().filter(|cell| cell.load(Relaxed) > 0);
        used.for_each(|cell| cell.store(0, Relaxed));
    }

    /// The counts that are not saved yet, if there are any.
    pub(super) fn snapshot(&'static self) -> Option<Snapshot> {
        let counts: Vec<_> = self.cells().map(|cell| cell.load(Relaxed)).collect();
        counts.iter().any(|&count| count > 0).then_some(Snapshot {
            recorder: self,
            counts,
        })
    }

    fn cells(&self) -> impl Iterator<Item = &AtomicU64> {
        self.counts.iter().chain(&self.miss_lengths)
    }

    /// What the cell at `index` of [`Self::cells`] counts.
    fn subject(&self, index: usize) -> Subject {
        match index {
            _ if index >= self.counts.len() => {
                Subject::MissLength((index - self.counts.len()) as u32)
            }
            0 => Subject::FirstGap,
            _ if index % 2 == 1 => Subject::Key((self.key_text)(index / 2)),
            _ => Subject::GapAfter((self.key_text)(index / 2 - 1)),
        }
    }
}

/// Every recorder that has counted something.
#[allow(unsafe_code)]
pub(super) fn used() -> impl Iterator<Item = &'static Recorder> {
    // SAFETY: a link is null, or `enlist` made it from a `&'static Recorder`.
    let follow = |link: &AtomicPtr<Recorder>| unsafe { link.load(Acquire).as_ref() };
    iter::successors(follow(&LAST_USED), move |last| follow(&last.previous))
}

/// A copy of a recorder's counts. They stay in the recorder until they are safely in a file.
pub(super) struct Snapshot {
    recorder: &'static Recorder,
    counts: Vec<u64>,
}

impl Snapshot {
    pub(super) fn name(&self) -> &'static str {
        self.recorder.name
    }

    pub(super) fn add_to(&self, tally: &mut Tally) {
        for (index, &count) in self.counts.iter().enumerate() {
            if count > 0 {
                tally.add(self.recorder.subject(index), count);
            }
        }
    }

    /// Subtracts rather than clears, to keep what other threads have counted meanwhile.
    pub(super) fn mark_saved(self) {
        for (cell, count) in self.recorder.cells().zip(self.counts) {
            cell.fetch_sub(count, Relaxed);
        }
    }
}
