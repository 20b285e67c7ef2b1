//! How `floor` or `ceiling` counts the keys that a query has passed.

use crate::hashing::HEAD_BYTES;

use super::bounds::{Bounds, Side};
use super::branches::{self, Step};
use super::forks::Forks;
use super::{Priced, Search, counter};
use crate::Layout;
use crate::cost::{self, Cost};
use crate::shape::Shape;
use crate::traffic::Traffic;

pub struct Counting {
    pub top: Step,
    /// What `top` hands over to. `None` for the search of `get`.
    pub whole: Option<Search>,
    /// Whether it counts strings' heads, which a query can share with keys that it differs from.
    pub has_ties: bool,
    pub cost: Cost,
}

impl Counting {
    /// `search` is that of `get`.
    pub fn choose(
        traffic: &Traffic<'_>,
        layout: Layout,
        side: Side,
        slack: u32,
        search: &Priced,
    ) -> Self {
        let (table, bounds) = (traffic.table, Bounds::new(traffic, side));
        let by_search = Self {
            top: Step::Whole,
            whole: None,
            has_ties: false,
            cost: search.cost,
        };
        let counter = match layout {
            Layout::Auto if traffic.is_casual => None,
            Layout::Auto => Some(counter(&bounds)),
            Layout::Multiway => {
                Forks::solve(&bounds, slack).map(|forks| (Search::Forks(forks.clone()), forks.cost))
            }
            Layout::Unrolled | Layout::Array => None,
        };
        let Some((whole, cost)) = counter else {
            return by_search;
        };
        // Const code sorts listed keys, so their weights say nothing of any rank.
        let may_branch = layout == Layout::Auto && !table.kind.is_listed();
        let tree = may_branch
            .then(|| branches::solve(&bounds, slack, cost))
            .flatten();
        let tree = tree.filter(|(_, own)| traffic.prefers(*own, cost));
        let (top, mut cost) = tree.unwrap_or((Step::Whole, cost));
        if table.key_type.has_text() {
            cost = cost + cost::TEXT_HEAD;
        }
        if bounds.words.is_none() && traffic.prefers(search.cost, cost) {
            return by_search;
        }
        let has_ties = traffic.has_heads() && table.longest_key() > HEAD_BYTES;
        Self {
            top,
            whole: Some(whole),
            has_ties,
            cost,
        }
    }

    /// Its steps, and the bytes of its own data. `search` is that of `get`.
    pub fn summary(&self, search: &Search) -> (Vec<Shape>, usize) {
        let branches = Some(self.top.branches()).filter(|&branches| branches > 0);
        let (mut steps, mut bytes) = (Vec::from_iter(branches.map(Shape::Branches)), 0);
        if self.top.hands_over() {
            steps.push(self.whole.as_ref().unwrap_or(search).shape());
            bytes = self.whole.as_ref().map_or(0, Search::bytes);
        }
        (steps, bytes)
    }
}
