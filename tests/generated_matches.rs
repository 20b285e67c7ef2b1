//! Compiles seeded `match`es with and without `search_match!`, and compares them on every query.

#[allow(dead_code)]
mod scratch;

use fastrand::Rng;
use scratch::Scratch;

const PROGRAM: &str = r#"#![allow(warnings)]
#[derive(Clone, Debug, PartialEq)] enum Op { A, B, C, D(u8) }
#[derive(Clone, Debug, PartialEq)] struct PID(u8);
#[derive(Debug)] struct Holder<T> { field: T }
const LOW: i16 = -3; const HIGH: i16 = 400; const WORD: &str = "ab";
macro_rules! either { ($first:pat, $second:pat) => { $first | $second }; }
macro_rules! or_zero { ($key:literal) => { 0 | $key }; }
fn numbers() -> Vec<i16> { (-2100..2100).collect() }
fn letters() -> Vec<char> { ('\0'..'\u{1100}').collect() }
fn words() -> Vec<&'static str> { WORDS.to_vec() }
fn bytes() -> Vec<&'static [u8]> { WORDS.iter().map(|word| word.as_bytes()).collect() }
fn pairs() -> Vec<(i16, &'static str)> { (-4..5).flat_map(|n| WORDS.map(|word| (n, word))).collect() }
fn ops() -> Vec<Op> { [Op::A, Op::B, Op::C].into_iter().chain((0..5).map(Op::D)).collect() }
fn pids() -> Vec<PID> { (0..20).map(PID).collect() }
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

/// The functions that give the queries.
const KINDS: [&str; 7] = [
    "numbers", "letters", "words", "bytes", "pairs", "ops", "pids",
];

/// Places that hold the query, and one value.
const SCRUTINEES: [&str; 5] = [
    "held.field",
    "(*lent).field",
    "own",
    "list[1]",
    "own.clone()",
];

/// Each counts its runs.
const GUARDS: [&str; 4] = [
    "{ runs += 1; flag }",
    "{ runs += 1; !flag } && runs > 0",
    "{ runs += 1; false } || if let Some(flag) = Some(flag) { flag } else { false }",
    "!{ runs += 1; true } || if true && let Some(true) = Some(flag) { true } else { false }",
];

#[test]
fn every_match_takes_the_same_arm() {
    let seed = std::env::var("OBST_ORACLE_SEED").map_or(1, |seed| seed.parse().expect("a number"));
    let mut random = Rng::with_seed(seed);
    let mut program = format!("{PROGRAM}const WORDS: [&str; 12] = {WORDS:?};\n");
    let mut calls = String::new();
    for index in 0..280 {
        let kind = KINDS[index % KINDS.len()];
        let is_tidy = index % 4 < 2 || index % 5 == 0;
        let [plain, ours] = arms(&mut random, kind, is_tidy);
        let may_force = is_tidy && !["pairs", "ops", "pids"].contains(&kind);
        // Under an option, a key such as `{ 5 }` needs its type named.
        let key = if kind == "numbers" { "key = i16" } else { "" };
        let options = match ["optimize = size", "slack = 0"].get(random.usize(..6)) {
            Some(option) if may_force => format!("#[tree({option}, {key})]"),
            _ => String::new(),
        };
        let scrutinee = SCRUTINEES[random.usize(..SCRUTINEES.len())];
        // What an arm has bound, what it has written, and how often guards ran.
        let run = |code: String| {
            format!(
                "{{ let (mut own, mut list, mut runs) = (query.clone(), [first.clone(), query.clone()], 0);\n\
                 let mut held = Holder {{ field: query.clone() }}; let lent = &mut Holder {{ field: query.clone() }};\n\
                 let arm = {code};\n (arm, runs, own, list, held.field, lent.field.clone()) }}"
            )
        };
        let plain = run(format!("match {scrutinee} {{ {plain} }}"));
        let ours = run(format!(
            "obst::search_match! {{ {options} match {scrutinee} {{ {ours} }} }}"
        ));
        program += &format!(
            "fn case_{index}() {{ let all = {kind}(); let first = &all[0];\n\
             for query in &all {{ for flag in [false, true] {{\n\
             assert_eq!({ours}, {plain}, \"case {index}: {{query:?}}\");\n}} }} }}\n"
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
        (40..200).contains(&tables),
        "{tables} of the matches are tables"
    );
    let package = Scratch::new("generated_matches", 2024, "obst = { OBST }");
    assert_eq!(package.write("src/main.rs", &program).cargo("run"), "alike");
}

/// The arms as `match` takes them, and with weights and braces. `is_tidy` keeps to literals that do not overlap.
fn arms(random: &mut Rng, kind: &str, is_tidy: bool) -> [String; 2] {
    let is_scalar = kind == "numbers" || kind == "letters";
    let mut places = Vec::from_iter(0..if is_scalar { 40 } else { WORDS.len() });
    random.shuffle(&mut places);
    places.truncate(random.usize(places.len() / 3..=places.len()));
    let has_weights = random.bool();
    let has_values = is_scalar && is_tidy && random.u8(..3) == 0;
    let modes: &[&str] = match random.u8(..4) {
        0 => &["ref", "ref mut"],
        _ if ["ops", "pids"].contains(&kind) => &["ref"],
        _ => &["", "mut"],
    };
    let bound = |random: &mut Rng| {
        let mode = modes[random.usize(..modes.len())];
        let write = if mode == "ref mut" {
            "*bound = first.clone();"
        } else {
            ""
        };
        (
            format!("{mode} bound"),
            format!("{{ let shown = format!(\"{{bound:?}}\"); {write} shown }}"),
        )
    };
    let (mut plain, mut ours) = (String::new(), String::new());
    while !places.is_empty() {
        let (binding, shown) = match random.u8(..5) {
            0 => {
                let (binding, shown) = bound(random);
                (binding + " @", shown)
            }
            _ => (String::new(), "0".to_owned()),
        };
        let count = random.usize(1..=places.len().min(3));
        let keys = Vec::from_iter(
            places
                .drain(..count)
                .map(|place| key(random, kind, place, is_tidy)),
        );
        let as_ours = |key: &String| {
            let key = match key.split_once("..=") {
                _ if !has_values || random.bool() => key.clone(),
                Some((first, last)) => format!("{{ {first} }}..={last}"),
                None => format!("{{ {key} }}"),
            };
            let weight = has_weights.then(|| format!("@ {}", 1_u32 << random.u8(..12)));
            format!("{binding} {key} {}", weight.unwrap_or_default())
        };
        let our_keys = Vec::from_iter(keys.iter().map(as_ours));
        let keys = Vec::from_iter(keys.iter().map(|key| format!("{binding} {key}")));
        let attribute = ["#[cfg(any())]", "#[cfg(all())]"]
            .get(random.usize(..25))
            .unwrap_or(&"");
        let guard = GUARDS
            .get(random.usize(..15))
            .map(|guard| format!("if {guard}"));
        let body = format!(
            "{} => format!(\"{} {{}}\", {shown}),",
            guard.unwrap_or_default(),
            places.len()
        );
        plain += &format!("{attribute} {} {body}\n", keys.join(" | "));
        ours += &format!("{attribute} {} {body}\n", our_keys.join(" | "));
        if random.u8(..20) == 0 {
            let arm = "_ if flag => String::from(\"flag\"),\n";
            (plain, ours) = (plain + arm, ours + arm);
        }
    }
    let (binding, shown) = bound(random);
    [plain, ours].map(|arms| format!("{arms}{binding} => {shown},"))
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
        "numbers" if is_odd && random.bool() => format!("or_zero!({first})"),
        "numbers" if is_odd && random.bool() => ["LOW", "HIGH", "LOW..HIGH"][place % 3].to_owned(),
        "numbers" if width == 0 => (first - 2000).to_string(),
        "numbers" => format!("{}..={}", first - 2000, first - 2000 + width),
        "letters" => format!("'\\u{{{first:x}}}'..='\\u{{{:x}}}'", first + width),
        "words" if is_odd && random.bool() => format!("either!({word:?}, \"b\")"),
        "words" if is_odd => "WORD".to_owned(),
        "words" => format!("{word:?}"),
        "bytes" if is_odd => "[b'a', ..]".to_owned(),
        "bytes" => format!("b{word:?}"),
        "pids" if is_odd => format!("PID(either!({place}, 15..))"),
        "pids" => format!("PID({place})"),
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
