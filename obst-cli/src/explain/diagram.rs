//! A plan as one tree of boxes, abridged to the parts that most lookups pass.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::ops::Range;

use obst_codegen::__tools::Shape;

use super::report::Report;
use super::shapes::describe;
use super::words::{count, label};

/// A gap is drawn only if it takes this share of all lookups.
const NOTABLE_GAP: f64 = 0.02;

pub struct Node {
    pub content: Content,
    /// The share of all lookups that end here or below.
    pub reach: f64,
    pub side: Side,
    pub children: Vec<Node>,
}

pub enum Content {
    /// A comparison with one key.
    Key(Row),
    /// A wide node or an indexed one, with its heaviest keys and then the rest as one row.
    List {
        title: String,
        rows: Vec<Row>,
        rest: Option<Row>,
    },
    /// Subtrees that are left out, and their number of keys.
    Folded(usize),
    Misses,
}

pub struct Row {
    pub label: String,
    pub share: f64,
}

/// Where a node hangs from its parent.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Less,
    Greater,
    Below,
}

/// The plan's steps in a chain, with about `budget` keys named.
pub fn draw(report: &Report, budget: usize) -> Node {
    let steps = &report.table.steps;
    let finders = (0..steps.len()).filter(|&step| report.found_by(step).next().is_some());
    let budget = budget.div_ceil(finders.count().max(1));
    let mut next: Option<Node> = None;
    for (index, step) in steps.iter().enumerate().rev() {
        if let Some(levels) = step.levels.as_ref().filter(|levels| !levels.is_empty()) {
            next = Some(Tree::new(report, index, levels).draw(budget));
            continue;
        }
        let mut ranks: Vec<_> = report.found_by(index).collect();
        let found = report.share_of(ranks.iter().copied());
        heaviest_first(report, &mut ranks);
        let title = match ranks.len() {
            0 => describe(step.shape),
            keys => format!("{} ({})", describe(step.shape), count(keys, "key")),
        };
        let rest = ranks.split_off(budget.min(ranks.len()));
        next = Some(Node {
            content: list(report, title, &ranks, &rest),
            reach: next.as_ref().map_or(0.0, |next| next.reach) + found,
            side: Side::Below,
            children: next.into_iter().collect(),
        });
    }
    next.expect("a plan has a step")
}

impl Node {
    /// The greatest share of a key in the drawing, which sets the scale of its bars.
    pub fn heaviest(&self) -> f64 {
        let own = match &self.content {
            Content::Key(row) => row.share,
            Content::List { rows, .. } => rows.iter().map(|row| row.share).fold(0.0, f64::max),
            Content::Folded(_) | Content::Misses => 0.0,
        };
        let below = self.children.iter().map(Self::heaviest);
        below.fold(own.max(f64::MIN_POSITIVE), f64::max)
    }
}

fn heaviest_first(report: &Report, ranks: &mut [usize]) {
    // Floats that are not negative sort as their bits do.
    ranks.sort_by_key(|&rank| Reverse(report.key_shares[rank].to_bits()));
}

fn row(report: &Report, rank: usize) -> Row {
    Row {
        label: label(&report.table.keys[rank]),
        share: report.key_shares[rank],
    }
}

fn list(report: &Report, title: String, named: &[usize], rest: &[usize]) -> Content {
    Content::List {
        title,
        rows: named.iter().map(|&rank| row(report, rank)).collect(),
        rest: (!rest.is_empty()).then(|| Row {
            label: count(rest.len(), "more key"),
            share: report.share_of(rest.iter().copied()),
        }),
    }
}

/// A step that is a search tree. A subtree is the range of its keys' ranks.
struct Tree<'a> {
    report: &'a Report,
    levels: &'a [u8],
    is_wide: bool,
    /// Running sums over gap 0, key 0, gap 1 and so on, of the lookups that reach this step.
    sums: Vec<f64>,
}

