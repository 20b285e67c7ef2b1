//! Weights, from the source and from files, and the trees that they give.

use obst::static_search_tree;

mod errno {
    pub const EINTR: i32 = 4;
    pub const EAGAIN: i32 = 11;
}

/// Checks the levels and the expected comparisons under both layouts that have levels.
macro_rules! check_tree {
    (@$layout:ident [$($option:tt)*] $type:ty: $keys:tt => $levels:expr, $cost:expr) => {{
        static_search_tree!(#[tree(layout = $layout, $($option)*)] static SET: Set<$type> = $keys;);
        check_levels!($levels, $cost);
    }};
    ($options:tt $type:ty: $keys:tt => $levels:expr, $cost:expr) => {
        check_tree!(@unrolled $options $type: $keys => $levels, $cost);
        check_tree!(@array $options $type: $keys => $levels, $cost);
    };
}

macro_rules! check_levels {
    ($levels:expr, $cost:expr) => {
        let (stats, levels) = (SET.stats(), $levels);
        assert_eq!(SET.levels(), levels);
        assert_eq!(
            Some(stats.height),
            levels.iter().map(|&level| u32::from(level) + 1).max()
        );
        assert!(
            (stats.expected_comparisons - $cost).abs() < 1e-12 && stats.optimal,
            "{stats:?}"
        );
    };
}

#[test]
fn the_example_of_the_paper() {
    check_tree!([slack = 0] u8: { 1 @ 3, 2 @ 1, 3 @ 8, 4 @ 4 } => [1, 2, 0, 1], 25.0 / 16.0);
    check_tree!([slack = 0] &str: { "d" @ 0.25, "c" @ 0.5, "b" @ 0.0625, "a" @ 0.1875 } => [1, 2, 0, 1], 25.0 / 16.0);
}

#[test]
fn zero_weights_give_a_balanced_tree() {
    check_tree!([slack = unbounded] u8: { 1 @ 0, 2 @ 0, 3 @ 0, 4 @ 0, 5 @ 0, 6 @ 0, 7 @ 0 } => [2, 1, 2, 0, 2, 1, 2], 17.0 / 7.0);
}

#[test]
fn the_height_limit_shapes_the_tree() {
    check_tree!([slack = 0] u8: { 1 @ 16, 2 @ 4, 3 } => [1, 0, 1], 38.0 / 21.0);
    check_tree!([max_height = 2] u8: { 1 @ 16, 2 @ 4, 3 } => [1, 0, 1], 38.0 / 21.0);
    check_tree!([slack = 1] u8: { 1 @ 16, 2 @ 4, 3 } => [0, 1, 2], 27.0 / 21.0);
    check_tree!([max_height = 3, exact] u8: { 1 @ 16, 2 @ 4, 3 } => [0, 1, 2], 27.0 / 21.0);
}

#[test]
fn misses_weigh_their_gaps() {
    check_tree!([] &str: { "b", "d" @ 2, miss "a" @ 7 } => [0, 1], 12.0 / 10.0);
    check_tree!([gaps = [7, 0, 0]] &str: { "d" @ 2, "b" } => [0, 1], 12.0 / 10.0);
    check_tree!([] &str: { "b", "d" @ 2, miss @ 3 } => [1, 0], 9.0 / 6.0);
    // No query falls below 0, or between it and 1.
    check_tree!([] u8: { 0 @ 2, 1, miss @ 7 } => [1, 0], 12.0 / 10.0);
    check_tree!([] i32: { miss 0 @ 7, errno::EINTR, errno::EAGAIN @ 2 } => [0, 1], 12.0 / 10.0);
}

#[test]
fn files_add_to_keys_and_gaps() {
    check_tree!([weights = "tests/macros/weights/words.tsv", ignore_ascii_case]
        &str: { "else", "if", "while" } => [1, 0, 1], 23.0 / 16.0);
    check_tree!([weights = "tests/macros/weights/words.tsv"]
        &str: { "else" @ 84, "if", "while" } => [0, 1, 2], 118.0 / 100.0);
    check_tree!([weights = "tests/macros/weights/integers.tsv"]
        i16: { -1, 16, 200 } => [0, 2, 1], 28.0 / 16.0);
    check_tree!([weights = "tests/macros/weights/integers.tsv"]
        i16: { ..0, 0..100 } => [0, 1], 23.0 / 16.0);
    check_tree!([weights = "tests/macros/weights/characters.tsv"]
        char: { 'a', 'q' } => [0, 1], 21.0 / 16.0);
    check_tree!([weights = "tests/macros/weights/characters.tsv"]
        char: { '0'..='9', 'a'..='z' } => [1, 0], 23.0 / 16.0);
    check_tree!([weights = "tests/macros/weights/constants.tsv"]
        i32: { errno::EINTR, errno::EAGAIN, 32 } => [2, 1, 0], 20.0 / 16.0);
}

/// `search_match!` and the derive have no `stats()`, but their plans can be asked for.
#[test]
fn files_weigh_matches_and_enums() {
    for (file, keys, cost) in [
        ("words", r#""else" | "if" | "while""#, 26.0),
        ("integers", "-1 | 16 | 200", 28.0),
        ("characters", "'a' | 'q'", 21.0),
        ("characters", "'0'..='9' | 'a'..='z'", 23.0),
        ("constants", "errno::EINTR | errno::EAGAIN | 32", 20.0),
    ] {
        let options =
            format!("#[tree(layout = array, weights = \"tests/macros/weights/{file}.tsv\")]");
        let mut source =
            format!("fn f() {{ search_match! {{ {options} match q {{ {keys} => 0, _ => 1 }} }} }}");
        if file == "words" {
            source += &format!("#[derive(Keywords)] {options} enum E {{ #[key({keys})] A }}");
        }
        let root = env!("CARGO_MANIFEST_DIR").as_ref();
        let plans =
            obst_codegen::__tools::explain_source(&source, root, &Default::default()).unwrap();
        let costs: Vec<_> = plans
            .iter()
            .map(|plan| plan.stats.expected_comparisons * 16.0)
            .collect();
        assert_eq!(
            costs,
            vec![cost; 1 + usize::from(file == "words")],
            "{keys}"
        );
    }
}

every_layout! {
    #[test]
    fn a_file_is_as_good_as_written_weights() {
        table! {
            #[tree(weights = "tests/macros/weights/words.tsv", ignore_ascii_case)]
            static READ: Set<&str> = { "else", "if", "while" };
        }
        table! {
            #[tree(ignore_ascii_case)]
            static WRITTEN: Set<&str> = { "else" @ 1, "if" @ 9, "while" @ 2, miss "main" @ 4 };
        }
        assert_eq!(READ.stats(), WRITTEN.stats());
    }

    #[test]
    fn files_in_the_other_front_ends() {
        keywords! {
            #[tree(weights = "tests/macros/weights/words.tsv", rename_all = "lowercase")]
            enum Word { Else, If, While }
        }
        assert!(matches!(["if", "main"].map(Word::from_key), [Some(Word::If), None]));
        assert!(search!(#[tree(weights = "tests/macros/weights/words.tsv")] match "if" { "if" => true, _ => false }));
        assert!(search!(#[tree(weights = "tests/macros/weights/integers.tsv")] match 17 { -1 => false, 0..99 => true, _ => false }));
        assert!(search!(#[tree(weights = "tests/macros/weights/characters.tsv")] match 'q' { 'a'..='z' => true, _ => false }));
        assert!(search!(#[tree(weights = "tests/macros/weights/constants.tsv")] match 4 { errno::EINTR => true, _ => false }));
    }

    #[test]
    fn extreme_weights() {
        table!(static ZERO: Set<&str> = { "a" @ 0, "b" @ 0, "c" @ 0.0, miss @ 0 };);
        table!(static HUGE: Set<u8> = { 1 @ 18446744073709551615, 3 @ 18446744073709551615, 5 @ 1e-9, miss @ 1e18 };);
        assert!(ZERO.keys().all(|key| ZERO.contains(key)) && HUGE.keys().all(|key| HUGE.contains(key)));
        assert!(ZERO.stats().expected_comparisons.is_finite() && HUGE.stats().expected_comparisons >= 1.0);
    }

    #[test]
    fn the_lowest_height_holds() {
        table!(#[tree(max_height = 1)] static ONE: Set<&str> = { "a long key, past any packed node's reach", miss @ 99 };);
        table!(#[tree(max_height = 2)] static THREE: Set<u32> = { 0..9 @ 99, 70_000..80_000, 4_000_000_000.. };);
        assert_eq!((ONE.stats().height, ONE.stats().height_limit), (1, 1));
        assert!(THREE.stats().height <= 2 && THREE.stats().height_limit == 2);
    }
}
