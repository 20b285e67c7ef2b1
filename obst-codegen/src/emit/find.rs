//! `find`, which answers `get` through the plan's nodes.

use obst_plan::Method;
use obst_plan::chain::{Call, Outcome};
use obst_plan::node::Node;

use super::Emitter;
use super::items::{COLD, INLINE_ALWAYS};
use super::text::together;
use super::values::{Storage, Values};
use crate::compile::{Compiled, Input};

pub const FILTER_DOC: &str =
    "For each first and each last byte, the lengths that keys have, as bits.";

/// What a lookup gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    /// A `u64` that is zero for a hit, and then these parts. After a miss they may be any.
    Found { has_rank: bool, has_value: bool },
    /// The rank, or else a number past all ranks. It comes back from a call in a register.
    Rank,
}

impl Answer {
    pub const VALUE: Self = Self::Found {
        has_rank: false,
        has_value: true,
    };

    /// That of `find`. The runtime's trait takes all parts.
    pub fn of(compiled: &Compiled<'_>, values: &Values) -> Self {
        use Method::*;
        let (plan, is_set) = (&compiled.plan, values.storage == Storage::Unit);
        if matches!(compiled.input, Input::Table(_)) && compiled.settings.standalone.is_none() {
            return Self::Found {
                has_rank: true,
                has_value: true,
            };
        }
        let wants_rank = plan.methods.has_any(&[GetKeyValue, IndexOf])
            || is_set && plan.methods.has_any(&[Get, GetBytes, Scan, ScanBytes])
            || plan
                .prefix
                .as_ref()
                .is_some_and(|prefix| prefix.whole_first.is_some())
            || plan.scan.as_ref().is_some_and(|scan| scan.node.is_some());
        Self::Found {
            has_rank: wants_rank && plan.get.without_ranks().is_none(),
            has_value: !is_set,
        }
    }
}

