//! Refuses rows that all parse, but are hardly counts of keys.
//!
//! Each rule can hit a true list by chance. The clean form's header turns them off, so each
//! message offers that way out.

mod keys;
mod totals;
mod weights;

use crate::layout::Layout;
use crate::{Error, Row};

const OR_CLEAN_FORM: &str = "use tabs under the header `key<TAB>weight`";

pub(crate) fn check(rows: &[Row], layout: &Layout<'_>) -> Result<(), Error> {
    if let Some(cause) = keys::shared_oddity(rows, layout) {
        return Err(rows[0].error(&format!(
            "{cause}, like the other keys; leave only a key and a weight in each row, \
             or if the keys are right, {OR_CLEAN_FORM}"
        )));
    }
    if let Some(row) = totals::find_total(rows, layout) {
        return Err(row.error(&format!(
            "may be the total of other rows; remove it, or if it is a key, {OR_CLEAN_FORM}"
        )));
    }
    let name = layout.header.as_ref().map(|it| it.best_weight_name());
    if let Some(cause) = weights::derived_numbers(rows, name) {
        let message = format!(
            "the weights look like {cause}; if they are counts, name their column `weight`, \
             or else make counts with `obst count`"
        );
        return Err(Error::at(rows[0].line, message));
    }
    Ok(())
}
