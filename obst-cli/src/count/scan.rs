//! Cuts lines of text into keys.
//!
//! A line too long to hold passes through a window: keys that start near its end wait for the next
//! window, which repeats that part.

use anyhow::{Result, bail};
use regex::{Captures, Match, Regex};

use super::tally::Tally;

const WINDOW_BYTES: usize = 1 << 20;

/// The end of a window that is left to the next one. A match up to this long is never cut.
const OVERLAP_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Unit {
    /// Words of letters, digits and `_` that do not start with a digit
    Identifier,
    /// Whole lines, without their line ends
    Line,
    /// Unicode characters; any line end counts as one LF
    Char,
}

pub enum Rule {
    /// A pattern, and which of its matches are keys.
    Matches(Regex, fn(&str) -> bool),
    Lines,
    Chars,
}

impl From<Unit> for Rule {
    fn from(unit: Unit) -> Rule {
        // The pattern takes whole words, so that `0xFF` does not yield `xFF`.
        let words = || Regex::new(r"\p{XID_Continue}+").expect("the pattern is valid");
        let is_identifier = |word: &str| word.starts_with(|c: char| c.is_alphabetic() || c == '_');
        match unit {
            Unit::Identifier => Rule::Matches(words(), is_identifier),
            Unit::Line => Rule::Lines,
            Unit::Char => Rule::Chars,
        }
    }
}

impl From<Regex> for Rule {
    fn from(regex: Regex) -> Rule {
        Rule::Matches(regex, |key| !key.is_empty())
    }
}

/// Adds the keys of one file to a tally.
pub struct Scanner<'a> {
    rule: &'a Rule,
    tally: &'a mut Tally,
    line: u64,
    /// The line so far, or the end of it.
    window: String,
    /// What comes before this in the window is counted, and stays for `^` and `\b` to see.
    start: usize,
    /// The window before ended within a key, and reported it as too long.
    continues_key: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(rule: &'a Rule, tally: &'a mut Tally) -> Self {
        Scanner {
            rule,
            tally,
            line: 1,
            window: String::new(),
            start: 0,
            continues_key: false,
        }
    }

    /// The number of the current line.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Takes more of the current line.
    pub fn push(&mut self, text: &str) -> Result<()> {
        match self.rule {
            Rule::Chars => text.matches(|_| true).for_each(|c| self.tally.add(c)),
            // The line is too long to be a key already.
            Rule::Lines if self.window.len() > WINDOW_BYTES => {}
            Rule::Lines => self.window.push_str(text),
            Rule::Matches(regex, is_key) => {
                self.window.push_str(text);
                if self.window.len() > WINDOW_BYTES + OVERLAP_BYTES {
                    let end = char_start(&self.window, WINDOW_BYTES);
                    let resume = self.count_matches(regex, *is_key, end)?;
                    let kept = char_start(&self.window, resume - 1);
                    self.continues_key = resume == self.window.len();
                    self.start = resume - kept;
                    self.window.drain(..kept);
                }
            }
        }
        Ok(())
    }

    pub fn end_line(&mut self) -> Result<()> {
        match self.rule {
            Rule::Chars => self.tally.add("\n"),
            Rule::Lines => self.tally.add(&self.window),
            Rule::Matches(regex, is_key) => {
                self.count_matches(regex, *is_key, self.window.len())?;
            }
        }
        self.window.clear();
        self.line += 1;
        self.start = 0;
        self.continues_key = false;
        Ok(())
    }

    /// Counts a last line that has no line end.
    pub fn end_file(&mut self) -> Result<()> {
        match self.window.is_empty() {
            true => Ok(()),
            false => self.end_line(),
        }
    }

    /// Counts the matches that start before `end`, and returns where to go on.
    fn count_matches(
        &mut self,
        regex: &Regex,
        is_key: fn(&str) -> bool,
        end: usize,
    ) -> Result<usize> {
        let text = &self.window;
        let mut at = self.start;
        while let Some(whole) = regex.find_at(text, at).filter(|whole| whole.start() < end) {
            let first_char = text[whole.start()..].chars().next();
            at = whole.start() + whole.len().max(first_char.map_or(1, char::len_utf8));
            if self.continues_key && whole.start() == self.start {
                continue;
            }
            if end < text.len() && whole.end() == text.len() {
                self.tally.add_overlong();
                continue;
            }
            // Groups take far longer to find than a match.
            let key = match regex.captures_len() {
                1 => Some(whole.as_str()),
                _ => (regex.captures_at(text, whole.start())).map_or(Ok(None), key_group)?,
            };
            if let Some(key) = key.filter(|key| is_key(key)) {
                self.tally.add(key);
            }
        }
        Ok(at.max(end))
    }
}

/// The text of the first group that took part in a match. Any others must lie within it.
fn key_group(captures: Captures<'_>) -> Result<Option<&str>> {
    let mut groups = captures.iter().skip(1).flatten();
    let Some(key) = groups.next() else {
        return Ok(None);
    };
    let is_apart = |other: &Match<'_>| other.start() < key.start() || key.end() < other.end();
    if let Some(other) = groups.find(is_apart) {
        bail!(
            "two groups of `--regex` match, `{:.40}` and `{:.40}`; write the one that is no key \
             as `(?:...)`",
            key.as_str(),
            other.as_str()
        );
    }
    Ok(Some(key.as_str()))
}

/// The start of the character that holds the byte at `position`.
fn char_start(text: &str, position: usize) -> usize {
    let start = (0..=position).rfind(|&at| text.is_char_boundary(at));
    start.unwrap_or_default()
}