impl Emitter<'_> {
    pub(super) fn find(&self) -> String {
        let signature = format!("(query: {}) -> {}", self.input_type(), self.found_type());
        let doc = "First comes zero if a key matches `query`. Only then does the rest count.";
        self.function(("find", doc), INLINE_ALWAYS, &signature, &|| {
            self.find_body()
        })
    }

    pub(super) fn find_body(&self) -> String {
        if self.table.is_empty() {
            return format!("let _ = query; {}", self.missed());
        } else if !self.plan.get.has_empty_key {
            return self.steps_from(0);
        }
        let (visit, found) = (self.visit(1), self.found_at("0", "0"));
        format!(
            "if query.is_empty() {{ {visit} return {found}; }} {}",
            self.steps_from(0)
        )
    }

    /// Statements that give the rank of `query` as an `Option`. Nodes that do not know it leave it to the search.
    pub(super) fn rank_body(&self) -> String {
        match self.plan.get.without_ranks() {
            Some(_) => format!(
                "primitives::first_ahead({}, {})",
                self.searched_rank(),
                self.len()
            ),
            None => format!(
                "let {} = {}(query); (miss == 0).then_some(rank)",
                self.parts("miss", "rank", "_"),
                self.find()
            ),
        }
    }

    /// The parts that the answer has, as a pattern or a type.
    pub(super) fn parts(&self, miss: &str, rank: &str, value: &str) -> String {
        self.found(miss, &|| rank.to_owned(), &|| value.to_owned())
    }

    pub(super) fn found_type(&self) -> String {
        self.parts(
            "u64",
            "usize",
            &format!("Option<&'static {}>", self.values.its_type),
        )
    }

    /// The answer. `value` gives an `Option`.
    pub(super) fn found(
        &self,
        miss: &str,
        rank: &dyn Fn() -> String,
        value: &dyn Fn() -> String,
    ) -> String {
        match (self.answer.get(), miss) {
            (Answer::Rank, "0") => rank(),
            (Answer::Rank, "1") => "usize::MAX".to_owned(),
            (Answer::Rank, _) => format!("if {miss} == 0 {{ {} }} else {{ usize::MAX }}", rank()),
            (
                Answer::Found {
                    has_rank,
                    has_value,
                },
                _,
            ) => {
                let parts = [
                    Some(miss.to_owned()),
                    has_rank.then(rank),
                    has_value.then(value),
                ];
                together(&Vec::from_iter(parts.into_iter().flatten()))
            }
        }
    }

    pub(super) fn missed(&self) -> String {
        self.parts("1", "0", self.none())
    }

    /// A standalone file may stand where a glob has brought in another `None`.
    pub(super) fn none(&self) -> &'static str {
        if self.is_standalone {
            "<Option<_>>::None"
        } else {
            "None"
        }
    }

    /// The answer for a `rank` that is some key's, even after a miss.
    pub(super) fn found_at(&self, miss: &str, rank: &str) -> String {
        self.found(miss, &|| rank.to_owned(), &|| self.any_value(rank))
    }

    /// A hit at the variable `rank`, which the answer may not need.
    pub(super) fn found_or_unused(&self, rank: &str) -> String {
        match self.found_at("0", rank) {
            found if found == "0" => format!("let _ = {rank}; 0"),
            found => found,
        }
    }

    /// The answer for a `rank` that is past the last for a miss. If the lookup `has_branched`, a miss gets no value.
    pub(super) fn found_by_rank(&self, rank: &str, has_branched: bool) -> String {
        if self.answer.get() == Answer::Rank {
            return rank.to_owned();
        }
        let value = || {
            if has_branched {
                self.value_if_any("rank")
            } else {
                self.any_value("rank")
            }
        };
        let found = self.found(
            &format!("(rank >= {}) as u64", self.len()),
            &|| "rank".to_owned(),
            &value,
        );
        if rank == "rank" {
            found
        } else {
            format!("let rank = {rank}; {found}")
        }
    }

    /// The answer at the variable `slot`. `copies` are the values by slot, which save waiting for the `rank`.
    pub(super) fn found_in_slot(
        &self,
        miss: &str,
        rank: &dyn Fn() -> String,
        copies: impl Fn() -> Option<String>,
    ) -> String {
        self.found(miss, rank, &|| {
            self.value_by_place(copies(), "slot", &|| self.any_value(&rank()))
        })
    }

    /// A function body that tries the steps from `index` on, reached as the plan says.
    pub(super) fn steps_from(&self, index: usize) -> String {
        let (chain, step) = (&self.plan.get, self.plan.get.nodes.get(index));
        let body = || step.map_or_else(|| self.searched(), |(_, node)| self.node(node, index));
        if step.map_or(chain.fallback, |(call, _)| Some(*call)) != Some(Call::Cold) {
            return body();
        }
        let doc = "The later steps. They give a rank, or else a number past all ranks.";
        let signature = format!("(query: {}) -> usize", self.input_type());
        let rare = self.function(
            (&format!("find_from_step_{}", index + 1), doc),
            COLD,
            &signature,
            &|| {
                let answer = self.answer.replace(Answer::Rank);
                let body = body();
                self.answer.set(answer);
                body
            },
        );
        self.found_by_rank(&format!("{rare}(query)"), false)
    }

    /// What the search finds of `query`.
    pub(super) fn searched(&self) -> String {
        if self.is_binary_tree()
            || self.plan.get.outcome == Outcome::Branch
            || self.answer.get() == Answer::Rank
        {
            return self.found_by_rank(&self.searched_rank(), true);
        }
        format!(
            "let found = {}(query); {}",
            self.search(),
            self.found_at("!found.1 as u64", "found.0")
        )
    }

    fn searched_rank(&self) -> String {
        self.by_tree('r').unwrap_or_else(|| {
            format!(
                "match {}(query) {{ (rank, true) => rank, _ => usize::MAX }}",
                self.search()
            )
        })
    }

    fn node(&self, node: &Node, index: usize) -> String {
        match node {
            Node::Code(code) => self.by_length(code, index),
            Node::Filter(filter) => {
                let name = self.data("FILTER", FILTER_DOC, &|| {
                    let [first, last] = [filter.lengths.first, filter.lengths.last]
                        .map(|lengths| self.array(lengths));
                    ("[[u32; 64]; 2]".to_owned(), format!("[{first}, {last}]"))
                });
                format!(
                    "if !primitives::admits(&{name}, query) {{ return {}; }} {}",
                    self.missed(),
                    self.steps_from(index + 1)
                )
            }
            Node::Packed(packed) => self.packed(packed, index),
            Node::Wide(node) => self.wide_rows(node),
            Node::Narrow(node) => self.narrow_rows(node),
            Node::Staged(staged) => self.staged(staged, index),
            Node::Compiled(compiled) => self.compiled(compiled),
            Node::Hashed(hashed) => self.hashed(hashed, index),
        }
    }
}
