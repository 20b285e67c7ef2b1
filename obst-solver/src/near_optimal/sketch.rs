//! Becker's dynamic program on a coarse copy of a subtree, to choose its root.
//!
//! Entropy cannot see the height limit: whether a heavy key can sit high up depends on the exact
//! number of keys on either side of it. Positions in the perfect tree (see [`crate::becker`]) do
//! see it. The sketch keeps them exact, and saves its work in two other ways.
//!
//! - Only heavy keys and gaps are placed one by one. Between them, light ones form *runs*, which
//!   need a position for each gap, and save one level of their weight whenever their room doubles.
//! - A state is the number of *spare* positions used so far, beyond one for each gap. Of the states
//!   that use about as many, only the most promising is kept.
//!
//! Every state belongs to a tree within the limit. The root is what lands in the middle position.

use super::Subtree;
use super::entropy::{Entropy, FRACTION};
use crate::min_height;

/// A sketch of detail d takes about this many steps times d².
pub(super) const STEPS: u64 = 60;

/// A heavy element or a run. Elements count gaps and keys in one sequence:
/// gap i is element 2i, and key i is element 2i + 1.
#[derive(Clone, Copy)]
struct Item {
    start: usize,
    end: usize,
}

impl Item {
    fn is_single(self) -> bool {
        self.end - self.start == 1
    }

    fn gaps(self) -> u64 {
        (self.end.div_ceil(2) - self.start.div_ceil(2)) as u64
    }
}

/// One way to place an item.
struct Choice {
    /// The item starts at a position with these bits clear.
    alignment: u64,
    /// The positions that it takes beyond one for each gap.
    spare: u64,
    saving: u64,
}

#[derive(Clone, Copy)]
struct State {
    spare: u64,
    saving: u64,
    /// The index of the state before the item.
    parent: usize,
}

struct Sketch<'a> {
    entropy: &'a Entropy,
    bits: u32,
    height: u32,
    weight: u64,
    /// The positions that the gaps leave over.
    spare: u64,
    /// The positions that weighted elements hold even in the tightest tree.
    held: u64,
    /// About the most states that are kept after an item.
    buckets: u64,
}

/// The first and the last root of the best sketch. Higher `detail` gives more items and states.
pub(super) fn roots(entropy: &Entropy, bits: u32, tree: Subtree, detail: u64) -> (usize, usize) {
    let keys = tree.end - tree.start;
    // More slack than this does not move the root. Whole wide levels are left out.
    let excess = tree.height.saturating_sub(min_height(keys) + 10);
    let height = tree.height - excess / bits * bits;
    let whole = Item {
        start: 2 * tree.start,
        end: 2 * tree.end + 1,
    };
    let weight = entropy.weight(tree.start, tree.end);
    let mut items = Vec::new();
    split(entropy, whole, weight / detail, &mut items);
    let sketch = Sketch {
        entropy,
        bits,
        height,
        weight,
        spare: (1 << height) - whole.gaps(),
        held: items.iter().map(|&item| spread(entropy, item)).sum(),
        buckets: 2 * detail,
    };
    let ends = sketch.best_ends(&items);

    // The root is the key after the last gap of the left half.
    let middle = 1 << (height - 1);
    let (mut gaps, mut from) = (tree.start as u64, 0);
    let mut left_gaps = None;
    for (item, to) in items.iter().zip(ends) {
        if to > middle {
            let most = if item.is_single() {
                0
            } else {
                item.gaps().min(middle - from)
            };
            left_gaps = Some((gaps + item.gaps().saturating_sub(to - middle), gaps + most));
            break;
        }
        (gaps, from) = (gaps + item.gaps(), to);
    }
    let (least, most) = left_gaps.unwrap_or((gaps, gaps));
    let (first, last) = tree.feasible_roots();
    let root = |gaps: u64| (gaps as usize).saturating_sub(1).clamp(first, last);
    (root(least), root(most))
}

/// Cuts `item` into heavy elements and runs that weigh at most `light`.
fn split(entropy: &Entropy, item: Item, light: u64, items: &mut Vec<Item>) {
    let Item { start, end } = item;
    let weight = entropy.element_weight(start, end);
    if end - start <= 1 || weight == 0 {
        return items.extend((start < end).then_some(item));
    }
    let median = entropy.median_element(start, end);
    if entropy.element_weight(median, median + 1) > light / 8 {
        split(entropy, Item { start, end: median }, light, items);
        items.push(Item {
            start: median,
            end: median + 1,
        });
        split(
            entropy,
            Item {
                start: median + 1,
                end,
            },
            light,
            items,
        );
    } else if weight > light {
        let median = median.max(start + 1);
        split(entropy, Item { start, end: median }, light, items);
        split(entropy, Item { start: median, end }, light, items);
    } else {
        items.push(item);
    }
}

