//! The ordered queries, `floor`, `ceiling` and `range`, and the searches that count the keys passed.

use std::ops::Range;

use obst_plan::hashing::head;
use obst_plan::search::Search;
use obst_plan::search::bounds::Side;
use obst_plan::search::branches::Step;
use obst_plan::search::buckets::Buckets;
use obst_plan::search::counting::Counting;
use obst_plan::search::forks::Forks;
use obst_plan::search::multiway::WIDE_PLACES;
use obst_plan::search::wide::WideNode;
use obst_plan::table::Column;

use super::Emitter;
use super::fields::{literal, number_type, stored_as_number};
use super::items::{INLINE, INLINE_ALWAYS};
use super::text::{cast, cell_type, enclosed, hex, joined};

impl Emitter<'_> {
    fn counting(&self, side: Side) -> Option<&Counting> {
        let counting = if side == Side::Floor {
            &self.plan.floor
        } else {
            &self.plan.ceiling
        };
        counting
            .as_ref()
            .filter(|counting| counting.whole.is_some() && !self.table.is_empty())
    }

    /// Whether this side has a better way than a position.
    pub(super) fn has_counter(&self, side: Side) -> bool {
        self.counting(side).is_some() || self.is_binary_tree()
    }

    /// The rank of the floor or the ceiling of the input `query`, as an `Option`.
    pub(super) fn nearest(&self, side: Side) -> String {
        let nearest = if side == Side::Floor {
            "last_behind"
        } else {
            "first_ahead"
        };
        format!(
            "primitives::{nearest}({}(query), {})",
            self.counter(side),
            self.len()
        )
    }

    /// Whether the ranks within some bounds take more than a search for each.
    pub(super) fn has_own_ranks(&self) -> bool {
        self.table.kind.has_ranges() || self.is_unordered().is_some()
    }

    /// The ranks of the keys within `bounds`.
    pub(super) fn ranks(&self) -> String {
        let (len, field) = (self.len(), self.first_field());
        let search = format!(
            "|query: {}| {}({})",
            self.query_type(""),
            self.search(),
            self.input()
        );
        let mut ranks = format!("primitives::ranks_within(bounds, {len}, {search})");
        if self.table.kind.has_ranges() {
            // Neighbours are one apart, so characters have no hole at the surrogates.
            let number = cast(
                &self.number_of(field, false),
                &number_type(field),
                if field.column.is_signed() {
                    "i128"
                } else {
                    "u128"
                },
            );
            let ordinal = match field.column {
                Column::Char => {
                    format!("{number} - if query < '\\u{{e000}}' {{ 0 }} else {{ 0x800 }}")
                }
                column if column.is_signed() => {
                    format!("{}.abs_diff(i128::MIN)", enclosed(&number))
                }
                _ => number,
            };
            ranks = format!(
                "primitives::ranks_overlapping(bounds, {len}, {search}, |rank| ({}, {}), |query| {ordinal})",
                self.first(),
                self.last()
            );
        }
        match self.is_unordered() {
            Some(test) => format!(
                "if primitives::has_bound(&bounds, |query| {test}) {{ 0..0 }} else {{ {ranks} }}"
            ),
            None => ranks,
        }
    }

    /// The function that counts the keys which an input has passed.
    pub(super) fn counter(&self, side: Side) -> String {
        let (word, doc) = match side {
            Side::Floor => ("floor", "How many keys start at or below `query`."),
            Side::Ceiling => ("ceiling", "How many keys end below `query`."),
        };
        let (name, signature) = (
            format!("{word}_count"),
            format!("(query: {}) -> usize", self.input_type()),
        );
        let Some(Counting {
            top,
            whole: Some(search),
            has_ties,
            ..
        }) = self.counting(side)
        else {
            return self.function((&name, doc), INLINE_ALWAYS, &signature, &|| match side {
                Side::Floor => (self.by_tree('f')).unwrap_or_else(|| {
                    format!(
                        "let found = {}(query); found.0 + found.1 as usize",
                        self.search()
                    )
                }),
                Side::Ceiling => self
                    .by_tree('c')
                    .unwrap_or_else(|| format!("{}(query).0", self.search())),
            });
        };
        self.function((&name, doc), INLINE, &signature, &|| {
            let whole = || self.count(search, side, &format!("{}_", word.to_uppercase()));
            let rest = || {
                let signature = format!("(probe: {}) -> usize", self.probe_type());
                self.function(
                    (&format!("{name}_of_rest"), ""),
                    "#[inline(never)]",
                    &signature,
                    &whole,
                )
            };
            let mut count = if matches!(top, Step::Whole) {
                whole()
            } else {
                self.branches(top, side, &rest)
            };
            if *has_ties {
                // A branch's comment can stand only at the start of a block.
                let own = if count.contains("__obst_note") {
                    format!("{{ {count} }}")
                } else {
                    count
                };
                count = format!(
                    "let count = {own}; primitives::untie::<{}, {}>(probe, count, {})",
                    self.fold(),
                    side == Side::Floor,
                    self.pool()
                );
            }
            format!("let probe = {}; {count}", self.probe())
        })
    }

    /// `rest` adds the function that counts among all keys.
    fn branches(&self, step: &Step, side: Side, rest: &dyn Fn() -> String) -> String {
        match step {
            Step::Count(count) => count.to_string(),
            Step::Branch(rank, sides) => {
                let [below, above] =
                    [&sides[0], &sides[1]].map(|step| self.branches(step, side, rest));
                let (note, passes) = (self.note_key(*rank), self.passes_key(*rank, side));
                format!(
                    "{note} if {passes} {{ {above} }} else {{ primitives::keep_branch(); {below} }}"
                )
            }
            Step::Bisect(ranks) => self.bisection(ranks.clone(), side),
            Step::Whole => rest() + "(probe)",
        }
    }

    /// The count for `probe`, by a search that counts. The name of its data starts with `prefix`.
    pub(super) fn count(&self, search: &Search, side: Side, prefix: &str) -> String {
        match search {
            Search::Buckets(buckets) => self.buckets(buckets, side, prefix),
            Search::Forks(forks) => self.forks(forks, prefix),
            _ => self.bisection(0..self.len(), side),
        }
    }

    fn bisection(&self, Range { start, end }: Range<usize>, side: Side) -> String {
        match self.compared(side) {
            Some((test, keys)) => {
                let bound = stored_as_number(self.first_field(), "bound".to_owned());
                format!("primitives::count_among(&{keys}, {start}, {end}, |bound| {test} {bound})")
            }
            None => format!(
                "primitives::count_within({start}, {end}, |rank| {})",
                self.passes(side, "rank")
            ),
        }
    }

    /// Whether `probe` has passed the key of `rank`. Of strings it compares only the heads.
    pub(super) fn passes(&self, side: Side, rank: &str) -> String {
        let Some((test, keys)) = self.compared(side) else {
            return format!("{}(probe, {rank}) {} 0", self.compare(), operator(side));
        };
        let key = stored_as_number(
            self.first_field(),
            format!("*primitives::nth(&{keys}, {rank})"),
        );
        format!("{rank} < {} && {test} {key}", self.len())
    }

    /// The probe as a scalar with the operator, and the array that it is compared with, where there are such.
    fn compared(&self, side: Side) -> Option<(String, String)> {
        let (field, operator) = (self.first_field(), operator(side));
        Some(match self.table.key_type.plain()? {
            _ if self.plan.has_heads => (format!("probe.0 {operator}"), self.heads(field)),
            column if column.is_text() => return None,
            _ => (
                format!("probe {operator}"),
                if side == Side::Floor {
                    self.firsts(field)
                } else {
                    self.lasts(field)
                },
            ),
        })
    }

    /// [`Self::passes`] for one key, which is an immediate if the macro knows it.
    fn passes_key(&self, rank: usize, side: Side) -> String {
        let ((first, last), column) = (self.table.ends(rank), self.first_field().column);
        let (end, limit) = if side == Side::Floor {
            (first, column.domain().0)
        } else {
            (last, column.domain().1)
        };
        let (probe, bound, is_at_limit) = match (self.plan.has_heads, self.table.has_known_words())
        {
            (true, _) => (
                "probe.0",
                hex(head(self.table.text(rank))),
                self.table.text(rank).is_empty(),
            ),
            (_, true) => ("probe", literal(column, end), end == limit),
            _ => return self.passes(side, &rank.to_string()),
        };
        // The compiler lints a test that it can settle by a literal.
        let bound = if is_at_limit {
            format!("core::convert::identity({bound})")
        } else {
            bound
        };
        format!("{probe} {} {bound}", operator(side))
    }

    /// The distance of the probe's word from `base`, once it is clamped to `base..=top`.
    fn clamped_offset(&self, base: u128, top: u128) -> String {
        let field = self.first_field();
        let word = match field.column {
            column if column.is_text() => "probe.0".to_owned(),
            column => cast(
                "probe",
                &number_type(field),
                if column.is_signed() { "i64" } else { "u64" },
            ),
        };
        let [low, high] = [base, top].map(|end| end.wrapping_sub(field.column.zero()) as i128);
        format!("primitives::clamped_offset({word}, {low}, {high})")
    }

    fn buckets(&self, Buckets { outline, cells }: &Buckets, side: Side, prefix: &str) -> String {
        let doc = "For each stretch of queries, the count that a search starts from.";
        let cells = self.add_cells(&format!("{prefix}BUCKETS"), doc, cells);
        let (test, keys) = self.compared(side).expect("buckets index words");
        let bucket = format!(
            "({} >> {}) as usize",
            self.clamped_offset(outline.base, outline.top),
            outline.shift
        );
        let start = format!(
            "<[_]>::get(&{cells}, {bucket}).map_or({}, |&cell| cell as usize)",
            self.len() + 1
        );
        format!(
            "primitives::count_from(&{keys}, {start}, {}, move |bound| {test} bound)",
            outline.steps
        )
    }

    fn forks(&self, forks: &Forks, prefix: &str) -> String {
        let (keys, width, are_lanes) = (self.len(), WIDE_PLACES, forks.are_lanes());
        // Vector instructions compare signed numbers.
        let bound = |rank: Option<&usize>| match rank.map_or(u64::MAX, |&rank| forks.bounds[rank]) {
            bound if are_lanes => (bound as i32 ^ i32::MIN).to_string(),
            bound => bound.to_string(),
        };
        let fork = |node: &WideNode| {
            let next = |place: usize| match node.children.get(place) {
                None => 0,
                Some(0) => *node.ranks.get(place).unwrap_or(&node.end),
                Some(child) => keys + 1 + child,
            };
            let bounds = joined((0..width).map(|place| bound(node.ranks.get(place))), ", ");
            format!(
                "primitives::Fork {{ bounds: [{bounds}], next: [{}] }}",
                joined((0..width).map(next), ", ")
            )
        };
        let (bound_type, as_lane) = if are_lanes {
            ("i32", " as i32 ^ i32::MIN")
        } else {
            ("u64", "")
        };
        let doc = "A tree, the root first. A query goes on after the last bound below it.";
        let name = self.data(&format!("{prefix}FORKS"), doc, &|| {
            let (cell, count) = (cell_type(keys + forks.nodes.len()), forks.nodes.len());
            (
                format!("[primitives::Fork<{bound_type}, {cell}>; {count}]"),
                self.array(forks.nodes.iter().map(fork)),
            )
        });
        let place = match are_lanes {
            true => "primitives::lanes_below(bounds, word)".to_owned(),
            false => {
                format!("primitives::count_by_quarters(bounds, {width}, |bound| bound < word)")
            }
        };
        let word = self.clamped_offset(forks.base, forks.top);
        format!(
            "{{ let word = {word}{as_lane}; primitives::count_by_forks(&{name}, {keys}, {}, |bounds| {place}) }}",
            forks.rounds
        )
    }
}

fn operator(side: Side) -> &'static str {
    if side == Side::Floor { ">=" } else { ">" }
}
