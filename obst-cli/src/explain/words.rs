//! Keys and numbers, as people read them.

use obst_codegen::__tools::KeyExplanation;
use unicode_width::UnicodeWidthChar;

/// The columns of a key that a drawing shows.
const KEY_WIDTH: usize = 24;

/// A short label. A string is bare, unless only quotes and escapes can show it.
pub fn label(key: &KeyExplanation) -> String {
    let text = &key.text;
    let looks_quoted = text.len() > 1 && text.starts_with('"');
    let is_blurred = text.is_empty() || text.trim() != text || text.contains("  ");
    let whole = match printable(text) {
        shown if key.is_str && (looks_quoted || is_blurred || shown != *text) => {
            format!("{text:?}")
        }
        shown => shown,
    };
    let mut width = 0;
    let is_past = |&(_, c): &(usize, char)| {
        width += c.width().unwrap_or(0);
        width > KEY_WIDTH
    };
    match whole.char_indices().find(is_past) {
        Some((end, _)) => format!("{}…", &whole[..end]),
        None => whole,
    }
}

/// Escapes what a terminal would obey or XML refuses: control characters and noncharacters.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        // Only after another character does `escape_debug` let a combining mark pass.
        let is_plain = "\\\"'".contains(c) || format!("a{c}").escape_debug().count() == 2;
        match is_plain {
            true => shown.push(c),
            false => shown.extend(c.escape_debug()),
        }
    }
    shown
}

pub fn percent(share: f64) -> String {
    match share * 100.0 {
        0.0 => "0%".to_owned(),
        ..0.05 => "<0.1%".to_owned(),
        99.95.. => "100%".to_owned(),
        percent => format!("{percent:.1}%"),
    }
}

/// Such as `1 key` or `1,200 keys`.
pub fn count(number: usize, noun: &str) -> String {
    let mut digits = number.to_string();
    for comma in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(comma, ',');
    }
    format!("{digits} {noun}{}", if number == 1 { "" } else { "s" })
}
