//! `longest_prefix` and `prefixes`.

use obst_plan::prefix::{Heavy, Prefix, Walk};
use obst_plan::search::bounds::Side;
use obst_plan::trie::Trie;

use super::Emitter;
use super::items::{INLINE, INLINE_ALWAYS};
use super::text::cell_type;

impl Emitter<'_> {
    /// Whether the longest key takes more than a search that is repeated.
    pub(super) fn has_own_prefixes(&self) -> bool {
        let is_plain = |prefix: &Prefix| {
            matches!(
                prefix,
                Prefix {
                    walk: Walk::Shortening,
                    whole_first: None,
                    finds_words: false,
                    ..
                }
            )
        };
        self.plan
            .prefix
            .as_ref()
            .is_some_and(|prefix| !is_plain(prefix) || self.table.folds_unicode)
    }

    fn longest_signature(&self) -> String {
        format!(
            "(query: &[u8]) -> Option<(usize, {})>",
            self.query_type("'static ")
        )
    }

    /// The function that gives the rank and the key of the longest one that some bytes start with.
    pub(super) fn longest(&self) -> String {
        let prefix = self.plan.prefix.as_ref().expect("its method has a plan");
        let doc = "The rank of the longest key that `query` starts with, and that key.";
        let longest = self.function(
            ("longest", doc),
            INLINE_ALWAYS,
            &self.longest_signature(),
            &|| self.walk(prefix),
        );
        if !prefix.finds_words && !self.table.folds_unicode {
            return longest;
        }
        self.function(
            ("longest_match", ""),
            INLINE_ALWAYS,
            &self.longest_signature(),
            &|| {
                let mut found = format!("{longest}(query)");
                if self.table.folds_unicode {
                    found = self
                        .with_key(&self.longest_folded(&format!("{found}.map(|found| found.0)")));
                }
                match prefix.finds_words {
                    true => format!("{found}.filter(|&(rank, _)| {})", self.is_operator()),
                    false => found,
                }
            },
        )
    }

    /// The rank alone, by a search that needs no data of its own.
    pub(super) fn longest_without_a_plan(&self) -> String {
        let found = if self.table.folds_unicode {
            self.longest_folded(&self.shortening())
        } else {
            self.shortening()
        };
        if self.table.has_operators {
            format!("{found}.filter(|&rank| {})", self.is_operator())
        } else {
            found
        }
    }

    /// The length that the `key` of `rank` has in `query`, as an `Option` if case is folded by Unicode's rules.
    pub(super) fn matched(&self) -> String {
        match self.table.folds_unicode {
            true => format!(
                "primitives::unicode_case::matched(query, {}.len())?",
                self.key_bytes("rank")
            ),
            false => "key.len()".to_owned(),
        }
    }

    fn is_operator(&self) -> String {
        format!(
            "!primitives::is_word({}, {})",
            self.word_class(),
            self.key_bytes("rank")
        )
    }

    /// An `Option` of a rank, with its key.
    fn with_key(&self, rank: &str) -> String {
        format!("{rank}.map(|rank| (rank, {}(rank)))", self.key())
    }

    fn walk(&self, prefix: &Prefix) -> String {
        let whole_first = prefix.whole_first.map(|length| {
            let (parts, find, key) = (self.parts("0", "rank", "_"), self.find(), self.key());
            format!("if query.len() <= {length} {{ if let {parts} = {find}(query) {{ return Some((rank, {key}(rank))); }} }}")
        });
        let by_rank = |rank: &dyn Fn() -> String| {
            self.with_key(
                &(self.function(
                    ("longest_rank", ""),
                    INLINE,
                    "(query: &[u8]) -> Option<usize>",
                    rank,
                ) + "(query)"),
            )
        };
        whole_first.unwrap_or_default()
            + &String::from_iter(prefix.heavy.iter().map(|heavy| self.heavy_prefix(heavy)))
            + &match &prefix.walk {
                Walk::Trie(trie) => self.trie(trie),
                Walk::Shortening => by_rank(&|| self.shortening()),
                Walk::Ancestors(parents) => by_rank(&|| self.ancestors(parents)),
            }
    }

    /// Statements that return if `query` starts with this key, and can start with no longer one.
    fn heavy_prefix(&self, Heavy { rank, followers }: &Heavy) -> String {
        let [key, followers] = [self.table.text(*rank), followers].map(|it| self.string(it, false));
        let test = format!(
            "primitives::is_prefix::<{}>(query, {key}, {followers})",
            self.fold()
        );
        // The hint keeps the compiler from merging a run of these into a jump table, which predicts worse.
        format!(
            "primitives::keep_branch(); if {test} {{ return Some(({rank}, {}({rank}))); }}",
            self.key()
        )
    }

    fn shortening(&self) -> String {
        format!(
            "primitives::prefix_by_shortening::<{}>(query, {}, |rank| {})",
            self.fold(),
            self.search(),
            self.key_bytes("rank")
        )
    }

    fn ancestors(&self, parents: &[u32]) -> String {
        let parents = self.add_cells(
            "PARENTS",
            "For each key, the rank of the longest other key that it starts with.",
            parents,
        );
        let (fold, count, pool) = (self.fold(), self.counter(Side::Floor), self.pool());
        format!(
            "primitives::prefix_from_floor::<{fold}>(query, {count}(query).checked_sub(1)?, {pool}(), &{parents})"
        )
    }

    /// Follows `query` as far as a key might go. Each length leaves by its own branch, so a lexer's next
    /// token does not wait for these loads.
    fn trie(&self, trie: &Trie) -> String {
        let (keys, greatest) = (trie.ranks.len(), trie.states() - 1);
        let doc = "The state after each first byte, the column of each later one, a row for each state, and marks. The first states are keys.";
        let name = self.data("TRIE", doc, &|| {
            let columns = Vec::from_iter(trie.columns.iter().map(|&column| u32::from(column)));
            let [first, next] =
                [&trie.first, &trie.next].map(|states| self.cells(states, greatest));
            let marks = self.array(trie.marks.iter().map(|masks| format!("{masks:?}")));
            let cell = cell_type(greatest);
            (
                format!(
                    "([{cell}; 256], [u8; 256], [{cell}; {}], [[u16; 2]; {}])",
                    trie.next.len(),
                    trie.marks.len()
                ),
                format!("({first}, {}, {next}, {marks})", self.cells(&columns, 0)),
            )
        });
        let finish = self.key_of_state(trie);
        let mut body = format!(
            "if query.is_empty() {{ return {finish}({keys}, 0); }}
            let first = *primitives::nth(query, 0) as usize;
            let state = *primitives::nth(&{name}.0, first) as usize;"
        );
        if !trie.marks.is_empty() {
            body += &format!(
                "if query.get(1).map_or(0, |&byte| primitives::nth(&{name}.3, first)[0] & primitives::nth(&{name}.3, byte as usize)[1]) == 0 {{
                    return {finish}(state, 1);
                }}
                primitives::keep_branch();"
            );
        }
        for length in 1..trie.depth {
            let next = self.function(("next_state", ""), INLINE_ALWAYS, "(state: usize, byte: Option<&u8>) -> usize", &|| {
                let cell = format!("<[_]>::get(&{name}.2, state * {} + *primitives::nth(&{name}.1, byte as usize) as usize)", trie.width);
                format!("byte.and_then(|&byte| {cell}).map_or({keys}, |&next| next as usize)")
            });
            body += &format!(
                "let state = match {next}(state, query.get({length})) {{ {keys} => return {finish}(state, {length}), next => next }};
                primitives::keep_branch();"
            );
        }
        format!("{body} {finish}(state, {})", trie.depth)
    }

    /// The function that gives the longest key within a state, which so many bytes have led to.
    fn key_of_state(&self, trie: &Trie) -> String {
        let signature = format!(
            "(state: usize, length: usize) -> Option<(usize, {})>",
            self.query_type("'static ")
        );
        self.function(("key_of_state", ""), INLINE_ALWAYS, &signature, &|| {
            let (field, keys) = (self.first_field(), trie.ranks.len());
            let rank = match self.table.has_operators {
                true => format!("*primitives::nth(&{}, state) as usize", self.add_cells("OPERATOR_RANKS", "The rank of each operator.", &trie.ranks)),
                false => "state".to_owned(),
            };
            let shorter = match trie.shorter.is_empty() {
                true => self.none().to_owned(),
                false => format!(
                    "let state = *<[_]>::get(&{}, state - {keys})? as usize;
                    (state < {keys}).then(|| {{ let rank = {rank}; (rank, {}(rank)) }})",
                    self.add_cells("SHORTER", "For each state that is no key, the state of the longest key within it.", &trie.shorter),
                    self.key()
                ),
            };
            // The key has this length even if a check fails, so a caller who reads only that loads nothing.
            let filler = if field.column.is_str() { "\"????????\"" } else { "\"????????\".as_bytes()" };
            format!(
                "if state < {keys} {{
                    let rank = {rank};
                    let start = *primitives::nth(&{}, rank) as usize;
                    Some((rank, {}.get(start..start + length).or({filler}.get(..length)).unwrap_or_default()))
                }} else {{ {shorter} }}",
                self.offsets(field),
                self.text(field)
            )
        })
    }
}
