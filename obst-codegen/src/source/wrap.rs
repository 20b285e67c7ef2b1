//! Fits formatted code into a width, and puts each key's comment beside its line.
//!
//! The formatter breaks no literal, and indents without bound. In the text that comes here, every token
//! is on one line.

use crate::emit::{KEY_MARK, NOTE_MARK};

pub const COLUMNS: usize = 100;
/// Deeper code is indented by one column a level, up to the greatest indent.
const FULL_INDENT: usize = 40;
const GREATEST_INDENT: usize = 56;

/// A line may end this much early, to keep a word of a string whole.
const WORD: usize = 16;

const OPENING: [char; 4] = ['(', '[', '<', '{'];
const CLOSING: [char; 4] = [')', ']', '>', '}'];

/// Whether [`fitted`] can tell where this literal ends. It cannot in a raw one, or one of several lines.
pub fn can_scan(literal: &str) -> bool {
    !literal.trim_start_matches(['b', 'c']).starts_with('r') && !literal.contains('\n')
}

/// Formatted lines as one.
pub fn joined<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    let (mut joined, mut are_tuples) = (String::new(), Vec::new());
    for line in lines {
        let code = line.trim_start();
        // A tuple of one needs its comma.
        if code.starts_with(CLOSING) && are_tuples.pop() != Some(true) {
            joined.truncate(joined.trim_end_matches(',').len());
        }
        let is_tight = joined.ends_with(['(', '[', '<']) || code.starts_with([')', ']', '>', '.']);
        match joined.is_empty() {
            true => joined += line,
            false => joined += &format!("{}{code}", if is_tight { "" } else { " " }),
        }
        let is_call = |before: &str| {
            before.ends_with(|last: char| last.is_alphanumeric() || "_>!)".contains(last))
        };
        are_tuples.extend(code.ends_with(OPENING).then(|| {
            code.strip_suffix('(')
                .is_some_and(|before| !is_call(before))
        }));
    }
    joined
}

/// The formatter has fewer columns, so this puts back on one line what fits there. Generic arguments
/// and lints always go back, and statements, arms, attributes and comments never.
fn compacted(text: &str) -> Vec<String> {
    let (mut lines, mut open) = (Vec::<String>::new(), Vec::<usize>::new());
    for line in text.lines() {
        let code = line.trim_start();
        let start = match code.starts_with(CLOSING) {
            true => open.pop(),
            false => lines
                .len()
                .checked_sub(1)
                .filter(|_| code.starts_with('.') && !code.starts_with("..")),
        };
        lines.push(line.to_owned());
        let may_join =
            |start: &usize| lines.len() - start <= COLUMNS / 4 && !code.starts_with("} else if");
        if let Some(start) = start.filter(may_join) {
            let is_plain = |line: &String| {
                !(line.ends_with(';')
                    || line.contains("=>")
                    || line.trim_start().starts_with(['/', '#', '}']))
            };
            let whole = joined(lines[start..].iter().map(String::as_str));
            if lines[start].trim_start() == "#[allow("
                || lines[start..lines.len() - 1].iter().all(is_plain)
                    && (code.starts_with('>') || whole.len() <= COLUMNS)
            {
                lines.truncate(start);
                lines.push(whole);
            }
        }
        // A row under a key's comment keeps its line.
        if let [.., before, earlier, last] = &mut lines[..] {
            let whole = format!("{earlier} {}", last.trim_start());
            if !before.contains(KEY_MARK)
                && is_numbers(earlier)
                && is_numbers(last)
                && whole.len() <= COLUMNS
            {
                *earlier = whole;
                lines.pop();
            }
        }
        open.extend((code.ends_with(OPENING) && !code.starts_with('/')).then_some(lines.len() - 1));
    }
    lines
}

/// Whether the line holds only whole rows of numbers.
fn is_numbers(line: &str) -> bool {
    let code = line.trim_start();
    code.starts_with(['(', '['])
        && (code.ends_with("),") || code.ends_with("],"))
        && code
            .split([' ', ',', '(', ')', '[', ']'])
            .all(|word| word.is_empty() || word.starts_with(|first: char| first.is_ascii_digit()))
}

pub fn fitted(text: &str) -> String {
    let (mut fitted, mut key) = (String::new(), None);
    for line in &compacted(text) {
        let code = line.trim_start_matches(' ');
        if let Some(name) = code
            .strip_prefix("///")
            .and_then(|doc| doc.strip_prefix(KEY_MARK))
        {
            key = Some(name);
            continue;
        }
        let depth = line.len() - code.len();
        let indent = depth
            .min(FULL_INDENT + depth.saturating_sub(FULL_INDENT) / 4)
            .min(GREATEST_INDENT);
        match key.take() {
            Some(key) if indent + code.len() + 3 + key.len() <= COLUMNS => {
                fitted += &format!("{:indent$}{code} //{key}\n", "");
                continue;
            }
            Some(key) => add_comment(&mut fitted, indent, "//", key),
            None => {}
        }
        match code.strip_prefix("///") {
            Some(doc) if doc.starts_with(NOTE_MARK) => {
                fitted += "\n";
                add_comment(&mut fitted, indent, "//", &doc[NOTE_MARK.len()..]);
                fitted += "\n";
            }
            // A longer one is the user's own.
            Some(doc) if doc.len() + 16 < COLUMNS => add_comment(&mut fitted, indent, "///", doc),
            _ if code.starts_with("//") => fitted += &format!("{line}\n"),
            _ => add_code(&mut fitted, indent, code),
        }
    }
    fitted
}

