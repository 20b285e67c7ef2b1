//! `scan` and `longest_prefix_bytes`, on queries that more text follows.

use crate::check::{Entry, Model, Subject};
use crate::value::Value;

type Scanned = (usize, Option<&'static &'static u32>);
pub type Prefixes = fn(&[u8]) -> Vec<Entry>;

pub struct Scanner {
    /// The compiler's own reading of the patterns.
    pub is_word: fn(u8) -> bool,
    /// `None` for a text that is not of the table's type.
    pub scan: fn(&Value) -> Option<Scanned>,
    pub scan_bytes: fn(&[u8]) -> Scanned,
    /// For a table with `operators`.
    pub prefixes: Option<Prefixes>,
}

pub fn check(case: &str, model: &Model, queries: &[Value], subjects: &[Subject]) {
    let texts = queries.iter().filter_map(|query| match query {
        Value::Text(text) => Some(text),
        _ => None,
    });
    for (index, text) in texts.enumerate() {
        // The input ends at once, around the end of a vector, or well after it.
        let length = [0, 15, 16, 17, 32, text.len() + 16][index % 6];
        let filler = [b' ', 0, b'a', b'Z', 0xff, b'`', 0x7f][index % 7];
        let mut rest = text.to_vec();
        rest.resize(length.max(text.len()), filler);
        // An allocation of its exact size lets valgrind see a read past the end.
        let rest: Box<[u8]> = rest.into();
        let whole = Value::Text(rest.clone());
        let longest = model.answer(&whole).longest_prefix;
        for subject in subjects {
            let name = subject.name;
            if let Some(prefix_bytes) = subject.prefix_bytes {
                assert_eq!(
                    prefix_bytes(&rest),
                    longest,
                    "{case} {name}: prefix of {rest:?}"
                );
            }
            let scanner = match &subject.scanner {
                Some(scanner) => scanner,
                None => continue,
            };
            if let Some(prefixes) = scanner.prefixes {
                assert_eq!(prefixes(&rest), model.prefixes(&rest), "{case} {name}: prefixes of {rest:?}");
            }
            let length = rest
                .iter()
                .take_while(|&&byte| (scanner.is_word)(byte) || model.fold && byte.is_ascii_alphabetic() && (scanner.is_word)(byte ^ 0x20))
                .count();
            let expected = (
                length,
                model.answer(&Value::Text(rest[..length].into())).get,
            );
            for (length, value) in (scanner.scan)(&whole)
                .into_iter()
                .chain([(scanner.scan_bytes)(&rest)])
            {
                assert_eq!(
                    (length, value.map(|value| **value)),
                    expected,
                    "{case} {name}: scan of {rest:?}"
                );
            }
        }
    }
}
