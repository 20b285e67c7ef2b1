//! What the readers share: cells, their positions, and the matching of columns' names.

use std::borrow::Cow;

use crate::key_type::row;
use crate::limits;

#[derive(Clone)]
pub struct Cell<'a> {
    /// Without its quotes and escapes.
    pub text: Cow<'a, str>,
    /// Of its first byte in the file's text.
    pub offset: usize,
    /// False for JSON's numbers, `true` and `false`.
    pub may_be_text: bool,
}

/// What keeps a file from being cut into cells, and at which byte.
pub struct Fault {
    pub offset: usize,
    pub cause: String,
}

/// The cells of the named columns, in the order of the names.
pub struct Rows<'a> {
    cells: Vec<Cell<'a>>,
    width: usize,
    /// The first cell that has spaces at an end, in a file that has no quotes to say that they are meant.
    pub first_padded: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Position {
    offset: usize,
    pub line: usize,
    pub column: usize,
}

impl<'a> Cell<'a> {
    pub fn new(text: impl Into<Cow<'a, str>>, offset: usize) -> Self {
        Self {
            text: text.into(),
            offset,
            may_be_text: true,
        }
    }
}

impl Fault {
    pub fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self {
            offset,
            cause: cause.into(),
        }
    }
}

impl<'a> Rows<'a> {
    /// `width` is not zero.
    pub fn new(width: usize) -> Self {
        Self {
            cells: Vec::new(),
            width,
            first_padded: None,
        }
    }

    pub fn push(&mut self, cell: Cell<'a>) -> Result<(), Fault> {
        if self.cells.len() == limits::KEYS * self.width {
            return Err(Fault::new(cell.offset, too_many_rows()));
        }
        self.cells.push(cell);
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Cell<'a>]> {
        self.cells.chunks(self.width)
    }
}

impl Position {
    pub const START: Self = Self {
        offset: 0,
        line: 1,
        column: 1,
    };

    /// That of a later byte. A line ends in LF, CRLF or CR.
    pub fn moved_to(mut self, offset: usize, text: &str) -> Self {
        let bytes = text.as_bytes();
        while self.offset < offset {
            match bytes[self.offset] {
                b'\r' if bytes.get(self.offset + 1) == Some(&b'\n') => {}
                b'\r' | b'\n' => (self.line, self.column) = (self.line + 1, 1),
                // These continue a character.
                0x80..0xc0 => {}
                _ => self.column += 1,
            }
            self.offset += 1;
        }
        self
    }
}

pub fn too_many_rows() -> String {
    let most = limits::KEYS;
    format!("the file passes the limit of {most} rows: split the table")
}

/// Where `part`, which is a slice of `text`, starts in it.
pub fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

pub fn shown(text: &str) -> String {
    row::shown(text.as_bytes())
        .replace("\\\"", "\"")
        .replace("\\'", "'")
}

/// Whether two names have the same letters and digits, in any case.
pub fn is_same_name(first: &str, second: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        let letters = name.chars().filter(|letter| letter.is_alphanumeric());
        letters.flat_map(char::to_lowercase)
    }
    letters(first).eq(letters(second))
}

/// The index of each name among `titles`: a header's cells, or the fields of an object at `offset`.
pub fn columns_named(
    names: &[&str],
    titles: &[Cell<'_>],
    offset: usize,
) -> Result<Vec<usize>, Fault> {
    const MOST_LISTED: usize = 30;
    let column = |name: &&str| {
        let mut found = (0..titles.len()).filter(|&index| is_same_name(name, &titles[index].text));
        match (found.next(), found.next()) {
            (Some(only), None) => Ok(only),
            (Some(first), Some(second)) => {
                let [one, other] = [first, second].map(|index| shown(&titles[index].text));
                let cause =
                    format!("both {one} and {other} could be the column `{name}`: rename one");
                Err(Fault::new(titles[second].offset, cause))
            }
            (None, _) if titles.is_empty() => Err(Fault::new(
                offset,
                format!("there is no column `{name}`, nor any other"),
            )),
            (None, _) => {
                let listed = titles
                    .iter()
                    .take(MOST_LISTED)
                    .map(|title| shown(&title.text));
                let listed = Vec::from_iter(listed).join(", ");
                let more = if titles.len() > MOST_LISTED {
                    " and more"
                } else {
                    ""
                };
                let cause = format!("there is no column `{name}`, only {listed}{more}");
                Err(Fault::new(offset, cause))
            }
        }
    };
    names.iter().map(column).collect()
}
