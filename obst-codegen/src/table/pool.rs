//! The values of a `Map<K, str>` or a `Map<K, [u8]>`, which lie end to end.

use std::ops::Range;

use obst_plan::sorting::{self, Numbering};
use obst_plan::table::{Column, Sharing};
use proc_macro2::TokenTree;

use super::Table;
use crate::errors::{Errors, error_on};
use crate::key_type::{Constant, rests_on_a_name};
use crate::limits;

#[derive(Default)]
pub struct Pool {
    pub is_str: bool,
    /// Each distinct value once.
    pub text: Vec<u8>,
    /// Where each of those lies.
    spans: Vec<Range<usize>>,
    /// For each of the table's entries, the index of its span.
    classes: Vec<u32>,
    /// For each span, the first entry that has it.
    examples: Vec<u32>,
}

impl Pool {
    /// `column` is that of a reference to a value. After an error, the pool is of no use.
    pub fn new(column: &Column, table: &Table, errors: &mut Errors) -> Self {
        let mut pool = Self {
            is_str: column.is_str(),
            ..Self::default()
        };
        let mut known = Numbering::new();
        for (entry, rank) in table.entries.iter().zip(0..) {
            let report = |message: &str, errors: &mut Errors| {
                let error = error_on(&entry.value, entry.written.placed(message));
                entry.written.report(error, errors);
            };
            let bytes = pool.bytes_of(&entry.value).unwrap_or_else(|message| {
                report(message, errors);
                Vec::new()
            });
            let class = sorting::number(&mut known, bytes.clone());
            pool.classes.push(class as u32);
            if class < pool.spans.len() {
                continue;
            }
            let span = pool.text.len()..pool.text.len() + bytes.len();
            if span.end > limits::POOL_BYTES {
                let most = limits::POOL_BYTES >> 20;
                let message =
                    format!("the values pass the limit of {most} MiB in all: split the table");
                report(&message, errors);
                break;
            }
            pool.text.extend(bytes);
            pool.spans.push(span);
            pool.examples.push(rank);
        }
        pool
    }

    fn bytes_of(&self, value: &[TokenTree]) -> Result<Vec<u8>, &'static str> {
        let literal = Constant::of(value).ok().filter(|_| !rests_on_a_name(value));
        match (literal, self.is_str) {
            (Some(Constant::Str(text)), true) => Ok(text.into_bytes()),
            (Some(Constant::Bytes(bytes)), false) => Ok(bytes),
            (_, true) => Err(
                "a value of type `str` is a string literal, or a column without a type: for other expressions, declare the values as `&str`",
            ),
            (_, false) => Err(
                "a value of type `[u8]` is a literal such as `b\"ab\"` or `[1, 2]`: for other expressions, declare the values as `&[u8]`",
            ),
        }
    }

    /// Where the value of the table's entry of this index lies.
    pub fn span(&self, entry: usize) -> Range<usize> {
        self.spans[self.classes[entry] as usize].clone()
    }

    /// The greatest start and the greatest length of any value.
    pub fn extremes(&self) -> (usize, usize) {
        let longest = self.spans.iter().map(Range::len).max();
        let last = self.spans.last().map(|span| span.start);
        (last.unwrap_or(0), longest.unwrap_or(0))
    }

    /// As [`Table::sharing`], which has only the values' tokens to go by.
    pub fn sharing(&self, table: &Table) -> Option<Sharing> {
        (table.may_share_values() && self.examples.len() < table.len()).then(|| Sharing::Classes {
            classes: self.classes.clone(),
            examples: self.examples.clone(),
            awaits_copy: false,
        })
    }
}
