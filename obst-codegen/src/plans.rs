//! What the weights and `optimize` make the planner choose.

use obst_plan::hashing::Hashing;
use proc_macro2::TokenStream;

use crate::compile::{Input, Settings, compile};
use crate::errors::Errors;
use crate::parse::parse_declaration;
use crate::tokens::list;
use obst_plan::Plan;
use obst_plan::chain::{Call, Outcome};
use obst_plan::node::Node;
use obst_plan::prefix::Walk;
use obst_plan::shape::{Holds, Measure, Shape, Windows};

fn plan(options: &str, key_type: &str, entries: &str) -> Plan {
    plan_of(options, &format!("Set<{key_type}>"), entries)
}

fn plan_of(options: &str, table_type: &str, entries: &str) -> Plan {
    let text = format!("#[tree({options})] static T: {table_type} = {{ {entries} }}");
    let (tokens, mut errors) = (list(text.parse().unwrap()), Errors::default());
    let declaration = parse_declaration(&tokens, &mut errors).unwrap();
    let settings = Settings::new(TokenStream::new());
    let plan = compile(Input::Table(&declaration), &settings, &mut errors).plan;
    assert_eq!(errors.count(), 0, "{}", errors.into_compile_errors());
    plan
}

fn entries(count: u64, entry: impl Fn(u64) -> String) -> String {
    (0..count).map(|index| entry(index) + ",").collect()
}

/// Distinct letters that look random, of at least three bytes.
fn word(index: u64, length: u64) -> String {
    let letter = |place: u64| match place {
        0..3 => index / 26_u64.pow(place as u32),
        _ => (index + place).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40,
    };
    let letters = (0..length).map(|place| (b'a' + (letter(place) % 26) as u8) as char);
    format!("{:?}", letters.collect::<String>())
}

fn get_steps(plan: &Plan) -> Vec<Shape> {
    plan.get.steps.iter().map(|step| step.shape).collect()
}

fn floor_steps(plan: &Plan) -> Vec<Shape> {
    plan.floor.as_ref().unwrap().summary(&plan.search).0
}

macro_rules! assert_steps {
    ($steps:expr, $pattern:pat) => {{
        let steps = $steps;
        assert!(matches!(steps[..], $pattern), "{steps:?}");
    }};
}

#[test]
fn the_spread_of_integers_picks_their_node() {
    let spaced = |step: u64| plan("", "u64", &entries(200, |index| (index * step).to_string()));
    assert_steps!(
        get_steps(&spaced(1)),
        [Shape::Staged(Windows { is_final: true, .. })]
    );
    assert_steps!(get_steps(&spaced(1_000_003)), [Shape::Hashed(_)]);
}

#[test]
fn one_stage_repeats_its_values_where_there_is_room() {
    let has_copies = |step: u64| {
        let entry = |index| format!("{} => {}", index * step, 1000 + index);
        let plan = plan_of("", "Map<u16, u32>", &entries(200, entry));
        match &plan.get.nodes[..] {
            [(_, Node::Staged(staged))] => staged.has_copies,
            _ => panic!("{:?}", get_steps(&plan)),
        }
    };
    assert!(has_copies(2));
    assert!(!has_copies(20));
}

/// Ranges with seven values, that thin out towards the last code point.
fn property(options: &str, weight: impl Fn(u64) -> u64) -> Plan {
    let entry = |index: u64| {
        let first = 5 * index + index.pow(4) / 5_000_000;
        let value = index.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
        format!(
            "{first}..={} @ {} => {}",
            first + value % 4,
            weight(index),
            value % 7
        )
    };
    plan_of(
        options,
        "Map<u32, u8>",
        &(entries(1400, entry) + "miss @ 0"),
    )
}

#[test]
fn the_window_that_takes_the_lookups_is_shallow() {
    let first_tier =
        |heavy: u64| match get_steps(&property(
            "",
            |index| if index < heavy { 100_000 } else { 1 },
        ))[..]
        {
            [Shape::Staged(windows), ..] if !windows.has_ranks => windows.tiers[0],
            ref steps => panic!("{steps:?}"),
        };
    let (narrow, wide) = (first_tier(20), first_tier(400));
    assert!(narrow.0 <= 1024 && narrow.1 == 1, "{narrow:?}");
    assert!(wide.0 >= 4096 && wide.1 <= 2, "{wide:?}");
}

#[test]
fn size_takes_more_stages_and_fewer_bytes() {
    let bytes = |options: &str| property(options, |_| 1).get.steps[0].bytes;
    assert!(bytes("optimize = size") < bytes(""));
}

