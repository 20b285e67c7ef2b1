//! The staged node: its tiers, their arrays, and the step from a cell to a value.

use obst_plan::node::staged::{Stage, Staged, Tier};
use obst_plan::table::Sharing;

use super::Emitter;
use super::items::COLD;
use super::text::{cast, cell_type, enclosed, together};
use super::values::Storage;

/// Where a cell is: at `offset`, or at its low bits within the page that the variable `page` names.
#[derive(Default)]
struct Load {
    offset: String,
    page_size: Option<u32>,
}

impl Load {
    fn place(&self) -> String {
        match self.page_size {
            Some(size) => format!("page + {} % {size}", enclosed(&self.offset)),
            None => self.offset.clone(),
        }
    }

    /// A reference to the item in that place of an array.
    fn of(&self, array: &str) -> String {
        let offset = &self.offset;
        match self.page_size {
            Some(size) => {
                format!("primitives::paged::<_, {size}>(&{array}, page as usize, {offset})")
            }
            None => format!("primitives::nth(&{array}, {} as usize)", enclosed(offset)),
        }
    }
}

impl Emitter<'_> {
    /// A function body that answers for `query`. The node is the step of this `index`.
    pub(super) fn staged(&self, node: &Staged, index: usize) -> String {
        let mut body = String::new();
        if node.cells.awaits_copy() {
            body = format!(
                "if !{}::__OBST_IS_COPY {{ return {{ {} }}; }}",
                self.value_of(),
                self.searched()
            );
        }
        body += &match (self.word(), node.base as u64) {
            (word, 0) => format!("let offset = {word};"),
            (word, base) => format!("let offset = {}.wrapping_sub({base});", enclosed(&word)),
        };
        let copies = node.has_copies.then(|| self.copies_by_cell(node)).flatten();
        let has_options = !self.is_standalone
            && self.pool.is_none()
            && node.tiers.iter().any(|tier| tier.has_options);
        let mut branches = Vec::new();
        for (passed, tier) in node.tiers.iter().enumerate() {
            let is_last = node.is_final && passed + 1 == node.tiers.len();
            let (mut reading, cell, cells, load) = self.tier(tier, passed, is_last);
            let mut results = vec![cell];
            results.extend(copies.is_some().then(|| load.place()));
            if has_options && tier.has_options {
                let count = tier.stages[tier.stages.len() - 1].cells.len();
                results.push(self.option_at(
                    node,
                    &format!("{cells}_OPTIONS"),
                    (&cells, count),
                    &load,
                ));
            } else if has_options {
                let count = node.cells.miss as usize + 1;
                reading += &format!(
                    "let cell = {};",
                    std::mem::replace(&mut results[0], "cell".to_owned())
                );
                results.push(self.option_at(
                    node,
                    "OPTIONS",
                    (&self.array(0..count), count),
                    &Load {
                        offset: "cell".to_owned(),
                        page_size: None,
                    },
                ));
            }
            let test = if is_last {
                String::new()
            } else {
                format!("if offset < {}", tier.end)
            };
            let visit = self.visit(passed + tier.stages.len());
            branches.push(format!(
                "{test} {{ {visit} {reading} {} }}",
                together(&results)
            ));
        }
        if !node.is_final {
            let later = self.steps_from(index + 1);
            let later = if later.contains(';') {
                format!("{{ {later} }}")
            } else {
                later
            };
            branches.push(format!(
                "{{ {} return {later}; }}",
                self.visit(node.tiers.len())
            ));
        }
        let names = [
            Some("cell"),
            copies.as_ref().map(|_| "place"),
            has_options.then_some("option"),
        ];
        let names = together(&Vec::from_iter(names.into_iter().flatten()));
        let mut found = self.found_in_cell(node, copies);
        if has_options {
            let own = self.parts(
                "Option::is_none(option) as u64",
                "cell as usize",
                "Option::as_ref(option)",
            );
            found = format!("match option {{ Some(option) => {own}, None => {found} }}");
        }
        // The tiers join before the step to a value, so that the caller's load of it can merge with ours.
        format!("{body} let {names} = {}; {found}", branches.join(" else "))
    }

    /// Statements that lead to a cell, an expression for that cell, the name of its array, and its place there.
    fn tier(&self, tier: &Tier, passed: usize, is_last: bool) -> (String, String, String, Load) {
        let mut reading = match is_last {
            // Its last cell stands for all that are beyond it.
            true => format!(
                "let offset = core::cmp::min(offset, {}) as u32;",
                tier.end - 1
            ),
            false => "let offset = offset as u32;".to_owned(),
        };
        let (mut cell, mut name, mut load) = (String::new(), String::new(), Load::default());
        for (number, stage) in tier.stages.iter().enumerate() {
            load.offset = match stage.shift {
                0 => "offset".to_owned(),
                shift => format!("offset >> {shift}"),
            };
            if number > 0 {
                reading += &match stage.grain {
                    0 => format!("let page = {cell};"),
                    grain => format!("let page = {} * {};", enclosed(&cell), 1 << grain),
                };
                load.page_size = Some(1 << (tier.stages[number - 1].shift - stage.shift));
            }
            name = self.stage(
                stage,
                &format!("TIER_{}_STAGE_{}", passed + 1, number + 1),
                number + 1 == tier.stages.len(),
            );
            cell = match stage.bits {
                bits @ 8.. => cast(&format!("*{}", load.of(&name)), &format!("u{bits}"), "u32"),
                // The first cell of a byte is in its low bits.
                bits => {
                    let (count, mask) = (8 / bits, (1 << bits) - 1);
                    reading += &format!("let place = {};", load.place());
                    format!(
                        "*primitives::nth(&{name}, (place / {count}) as usize) as u32 >> (place % {count} * {bits}) & {mask}"
                    )
                }
            };
        }
        if tier.is_cold {
            let rare = format!("cell_of_tier_{}", passed + 1);
            let rare = self.function((&rare, ""), COLD, "(offset: u64) -> u32", &|| {
                format!("{reading} {cell}")
            });
            return (String::new(), format!("{rare}(offset)"), name, load);
        }
        (reading, cell, name, load)
    }

    fn stage(&self, stage: &Stage, name: &str, is_last: bool) -> String {
        let doc = match self
            .plan
            .get
            .without_ranks()
            .and_then(|node| node.cells.sharing.as_ref())
        {
            _ if !is_last => "Where each page of the next stage starts.",
            None => "For each integer its key's rank, or else the number of keys.",
            Some(Sharing::Members) => "For each integer, whether it is in the set.",
            Some(Sharing::Numbers(_)) => {
                "For each integer its value, or else one more than the greatest."
            }
            Some(Sharing::Classes { .. }) => {
                "For each integer the index of its value, or else one past the last."
            }
        };
        self.data(name, doc, &|| {
            let byte = |cells: &[u32]| {
                cells
                    .iter()
                    .rfold(0, |byte, cell| byte << stage.bits | cell)
            };
            let cells = match stage.bits {
                8.. => &stage.cells,
                bits => &Vec::from_iter(stage.cells.chunks(8 / bits as usize).map(byte)),
            };
            let greatest = (u32::MAX >> (32 - stage.bits.max(8))) as usize;
            (
                format!("[{}; {}]", cell_type(greatest), cells.len()),
                self.cells(cells, greatest),
            )
        })
    }

    /// The answer for the variable `cell`. `copies` are the values by `place`.
    fn found_in_cell(&self, node: &Staged, copies: Option<String>) -> String {
        let (count, rank) = (node.cells.miss, || "cell as usize".to_owned());
        let miss = format!("(cell >= {count}) as u64");
        match &node.cells.sharing {
            Some(Sharing::Members) => self.found_at("(cell & 1 == 0) as u64", "0"),
            Some(Sharing::Numbers(_)) if self.is_standalone => self.found(&miss, &rank, &|| {
                let numbers = self.data(
                    "NUMBERS",
                    "What references to the values point to.",
                    &|| {
                        (
                            format!("[{}; {count}]", self.values.its_type),
                            self.array(0..count),
                        )
                    },
                );
                format!("<[_]>::get(&{numbers}, cell as usize)")
            }),
            Some(Sharing::Numbers(_)) => self.found(&miss, &rank, &|| {
                format!("primitives::numbered::<_, {count}>(cell)")
            }),
            _ if self.values.storage == Storage::Unit => self.found_at(&miss, &rank()),
            _ => {
                let by_cell = || self.any_in(&self.values_of_cells(node), "cell as usize");
                self.found(&miss, &rank, &|| {
                    self.value_by_place(copies.clone(), "place as usize", &by_cell)
                })
            }
        }
    }

    /// The array of the values that cells are the indexes of.
    fn values_of_cells(&self, node: &Staged) -> String {
        match &node.cells.sharing {
            Some(Sharing::Classes { examples, .. }) => self.distinct_values(examples),
            _ => self.value_array(),
        }
    }

    /// The array of the values again, one for each cell of the node's one stage.
    fn copies_by_cell(&self, node: &Staged) -> Option<String> {
        let cells = &node.tiers[0].stages[0].cells;
        let rank = |&cell: &u32| match &node.cells.sharing {
            Some(Sharing::Classes { examples, .. }) => examples[cell as usize % examples.len()],
            _ => cell % self.len() as u32,
        };
        self.copies("CELL_COPIES", &Vec::from_iter(cells.iter().map(rank)))
    }

    /// The answer that stands in place of one of these `cells`, if such an `Option` fits a byte.
    fn option_at(
        &self,
        node: &Staged,
        name: &str,
        (cells, count): (&str, usize),
        load: &Load,
    ) -> String {
        self.item(name, || {
            let (value, value_of) = (&self.values.its_type, self.value_of());
            let options = format!(
                "{value_of}::__OBST_COPIER.options(&{}, &{cells})",
                self.values_of_cells(node)
            );
            let doc = "The answer of each cell, if it fits a byte. The cells are then not linked.";
            self.array_of_values(
                name,
                doc,
                (
                    &format!("Option<{value}>"),
                    &format!("{count} * {value_of}::__OBST_OPTIONS"),
                ),
                &options,
            )
        });
        format!(
            "if <[_]>::is_empty(&{name}) {{ None }} else {{ Some({}) }}",
            load.of(name)
        )
    }
}
