//! Writes the clean form.

use std::io::{self, Write};

use obst_runtime::__escape::{Escaped, as_literal};

use crate::row::{ESCAPED, KIND_COLUMN};
use crate::{Kind, Row};

/// Writes `rows` in the clean form, from which [`parse`](crate::parse) gives them back.
///
/// The third column appears only if the rows need it. This makes many small writes, so wrap a
/// file in a [`BufWriter`](io::BufWriter).
///
/// # Errors
///
/// Those of `out`.
///
/// ```
/// use obst_weights::Row;
///
/// let mut file = Vec::new();
/// obst_weights::write(&mut file, &[Row::new("#", 12), Row::new("\n", 3)])?;
/// assert_eq!(file, b"key\tweight\tobst-kind\n#\t12\n\\n\t3\tescaped\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn write(mut out: impl Write, rows: &[Row]) -> io::Result<()> {
    let is_plain = |row: &Row| row.kind == Kind::Query && as_literal(&row.key).is_some();
    if rows.iter().all(is_plain) {
        writeln!(out, "key\tweight")?;
    } else {
        writeln!(out, "key\tweight\t{KIND_COLUMN}")?;
    }
    for row in rows {
        let literal = as_literal(&row.key).is_some();
        if literal {
            out.write_all(&row.key)?;
        } else {
            write!(out, "{}", Escaped(&row.key))?;
        }
        let weight = row.weight;
        match (row.kind, literal) {
            (Kind::Query, true) => writeln!(out, "\t{weight}"),
            (Kind::Query, false) => writeln!(out, "\t{weight}\t{ESCAPED}"),
            (kind, true) => writeln!(out, "\t{weight}\t{}", kind.word()),
            (kind, false) => writeln!(out, "\t{weight}\t{} {ESCAPED}", kind.word()),
        }?;
    }
    Ok(())
}
