//! Strings in rows by length, which a hash picks. Each lookup checks its one row in full.

use obst_plan::hashing::window_reach;
use obst_plan::node::by_length::code::has_plain_case;
use obst_plan::node::by_length::narrow::Narrow;
use obst_plan::node::by_length::rows::{Group, Rows, Width};
use obst_plan::node::by_length::wide::{Wide, hashing_of};

use super::Emitter;
use super::find::Answer;
use super::hashed::elements;
use super::text::{cast, cell_type, hex, joined};

impl Emitter<'_> {
    /// For a large core. It reads a query in windows, each of which moves back to stay inside a short one, so
    /// that no branch waits on the length.
    pub(super) fn wide_rows(&self, node: &Wide) -> String {
        let (rows, count, fold) = (&node.rows, 2 + 2 * node.windows, self.fold());
        let window =
            |text: &str, index: usize| format!("primitives::window({text}, {})", 8 + 16 * index);
        let words = |name: &str, text: &str| {
            let windows = joined((0..node.windows).map(|index| window(text, index)), ", ");
            let halves =
                (0..2 * node.windows).map(|half| format!(", words[{}].{}", half / 2, half % 2));
            match node.windows {
                0 => format!("let {name} = [first, last];"),
                _ => format!(
                    "let {name} = {{ let words = [{windows}]; [first, last{}] }};",
                    String::from_iter(halves)
                ),
            }
        };
        let ends = match node.lengths.0 {
            ..4 => "let (first, last) = primitives::end_words(query);",
            4..8 => "let ((first, last), (low, high)) = (primitives::ends::<8>(query), primitives::ends::<4>(query));
                let first = primitives::select(query.len() >= 8, first, low | high << 32);",
            _ => "let (first, last) = primitives::ends::<8>(query);",
        };
        let hash = match node.hashed {
            Some(halves) => {
                let beyond = (count..16)
                    .map(|index| format!("{}.{}", window("query", index / 2 - 1), index % 2));
                let words = Vec::from_iter(elements(count).into_iter().chain(beyond));
                self.hash(hashing_of(halves), &words, rows.seed)
            }
            None => format!("primitives::hash_text::<{fold}>(query, {})", hex(rows.seed)),
        };
        let reach = window_reach(node.windows);
        let is_other = if fold {
            "!<[u8]>::eq_ignore_ascii_case(query, own)"
        } else {
            "(query != own)"
        };
        let beyond = match node.lengths.1 > reach {
            true => format!(
                "let miss = if query.len() > {reach} && miss == 0 {{ {is_other} as u64 }} else {{ miss }};"
            ),
            false => String::new(),
        };
        // The last group, which has no rows, stands for all other lengths.
        let groups = [rows.every_length(), vec![Group::default()]].concat();
        let (lengths, bits) = (
            self.lengths(rows, &groups, &|own| vec![Width::Wide.stride(own.length)]),
            rows.pilots.len().ilog2(),
        );
        let missed = self.missed();
        format!(
            "{} if query.is_empty() {{ return {missed}; }}
            {ends} {}
            let hash = {hash};
            let own = *primitives::nth(&{lengths}, core::cmp::min(query.len().wrapping_sub({}), {}));
            let count = own[1] as u64; let word = ((hash >> {}) as u32).wrapping_mul({});
            let place = ((word as u64 * count) >> 32) as usize;
            {} let start = own[2] as usize + place * own[3] as usize;
            if let Some(rest) = <[_]>::get(&{}, start..start + query.len() + 8) {{
                let own = primitives::start_of(rest, query.len());
                let (first, last) = (primitives::word_at(rest, 0), primitives::ends::<8>(own).1); {}
                let miss = {} | (count == 0) as u64;
                {beyond} {}
            }} else {{ {missed} }}",
            self.visit(1),
            words("words", "query"),
            node.lengths.0,
            groups.len() - 1,
            32 - bits,
            self.pilot(rows, 64),
            self.slot_after("own[0]"),
            self.row_text(rows),
            words("key", "own"),
            self.words_differ(count),
            self.found_in_row("miss", &rows.ranks),
        )
    }

    /// For a small core.
    pub(super) fn narrow_rows(&self, node: &Narrow) -> String {
        let (rows, least) = (&node.rows, node.rows.groups[0].length);
        let count = node.places[least].len();
        let places = |group: &Group| node.places[group.length].clone();
        let lengths = self.lengths(rows, &rows.every_length(), &places);
        let words = (0..count)
            .map(|index| format!("primitives::four_bytes(query, own[{}] as usize)", 3 + index));
        format!(
            "{} if let Some(own) = <[_]>::get(&{lengths}, query.len().wrapping_sub({least})).filter(|own| own[1] > 0) {{
                {} {} let start = own[2] as usize + place * query.len();
                if <[_]>::get(&{}, start..start + query.len()).map_or(false, |own| {}) {{ return {}; }}
            }} {}",
            self.visit(1),
            self.narrow_place(rows, words, &cast("own[1]", &cell_type(rows.text.len()), "u32")),
            self.slot_after("own[0]"),
            self.row_text(rows),
            self.is_row(rows),
            self.found_in_row("0", &rows.ranks),
            self.missed(),
        )
    }

    /// Statements that bind the `place` among `count` rows, for a query that has these 32-bit `words`.
    pub(super) fn narrow_place(
        &self,
        rows: &Rows,
        words: impl Iterator<Item = String>,
        count: &str,
    ) -> String {
        let (mut hash, case) = (
            String::new(),
            if self.fold() { " | 0x20202020" } else { "" },
        );
        for word in words {
            let sum = match hash.is_empty() {
                true if case.is_empty() && word.ends_with(')') => word,
                true => format!("({word}{case})"),
                false if case.is_empty() => format!("(hash.rotate_left(16) ^ {word})"),
                false => format!("(hash.rotate_left(16) ^ ({word}{case}))"),
            };
            hash += &format!("let hash = {sum}.wrapping_mul({:#x});", rows.seed as u32);
        }
        format!(
            "{hash} let place = (((hash.wrapping_mul({}) >> 16) * {count}) >> 16) as usize;",
            self.pilot(rows, 32)
        )
    }

    /// Whether `query` is the row `own`, by a loop.
    pub(super) fn is_row(&self, rows: &Rows) -> String {
        match self.fold() && !has_plain_case(&rows.text) {
            true => "<[u8]>::eq_ignore_ascii_case(query, own)".to_owned(),
            false => format!("primitives::is_row::<{}>(query, own)", self.fold()),
        }
    }

    pub(super) fn row_text(&self, rows: &Rows) -> String {
        self.data(
            "ROW_TEXT",
            "The key in each slot. Those of one length are together.",
            &|| {
                (
                    format!("[u8; {}]", rows.text.len()),
                    format!("*{}", self.string(&rows.text, false)),
                )
            },
        )
    }

    /// The answer for the variable `slot` of a node that has these `ranks`.
    pub(super) fn found_in_row(&self, miss: &str, ranks: &[usize]) -> String {
        let ranks = Vec::from_iter(ranks.iter().map(|&rank| rank as u32));
        let rank = || {
            let name = self.add_cells("ROW_RANKS", "The rank of the key in each slot.", &ranks);
            format!("*primitives::nth(&{name}, slot) as usize")
        };
        self.found(miss, &rank, &|| self.value_in_row(&ranks, &rank))
    }

    /// A statement that binds the `slot` of `place`, unless the answer is only a hit or a miss.
    fn slot_after(&self, first: &str) -> String {
        match self.found_type() == "u64" && self.answer.get() != Answer::Rank {
            true => String::new(),
            false => format!("let slot = {first} as usize + place;"),
        }
    }

    /// The pilot of the variable `hash`, which has so many `bits`.
    fn pilot(&self, rows: &Rows, bits: u32) -> String {
        let name = self.add_cells(
            "PILOTS",
            "For each bucket of hashes, the factor that leads its keys to their rows.",
            &rows.pilots,
        );
        let pilot = format!(
            "*primitives::nth(&{name}, (hash >> {}) as usize)",
            bits - rows.pilots.len().ilog2()
        );
        cast(
            &pilot,
            &cell_type(rows.pilots.iter().max().map_or(0, |&most| most as usize)),
            "u32",
        )
    }

    /// The array of these groups, each with its further cells.
    fn lengths(
        &self,
        rows: &Rows,
        groups: &[Group],
        further: &dyn Fn(&Group) -> Vec<usize>,
    ) -> String {
        let doc = "For each length: its first slot, how many it has, where their text starts, and its stride or places to hash.";
        self.data("LENGTHS", doc, &|| {
            let cells =
                |own: &Group| [vec![own.first_slot, own.count, own.start], further(own)].concat();
            let its_type = format!(
                "[[{}; {}]; {}]",
                cell_type(rows.text.len()),
                cells(&groups[0]).len(),
                groups.len()
            );
            (
                its_type,
                self.array(groups.iter().map(|own| format!("{:?}", cells(own)))),
            )
        })
    }
}
