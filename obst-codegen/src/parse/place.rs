//! Where a key stands in a data file. A span cannot point there, so messages say it.

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

use crate::errors::Errors;

/// One mistake often spoils every row.
const MOST_REPORTED: usize = 5;

#[derive(Clone)]
pub struct Place {
    pub file: Rc<DataFile>,
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

pub struct DataFile {
    /// It is never an absolute path, since some messages go into generated code.
    pub name: String,
    pub faults: Cell<usize>,
}

impl DataFile {
    /// Adds the error if it is among the file's first few.
    pub fn report(&self, error: syn::Error, errors: &mut Errors) {
        match self.faults.replace(self.faults.get() + 1) {
            ..MOST_REPORTED => errors.push(error),
            MOST_REPORTED => {
                let message = format!("{}: more errors in this file are not shown", self.name);
                errors.at(error.span(), message);
            }
            _ => {}
        }
    }

    #[cfg(feature = "data")]
    pub fn has_reported_enough(&self) -> bool {
        self.faults.get() > MOST_REPORTED
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}:{}:{}",
            self.file.name, self.line, self.column
        )
    }
}
