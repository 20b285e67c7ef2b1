//! A table, as source text in each spelling.

use std::collections::BTreeMap;

use crate::values::Values;

pub struct Table {
    pub key_type: String,
    pub fold: bool,
    /// The byte patterns of the option `word`.
    pub word: Option<String>,
    pub has_operators: bool,
    pub limit: &'static str,
    /// As listed. A key's value is its index here, unless values are shared.
    pub keys: Vec<Key>,
    /// The rank of each of those.
    pub ranks: Vec<usize>,
    pub weights: Vec<u64>,
    pub misses: Option<u64>,
    /// Whether the macro cannot evaluate the keys.
    pub is_listed: bool,
    /// If it has few distinct values: their form, and the class of each key's.
    pub shared: Option<(Values, Vec<usize>)>,
}

/// A literal, and the inclusive end if it starts a range.
pub type Key = (String, Option<String>);

/// How keys reach the macro.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    /// Literals, or in a listed table calls.
    Plain,
    /// Through `concat!`, `stringify!` or parentheses, or in a listed table named constants.
    Indirect,
    /// As fragments of this kind, from a `macro_rules!`.
    Forwarded(&'static str),
}

pub const SPELLINGS: [Spelling; 5] = [
    Spelling::Plain,
    Spelling::Indirect,
    Spelling::Forwarded("expr"),
    Spelling::Plain,
    Spelling::Forwarded("pat"),
];

impl Table {
    /// With `has_statics`, the values of a small table point to statics.
    pub fn source(
        &self,
        name: &str,
        option: &str,
        spelling: Spelling,
        has_statics: bool,
    ) -> String {
        let (key_type, limit) = (&self.key_type, self.limit);
        let (mut constants, mut count) = (String::new(), 0);
        let mut spelled = |end: &String| match (self.is_listed, spelling) {
            (true, Spelling::Indirect) => {
                count += 1;
                constants += &format!("const {name}_{count}: {key_type} = {end};\n");
                format!("{name}_{count}")
            }
            (true, _) => format!("hidden({end})"),
            (false, Spelling::Indirect) => indirectly(end),
            (false, _) => end.clone(),
        };
        let mut entries = String::new();
        for (index, ((first, last), weight)) in self.keys.iter().zip(&self.weights).enumerate() {
            let last = last.as_ref().map(|last| format!("..={}", spelled(last)));
            let key = spelled(first) + &last.unwrap_or_default();
            // A static has an identity, so a second evaluation shows. Many are slow to compile.
            let value = match (&self.shared, self.keys.len()) {
                (Some((values, classes)), _) => values.spelled(classes[index]),
                (None, ..100) if has_statics => {
                    format!("{{ static VALUE: u32 = {index}; &VALUE }}")
                }
                _ => format!("&{index}"),
            };
            entries += &match spelling {
                Spelling::Forwarded(_) => format!("{key}, {weight}, {value}, "),
                _ if self.is_set() => format!("{key} @ {weight}, "),
                _ => format!("{key} @ {weight} => {value}, "),
            };
        }
        let misses = self.misses.map(|weight| format!("miss @ {weight}"));
        let fold = if self.fold { "ignore_ascii_case" } else { "" };
        let word = self.word.as_ref().map_or(String::new(), |word| {
            format!(
                "word = {word}, {}",
                if self.has_operators { "operators," } else { "" }
            )
        });
        let value_type = self
            .shared
            .as_ref()
            .map_or(Some("&u32"), |(values, _)| values.rust_type());
        let table_type = value_type.map_or(format!("Set<{key_type}>"), |value| {
            format!("Map<{key_type}, {value}>")
        });
        let table = |entries: &str| {
            format!(
                "obst::static_search_tree! {{\n#[tree({option}, {limit} {word} {fold})]\n\
                 static {name}: {table_type} = {{ {entries} {} }};\n}}\n",
                misses.as_deref().unwrap_or_default()
            )
        };
        let Spelling::Forwarded(kind) = spelling else {
            return constants + &table(&entries);
        };
        // A call is no pattern, nor is the negative of a constant.
        let kind = if self.is_listed || key_type.starts_with('f') {
            "expr"
        } else {
            kind
        };
        format!(
            "macro_rules! table {{ ($($key:{kind}, $weight:literal, $value:expr,)*) => {{ {} }} }}\n\
             table!({entries});\n",
            table(if self.is_set() {
                "$($key @ $weight,)*"
            } else {
                "$($key @ $weight => $value,)*"
            })
        )
    }

    /// Each key as a tuple of its inclusive ends.
    pub fn ends(&self) -> impl Iterator<Item = String> {
        let pair = |(first, last): &Key| format!("({first}, {})", last.as_ref().unwrap_or(first));
        self.keys.iter().map(pair)
    }

    /// A function that gives the class of a key's value by `search_match!`, with one arm for each class.
    pub fn as_match(&self, name: &str, option: &str, classes: &[usize]) -> String {
        let mut arms = BTreeMap::<usize, Vec<String>>::new();
        for ((first, last), &class) in self.keys.iter().zip(classes) {
            let last = last
                .as_ref()
                .map_or(String::new(), |last| format!("..={last}"));
            arms.entry(class)
                .or_default()
                .push(format!("{first}{last}"));
        }
        let arm = |(class, keys): (usize, Vec<String>)| {
            format!("{} => Some({class}), ", keys.join(" | "))
        };
        format!(
            "fn {name}(query: {}) -> Option<u32> {{ obst::search_match!(#[tree({option})] match query {{ {} _ => None }}) }}\n",
            self.key_type,
            String::from_iter(arms.into_iter().map(arm))
        )
    }

    pub fn is_set(&self) -> bool {
        matches!(self.shared, Some((Values::Members, _)))
    }

    pub fn has_ranges(&self) -> bool {
        self.keys.iter().any(|(_, last)| last.is_some())
    }

    pub fn text_kind(&self) -> &'static str {
        match self.key_type.as_str() {
            "&str" => "str",
            "&[u8]" => "bytes",
            _ => "",
        }
    }
}

fn indirectly(literal: &str) -> String {
    let text = literal
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    match text.map(|text| (text, text.split_at(text.len() / 2))) {
        Some((_, (start, end))) if !literal.contains('\\') && start.len() % 2 == 0 => {
            format!("concat!(\"{start}\", \"{end}\")")
        }
        Some((text, _))
            if text
                .bytes()
                .all(|byte| byte.is_ascii_alphabetic() || byte == b'@') =>
        {
            format!("stringify!({text})")
        }
        Some(_) => format!("concat!({literal})"),
        None => format!("({literal})"),
    }
}