/// The runtime's source, one level deeper. None of its strings has two slashes.
pub fn refitted(text: &str) -> String {
    let (mut fitted, mut paragraph) = (String::new(), String::new());
    let mut lines = text.lines().peekable();
    while let Some(line) = lines.next() {
        let indent = 4 + line.len() - line.trim_start().len();
        let (code, comment) = match line.trim_start().split_once("//") {
            Some((code, comment)) => (code.trim_end(), Some(comment)),
            None => (line.trim_start(), None),
        };
        if let Some(comment) = comment {
            paragraph += comment;
            let goes_on = |next: &&str| next.trim_start().starts_with("// ");
            if comment.is_empty() || !code.is_empty() || !lines.peek().is_some_and(goes_on) {
                add_comment(&mut fitted, indent, "//", &std::mem::take(&mut paragraph));
            }
        }
        match code {
            "" if comment.is_none() && !fitted.ends_with("\n\n") => fitted += "\n",
            "" => {}
            _ => add_code(&mut fitted, indent, code),
        }
    }
    fitted
}

fn add_comment(fitted: &mut String, indent: usize, start: &str, mut text: &str) {
    let mut gap = "";
    loop {
        let fits = super::start_of(text, COLUMNS - indent - start.len() - gap.len());
        let space = fits
            .rfind(' ')
            .filter(|&space| space > 0 && fits.len() < text.len());
        let (line, rest) = text.split_at(space.unwrap_or(fits.len()));
        *fitted += &format!("{:indent$}{start}{gap}{line}\n", "");
        if rest.is_empty() {
            return;
        }
        // Without a space, a key's `/` or `!` would make a doc comment of the next line.
        (text, gap) = (rest, if rest.starts_with(' ') { "" } else { " " });
    }
}

fn add_code(fitted: &mut String, indent: usize, code: &str) {
    let (mut start, mut own_indent, mut first) = (0, indent, "");
    let breaks = if indent + code.len() > COLUMNS {
        breaks(code, COLUMNS - indent - 8)
    } else {
        Vec::new()
    };
    while own_indent + first.len() + code.len() - start > COLUMNS {
        let end = start + COLUMNS - own_indent - first.len();
        let later = &breaks[breaks.partition_point(|&(place, _)| place <= start)..];
        let fitting = &later[..later.partition_point(|&(place, _)| place < end)];
        let is_after_equals = |&&(place, kind): &&(usize, Break)| {
            kind == Break::AtSpace
                && code[..place].ends_with(" =")
                && indent + 4 + code.len() - place <= COLUMNS
        };
        let is_between_words = |&&(place, kind): &&(usize, Break)| {
            end - place < WORD && (kind == Break::AtSpace || code[..place].ends_with(' '))
        };
        let best = fitting.iter().rfind(is_between_words);
        let best = best.or(fitting
            .iter()
            .rfind(|(_, kind)| *kind != Break::AfterBracket));
        let Some(&(place, kind)) = fitting
            .iter()
            .find(is_after_equals)
            .or(best)
            .or(fitting.last())
            .or(later.first())
        else {
            break;
        };
        let escape = if kind == Break::InString { "\\" } else { "" };
        *fitted += &format!("{:own_indent$}{first}{}{escape}\n", "", &code[start..place]);
        // After a backslash, a string skips the next line's spaces.
        let is_at_space = code[place..].starts_with(' ');
        first = if is_at_space && kind == Break::InString {
            "\\x20"
        } else {
            ""
        };
        (start, own_indent) = (place + usize::from(is_at_space), indent + 4);
    }
    *fitted += &format!("{:own_indent$}{first}{}\n", "", &code[start..]);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Break {
    AtSpace,
    InString,
    /// The last resort. A path's `::` is one too.
    AfterBracket,
}

/// The places where a line can be broken. Strings of up to `room` bytes stay whole.
fn breaks(code: &str, room: usize) -> Vec<(usize, Break)> {
    let (mut breaks, mut place) = (Vec::new(), 0);
    while place < code.len() {
        let rest = &code[place..];
        if rest.starts_with('"') {
            let (start, earlier) = (place, breaks.len());
            place += 1;
            while !matches!(code[place..].chars().next(), None | Some('"')) {
                if !code[place..].starts_with(|next: char| next != ' ' && next.is_whitespace()) {
                    breaks.push((place, Break::InString));
                }
                place += letter_length(&code[place..]);
            }
            place += 1;
            if place - start <= room {
                breaks.truncate(earlier);
            }
            continue;
        }
        let letter = rest
            .strip_prefix('\'')
            .map(|after| 1 + letter_length(after));
        match letter.filter(|&end| rest.get(end..).is_some_and(|after| after.starts_with('\''))) {
            Some(end) => place += end + 1,
            None => {
                breaks.extend(rest.starts_with(' ').then_some((place, Break::AtSpace)));
                place += rest.chars().next().map_or(1, char::len_utf8);
                let is_open = code[..place].ends_with(['(', '[']) || code[..place].ends_with("::");
                breaks.extend(is_open.then_some((place, Break::AfterBracket)));
            }
        }
    }
    breaks
}

/// The bytes of the character or the escape that a literal's text starts with.
fn letter_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'\\', b'x', ..] => 4,
        [b'\\', b'u', ..] => text.find('}').map_or(text.len(), |end| end + 1),
        [b'\\', ..] => 2,
        _ => text.chars().next().map_or(0, char::len_utf8),
    }
}