impl<'a> Tree<'a> {
    fn new(report: &'a Report, step: usize, levels: &'a [u8]) -> Self {
        let table = &report.table;
        let mut sums = vec![0.0];
        let mut add = |share: f64, counts: bool| {
            sums.push(sums[sums.len() - 1] + if counts { share } else { 0.0 });
        };
        for (rank, &gap) in report.gap_shares.iter().enumerate() {
            // The weights do not tell which misses an earlier step has turned away.
            add(gap, step == 0);
            if let Some(key) = table.keys.get(rank) {
                add(report.key_shares[rank], key.step == step);
            }
        }
        Self {
            report,
            levels,
            is_wide: table.steps[step].shape == Shape::Multiway,
            sums,
        }
    }

    /// Opens the heaviest subtree that is still folded, until the budget is spent.
    fn draw(&self, mut budget: usize) -> Node {
        let shows_all = self.levels.len() <= budget;
        let mut open = HashSet::new();
        let mut folded = BinaryHeap::from([(0, 0, 0, self.levels.len())]);
        while let Some((.., start, end)) = folded.pop().filter(|_| budget > 0) {
            open.insert(start..end);
            let root = self.root(&(start..end));
            // A wide node takes the room of several narrow ones, however few keys it has.
            let room = if self.is_wide && !shows_all {
                5
            } else {
                root.len()
            };
            budget = budget.saturating_sub(room);
            for child in children(&(start..end), &root).filter(|child| !child.is_empty()) {
                folded.push((
                    self.reach(&child).to_bits(),
                    child.len(),
                    child.start,
                    child.end,
                ));
            }
        }
        self.node(0..self.levels.len(), Side::Below, &open)
    }

    fn node(&self, keys: Range<usize>, side: Side, open: &HashSet<Range<usize>>) -> Node {
        let root = self.root(&keys);
        let mut nodes: Vec<Node> = Vec::new();
        for (index, child) in children(&keys, &root).enumerate() {
            let side = match index {
                _ if self.is_wide => Side::Below,
                0 => Side::Less,
                _ => Side::Greater,
            };
            let reach = self.reach(&child);
            let leaf = |content| Node {
                content,
                reach,
                side,
                children: Vec::new(),
            };
            if child.is_empty() {
                nodes.extend((reach >= NOTABLE_GAP).then(|| leaf(Content::Misses)));
            } else if open.contains(&child) || (child.len() == 1 && !self.is_wide) {
                nodes.push(self.node(child, side, open));
            } else if let Some(Node {
                content: Content::Folded(keys),
                reach: folded,
                ..
            }) = nodes.last_mut().filter(|_| self.is_wide)
            {
                *keys += child.len();
                *folded += reach;
            } else {
                nodes.push(leaf(Content::Folded(child.len())));
            }
        }
        let content = match self.is_wide {
            true => list(
                self.report,
                format!("node of {}", count(root.len(), "key")),
                &root,
                &[],
            ),
            false => Content::Key(row(self.report, root[0])),
        };
        Node {
            content,
            reach: self.reach(&keys),
            side,
            children: nodes,
        }
    }

    fn root(&self, keys: &Range<usize>) -> Vec<usize> {
        let top = self.levels[keys.clone()].iter().min();
        keys.clone()
            .filter(|&rank| Some(&self.levels[rank]) == top)
            .collect()
    }

    fn reach(&self, keys: &Range<usize>) -> f64 {
        self.sums[2 * keys.end + 1] - self.sums[2 * keys.start]
    }
}

/// The subtrees between a root's keys. An empty one is a gap.
fn children(keys: &Range<usize>, root: &[usize]) -> impl Iterator<Item = Range<usize>> {
    let starts = [keys.start]
        .into_iter()
        .chain(root.iter().map(|rank| rank + 1));
    let ends = root.iter().copied().chain([keys.end]);
    starts.zip(ends).map(|(start, end)| start..end)
}
