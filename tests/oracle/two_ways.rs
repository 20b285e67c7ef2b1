//! Maps with `key_of`, whose values repeat and are pooled or of any key type.

use crate::generator::{Generator, SCALARS, SPREADS, Spread, lengths_up_to};
use crate::table::Table;
use crate::{FORMS, is_thorough, seed};

/// A module whose function `check` checks such maps. Those of a standalone file keep to Rust 1.63.
pub fn module(is_standalone: bool) -> String {
    let mut generator = Generator::new(seed() + u64::from(is_standalone));
    let count = if is_thorough() { 140 } else { 35 };
    let cases = (0..count).map(|index| case(&mut generator, index, is_standalone));
    format!(
        "use crate::{{hidden, two_ways, value}};\npub fn check() {{\n{}}}\n",
        String::from_iter(cases)
    )
}

fn case(generator: &mut Generator, index: usize, is_standalone: bool) -> String {
    let count = generator.pick(&[1, 2, 5, 20, 70]);
    let (kind, is_listed) = (generator.below(4), generator.below(4) == 0);
    let keys = table(generator, kind, count, is_listed, true);
    let distinct = generator.pick(&[1, 3, 12, 2 * count]);
    let is_pooled = index % 5 < 2;
    let kind = if is_pooled { 0 } else { generator.below(4) };
    let mut choices = table(generator, kind, distinct, false, false);
    if is_pooled && generator.below(3) == 0 {
        // It takes wider spans.
        let first = &mut choices.keys[0].0;
        let length = generator.pick(&[300, 5_000, 60_000]);
        first.insert_str(first.len() - 1, &"~".repeat(length));
    }
    let are_named = !is_pooled && generator.below(2) == 0;

    let (mut entries, mut values) = (String::new(), String::new());
    for ((first, last), weight) in keys.keys.iter().zip(&keys.weights) {
        let value = &choices.keys[generator.below(choices.keys.len())].0;
        values += &format!("{value}, ");
        // Equal values are spelled in several ways.
        let depth = if are_named { generator.below(3) } else { 0 };
        let value = "hidden(".repeat(depth) + value + &")".repeat(depth);
        let spelled = |end: &String| match is_listed {
            true => format!("hidden({end})"),
            false => end.clone(),
        };
        let last = last.as_ref().map(|last| format!("..={}", spelled(last)));
        let key = spelled(first) + &last.unwrap_or_default();
        entries += &format!("{key} @ {weight} => {value}, ");
    }

    let (key_type, its_type, fold) = (&keys.key_type, &choices.key_type, keys.fold);
    let (declared, read) = match is_pooled {
        true => (&its_type[1..], "&value"),
        false => (&its_type[..], "value"),
    };
    let (methods, constant) = match is_standalone {
        true => ("", ""),
        false => (", as_map, get_const", ", get_const"),
    };
    let option = FORMS[generator.pick(&[0, 0, 0, 1, 2, 3, 4, 5, 6])].1;
    format!(
        "{{ obst::static_search_tree! {{
            #[tree({option}, {} methods(get, get_key_value, index_of, values, floor, ceiling, iter_as_written, key_of{methods}))]
            static MAP: Map<{key_type}, {declared}> = {{ {entries} }};
        }}
        static ENDS: &[({key_type}, {key_type})] = &[{}];
        static VALUES: &[{its_type}] = &[{values}];
        let values = VALUES.iter().map(value::Key::first).collect();
        two_ways::all(\"two_ways_{index}\", value::pairs(ENDS), {fold}, values, two_ways!(MAP, |value| {read}{constant})); }}\n",
        if fold { "ignore_ascii_case," } else { "" },
        Vec::from_iter(keys.ends()).join(", ")
    )
}

/// Strings, scalars, or tuples, by `kind`. Only keys may be ranges, or ignore case.
fn table(
    generator: &mut Generator,
    kind: usize,
    count: usize,
    is_listed: bool,
    are_keys: bool,
) -> Table {
    let fold = are_keys && generator.below(3) == 0;
    match kind {
        0 => {
            let lengths = lengths_up_to(generator.pick(&[4, 16, 65]));
            let texts = generator.texts(count, &lengths, fold);
            generator.text_table(texts, fold, is_listed, None)
        }
        1 | 2 => {
            // Named floats need Rust 1.83.
            let key_type = generator.pick(&SCALARS[..13]);
            let spread = if kind == 1 {
                Spread::Dense
            } else {
                generator.pick(&SPREADS)
            };
            let has_ranges = are_keys && !is_listed && generator.below(2) == 0;
            let keys = generator.scalars(key_type, count, spread, has_ranges);
            generator.table(key_type, keys, is_listed, None)
        }
        _ => generator.tuples(fold, is_listed),
    }
}
