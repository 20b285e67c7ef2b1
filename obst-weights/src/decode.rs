//! Turns a file's bytes into text.

use std::borrow::Cow;

use crate::Error;

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let text = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err(Error::new(
                "this is a workbook or a zip archive, not text; save the sheet as csv",
            ));
        }
        [0x1F, 0x8B, ..] => return Err(Error::new("the file is compressed; run gunzip on it")),
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?.into(),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes)?.into(),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?.into(),
        [0xEF, 0xBB, 0xBF, rest @ ..] => std::str::from_utf8(rest)
            .map_err(|error| not_utf8(rest, error.valid_up_to()))?
            .into(),
        _ => unmarked(bytes)?,
    };
    let error = |at, message| Err(Error::at(line_after(&text.as_bytes()[..at]), message));
    if let Some(at) = text.find('\0') {
        return error(
            at,
            "a zero byte, so the file is binary or mixes encodings; save it as utf-8 text",
        );
    }
    if let Some(at) = find_colour_code(&text) {
        return error(
            at,
            "a terminal colour code; make the file again with `--color=never`",
        );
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

fn unmarked(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    // Separators and digits are ASCII in any language, so UTF-16 is full of zero bytes, and
    // their side gives the byte order.
    let pairs = bytes[..bytes.len().min(4096)].chunks_exact(2);
    let ascii_on = |side: usize| {
        let is_ascii = |pair: &&[u8]| matches!(pair[side], 1..=0x7F) && pair[1 - side] == 0;
        pairs.clone().filter(is_ascii).count()
    };
    let (little, big) = (ascii_on(0), ascii_on(1));
    if little.max(big) > 1 + pairs.len() / 16 {
        let unit = if little >= big {
            u16::from_le_bytes
        } else {
            u16::from_be_bytes
        };
        return Ok(utf16(bytes, unit)?.into());
    }
    match std::str::from_utf8(bytes) {
        Ok(text) => Ok(text.into()),
        Err(error) if is_western(bytes) => {
            // Both encodings in one file: either reading would garble some keys.
            if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
                return Err(not_utf8(bytes, error.valid_up_to()));
            }
            Ok(bytes.iter().map(|&byte| windows_1252(byte)).collect())
        }
        Err(error) => Err(not_utf8(bytes, error.valid_up_to())),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let pairs = bytes.chunks_exact(2);
    let rest = pairs.remainder();
    let chars = char::decode_utf16(pairs.map(|pair| unit([pair[0], pair[1]])));
    collect_wide(chars.map(Result::ok), rest, "utf-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Error> {
    let quads = bytes.chunks_exact(4);
    let rest = quads.remainder();
    let chars = quads.map(|quad| char::from_u32(unit([quad[0], quad[1], quad[2], quad[3]])));
    collect_wide(chars, rest, "utf-32")
}

fn collect_wide(
    chars: impl Iterator<Item = Option<char>>,
    leftover: &[u8],
    encoding: &str,
) -> Result<String, Error> {
    let broken = |text: &str| {
        let message = format!("invalid or cut-off {encoding}; save the file again as utf-8");
        Error::at(line_after(text.as_bytes()), message)
    };
    let mut text = String::new();
    for c in chars {
        match c {
            Some(c) => text.push(c),
            None => return Err(broken(&text)),
        }
    }
    match leftover {
        [] => Ok(text),
        _ => Err(broken(&text)),
    }
}

/// Whether the bytes make sense as Windows-1252. Any code page decodes as it without an error,
/// but Western text has accents one or two at a time among ASCII letters, where Cyrillic, Greek
/// and East Asian text has runs of them.
fn is_western(bytes: &[u8]) -> bool {
    let mut at = 0;
    while at < bytes.len() {
        if bytes[at] < 0x80 {
            at += 1;
            continue;
        }
        let start = at;
        while at < bytes.len() && bytes[at] >= 0x80 {
            at += 1;
        }
        let after_letter = start > 0 && bytes[start - 1].is_ascii_alphabetic();
        let before_letter = at < bytes.len() && bytes[at].is_ascii_alphabetic();
        let plausible = |&byte: &u8| match byte {
            0x81 | 0x8D | 0x8F | 0x90 | 0x9D => false,
            // Accented letters on DOS and classic Mac OS; here, signs that follow no letter.
            0x82..=0x84 | 0x86..=0x8C | 0x8E => !after_letter,
            _ => true,
        };
        let longest_run = if after_letter || before_letter { 2 } else { 1 };
        if at - start > longest_run || !bytes[start..at].iter().all(plausible) {
            return false;
        }
    }
    true
}

fn windows_1252(byte: u8) -> char {
    const UNLIKE_LATIN_1: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž',
        '\u{8F}', '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}',
        'ž', 'Ÿ',
    ];
    match byte {
        0x80..0xA0 => UNLIKE_LATIN_1[byte as usize - 0x80],
        _ => byte as char,
    }
}

fn not_utf8(bytes: &[u8], at: usize) -> Error {
    let message = format!(
        "the byte 0x{:02x} is not utf-8, and the file's encoding is unclear; save it as utf-8",
        bytes[at]
    );
    Error::at(line_after(&bytes[..at]), message)
}

/// The number of the line on which `before` ends.
fn line_after(before: &[u8]) -> usize {
    let count = |end| before.iter().filter(|&&byte| byte == end).count();
    1 + count(b'\n').max(count(b'\r'))
}
