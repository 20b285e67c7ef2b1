//! Gives each table a file of its own.

use std::borrow::ToOwned;
use std::collections::BTreeMap;
use std::format;
use std::string::String;
use std::vec::Vec;

use super::recorder::Recorder;

/// Every table, by the name of its file.
///
/// A table's path names its file. Tables that would share one all get a suffix, and a further one
/// while they still would. The suffixes that outlast the most edits come first.
pub(super) fn files() -> BTreeMap<String, &'static Recorder> {
    let suffixes: [fn(&Recorder) -> String; 3] = [
        function,
        |table| hash(&format!("{:?}", table.keys())),
        |table| hash(&format!("{:?}", (table.marker_id)())),
    ];
    let mut tables = Vec::from_iter(Recorder::all().map(|table| (table.path.to_owned(), table)));
    for suffix in suffixes {
        let mut sharers = BTreeMap::<String, usize>::new();
        for (name, _) in &tables {
            *sharers.entry(file_name(name)).or_default() += 1;
        }
        for (name, table) in &mut tables {
            if sharers[&file_name(name)] > 1 {
                *name = format!("{name}-{}", suffix(table));
            }
        }
    }
    let files = tables.iter().map(|(name, table)| (file_name(name), *table));
    files.collect()
}

/// The function that a table stands in, such as `port` or `Parser::port`, or `mod` if there is none.
fn function(table: &Recorder) -> String {
    let module = table.path.rsplit_once("::").map_or("", |(start, _)| start);
    // The marker stands in the function that counts.
    let place = (table.marker_path)().rsplitn(3, "::").last();
    let place = format!("{}::", place.unwrap_or_default()).replace("{{closure}}", "");
    let place = place.replacen(&format!("{module}::"), "", 1);
    let words = place.split(|c: char| !c.is_alphanumeric() && c != '_');
    let words = Vec::from_iter(words.filter(|word| !matches!(*word, "" | "_")));
    match words[..] {
        [] => "mod".to_owned(),
        _ => words.join("::"),
    }
}

/// `my_crate::KEYWORDS` gives `my_crate.KEYWORDS.tsv`.
fn file_name(table: &str) -> String {
    /// File systems allow 255.
    const MAX_BYTES: usize = 200;
    let is_unsafe = |c: char| !c.is_alphanumeric() && !"_-.".contains(c);
    let stem = table.replace("::", ".").replace(is_unsafe, "_");
    if stem.len() <= MAX_BYTES {
        return format!("{stem}.tsv");
    }
    let head = (0..=MAX_BYTES).rev().find_map(|end| stem.get(..end));
    format!("{}-{}.tsv", head.unwrap_or_default(), hash(table))
}

/// Many disks ignore case, so a name that differs only in case from an earlier file's gets a hash.
pub(super) fn beside(name: &str, files: &[String]) -> String {
    let hashed = format!("{}-{}.tsv", name.trim_end_matches(".tsv"), hash(name));
    let lower = name.to_lowercase();
    let clashes = !files.iter().any(|file| file == name)
        && files.iter().any(|file| file.to_lowercase() == lower);
    match clashes || files.contains(&hashed) {
        true => hashed,
        false => name.to_owned(),
    }
}

/// FNV-1a, because the standard hasher may change between releases.
fn hash(text: &str) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}
