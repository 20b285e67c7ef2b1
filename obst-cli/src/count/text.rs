//! Turns a stream of bytes into lines of text.

use std::io::BufRead;

use anyhow::{Result, bail};
use encoding_rs::{DecoderResult, Encoding, UTF_8};

use super::scan::Scanner;

const NOT_TEXT: &str = "this is not UTF-8 text; decompress the file, or save it as UTF-8";
const HAS_ESCAPES: &str = "colour codes or other escapes would run into the keys; \
    remove them, and save the file as UTF-8";

/// Whether the first block of a file is that of an archive, an image or the like.
pub fn is_binary(head: &[u8]) -> bool {
    head.contains(&0) && Encoding::for_bom(head).is_none()
}

/// Gives `scanner` the lines of UTF-8, or of UTF-16 that starts with its mark. They end in LF, CRLF
/// or CR. After an error, the scanner is at the guilty line.
pub fn read(mut source: impl BufRead, scanner: &mut Scanner) -> Result<()> {
    let mut decoder = UTF_8.new_decoder();
    let mut text = String::with_capacity(1 << 16);
    let mut follows_cr = false;
    loop {
        let bytes = source.fill_buf()?;
        let has_ended = bytes.is_empty();
        text.clear();
        let (outcome, length) =
            decoder.decode_to_string_without_replacement(bytes, &mut text, has_ended);
        source.consume(length);

        for part in text.split_inclusive(is_special) {
            let plain = part.trim_end_matches(is_special);
            scanner.push(plain)?;
            match &part[plain.len()..] {
                "\n" if follows_cr && plain.is_empty() => {}
                "\n" | "\r" => scanner.end_line()?,
                // Files that were joined have a mark each.
                "" | "\u{FEFF}" => {}
                "\0" => bail!(NOT_TEXT),
                _ => bail!(HAS_ESCAPES),
            }
            follows_cr = part.ends_with('\r');
        }
        match outcome {
            DecoderResult::Malformed(..) => bail!(NOT_TEXT),
            DecoderResult::InputEmpty if has_ended => return scanner.end_file(),
            _ => {}
        }
    }
}

/// A terminal's codes start with ESC or CSI, and it makes bold type with a backspace.
fn is_special(c: char) -> bool {
    matches!(
        c,
        '\n' | '\r' | '\u{FEFF}' | '\0' | '\u{1B}' | '\u{9B}' | '\u{8}'
    )
}
