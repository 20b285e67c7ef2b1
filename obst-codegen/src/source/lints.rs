//! The lints that the user's item around a `search_match!` is spared, as a macro's expansion is.

use obst_runtime::__v1::SPARED_LINTS;

use super::wrap::COLUMNS;

/// The attribute that allows them, with its line's end.
pub fn attribute() -> String {
    let (mut text, mut column) = ("#[allow(".to_owned(), COLUMNS);
    for lint in SPARED_LINTS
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
