//! What the name of a column says of its cells. Names are in lower case.

const COUNT_NAMES: &str = "weight count cnt freq frequency hit occurrence occurence lookup \
    call uses usage seen times tally probability prob anzahl gewicht häufigkeit poids fréquence \
    effectif peso frecuencia cantidad recuento frequenza conteggio frequência contagem aantal \
    antal liczba waga частота количество вес 次数 频率 权重 回数 頻度";

/// Names of a weight only when they are the whole cell, and no better name is there.
const VAGUE_NAMES: &str = "n w p num number total sum amount score share percent percentage pct % \
    rate ratio proportion request queries nombre";

/// Words, and starts of words, for what is computed from counts and is out of proportion to them.
const DERIVED_WORDS: &str = "rang rango running far ln lg idf inverse";
const DERIVED_STARTS: &str = "rank cum accum acum kum log zipf percentile quantile";

/// Last words that make a column such as `frequency order` something other than a count.
const CODE_NAMES: &str = "position place order index idx id code class band level year date length";

const KEY_NAMES: &str = "key keyword word token term name identifier ident query string text \
    char character symbol operator lexeme entity item label code codepoint opcode wort schlüssel \
    mot clé palabra clave parola chiave palavra chave woord слово ключ";

/// Columns that go along with keys and weights, and hold the key only if no other can.
const ASIDE_NAMES: &str = "# id no nr index idx row note comment remark description";

/// How well a name suits the weight column, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WeightName {
    Unrelated,
    /// Such as `rank`, `cumulative_count` or `usage code`, and `value`, which may be anything.
    NoCount,
    /// Such as `n` or `share`.
    Vague,
    /// Such as `count(*)` or `hits by rank`.
    MentionsCount,
    Count,
    Weight,
}

impl WeightName {
    pub(crate) fn of(name: &str) -> WeightName {
        let mentions_count = words(name).any(|word| is_in(COUNT_NAMES, word));
        let is_code = own_words(name)
            .last()
            .is_some_and(|last| is_in(CODE_NAMES, last));
        match name {
            "weight" => Self::Weight,
            "value" | "values" => Self::NoCount,
            _ if own_words(name).any(is_derived) || (mentions_count && is_code) => Self::NoCount,
            _ if is_in(COUNT_NAMES, name) => Self::Count,
            _ if mentions_count => Self::MentionsCount,
            _ if is_in(VAGUE_NAMES, name) => Self::Vague,
            _ => Self::Unrelated,
        }
    }
}

/// How well a name suits the key column, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum KeyName {
    Empty,
    Aside,
    Unknown,
    Value,
    /// Such as `status code` or `word form`.
    MentionsKey,
    Known,
    Key,
}

impl KeyName {
    /// Columns such as `tokens` and `word_length` only tell of the key if they are numeric.
    pub(crate) fn of(name: &str, is_numeric: impl Fn() -> bool) -> KeyName {
        let is_key = |word| is_in(KEY_NAMES, word);
        match name {
            "key" => Self::Key,
            "value" => Self::Value,
            "" => Self::Empty,
            _ if is_key(name) && name.ends_with('s') && is_numeric() => Self::Unknown,
            _ if is_key(name) => Self::Known,
            _ if WeightName::of(name) > WeightName::Unrelated && is_numeric() => Self::Aside,
            _ if is_in(ASIDE_NAMES, name) => Self::Aside,
            _ if words(name).last().is_some_and(is_key) => Self::MentionsKey,
            _ if words(name).any(is_key) && !is_numeric() => Self::MentionsKey,
            _ => Self::Unknown,
        }
    }
}

fn is_derived(word: &str) -> bool {
    let mut starts = DERIVED_STARTS.split(' ');
    // These only happen to start so.
    let is_other = word.starts_with("logi") || word.starts_with("logg") || word.starts_with("logo");
    is_in(DERIVED_WORDS, word) || (starts.any(|start| word.starts_with(start)) && !is_other)
}

fn is_in(list: &str, name: &str) -> bool {
    let singular = name.strip_suffix('s').filter(|stem| stem.len() > 2);
    list.split(' ')
        .any(|known| known == name || Some(known) == singular)
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    const MAX_WORDS: usize = 8;
    let words = name.split(|c: char| !c.is_alphabetic());
    words.filter(|word| !word.is_empty()).take(MAX_WORDS)
}

/// The words that say what the cells are: `hits` in `hits by rank`.
fn own_words(name: &str) -> impl Iterator<Item = &str> {
    words(name).take_while(|word| !is_in("by per of in for", word))
}
