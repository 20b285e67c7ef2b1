//! Turns a file's bytes into text.

use std::borrow::Cow;

use crate::Error;

/// Decodes UTF-8, or UTF-16 with its byte-order mark. Bytes do not tell their code page.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let (text, _, is_malformed) = encoding_rs::UTF_8.decode(bytes);
    let malformed = is_malformed.then(|| text.find('\u{FFFD}')).flatten();
    // UTF-16 without a mark, UTF-32 and most binary files have zero bytes.
    if let Some(at) = malformed.or_else(|| text.find('\0')) {
        let message = "this is not UTF-8 text; save the file as UTF-8, and a workbook as CSV";
        return Err(Error::at(line_after(&text[..at]), message));
    }
    if let Some(at) = find_colour_code(&text) {
        let message = "a terminal colour code; make the file again with `--color=never`";
        return Err(Error::at(line_after(&text[..at]), message));
    }
    Ok(text)
}

fn find_colour_code(text: &str) -> Option<usize> {
    let is_parameter = |c: char| c.is_ascii_digit() || c == ';';
    let mut escapes = text.match_indices('\u{1B}').map(|(at, _)| at);
    escapes.find(|&at| {
        let code = text[at + 1..].strip_prefix('[');
        code.is_some_and(|code| code.trim_start_matches(is_parameter).starts_with('m'))
    })
}

/// The number of the line on which `before` ends.
fn line_after(before: &str) -> usize {
    match before.matches('\n').count() {
        0 => 1 + before.matches('\r').count(),
        line_feeds => 1 + line_feeds,
    }
}