#[test]
fn common_misses_meet_a_filter_and_mixed_ones_a_select() {
    let with_misses = |weight: u32| {
        let keys = entries(40, |index| word(index, 4 + index % 5));
        plan("", "&str", &format!("{keys} miss @ {weight}"))
    };
    let (mixed, missed) = (with_misses(40), with_misses(4000));
    assert_steps!(
        get_steps(&mixed),
        [Shape::Packed {
            reach: 8,
            holds: Holds::All,
            ..
        }]
    );
    assert_steps!(get_steps(&missed), [Shape::Filter, ..]);
    assert_eq!(
        [mixed.get.outcome, missed.get.outcome],
        [Outcome::Select, Outcome::Branch]
    );
}

#[test]
fn the_empty_key_comes_before_the_nodes() {
    let keys = entries(100, |index| word(index, 6));
    assert!(!plan("", "&str", &keys).get.has_empty_key);
    assert!(plan("", "&str", &format!("{keys} \"\"")).get.has_empty_key);
}

#[test]
fn rare_long_keys_get_rows_out_of_line() {
    let key = |index: u64| match index % 4 {
        0 => format!("{} @ 10", word(index, 25)),
        _ => format!("{} @ 90", word(index, 7)),
    };
    let plan = plan("ignore_ascii_case", "&str", &entries(400, key));
    assert_steps!(
        get_steps(&plan),
        [Shape::Packed { reach: 8, .. }, Shape::Rows]
    );
    let calls: Vec<_> = plan.get.nodes.iter().map(|(call, _)| *call).collect();
    assert_eq!(calls, [Call::Inline, Call::Cold]);
}

#[test]
fn long_queries_are_passed_on_by_their_length_unless_many_of_them_miss() {
    let keys = entries(400, |index| word(index, 9 + index % 8)) + &word(0, 40);
    let with_misses = |length: u64| {
        plan(
            "",
            "&str",
            &format!("{keys}, miss {} @ 200", word(999, length)),
        )
    };
    assert_steps!(
        get_steps(&with_misses(12)),
        [
            Shape::Packed {
                holds: Holds::Within,
                ..
            },
            _
        ]
    );
    assert_steps!(
        get_steps(&with_misses(30)),
        [
            Shape::Packed {
                holds: Holds::Short,
                ..
            },
            _
        ]
    );
}

#[test]
fn a_node_hashes_only_the_words_that_tell_its_keys_apart() {
    let differing_at = |place: usize, length: usize| {
        let key = |index: u64| {
            format!(
                "\"{}{index:03}{}\"",
                "a".repeat(place),
                "z".repeat(length - place - 3)
            )
        };
        plan("", "&str", &entries(300, key))
            .get
            .nodes
            .pop()
            .unwrap()
            .1
    };
    let packed = [0, 8, 18].map(|place| match differing_at(place, 32) {
        Node::Packed(node) => node.hashing,
        _ => panic!("not packed"),
    });
    assert_eq!(packed, [0b0011, 0b0111, 0b1011].map(Hashing::Sum));
    let rows =
        [(0, 40), (8, 40), (22, 40), (41, 64), (150, 200)].map(
            |(place, length)| match differing_at(place, length) {
                Node::Wide(node) => (node.hashed, node.windows),
                _ => panic!("not rows"),
            },
        );
    assert_eq!(
        rows,
        [
            (Some(0), 2),
            (Some(0b1), 2),
            (Some(0b110), 2),
            (Some(0b1_0000), 3),
            (None, 0)
        ]
    );
}

#[test]
fn only_latency_bets_on_dominant_strings() {
    let key = |index: u64| format!("{} @ {}", word(index, 5), if index < 2 { 5000 } else { 1 });
    let keys = entries(1000, key) + "miss @ 0";
    assert_steps!(
        get_steps(&plan("", "&str", &keys)),
        [Shape::Packed { .. }, ..]
    );
    assert_steps!(
        get_steps(&plan("optimize = latency", "&str", &keys)),
        [Shape::Lengths { immediates: 2, .. }, ..]
    );
}

#[test]
fn size_takes_no_wide_hash_and_no_large_index() {
    let strings = entries(500, |index| word(index, 4 + index % 9));
    let integers = entries(500, |index| (index * index * 1_000_003).to_string());
    let (strings, integers) = (
        plan("optimize = size", "&str", &strings),
        plan("optimize = size", "u64", &integers),
    );
    assert_steps!(get_steps(&strings), [Shape::Rows | Shape::Lengths { .. }]);
    assert!(!matches!(strings.get.nodes[0].1, Node::Wide(_)));
    assert!(!strings.has_heads);
    assert_steps!(
        get_steps(&integers),
        [Shape::Bisect | Shape::Buckets { buckets: ..64, .. }]
    );
}

#[test]
fn a_large_map_spends_few_bytes_beside_its_keys() {
    let keys = 50_000;
    let large = plan(
        "methods(get)",
        "&str",
        &entries(keys, |index| word(index, 6 + index % 8)),
    );
    assert_steps!(get_steps(&large), [Shape::Rows]);
    let text: u64 = (0..keys).map(|index| 6 + index % 8).sum();
    assert!((large.get.steps[0].bytes as u64) < text + 3 * keys);
}

