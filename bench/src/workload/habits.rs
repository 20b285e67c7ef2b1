//! Workloads whose one peer is what a crate would write if it had no such table.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use anyhow::Result;
use fastrand::Rng;

use super::text::{rust_sources, stream, texts};
use super::{Ask, Domain, Key, Kind, Pinned, Workload, derived};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    /// Under `ignore_ascii_case`, one literal for a pair of strings that is cut after this many bytes.
    Joined(usize),
    /// A slice of pairs, searched by value. Queries are values, and the answer is the length of a key.
    Slice,
    /// Values of type `&str`, in place of pooled ones.
    References,
    /// For `longest_prefix`, a `match` on each byte.
    NestedMatch,
    /// For code points without weights.
    TwoStage,
}

impl Habit {
    pub fn domain(self) -> Domain {
        match self {
            Self::Joined(_) | Self::References | Self::NestedMatch => Domain::Str,
            Self::Slice | Self::TwoStage => Domain::U32,
        }
    }

    pub fn ask(self) -> Ask {
        match self {
            Self::NestedMatch => Ask::LongestPrefix,
            _ => Ask::Get,
        }
    }
}

/// A text takes turns among runs of these letters, each of up to so many.
type Script = &'static [(RangeInclusive<char>, u32)];

const SCRIPTS: [(&str, Script); 5] = [
    ("korean", &[('가'..='힣', 5), (' '..=' ', 1)]),
    ("japanese", &[('一'..='龥', 3), ('ぁ'..='ん', 4)]),
    ("hindi", &[('अ'..='्', 8), (' '..=' ', 1)]),
    ("russian", &[('а'..='я', 12), (' '..=' ', 1)]),
    ("english", &[('a'..='z', 9), (' '..=' ', 1)]),
];

/// `derived` are the workloads that lend their keys.
pub fn all(pinned: &Pinned, derived: &[Workload]) -> Result<Vec<Workload>> {
    let mut workloads = Vec::new();
    for lender in derived {
        match &*lender.name {
            "media-types" => workloads.push(pairs(lender, "text/".len())),
            "english-words" => workloads.extend([pairs(lender, 2), text_values(lender)]),
            _ => {}
        }
    }
    workloads.extend([40, 400].map(by_value));
    workloads.push(entities(pinned)?);
    for (name, script) in SCRIPTS {
        for (property, file) in [("category", "general_category"), ("breaks", "word_break")] {
            let name = format!("{property}-of-{name}");
            workloads.push(Workload {
                source: format!("synthetic: runs of letters; `{file}` from regex-syntax"),
                kind: Kind::Habit(Habit::TwoStage),
                ..derived::property(pinned, &name, file, text(script))?
            });
        }
    }
    Ok(workloads)
}

fn pairs(lender: &Workload, cut: usize) -> Workload {
    // Both halves have bytes, so that the cut mispredicts nothing.
    let fits = |text: &String| text.len() > cut && text.is_char_boundary(cut);
    let keys = lender.entries.iter().map(|(key, _)| key.clone());
    Workload::of_keys(
        &format!("folded-pairs-of-{}", lender.name),
        &format!("{}, cut after {cut} bytes", lender.name),
        Kind::Habit(Habit::Joined(cut)),
        keys.filter(|key| matches!(key, Key::Text(text) if fits(text))),
        [&lender.train, &lender.test].map(|queries| stream(queries.iter().filter(|it| fits(it)))),
    )
}

fn text_values(lender: &Workload) -> Workload {
    Workload::of_keys(
        &format!("text-values-of-{}", lender.name),
        &format!("{}, with a string for each key", lender.name),
        Kind::Habit(Habit::References),
        lender.entries.iter().map(|(key, _)| key.clone()),
        [lender.train.clone(), lender.test.clone()],
    )
}

fn by_value(count: u32) -> Workload {
    // The compiler would make a table of dense values.
    let scattered = |index: u32| index * index;
    let mut rng = Rng::with_seed(7);
    let streams =
        [(); 2].map(|()| stream((0..20_000).map(|_| scattered(rng.u32(..count + count / 8)))));
    let mut workload = Workload::of_keys(
        &format!("by-value-{count}"),
        "synthetic: words with a number each, and numbers drawn evenly",
        Kind::Habit(Habit::Slice),
        (0..count).map(|value| Key::Number(scattered(value).into())),
        streams,
    );
    for (_, length) in &mut workload.entries {
        *length = rng.u32(5..=14);
    }
    workload
}

fn entities(pinned: &Pinned) -> Result<Workload> {
    let list = pinned.file("entities", "entities.rs")?;
    let names = list.split("entity: \"&").skip(1);
    let names = names.filter_map(|rest| rest.split('"').next());
    let escapes = BTreeMap::from([
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
        ('\'', "&#39;"),
        ('\n', "<br>"),
    ]);
    let streams = rust_sources(pinned)?.map(|files| {
        let mut page = String::new();
        for character in files.iter().flat_map(|file| file.chars()) {
            match escapes.get(&character) {
                Some(escape) => page += escape,
                None => page.push(character),
            }
        }
        let rests = page.match_indices('&').map(|(place, _)| &page[place + 1..]);
        stream(rests.map(|rest| &rest[..rest.floor_char_boundary(40)]))
    });
    Ok(Workload::of_keys(
        "html-entities",
        "the entities crate's names; the 40 bytes after each `&` of the rust-keywords sources, escaped as HTML",
        Kind::Habit(Habit::NestedMatch),
        texts(names),
        streams,
    ))
}

fn text(script: Script) -> [Vec<String>; 2] {
    let mut rng = Rng::with_seed(11);
    [(); 2].map(|()| {
        stream(script.iter().cycle().flat_map(|(letters, most)| {
            let run = 0..rng.u32(1..=*most);
            Vec::from_iter(run.map(|_| u32::from(rng.char(letters.clone()))))
        }))
    })
}
