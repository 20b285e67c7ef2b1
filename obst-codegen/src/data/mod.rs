//! `for (columns) in "path" { entry }`: the rows of a data file become ordinary entries.
//!
//! `syntax` parses the `for`, and each entry in it becomes a `template` of `pieces`. `sheet`, `json`
//! or `lines` cuts the file into `cells`. Each is read as a `value` of its column's type, which `fill`
//! makes a token of. No cell is ever lexed as Rust.

mod cells;
mod fill;
mod json;
mod lines;
mod pieces;
mod sheet;
mod syntax;
mod template;
mod value;

use std::path::Path;
use std::rc::Rc;

pub use syntax::{Loop, add_loop};

use crate::compile::Input;
use crate::errors::Errors;
use crate::parse::{DataFile, EntrySource, Holding, Place, TableSource};
use cells::{Cell, Fault, Position, Rows};
use syntax::CellType;
use value::{Value, ValueReader};

/// A disabled `for` needs no file.
pub fn enabled_loops<'a>(input: Input<'a>, holding: Holding<'_>) -> Vec<&'a Loop> {
    let Input::Table(table) = input else {
        return Vec::new();
    };
    let is_enabled = |each: &&Loop| holding.enables(each.condition);
    table.loops.iter().filter(is_enabled).collect()
}

/// `source` with the entries of each loop where that stands, unless there is no loop.
pub fn filled(
    source: &TableSource,
    loops: &[&Loop],
    manifest_dir: &Path,
    errors: &mut Errors,
) -> Option<TableSource> {
    if loops.is_empty() {
        return None;
    }
    let mut entries = Vec::new();
    let mut copied = 0;
    for each in loops {
        entries.extend_from_slice(&source.entries[copied..each.position]);
        copied = each.position;
        add_entries(each, manifest_dir, &mut entries, errors);
    }
    entries.extend_from_slice(&source.entries[copied..]);
    Some(TableSource::new(source.key_type.clone(), entries))
}

fn add_entries(
    each: &Loop,
    manifest_dir: &Path,
    entries: &mut Vec<EntrySource>,
    errors: &mut Errors,
) {
    let (path, span) = &each.file;
    let text = match obst_weights::read_text(&manifest_dir.join(path)) {
        Ok(text) => text,
        Err(error) => return errors.at(*span, error),
    };
    let name = path.file_name().filter(|_| path.has_root());
    let file = Rc::new(DataFile {
        name: name.unwrap_or(path.as_os_str()).to_string_lossy().into(),
        faults: 0.into(),
    });
    let place = |position: Position| Place {
        file: Rc::clone(&file),
        line: position.line,
        column: position.column,
    };
    let rows = match rows(&text, each) {
        Ok(rows) => rows,
        Err(Fault { offset, cause }) => {
            let place = place(Position::START.moved_to(offset, &text));
            return errors.at(*span, format!("{place}: {cause}"));
        }
    };

    let is_text = each.columns[0].cell_type == CellType::Text;
    if let Some(offset) = rows.first_padded.filter(|_| is_text) {
        let place = place(Position::START.moved_to(offset, &text));
        let cause = "the spaces at an end of this line are part of its cell: remove them, or quote the cell in a `.csv` file";
        errors.warn(*span, format!("{place}: {cause}"));
    }

    let mut readers = Vec::from_iter(each.columns.iter().map(ValueReader::new));
    let mut row_start = Position::START;
    for cells in rows.iter() {
        let offsets = cells.iter().map(|cell| cell.offset);
        row_start = row_start.moved_to(offsets.min().unwrap_or(0), &text);
        let place_of = |cell: &Cell<'_>| place(row_start.moved_to(cell.offset, &text));
        let mut values: Vec<Value<'_>> = Vec::with_capacity(cells.len());
        for (cell, reader) in cells.iter().zip(&mut readers) {
            match reader.value(cell) {
                Ok(value) => values.push(value),
                Err(cause) => file.report(reader.error(&place_of(cell), &cause), errors),
            }
        }
        for template in each.entries.iter().filter(|_| values.len() == cells.len()) {
            match template.entry(&values, &|column| place_of(&cells[column])) {
                Ok(entry) => entries.push(entry),
                Err((column, cause)) => {
                    file.report(
                        readers[column].error(&place_of(&cells[column]), &cause),
                        errors,
                    );
                }
            }
        }
        if file.has_reported_enough() {
            return;
        }
    }
}

fn rows<'a>(text: &'a str, each: &Loop) -> Result<Rows<'a>, Fault> {
    let names = Vec::from_iter(each.columns.iter().map(|column| &*column.name));
    let extension = each.file.0.extension().unwrap_or_default();
    match extension.to_ascii_lowercase().to_str() {
        Some("csv") => sheet::rows(text, &names, *b",;\t"),
        Some("tsv") => sheet::rows(text, &names, *b"\t,;"),
        Some("json") => json::rows(text, &names),
        _ => {
            let positions = Vec::from_iter(each.columns.iter().map(|column| column.position));
            lines::rows(text, &positions, each.width)
        }
    }
}
