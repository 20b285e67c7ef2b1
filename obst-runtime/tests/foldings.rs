//! The runtime's case folding, beside that of the crate unicase, from which its data comes.

#![cfg(feature = "unicode-case")]

use std::fmt::Write;

use obst_runtime::__private::unicode_case::{fold, folded};

fn expected(text: &str) -> String {
    unicase::UniCase::unicode(text).to_folded_case()
}

#[test]
fn every_character_folds_as_in_unicase_once_and_to_a_third_at_least() {
    for letter in '\0'..=char::MAX {
        let (text, own) = (letter.to_string(), String::from_iter(fold(letter)));
        assert_eq!(own, expected(&text));
        assert_eq!(own, String::from_iter(own.chars().flat_map(fold)));
        assert!(text.len() <= 3 * own.len());
        let looked_up = folded::<16>(text.as_bytes(), &mut None).to_ascii_lowercase();
        assert_eq!(looked_up, own.as_bytes());
    }
}

#[test]
#[ignore = "writes the data anew, after an upgrade of unicase"]
fn write_the_data() {
    let mut shifts: Vec<(u32, u32, u32, i32)> = Vec::new();
    let mut expansions = Vec::new();
    for letter in '\0'..=char::MAX {
        let code = u32::from(letter);
        let folded = Vec::from_iter(expected(&letter.to_string()).chars().map(u32::from));
        let distance = folded[0] as i32 - code as i32;
        match shifts.last_mut() {
            _ if folded.len() > 1 => expansions.push((code, folded)),
            _ if distance == 0 => {}
            Some((first, last, stride, own))
                if *own == distance
                    && (code - *last == *stride || first == last && code - *last == 2) =>
            {
                *stride = code - *last;
                *last = code;
            }
            _ => shifts.push((code, code, 1, distance)),
        }
    }
    let escaped = |code: &u32| format!("\\u{{{code:x}}}");
    let rows = |cells: Vec<String>, width: usize| {
        String::from_iter(
            cells
                .chunks(width)
                .map(|row| format!("    {},\n", row.join(", "))),
        )
    };
    let shift = |(first, last, stride, distance): &(u32, u32, u32, i32)| {
        format!(
            "('{}', '{}', {stride}, {distance})",
            escaped(first),
            escaped(last)
        )
    };
    let expansion = |(code, folded): &(u32, Vec<u32>)| {
        format!(
            "('{}', \"{}\")",
            escaped(code),
            String::from_iter(folded.iter().map(escaped))
        )
    };
    let mut text = "//! Unicode's case folding. `tests/foldings.rs` writes this file from the crate unicase.\n".to_owned();
    write!(
        text,
        "\n/// The first and the last of a run of characters, the step between them, and how far each one moves.\n\
         pub static SHIFTS: &[(char, char, u32, i32)] = &[\n{}];\n\
         \n/// The characters that fold to several.\n\
         pub static EXPANSIONS: &[(char, &str)] = &[\n{}];\n",
        rows(shifts.iter().map(shift).collect(), 3),
        rows(expansions.iter().map(expansion).collect(), 2),
    )
    .unwrap();
    std::fs::write("src/private/unicode_case/foldings.rs", text).unwrap();
}
