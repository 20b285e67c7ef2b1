//! Recognises a header row, and which column is which.
//!
//! A row is a header only if it names a weight column. Taking any first row without a number
//! for one would make a mistyped row vanish.

use crate::Error;
use crate::cells::Record;
use crate::error::shown;
use crate::number::looks_numeric;
use crate::row::KIND_COLUMN;

const WEIGHT_NAMES: &str = "weight count cnt freq frequency hit occurrence occurence lookup \
    call uses usage seen times tally probability prob anzahl gewicht häufigkeit poids fréquence \
    effectif peso frecuencia cantidad recuento frequenza conteggio frequência contagem aantal \
    antal liczba waga частота количество вес 次数 频率 权重 回数 頻度";

/// Names of a weight only when they are the whole cell, and no better name is there.
const WEAK_WEIGHT_NAMES: &str = "n w p num number total sum amount value score share percent \
    percentage pct % rate ratio request queries nombre";

/// Last words that make a column such as `frequency order` something other than a count.
const NO_COUNT_NAMES: &str = "rang rango position place order index idx id code class band";

const KEY_NAMES: &str = "key keyword word token term name identifier ident query string text \
    char character symbol operator lexeme entity item label code codepoint opcode wort schlüssel \
    mot clé palabra clave parola chiave palavra chave woord слово ключ";

/// Columns that go along with keys and weights, and hold the key only if no other can.
const ASIDE_NAMES: &str = "# id no nr index idx row rank note comment remark description";

/// Where the cells that matter are in a row.
#[derive(Clone, Copy)]
pub(crate) struct Columns {
    pub(crate) key: usize,
    pub(crate) weight: usize,
    pub(crate) kind: Option<usize>,
    pub(crate) count: usize,
}

impl Columns {
    pub(crate) const KEY_FIRST: Columns = Columns {
        key: 0,
        weight: 1,
        kind: None,
        count: 2,
    };

    pub(crate) const WEIGHT_FIRST: Columns = Columns {
        key: 1,
        weight: 0,
        ..Columns::KEY_FIRST
    };
}

/// A row that names a weight column.
pub(crate) struct Header<'a> {
    pub(crate) record: Record<'a>,
    /// In lower case.
    names: Vec<String>,
}

impl<'a> Header<'a> {
    pub(crate) fn recognize(record: Record<'a>) -> Option<Header<'a>> {
        if record.width() < 2 || record.trimmed().any(looks_numeric) {
            return None;
        }
        let names = record.trimmed().take(record.width());
        let names: Vec<_> = names.map(str::to_lowercase).collect();
        let names_weight = names.iter().any(|name| weight_rank(name) > 0);
        names_weight.then_some(Header { record, names })
    }

    /// Whether both names are known ones, which a title's words hardly are.
    pub(crate) fn is_certain(&self) -> bool {
        let has = |list| self.names.iter().any(|name| is_in(list, name));
        has(KEY_NAMES) && (has(WEIGHT_NAMES) || has(WEAK_WEIGHT_NAMES))
    }

    pub(crate) fn columns(&self) -> Result<Columns, Error> {
        let kind = self.names.iter().position(|name| name == KIND_COLUMN);
        let weight = self.best("weight", weight_rank, [kind, None])?;
        Ok(Columns {
            key: self.best("key", key_rank, [kind, Some(weight)])?,
            weight,
            kind,
            count: self.names.len(),
        })
    }

    /// The one column that ranks highest for `role`.
    fn best(
        &self,
        role: &str,
        rank: fn(&str) -> u8,
        taken: [Option<usize>; 2],
    ) -> Result<usize, Error> {
        let free = || (0..self.names.len()).filter(|&column| !taken.contains(&Some(column)));
        let top = free().map(|column| rank(&self.names[column])).max();
        let mut best = free().filter(|&column| Some(rank(&self.names[column])) == top);
        let message = match (best.next(), best.next()) {
            (Some(column), None) => return Ok(column),
            (Some(first), Some(second)) => format!(
                "both {} and {} could be the {role} column; name only the right one `{role}`",
                shown(self.record.raw(first)),
                shown(self.record.raw(second)),
            ),
            (None, _) => format!("the header has no {role} column; add one named `{role}`"),
        };
        Err(Error::at(self.record.line, message))
    }
}

/// How well a weight column's name says that it holds counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Naming {
    Counts,
    /// Such as `n` or `number`, or none at all.
    Vague,
    /// Such as `value` or `frequency_rank`.
    Other,
}

pub(crate) fn naming(name: &str) -> Naming {
    let name = name.trim().to_lowercase();
    // In `code_count` and `hits by code` the count is what matters, and in `count_code` it is not.
    let words = name
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty());
    let own_words = words.take_while(|word| !["by", "per", "of", "in", "for"].contains(word));
    let is_rank = |word: &str| word.starts_with("rank");
    if name == "value" || name == "values" || own_words.clone().any(is_rank) {
        return Naming::Other;
    }
    match own_words.last() {
        Some(last) if is_in(NO_COUNT_NAMES, last) => Naming::Other,
        _ if weight_rank(&name) > 2 => Naming::Counts,
        _ => Naming::Vague,
    }
}

fn weight_rank(name: &str) -> u8 {
    match name {
        "weight" => 5,
        _ if is_in(WEIGHT_NAMES, name) => 4,
        _ if mentions(WEIGHT_NAMES, name) => 3,
        "value" => 1,
        _ if is_in(WEAK_WEIGHT_NAMES, name) => 2,
        _ => 0,
    }
}

fn key_rank(name: &str) -> u8 {
    match name {
        "key" => 6,
        "" => 0,
        _ if is_in(KEY_NAMES, name) => 5,
        "value" => 3,
        _ if weight_rank(name) > 0 || is_in(ASIDE_NAMES, name) => 1,
        _ if mentions(KEY_NAMES, name) => 4,
        _ => 2,
    }
}

fn is_in(list: &str, name: &str) -> bool {
    let singular = name.strip_suffix('s').filter(|stem| stem.len() > 2);
    list.split(' ')
        .any(|known| known == name || Some(known) == singular)
}

/// Whether a word of `name`, such as `count(*)` or `hit_count`, is in the list.
fn mentions(list: &str, name: &str) -> bool {
    const MAX_WORDS: usize = 8;
    name.split(|c: char| !c.is_alphabetic())
        .take(MAX_WORDS)
        .any(|word| is_in(list, word))
}
