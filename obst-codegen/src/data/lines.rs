//! Files with no header: a list of lines, or cells between `;` as in Unicode's data files.

use super::cells::{Cell, Fault, Rows, offset_in};

/// The cells at `positions`, of the first `width` in each line.
pub fn rows<'a>(text: &'a str, positions: &[usize], width: usize) -> Result<Rows<'a>, Fault> {
    let mut rows = Rows::new(positions.len());
    let cell = |part: &'a str| Cell::new(part, offset_in(text, part));
    let lines = text.split('\n').flat_map(|line| line.split('\r'));
    for line in lines.filter(|line| !line.is_empty()) {
        if width == 1 {
            if line.trim().len() < line.len() {
                rows.first_padded.get_or_insert(offset_in(text, line));
            }
            rows.push(cell(line))?;
            continue;
        }
        let data = line.split('#').next().unwrap_or_default();
        if data.trim().is_empty() {
            continue;
        }
        let parts = Vec::from_iter(data.split(';').take(width));
        if parts.len() < width {
            let cause = format!(
                "this row has {} of the {width} cells that `for` names: put `;` between them, or \
                 give the file a header and a name that ends in `.csv` or `.tsv`",
                parts.len()
            );
            return Err(Fault::new(offset_in(text, data) + data.len(), cause));
        }
        for &position in positions {
            rows.push(cell(parts[position].trim()))?;
        }
    }
    Ok(rows)
}
