//! `search`, which gives a query's key or gap.

use obst_plan::search::Search;
use obst_plan::search::bounds::Side;
use obst_plan::search::multiway::{WIDE_PLACES, WideTree};
use obst_plan::search::wide::WideNode;
use obst_plan::table::Column;

use super::Emitter;
use super::fields::number_type;
use super::items::INLINE;
use super::text::{cast, cell_type, joined};

impl Emitter<'_> {
    pub(super) fn search(&self) -> String {
        let doc = "How many keys are below `query`, and whether the next one matches it.";
        let signature = format!("(query: {}) -> (usize, bool)", self.input_type());
        self.function(("search", doc), INLINE, &signature, &|| self.search_body())
    }

    pub(super) fn search_body(&self) -> String {
        if self.table.is_empty() {
            return "let _ = query; (0, false)".to_owned();
        } else if let Some(leaf) = self.by_tree('p') {
            return format!("let found = {leaf}; (found / 2, found % 2 == 1)");
        } else if self.table.has_known_strings()
            && !self.plan.has_heads
            && matches!(self.plan.search, Search::Bisect)
        {
            // Every small table has this search, so it is one call for the compiler to check.
            let field = self.first_field();
            let (text, offsets) = (self.text_bytes(field), self.offsets(field));
            return format!(
                "primitives::bisect_pool::<{}>({text}, &{offsets}, query)",
                self.fold()
            );
        }
        let search = match &self.plan.search {
            Search::Multiway(tree) => self.wide_tree(tree),
            Search::Bisect if self.table.key_type.plain().is_none_or(Column::is_text) => {
                format!("primitives::bisect({}, {})", self.len(), self.order())
            }
            counter => {
                let (count, passes) = (
                    self.count(counter, Side::Floor, ""),
                    self.passes(Side::Ceiling, "rank"),
                );
                format!("primitives::position_after({count}, |rank| !({passes}))")
            }
        };
        format!("let probe = {}; {search}", self.probe())
    }

    /// The same for const code, as a call on the variable `query`.
    pub(super) fn const_position(&self) -> String {
        let (field, len, input) = (self.first_field(), self.len(), self.input());
        if self.table.is_empty() {
            return "{ let _ = query; (0, false) }".to_owned();
        } else if self.table.has_known_strings() {
            let (text, offsets) = (self.text_bytes(field), self.offsets(field));
            return format!(
                "primitives::search_pool::<{}>({text}, &{offsets}, {input})",
                self.fold()
            );
        }
        let signature = format!("(query: {}) -> (usize, bool)", self.input_type());
        let search = self.function(("const_search", ""), self.const_fn(), &signature, &|| {
            let order = self.const_order(&|field| if field.column.is_text() { self.bytes_of(field) } else { self.number_of(field, true) });
            format!(
                "let (mut low, mut high) = (0, {len});
                while low < high {{
                    let rank = (low + high) / 2;
                    let order = if rank < {len} {{ {order} }} else {{ -1 }};
                    match order {{ 0 => return (rank, true), 1 => low = rank + 1, _ => high = rank }}
                }}
                (low, false)"
            )
        });
        format!("{search}({input})")
    }

    /// A closure that orders `probe` against the key of a rank.
    pub(super) fn order(&self) -> String {
        let compare = self.compare();
        if self.plan.has_heads && self.plan.search.reads_heads() {
            let heads = self.heads(self.first_field());
            return format!(
                "|rank| primitives::compare_by_head(probe.0, &{heads}, rank, #[inline(always)] || {compare}(probe, rank))"
            );
        }
        format!("|rank| {compare}(probe, rank)")
    }

    fn wide_tree(&self, tree: &WideTree) -> String {
        let (field, len, lanes) = (self.first_field(), self.len(), &tree.lanes);
        // Of a string, it takes the head.
        let lane = |number: &str| match (field.column.is_text(), lanes.is_halved) {
            (true, _) => format!("({number} >> 32) as i32 ^ i32::MIN"),
            (_, true) => format!(
                "primitives::integer_lane(({number} >> 1) as i128, {}, {})",
                lanes.origin, lanes.shift
            ),
            _ => format!(
                "primitives::integer_lane({}, {}, {})",
                cast(number, &number_type(field), "i128"),
                lanes.origin,
                lanes.shift
            ),
        };
        let lane_of = |rank: Option<&usize>| match (rank, &lanes.known) {
            (None, _) => "i32::MAX".to_owned(),
            (Some(&rank), Some(known)) => known[rank].to_string(),
            (Some(rank), None) => {
                let lane = self.function(
                    ("lane_at", ""),
                    self.const_fn(),
                    "(rank: usize) -> i32",
                    &|| match field.column.is_text() {
                        true => lane(&format!("{}[rank]", self.heads(field))),
                        false => lane(&self.const_number(field, "rank", true)),
                    },
                );
                format!("{lane}({rank})")
            }
        };
        let node = |node: &WideNode| {
            let padded = |values: &[usize], padding: usize| {
                joined(
                    (0..WIDE_PLACES).map(|place| *values.get(place).unwrap_or(&padding)),
                    ", ",
                )
            };
            let lanes = joined(
                (0..WIDE_PLACES).map(|place| lane_of(node.ranks.get(place))),
                ", ",
            );
            let (ranks, children) = (padded(&node.ranks, node.end), padded(&node.children, 0));
            format!(
                "primitives::WideNode {{ lanes: [{lanes}], ranks: [{ranks}], children: [{children}] }}"
            )
        };
        let nodes = self.data("NODES", "The nodes of the tree, the root first.", &|| {
            (
                format!(
                    "[primitives::WideNode<{}>; {}]",
                    cell_type(len),
                    tree.nodes.len()
                ),
                self.array(tree.nodes.iter().map(node)),
            )
        });
        let probe = field.of("probe") + if field.column.is_text() { ".0" } else { "" };
        let ranges = self.table.kind.has_ranges();
        format!(
            "primitives::wide_search::<{ranges}>(&{nodes}, ({len}, {}), {}, {})",
            tree.rounds,
            lane(&probe),
            self.order()
        )
    }
}
