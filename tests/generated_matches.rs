//! Compiles seeded `match`es with and without `search_match!`, and compares them on every query.

#[allow(dead_code)]
mod scratch;

use fastrand::Rng;
use scratch::Scratch;

const PROGRAM: &str = r#"#![allow(warnings)]
#[derive(Debug, PartialEq)] enum Op { A, B, C, D(u8) }
const LOW: i16 = -3; const HIGH: i16 = 400; const WORD: &str = "ab";
fn numbers() -> Vec<i16> { (-2100..2100).collect() }
fn letters() -> Vec<char> { ('\0'..'\u{1100}').collect() }
fn words() -> Vec<&'static str> { WORDS.to_vec() }
fn bytes() -> Vec<&'static [u8]> { WORDS.iter().map(|word| word.as_bytes()).collect() }
fn pairs() -> Vec<(i16, &'static str)> { (-4..5).flat_map(|n| WORDS.map(|word| (n, word))).collect() }
fn ops() -> Vec<Op> { [Op::A, Op::B, Op::C].into_iter().chain((0..5).map(Op::D)).collect() }
"#;

const WORDS: [&str; 12] = [
    "",
    "a",
    "A",
    "ab",
    "abc",
    "b",
    "ba",
    "if",
    "else",
    "continue",
    "continued",
    "more than sixteen bytes",
];

/// The function that gives the queries, and their type.
const KINDS: [(&str, &str); 6] = [
    ("numbers", "i16"),
    ("letters", "char"),
    ("words", "&str"),
    ("bytes", "&[u8]"),
    ("pairs", "(i16, &str)"),
    ("ops", "Op"),
];

#[test]
fn every_match_takes_the_same_arm() {
    let seed = std::env::var("OBST_ORACLE_SEED").map_or(1, |seed| seed.parse().expect("a number"));
    let (mut random, mut program) = (
        Rng::with_seed(seed),
        format!("{PROGRAM}const WORDS: [&str; 12] = {WORDS:?};\n"),
    );
    let mut calls = String::new();
    for index in 0..240 {
        let (queries, query_type) = KINDS[index % KINDS.len()];
        let [plain, weighed] = arms(&mut random, queries, index % 4 < 2 || index % 5 == 0);
        let is_text = ["words", "bytes"].contains(&queries);
        let scrutinee =
            if is_text || plain.contains("LOW") || plain.contains("HIGH") || random.bool() {
                "*query"
            } else {
                "query"
            };
        program += &format!(
            "fn case_{index}() {{ for query in &{queries}() {{ for flag in [false, true] {{\n\
             let query: &{query_type} = query;\n\
             let ours = obst::search_match! {{ match {scrutinee} {{ {weighed} }} }};\n\
             assert_eq!(ours, match {scrutinee} {{ {plain} }}, \"case {index}: {{query:?}}\");\n}} }} }}\n"
        );
        calls += &format!("case_{index}(); ");
    }
    program += &format!("fn main() {{ {calls} print!(\"alike\"); }}");

    let plans =
        obst_codegen::__tools::explain_source(&program, "".as_ref(), &Default::default()).unwrap();
    let tables = plans
        .iter()
        .filter(|plan| plan.left_to_rustc.is_none())
        .count();
    assert!(
        (30..200).contains(&tables),
        "{tables} of the matches are tables"
    );
    let package = Scratch::new("generated_matches", 2024, "obst = { OBST }");
    assert_eq!(package.write("src/main.rs", &program).cargo("run"), "alike");
}

/// The arms without weights and with them. `is_tidy` keeps to literals that do not overlap.
fn arms(random: &mut Rng, kind: &str, is_tidy: bool) -> [String; 2] {
    let mut places: Vec<usize> = (0..if kind == "numbers" || kind == "letters" {
        40
    } else {
        WORDS.len()
    })
        .collect();
    random.shuffle(&mut places);
    places.truncate(random.usize(places.len() / 3..=places.len()));
    let (mut plain, mut weighed) = (String::new(), String::new());
    let has_weights = random.bool();
    while !places.is_empty() {
        let binding = if kind != "ops" && random.u8(..5) == 0 {
            "bound @ "
        } else {
            ""
        };
        let count = random.usize(1..=places.len().min(3));
        let keys: Vec<_> = places
            .drain(..count)
            .map(|place| format!("{binding}{}", key(random, kind, place, is_tidy)))
            .collect();
        let weigh = |key: &String| {
            if has_weights {
                format!("{key} @ {}", 1_u32 << random.u8(..12))
            } else {
                key.clone()
            }
        };
        let with_weights: Vec<_> = keys.iter().map(weigh).collect();
        let attribute = ["#[cfg(any())]", "#[cfg(all())]"]
            .get(random.usize(..25))
            .unwrap_or(&"");
        let guard = if random.u8(..5) == 0 { "if flag" } else { "" };
        let shown = if binding.is_empty() { "0" } else { "bound" };
        let body = format!("{guard} => format!(\"{} {{:?}}\", {shown}),", places.len());
        plain += &format!("{attribute} {} {body}\n", keys.join(" | "));
        weighed += &format!("{attribute} {} {body}\n", with_weights.join(" | "));
        if random.u8(..20) == 0 {
            let arm = "_ if flag => String::from(\"flag\"),\n";
            (plain, weighed) = (plain + arm, weighed + arm);
        }
    }
    let last = if kind == "ops" {
        "ref other"
    } else {
        ["other", "mut other"][random.usize(..2)]
    };
    [plain, weighed].map(|arms| format!("{arms}{last} => format!(\"{{other:?}}\"),"))
}

fn key(random: &mut Rng, kind: &str, place: usize, is_tidy: bool) -> String {
    let is_odd = !is_tidy && random.u8(..4) == 0;
    let (first, width) = (
        100 * place as i32,
        if is_odd { 250 } else { random.i32(0..2) * 60 },
    );
    let word = WORDS[if is_tidy {
        place % WORDS.len()
    } else {
        random.usize(..WORDS.len())
    }];
    match kind {
        "numbers" if is_odd && random.bool() => ["LOW", "HIGH", "LOW..HIGH"][place % 3].to_owned(),
        "numbers" if width == 0 => (first - 2000).to_string(),
        "numbers" => format!("{}..{}", first - 2000, first - 2000 + width),
        "letters" => format!("'\\u{{{first:x}}}'..='\\u{{{:x}}}'", first + width),
        "words" if is_odd => "WORD".to_owned(),
        "words" => format!("{word:?}"),
        "bytes" if is_odd => "[b'a', ..]".to_owned(),
        "bytes" => format!("b{word:?}"),
        "pairs" if is_odd => ["(LOW, _)", "(0..3, \"a\" | WORD)"][place % 2].to_owned(),
        "pairs" => format!("({}, {word:?})", random.i8(-2..3)),
        _ => [
            "Op::C",
            "Op::A",
            "Op::B",
            "Op::D(1)",
            "Op::D(2..)",
            "Op::D(_)",
        ][place % if is_tidy { 3 } else { 6 }]
        .to_owned(),
    }
}
