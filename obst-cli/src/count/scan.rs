//! Cuts a stream of text into keys.
//!
//! Text is read a line at a time. A line too long for that passes through a window: keys that
//! start near its end wait for the next window, which repeats that part.

use std::io::{self, BufRead, Read};

use regex::bytes::Regex;

use super::tally::Tally;

const WINDOW_BYTES: usize = 1 << 20;

/// The end of a window that is left to the next one. A match up to this long is never cut.
const OVERLAP_BYTES: usize = 1 << 16;

/// Scanned text that stays in the window, so that `^` and `\b` see the character before.
const CONTEXT_BYTES: usize = 4;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Unit {
    /// Words of letters, digits and `_` that do not start with a digit
    Identifier,
    /// Whole lines, without their line ends
    Line,
    /// Unicode characters; a CRLF counts as one LF
    Char,
}

enum Rule {
    /// The pattern takes whole words, so that `0xFF` does not yield `xFF`.
    Identifiers(Regex),
    Matches(Regex),
    Lines,
    Chars,
}

pub struct Scanner {
    rule: Rule,
    window: Vec<u8>,
}

/// A line, or a window onto a long one.
struct Piece<'a> {
    /// Without the line end.
    text: &'a [u8],
    /// Keys that start in `start..end` belong to this piece.
    start: usize,
    end: usize,
    /// The line ends with this piece.
    is_last: bool,
    /// The piece before ended within a key, and reported it as too long.
    continues_key: bool,
}

impl Scanner {
    pub fn by(unit: Unit) -> Scanner {
        let words = || Regex::new(r"\p{XID_Continue}+").expect("the pattern is valid");
        Scanner::new(match unit {
            Unit::Identifier => Rule::Identifiers(words()),
            Unit::Line => Rule::Lines,
            Unit::Char => Rule::Chars,
        })
    }

    pub fn by_regex(regex: Regex) -> Scanner {
        Scanner::new(Rule::Matches(regex))
    }

    fn new(rule: Rule) -> Scanner {
        Scanner {
            rule,
            window: Vec::new(),
        }
    }

    /// Adds the keys of `input` to `tally`, and returns whether all of it was valid UTF-8.
    pub fn scan(&mut self, mut input: impl BufRead, tally: &mut Tally) -> io::Result<bool> {
        let window = &mut self.window;
        let (mut start, mut continues_key) = (0, false);
        let mut is_utf8 = true;
        window.clear();
        loop {
            let room = (WINDOW_BYTES - window.len()) as u64;
            input.by_ref().take(room).read_until(b'\n', window)?;
            if window.is_empty() {
                return Ok(is_utf8);
            }
            let line = window.strip_suffix(b"\n");
            let is_last = line.is_some() || window.len() < WINDOW_BYTES;
            let text = line.map_or(&window[..], |line| line.strip_suffix(b"\r").unwrap_or(line));
            let end = if is_last {
                text.len()
            } else {
                char_start(text, WINDOW_BYTES - OVERLAP_BYTES)
            };
            // The context can end in the CR of a CRLF, or within a character of a cut key.
            start = start.min(end);
            is_utf8 &= continues_key || std::str::from_utf8(&text[start..end]).is_ok();
            let piece = Piece {
                text,
                start,
                end,
                is_last,
                continues_key,
            };
            let resume = self.rule.count(&piece, tally);
            if line.is_some() && matches!(self.rule, Rule::Chars) {
                tally.add(b"\n");
            }
            if is_last {
                (start, continues_key) = (0, false);
                window.clear();
            } else {
                continues_key = resume > end && is_near_end(resume);
                start = CONTEXT_BYTES;
                window.drain(..resume - CONTEXT_BYTES);
            }
        }
    }
}

/// Whether a key that ends at `position` of a full window may go on in the next one. The window
/// can end within a character.
fn is_near_end(position: usize) -> bool {
    WINDOW_BYTES - position < char::MAX.len_utf8()
}

/// The start of the character that holds the byte at `position`.
fn char_start(text: &[u8], position: usize) -> usize {
    let is_start = |&at: &usize| text[at] & 0xC0 != 0x80;
    (position - 3..=position)
        .rfind(is_start)
        .unwrap_or(position)
}

impl Rule {
    /// Counts the keys of `piece`, and returns the position up to which it is dealt with.
    fn count(&self, piece: &Piece<'_>, tally: &mut Tally) -> usize {
        match self {
            Rule::Identifiers(words) => count_matches(words, is_identifier, piece, tally),
            Rule::Matches(regex) => count_matches(regex, |key| !key.is_empty(), piece, tally),
            Rule::Lines => {
                if !piece.continues_key {
                    tally.add(piece.text);
                }
                piece.text.len()
            }
            Rule::Chars => {
                for chunk in piece.text[piece.start..piece.end].utf8_chunks() {
                    for c in chunk.valid().chars() {
                        tally.add(c.encode_utf8(&mut [0; 4]).as_bytes());
                    }
                }
                piece.end
            }
        }
    }
}

fn count_matches(
    regex: &Regex,
    is_key: fn(&[u8]) -> bool,
    piece: &Piece<'_>,
    tally: &mut Tally,
) -> usize {
    let mut at = piece.start;
    while at < piece.end {
        let (whole, key) = if regex.captures_len() > 1 {
            let captures = regex.captures_at(piece.text, at);
            captures.map_or((None, None), |groups| (groups.get(0), groups.get(1)))
        } else {
            let whole = regex.find_at(piece.text, at);
            (whole, whole)
        };
        let Some(whole) = whole.filter(|whole| whole.start() < piece.end) else {
            break;
        };
        at = whole.end().max(whole.start() + 1);
        if piece.continues_key && whole.start() == piece.start {
            continue;
        }
        if !piece.is_last && is_near_end(whole.end()) {
            tally.add_overlong();
        } else if let Some(key) = key.filter(|key| is_key(key.as_bytes())) {
            tally.add(key.as_bytes());
        }
    }
    at.max(piece.end)
}

fn is_identifier(word: &[u8]) -> bool {
    std::str::from_utf8(word)
        .is_ok_and(|word| word.starts_with(|c: char| c.is_alphabetic() || c == '_'))
}
