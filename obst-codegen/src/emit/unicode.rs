//! `ignore_case`. The table holds its keys folded and ignores ASCII case, so any other query is folded first.

use super::Emitter;

impl Emitter<'_> {
    /// Statements that turn the bytes `query` into what the table looks up. Other tables have none.
    pub(super) fn folding(&self) -> String {
        match self.table.folds_unicode {
            true => format!(
                "let mut own = None; let query = primitives::unicode_case::folded::<{}>(query, &mut own);",
                self.folding_room()
            ),
            false => String::new(),
        }
    }

    /// One byte more than the longest key, which is enough to order a query among the keys.
    fn folding_room(&self) -> usize {
        self.table.longest_key() + 1
    }

    /// The rank of the longest key that `query` starts with, from that `rank` for a folded query.
    pub(super) fn longest_folded(&self, rank: &str) -> String {
        let (room, key) = (self.folding_room(), self.key_bytes("rank"));
        format!(
            "primitives::unicode_case::longest::<{room}>(query, |query| {rank}.map(|rank| (rank, {key}.len())))"
        )
    }

    /// The key of `rank` as it was before folding.
    pub(super) fn unfolded_key(&self) -> String {
        let keys = || (0..self.len()).filter_map(|rank| self.table.written_text(rank));
        let text = self.data(
            "UNFOLDED",
            "The keys as they are written, end to end.",
            &|| {
                (
                    "&str".to_owned(),
                    self.string(&Vec::from_iter(keys()).concat(), true),
                )
            },
        );
        let ends = self.add_cells(
            "UNFOLDED_ENDS",
            "Zero, then where each of those ends.",
            &Self::ends_of(keys()),
        );
        format!("{text}.get(primitives::span(&{ends}, rank)).unwrap_or_default()")
    }
}