/// Roughly how many elements share the weight of `item`.
fn spread(entropy: &Entropy, item: Item) -> u64 {
    match entropy.element_weight(item.start, item.end) {
        0 => 0,
        weight => {
            let bits = entropy.element_bits(item.start, item.end) / weight;
            let (whole, fraction) = (bits >> FRACTION, bits % (1 << FRACTION));
            ((((1 << FRACTION) + fraction) << whole) >> FRACTION)
                .min(item.gaps())
                .max(1)
        }
    }
}

impl Sketch<'_> {
    /// The position at which each item ends in the best sketch.
    fn best_ends(&self, items: &[Item]) -> Vec<u64> {
        let mut stages = vec![vec![State {
            spare: 0,
            saving: 0,
            parent: 0,
        }]];
        let mut gaps = 0;
        for &item in items {
            stages.push(self.advance(&stages[stages.len() - 1], gaps, &self.choices(item)));
            gaps += item.gaps();
        }
        let mut ends = vec![0; items.len()];
        let mut index = stages[items.len()].len() - 1;
        for (i, item) in items.iter().enumerate().rev() {
            let state = stages[i + 1][index];
            ends[i] = gaps + state.spare;
            (index, gaps) = (state.parent, gaps - item.gaps());
        }
        ends
    }

    /// The tightest placement, and those near the item's fair share of the positions.
    fn choices(&self, item: Item) -> Vec<Choice> {
        let mut choices = vec![Choice {
            alignment: 0,
            spare: 0,
            saving: 0,
        }];
        let weight = self.entropy.element_weight(item.start, item.end);
        if weight == 0 {
            return choices;
        }
        let spread = spread(self.entropy, item);
        let doublings = |room: u64| {
            let share = u128::from(room) * u128::from(weight) / u128::from(self.weight);
            u64::BITS - (share as u64 / spread).leading_zeros()
        };
        let fair = doublings(self.spare + self.held);
        let least = fair.saturating_sub(3).max(1);
        if !item.is_single() {
            choices.extend((least..=fair + 1).map(|k| Choice {
                alignment: 0,
                spare: (spread << k) - spread,
                saving: weight * u64::from(k),
            }));
        } else {
            // Luck in its position can lift a single element well above its share.
            let most = (doublings(1 << self.height) + self.bits + 2).min(self.height - 1);
            let levels = (least / self.bits).max(1)..=most / self.bits;
            choices.extend(levels.map(|level| level * self.bits).map(|k| Choice {
                alignment: (1 << k) - 1,
                spare: (item.gaps() << k) - item.gaps(),
                saving: weight * u64::from(k),
            }));
        }
        choices
    }

    /// The states after one more item, in order of rising spare positions and rising savings.
    fn advance(&self, states: &[State], gaps: u64, choices: &[Choice]) -> Vec<State> {
        if choices.len() == 1 {
            let keep = |(parent, &state)| State { parent, ..state };
            return states.iter().enumerate().map(keep).collect();
        }
        let (all_spare, count) = (self.spare, states.len());
        let shift = u64::BITS - (all_spare / self.buckets).leading_zeros();
        let round_up = (1 << shift) - 1;
        // About what one position is worth to the items that follow: the slope of W·log₂ x.
        let price = (self.weight << 8) / (all_spare + self.held) * 3 / 2;
        let empty = (
            0,
            State {
                spare: 0,
                saving: 0,
                parent: 0,
            },
        );
        let mut table = vec![empty; ((all_spare + round_up) >> shift) as usize + 1];
        let buckets = &mut table[..];
        for choice in choices {
            let mut parent = 0;
            while parent < count {
                let State { spare, saving, .. } = states[parent];
                let spare =
                    ((gaps + spare + choice.alignment) & !choice.alignment) - gaps + choice.spare;
                if spare > all_spare {
                    break;
                }
                let saving = saving + choice.saving;
                let promise = (saving << 8) + price * (all_spare - spare) + 1;
                let bucket = &mut buckets[((spare + round_up) >> shift) as usize];
                if promise > bucket.0 {
                    *bucket = (
                        promise,
                        State {
                            spare,
                            saving,
                            parent,
                        },
                    );
                }
                parent += 1;
            }
        }
        let mut next = Vec::with_capacity(table.len());
        let (mut rest, mut to_beat) = (&table[..], 0);
        while let [(promise, state), tail @ ..] = rest {
            if *promise > 0 && state.saving >= to_beat {
                next.push(*state);
                to_beat = state.saving + 1;
            }
            rest = tail;
        }
        next
    }
}
