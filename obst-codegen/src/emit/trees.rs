//! The paper's binary tree, as nested comparisons or as an array.

use std::ops::Range;

use obst_plan::search::Search;
use obst_plan::search::binary::{Array, Unrolled};

use super::Emitter;
use super::fields::literal;
use super::items::INLINE;
use super::text::cell_type;
use super::values::comment;

const DOC: &str =
    "The search tree. `ANSWER` says what it gives for the key or the gap that a query reaches.";

impl Emitter<'_> {
    pub(super) fn is_binary_tree(&self) -> bool {
        matches!(self.plan.search, Search::Unrolled(_) | Search::Array(_)) && !self.table.is_empty()
    }

    /// If the search is a binary tree, a call that gives this answer of the primitive `leaf` for `query`.
    pub(super) fn by_tree(&self, answer: char) -> Option<String> {
        let argument = match &self.plan.search {
            _ if !self.is_binary_tree() => return None,
            Search::Unrolled(tree) => {
                let body = || self.subtree(tree, tree.tree.root, 0..self.len());
                self.function(("tree", DOC), INLINE, &self.subtree_signature(), &body);
                if self.table.has_known_strings() {
                    format!(
                        "primitives::spelling::<{}, {}>(query)",
                        self.fold(),
                        tree.is_deep
                    )
                } else {
                    self.probe()
                }
            }
            Search::Array(array) => {
                let signature =
                    format!("<const ANSWER: u8>(query: {}) -> usize", self.input_type());
                self.function(("tree", DOC), INLINE, &signature, &|| {
                    self.array_tree(array)
                });
                "query".to_owned()
            }
            _ => return None,
        };
        Some(format!("tree::<b'{answer}'>({argument})"))
    }

    fn subtree_signature(&self) -> String {
        let probe = match self.table.has_known_strings() {
            true => "primitives::Spelling<'_>".to_owned(),
            false => self.probe_type(),
        };
        let unused = if self.is_all_of_its_type() {
            "_"
        } else {
            "probe"
        };
        format!("<const ANSWER: u8>({unused}: {probe}) -> usize")
    }

    /// Whether the one key is a range that has every query.
    fn is_all_of_its_type(&self) -> bool {
        let column = self.first_field().column;
        self.table.kind.is_known()
            && self.table.kind.has_ranges()
            && !column.is_float()
            && self.table.ends(0) == column.domain()
    }

    /// The subtree over `ranks`, as the contents of a block.
    fn subtree(&self, tree: &Unrolled, node: Option<usize>, ranks: Range<usize>) -> String {
        let Some(rank) = node else {
            return format!("primitives::leaf::<{{ ANSWER }}>({}, false)", ranks.start);
        };
        let body = || self.visit(1) + &self.comparison(tree, rank, ranks.clone());
        if !tree.is_function[rank] {
            return body();
        }
        let name = format!("tree_{}_to_{}", ranks.start, ranks.end - 1);
        self.function(
            (&name, ""),
            "#[inline(never)]",
            &self.subtree_signature(),
            &body,
        ) + "::<{ ANSWER }>(probe)"
    }

    /// One three-way node. A plain key that the macro knows is an immediate.
    fn comparison(&self, tree: &Unrolled, rank: usize, ranks: Range<usize>) -> String {
        let [left, right] = tree.tree.children[rank];
        let (left, right) = (
            || self.subtree(tree, left, ranks.start..rank),
            || self.subtree(tree, right, rank + 1..ranks.end),
        );
        let (column, mut own) = (
            self.first_field().column,
            format!("primitives::leaf::<{{ ANSWER }}>({rank}, true)"),
        );
        if self.table.has_known_strings() {
            let (key, Range { start, end }) = (
                self.string(self.table.text(rank), false),
                tree.places[rank].clone(),
            );
            own = format!(
                "primitives::spelled_leaf::<{{ ANSWER }}, {}, {}>(probe, {key}, {end}, {rank})",
                self.fold(),
                tree.is_deep
            );
            return match start < end {
                true => {
                    format!(
                    "let order = primitives::spelled_order::<{}, {}>(probe, {key}, {start}, {end});
                    if order < 0 {{ {} }} else if order > 0 {{ {} }} else {{ {own} }}",
                    self.fold(), tree.is_deep, left(),
                    right()
                )
                }
                false => own,
            };
        } else if !self.table.kind.is_known() || self.table.key_type.is_tuple {
            let (note, compare) = (self.note_key(rank), self.compare());
            return format!(
                "{note} match {compare}(probe, {rank}) {{ -1 => {{ {} }} 1 => {{ {} }} _ => {own} }}",
                left(),
                right()
            );
        }
        // No query lies beyond an end of its type, but for a NaN.
        let ((first, last), (least, greatest)) = (self.table.ends(rank), column.domain());
        let mut branches = String::new();
        if first > least || column.is_float() {
            branches += &format!(
                "if probe < {} {{ {} }} else ",
                literal(column, first),
                left()
            );
        }
        if last < greatest || column.is_float() {
            branches += &format!(
                "if probe > {} {{ {} }} else ",
                literal(column, last),
                right()
            );
        }
        match branches.is_empty() {
            true => own,
            false => format!("{} {branches} {{ {own} }}", self.note_key(rank)),
        }
    }

    /// A comment with the key of `rank`, if code compares with something else than the key as it is written.
    pub(super) fn note_key(&self, rank: usize) -> String {
        let column = self
            .table
            .key_type
            .plain()
            .filter(|_| self.table.kind.is_known());
        match column.is_none_or(|column| column.is_text() || column.is_float())
            && self.settings.is_file
        {
            true => self.note(&comment(&self.table.entries[rank].written.tokens)),
            false => String::new(),
        }
    }

    fn array_tree(&self, Array { tree, branches }: &Array) -> String {
        let (len, root) = (self.len(), tree.root.unwrap_or(0));
        let doc = "The ranks of each key's left and right child, or the number of keys for none.";
        let children = self.data("CHILDREN", doc, &|| {
            let pair = |[left, right]: &[Option<usize>; 2]| {
                format!("[{}, {}]", left.unwrap_or(len), right.unwrap_or(len))
            };
            (
                format!("[[{}; 2]; {len}]", cell_type(len)),
                self.array(tree.children.iter().map(pair)),
            )
        });
        let by_order = || {
            let walk = if *branches { "follow" } else { "walk" };
            format!(
                "let probe = {}; primitives::{walk}::<{{ ANSWER }}>({root}, &{children}, {})",
                self.probe(),
                self.order()
            )
        };
        let by_initials = || {
            format!(
                "primitives::walk_texts::<{{ ANSWER }}, {}>({root}, &{children}, {}, query)",
                self.fold(),
                self.initials()
            )
        };
        match (self.table.has_known_strings(), self.plan.has_heads) {
            (false, _) => by_order(),
            (true, false) => by_initials(),
            (true, true) => format!(
                "if primitives::IS_SMALL_CORE {{ {} }} else {{ {} }}",
                by_initials(),
                by_order()
            ),
        }
    }

    /// The keys, as `walk_texts` takes them.
    fn initials(&self) -> String {
        let (field, len) = (self.first_field(), self.len());
        let initials = self.data("INITIALS", "The first two bytes of each key.", &|| {
            let of_rank =
                |rank: usize| obst_plan::hashing::word(self.table.text(rank)).swap_bytes() >> 48;
            (format!("[u16; {len}]"), self.array((0..len).map(of_rank)))
        });
        let ends = self.add_cells(
            "TEXT_ENDS",
            "Zero, then where each key ends.",
            &Self::ends_of(self.texts(field)),
        );
        format!("(&{initials}, &{ends}, {})", self.text_bytes(field))
    }
}
