//! The attribute that spares generated code the lints which pass over a macro's expansion.

use super::wrap::COLUMNS;

/// The attribute that allows `lints`, which stand between commas, with its line's end.
pub fn attribute(lints: &str) -> String {
    let (mut text, mut column) = ("#[allow(".to_owned(), COLUMNS);
    for lint in lints
        .split(',')
        .map(|lint| String::from_iter(lint.split_whitespace()))
    {
        if column + lint.len() + 2 > COLUMNS {
            text += "\n   ";
            column = 3;
        }
        text += &format!(" {lint},");
        column += lint.len() + 2;
    }
    text + "\n)]\n"
}
