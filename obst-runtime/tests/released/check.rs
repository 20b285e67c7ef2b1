//! Tests of a module's `TABLE` against a scan of its keys. Each of its values is its key's rank.

/// Compares each query method of `$table` with `$keys`, which are ranges that sort as `$sorted` does.
macro_rules! ordered {
    ($table:expr, $keys:ident, $query:expr, $sorted:expr) => {{
        let rank = |value: &u8| usize::from(*value);
        let below = $keys.iter().filter(|key| *key.end() < $sorted).count();
        let hit = $keys.iter().position(|key| key.contains(&$sorted));
        let found = (
            $table.get($query).map(rank),
            $table.index_of($query),
            $table.position($query),
            $table.floor($query).map(|(_, value)| rank(value)),
            $table.ceiling($query).map(|(_, value)| rank(value)),
            $table.range($query..).len(),
        );
        let expected = (
            hit,
            hit,
            hit.ok_or(below),
            hit.or(below.checked_sub(1)),
            (below < $keys.len()).then_some(below),
            $keys.len() - below,
        );
        assert_eq!(found, expected, "{:?}", $query);
        hit
    }};
}

/// `$span` turns a key into its range.
macro_rules! integers {
    ($count:literal, $span:expr) => {
        #[test]
        fn answers() {
            let keys: Vec<_> = TABLE.keys().map($span).collect();
            assert_eq!(keys.len(), $count);
            for end in keys.iter().flat_map(|key| [*key.start(), *key.end()]) {
                for step in [0, 1, 32, 127, end / 2] {
                    for query in [end.wrapping_add(step), end.wrapping_sub(step)] {
                        let hit = ordered!(TABLE, keys, query, query);
                        ordered!(TABLE.as_map(), keys, query, query);
                        assert_eq!(TABLE.get_const(query).map(|&rank| rank.into()), hit);
                    }
                }
            }
        }
    };
}

/// `$scan` is there for a table with the default `word`.
macro_rules! texts {
    ($count:literal, $ignores_case:literal $(, $scan:ident)?) => {
        #[test]
        fn answers() {
            let sorted = |text: &str| match $ignores_case {
                true => text.to_ascii_lowercase(),
                false => text.to_owned(),
            };
            let keys: Vec<_> = TABLE.keys().map(|key| sorted(key)..=sorted(key)).collect();
            assert_eq!(keys.len(), $count);
            for query in TABLE.keys().flat_map(crate::check::around) {
                let (query, sorted) = (&*query, sorted(&query));
                let hit = ordered!(TABLE, keys, query, sorted).map(|rank| rank as u8);
                ordered!(TABLE.as_map(), keys, query, sorted);
                assert_eq!(TABLE.get_const(query).copied(), hit);
                assert_eq!(TABLE.get_bytes(query.as_bytes()).copied(), hit);

                let prefix = keys.iter().rposition(|key| sorted.starts_with(key.start()));
                for found in [TABLE.longest_prefix(query), TABLE.as_map().longest_prefix(query)] {
                    assert_eq!(found.map(|(_, &rank)| rank.into()), prefix, "{query:?}");
                }
                $(for rest in [query.to_owned(), format!("{query} and sixteen more bytes")] {
                    let length = query.find('~').unwrap_or(query.len());
                    let expected = (length, TABLE.get(&query[..length]));
                    assert_eq!([TABLE.$scan(&rest), TABLE.as_map().$scan(&rest)], [expected; 2]);
                })?
            }
        }
    };
}

/// An ASCII key, and queries that nearly match it.
pub fn around(key: &str) -> Vec<String> {
    let cut = (0..=key.len()).map(|length| key[..length].to_owned());
    let changed = (0..key.len()).map(|at| format!("{}~{}", &key[..at], &key[at + 1..]));
    let others = [key.to_uppercase(), key.repeat(2)];
    cut.chain(changed).chain(others).collect()
}
