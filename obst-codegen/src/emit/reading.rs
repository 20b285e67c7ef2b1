//! The step from a rank or a slot to its value.

use obst_plan::chain::Outcome;

use super::Emitter;
use super::values::Storage;

impl Emitter<'_> {
    /// The value at a `place` of `copies`, if there are any, as an `Option`.
    pub(super) fn value_by_place(
        &self,
        copies: Option<String>,
        place: &str,
        otherwise: &dyn Fn() -> String,
    ) -> String {
        match copies {
            None => otherwise(),
            Some(copies) if !copies.ends_with("_IF_ANY") => self.value_in(&copies, place),
            Some(copies) => format!(
                "if <[_]>::is_empty(&{copies}) {{ {} }} else {{ <[_]>::get(&{copies}, {place}) }}",
                otherwise()
            ),
        }
    }

    /// The value at a `place` of an array of values, as an `Option`. Past the last place it may be `None`.
    fn value_in(&self, array: &str, place: &str) -> String {
        match self.pool {
            Some(pool) => self.pooled(pool, array, place),
            None => format!("<[_]>::get(&{array}, {place})"),
        }
    }

    /// The same, but past the last place a value that could be selected is any.
    pub(super) fn any_in(&self, array: &str, place: &str) -> String {
        match self.pool {
            Some(_) => self.value_in(array, place),
            None => format!("primitives::any(&{array}, {place})"),
        }
    }

    /// The places of these ranks' values in their array.
    pub(super) fn places_of(&self, ranks: &[u32]) -> Vec<u32> {
        let mut places = Vec::from_iter(0..self.len() as u32);
        for (place, &rank) in (0..).zip(self.values.ranks_by_place.iter().flatten()) {
            places[rank] = place;
        }
        ranks.iter().map(|&rank| places[rank as usize]).collect()
    }

    /// The array of each rank's place, unless the values are by rank.
    pub(super) fn places(&self) -> Option<String> {
        if self.table.may_repeat() {
            return Some(self.first_places());
        } else if self.keeps_values_as_written() {
            return Some(self.order_of_keys());
        }
        self.values.ranks_by_place.as_ref()?;
        if !self.has_item("PLACES") {
            let places = self.places_of(&Vec::from_iter(0..self.len() as u32));
            self.add_cells("PLACES", "Where the value of each rank is.", &places);
        }
        Some("&PLACES".to_owned())
    }

    /// The place of a rank's value in its array. Past the last rank, it is any or past the last too.
    fn value_place(&self, rank: &str) -> String {
        self.places().map_or(rank.to_owned(), |places| {
            format!("<[_]>::get({places}, {rank}).map_or(usize::MAX, |&place| place as usize)")
        })
    }

    /// The value at the variable `slot` of a node that has these `ranks`, as an `Option`. `rank` gives its rank.
    pub(super) fn value_in_row(&self, ranks: &[u32], rank: &dyn Fn() -> String) -> String {
        if self.values.ranks_by_place.is_some() {
            return self.value_in(&self.value_array(), "slot");
        }
        let is_alone = self.plan.get.nodes.len() == 1 && self.values.are_printed;
        let copies = is_alone.then(|| self.copies("COPIES", ranks)).flatten();
        self.value_by_place(copies, "slot", &|| self.any_value(&rank()))
    }

    /// A reference to the value of `rank`.
    pub(super) fn value_at(&self, rank: &str) -> String {
        match self.values.storage {
            Storage::Unit => "&()".to_owned(),
            Storage::Pooled => self.any_value(rank) + ".unwrap_or_default()",
            _ => format!(
                "primitives::nth(&{}, {})",
                self.value_array(),
                self.value_place(rank)
            ),
        }
    }

    /// That as an `Option`, which past the last rank has any value.
    pub(super) fn any_value(&self, rank: &str) -> String {
        match self.values.storage {
            Storage::Unit => "Some(&())".to_owned(),
            _ => self.any_in(&self.value_array(), &self.value_place(rank)),
        }
    }

    /// The same, but past the last rank a map may have none.
    pub(super) fn value_if_any(&self, rank: &str) -> String {
        match self.values.storage {
            Storage::Unit => self.any_value(rank),
            _ => self.value_in(&self.value_array(), &self.value_place(rank)),
        }
    }

    /// What `get_const` gives for a `position`.
    pub(super) fn const_value(&self, position: &str) -> String {
        if self.values.storage == Storage::Static {
            self.needs_rust(83, "`get_const` reads values that must be in a static");
        }
        let position = self.places().map_or(position.to_owned(), |places| {
            format!("match primitives::const_nth({places}, {position}) {{ Some(&place) => (place as usize, true), _ => (0, false) }}")
        });
        match self.pool {
            Some(pool) => self.const_pooled(pool, &self.value_array(), &position),
            None => format!("primitives::const_nth(&{}, {position})", self.value_array()),
        }
    }

    /// The variable `value` unless `miss` is set.
    pub(super) fn selected(&self, outcome: Outcome) -> String {
        let (value_of, branch) = (self.value_of(), "value.filter(|_| miss == 0)");
        let miss = if outcome == Outcome::MergeAndSelect {
            "primitives::hidden(miss)"
        } else {
            "miss"
        };
        match outcome {
            _ if outcome == Outcome::Branch
                || self.settings.is_old_rust()
                || self.pool.is_some() =>
            {
                branch.to_owned()
            }
            _ if self.is_standalone => format!("primitives::select_loaded({miss}, value)"),
            // The test of an option has loaded the value already.
            Outcome::SelectUnlessOption => {
                format!(
                    "if {value_of}::__OBST_OPTIONS > 0 {{ {branch} }} else {{ {value_of}::__obst_select(miss, value) }}"
                )
            }
            _ => format!("{value_of}::__obst_select({miss}, value)"),
        }
    }
}