#[test]
fn pooled_values_keep_many_short_keys_in_rows() {
    let keys = entries(10_000, |index| format!("{} => \"\"", word(index, 6)));
    let steps = |values: &str| {
        get_steps(&plan_of(
            "methods(get)",
            &format!("Map<&str, {values}>"),
            &keys,
        ))
    };
    assert_steps!(steps("&str"), [Shape::Packed { .. }]);
    assert_steps!(steps("str"), [Shape::Rows]);
}

#[test]
fn a_small_core_keeps_every_height_limit() {
    for keys in [1, 2, 3, 7, 20, 63, 300] {
        let entries = entries(keys, |index| {
            format!("{} @ {}", word(index, 3 + index % 3), 1_u64 << (index % 40))
        });
        for goal in ["size", "instructions"] {
            let stats = plan(&format!("optimize = {goal}, slack = 0"), "&str", &entries).stats;
            assert!(
                stats.height <= stats.height_limit,
                "{keys} keys under {goal}"
            );
        }
    }
}

#[test]
fn weights_put_a_tree_on_top_of_floor() {
    let bounds = |options: &str, heavy_gap: u32| {
        let key = |index: u64| format!("{} @ 0", index.pow(5));
        let miss = 1500_u64.pow(5) + 1;
        let entries = format!("{} miss {miss} @ {heavy_gap}", entries(3000, key));
        floor_steps(&plan(options, "u64", &entries))
    };
    assert_steps!(bounds("optimize = latency", 1000), [Shape::Branches(2), ..]);
    assert_steps!(bounds("optimize = latency", 0), [Shape::Buckets { .. }]);
}

#[test]
fn even_bounds_get_buckets_and_multiway_gets_forks() {
    let keys = entries(1000, |index| (index * 1000).to_string());
    assert_steps!(
        floor_steps(&plan("", "u32", &keys)),
        [Shape::Buckets { steps: ..=2, .. }]
    );
    assert_steps!(
        floor_steps(&plan("layout = multiway", "u32", &keys)),
        [Shape::Forks(_)]
    );
    assert_steps!(
        floor_steps(&plan("layout = array", "u32", &keys)),
        [Shape::Array]
    );
}

#[test]
fn the_longest_key_picks_the_search_for_prefixes() {
    let prefix = |options: &str, keys: &str| plan(options, "&str", keys).prefix.unwrap().walk;
    let long = r#""in", "inter", "international", "out""#;
    assert!(matches!(prefix("", r#""<", "<<=""#), Walk::Trie(trie) if trie.shorter == [2, 0]));
    assert!(matches!(prefix("optimize = size", long), Walk::Shortening));
    assert!(matches!(prefix("", long), Walk::Shortening));
    assert!(matches!(
        prefix("methods(longest_prefix)", long),
        Walk::Ancestors(parents) if parents == [4, 0, 1, 4]
    ));
}

#[test]
fn a_trie_tests_for_single_bytes_only_where_they_weigh() {
    let has_marks = |keys: &str| match plan("", "&str", keys).prefix.unwrap().walk {
        Walk::Trie(trie) => !trie.marks.is_empty(),
        _ => panic!("no trie for {keys}"),
    };
    assert!(has_marks(r#""<" @ 9, "<=" @ 1, ">" @ 9, miss @ 0"#));
    assert!(!has_marks(r#""<" @ 1, "<=" @ 9, ">" @ 1, miss @ 0"#));
}

#[test]
fn only_auto_looks_words_up_from_the_vector() {
    let steps = |options: &str| {
        plan(options, "&str", r#""if", "else""#)
            .scan
            .unwrap()
            .summary()
            .0
    };
    let by_get = |measure| [Shape::WordEnd(measure), Shape::WholeQuery];
    assert!(matches!(
        steps("word")[..],
        [Shape::WordEnd(Measure::Vectors), Shape::Scanned(_)]
    ));
    assert_eq!(steps("word, layout = array"), by_get(Measure::Vectors));
    assert_eq!(steps("word, optimize = size"), by_get(Measure::Comparisons));
    assert_eq!(steps("word = ..='z'"), by_get(Measure::Vectors));
}

#[test]
fn only_what_the_methods_reach_is_planned() {
    let parts = |methods: &str| {
        let keys = entries(50, |index| word(index, 6));
        let plan = plan(&format!("word, methods({methods})"), "&str", &keys);
        let others = [
            plan.floor.is_some(),
            plan.ceiling.is_some(),
            plan.prefix.is_some(),
            plan.scan.is_some(),
        ];
        (!plan.get.nodes.is_empty(), others)
    };
    assert_eq!(parts("get"), (true, [false; 4]));
    assert_eq!(parts("iter, position"), (false, [false; 4]));
    assert_eq!(parts("ceiling"), (false, [false, true, false, false]));
    assert_eq!(parts("longest_prefix"), (true, [true, false, true, false]));
    assert_eq!(parts("scan"), (true, [false, false, false, true]));
}
