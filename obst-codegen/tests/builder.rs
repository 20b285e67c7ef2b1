//! The builder for build scripts. The tests of `obst generate` compile and run what it writes.
#![cfg(feature = "source")]

use obst_codegen::{Expression, Layout, Optimize, TableBuilder};

const HOSTILE: [&str; 8] = [
    "\"",
    "\\",
    "\"; compile_error!(\"x\"); \"",
    "*/ fn injected() {} /*",
    "\r\n\0",
    "\u{202e}",
    "\u{fffe}",
    "",
];

#[test]
fn hostile_keys_and_docs_stay_text() {
    for layout in [
        Layout::Auto,
        Layout::Unrolled,
        Layout::Array,
        Layout::Multiway,
    ] {
        let mut table = TableBuilder::set("T", "&str");
        for key in HOSTILE {
            table.key(key, 1);
        }
        let doc = "*/ fn injected() {}\nfn injected() {}\rfn injected() {}";
        let code = table.layout(layout).doc(doc).build().unwrap();
        assert_eq!(syn::parse_file(&code).unwrap().items.len(), 3, "{code}");
        // The compiler refuses these in a literal or a doc comment.
        assert!(!code.contains(['\r', '\u{202e}']), "{code}");

        let mut sorted = HOSTILE;
        sorted.sort_unstable();
        let pool = sorted.concat();
        assert!(
            strings(code.parse().unwrap())
                .iter()
                .any(|text| text.starts_with(&pool))
        );
    }
}

#[test]
fn pooled_values_stay_text_and_stand_once() {
    let mut table = TableBuilder::map("T", "u32", "str");
    for (key, value) in HOSTILE.iter().chain(&HOSTILE).enumerate() {
        table.entry(key, 1, format!("{value:?}"));
    }
    let code = table.methods(["get", "key_of"]).build().unwrap();
    assert!(!code.contains(['\r', '\u{202e}']), "{code}");
    assert!(
        strings(code.parse().unwrap()).contains(&HOSTILE.concat()),
        "{code}"
    );
}

#[test]
fn pooled_values_past_their_limit_are_refused() {
    let mut table = TableBuilder::map("T", "u8", "str");
    for key in 0..2 {
        table.entry(key, 1, format!("\"{}\"", key.to_string().repeat(33 << 20)));
    }
    assert!(
        table
            .build()
            .unwrap_err()
            .to_string()
            .contains("limit of 64 MiB")
    );
}

#[test]
fn a_key_that_wraps_stays_in_plain_comments() {
    let mut table = TableBuilder::map("T", "&str", "u8");
    for mark in ["!", "/", "a/!", "//é!"] {
        table.entry(mark.repeat(150).as_str(), 1, "0");
    }
    let code = table.standalone().build().unwrap();
    let values = code.split_once("static __VALUES").unwrap().1;
    let values = values.split_once("];\n").unwrap().0;
    let lines = Vec::from_iter(values.lines().skip(1).map(str::trim));
    assert!(lines.len() > 12, "{values}");
    for line in lines {
        assert!(
            line.starts_with("// ") || ["0,", ""].contains(&line),
            "{values}"
        );
    }
}

#[test]
fn float_keys_and_optimize() {
    let mut table = TableBuilder::set("T", "f64");
    for index in 0..300 {
        table.key(f64::from(index) * 0.1, 1);
    }
    table.key(f64::NEG_INFINITY, 1);
    let quick = table.build().unwrap();
    // A positive key is stored as its bits.
    assert!(
        quick.contains(&(3.0 * 0.1_f64).to_bits().to_string()),
        "{quick}"
    );
    assert!(table.optimize(Optimize::Size).build().unwrap().len() < quick.len());
    fails(
        table.layout(Layout::Array),
        "`optimize` is for `layout = auto`",
    );
    fails(TableBuilder::set("T", "f32").key(f32::NAN, 1), "NaN");
}

#[test]
fn a_float_of_the_other_width_is_cast() {
    let code = |key_type: &str, key: &dyn Fn(&mut TableBuilder)| {
        let mut table = TableBuilder::set("T", key_type);
        key(&mut table);
        table.build().unwrap()
    };
    let widened = code("f64", &|table| _ = table.key(0.1_f32, 1));
    assert!(widened.contains(&f64::from(0.1_f32).to_bits().to_string()));
    for halfway in [1.0 + 2_f64.powi(-24), 1.0 + 3.0 * 2_f64.powi(-24), 0.1] {
        let narrowed = code("f32", &|table| _ = table.key(halfway, 1));
        assert!(
            narrowed.contains(&(halfway as f32).to_bits().to_string()),
            "{halfway}"
        );
    }
}

#[test]
fn a_piece_of_source_cannot_reach_into_its_neighbours() {
    let map = || TableBuilder::map("T", "u8", "u8");
    fails(
        map().entry(1, 1, "1, 2"),
        "`1`: `1, 2` is not an expression",
    );
    fails(map().entry(1, 1, "1]; ["), "is not valid Rust");
    fails(
        map().entry(Expression("A, B"), 1, "1"),
        "`A, B` is not an expression",
    );
    fails(map().entry(Expression(""), 1, "1"), "is not an expression");
    fails(map().visibility("pub fn"), "is not a visibility");
    fails(map().runtime_path("a b"), "is not a path");
    fails(
        &TableBuilder::set("two words", "u8"),
        "is not an identifier",
    );
    fails(&TableBuilder::set("T", "u8> = {}; <"), "is not a type");
}

#[test]
fn faults_are_values_that_name_their_key() {
    let set = || TableBuilder::set("T", "&str");
    fails(set().key("if", 1).key("if", 2), "\"if\"");
    fails(
        set().key("if", 1).key("IF", 2).ignore_ascii_case(),
        "\"IF\"",
    );
    fails(
        set().key("if", -1),
        "`\"if\"`: a weight is finite and not negative",
    );
    fails(set().key("if", f64::NAN), "this one is NaN");
    fails(set().key(7, 1), "`7`: expected a key of type `&str`");
    fails(set().entry("if", 1, "0"), "a set has no values");
    fails(set().key("if", 1).miss("if", 1), "is no miss");
    fails(set().key("if", 1).gaps([1]), "`gaps` has 1 weights");
    fails(
        set().key("a", 1).key("b", 1).max_height(1),
        "that fits is 2",
    );
    fails(
        set().weights_file("no/such.tsv"),
        "no/such.tsv: no such file",
    );
    fails(TableBuilder::map("T", "u8", "u8").key(1, 1), "need values");
    fails(
        TableBuilder::set("T", "u8").key(1..=5, 1).key(5..9, 1),
        "overlap",
    );
}

#[test]
fn reports_every_fault_at_once() {
    let error = TableBuilder::set("T", "u8").key(256, 1).key(1, -1).build();
    assert_eq!(error.unwrap_err().to_string().lines().count(), 2);
}

#[test]
fn only_the_proportions_of_weights_matter() {
    let build = |[low, high]: [f64; 2]| {
        let mut table = TableBuilder::set("T", "char");
        table.key('a', low).key('b', high).key('c', -0.0);
        table.layout(Layout::Unrolled).build().unwrap()
    };
    assert_eq!(build([1e-30, 4e-30]), build([1e200, 4e200]));
    assert_ne!(build([1.0, 4.0]), build([4.0, 1.0]));
}

#[test]
fn a_weights_file_counts_as_written_weights_do() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "key\tweight\nc\t9\nb\t3\na\t1\n").unwrap();
    let table = |[a, b, c]: [u8; 3]| {
        let mut table = TableBuilder::set("T", "&str");
        table
            .key("a", a)
            .key("b", b)
            .key("c", c)
            .layout(Layout::Array);
        table
    };
    assert_eq!(
        table([0; 3]).weights_file(file.path()).build().unwrap(),
        table([1, 3, 9]).other_misses(0).build().unwrap()
    );
}

#[test]
fn a_warning_in_the_code_names_no_folder() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("w.tsv");
    std::fs::write(&file, "key\tweight\nother\t9\n").unwrap();
    let mut table = TableBuilder::set("T", "&str");
    let code = table.key("a", 1).weights_file(file).build().unwrap();
    assert!(code.contains("\"w.tsv: no row names a key"), "{code}");
}

#[track_caller]
fn fails(table: &TableBuilder, cause: &str) {
    let error = table.build().unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

/// The value of every string literal.
fn strings(code: proc_macro2::TokenStream) -> Vec<String> {
    let values = |token| match token {
        proc_macro2::TokenTree::Group(group) => strings(group.stream()),
        other => Vec::from_iter(syn::parse2(other.into()).map(|text: syn::LitStr| text.value())),
    };
    code.into_iter().flat_map(values).collect()
}

#[test]
fn macro_calls_keep_their_spacing() {
    let mut table = TableBuilder::map("T", "&str", "&str");
    table.entry(Expression("stringify!(a-b)"), 1, "stringify!(c-d)");
    let code = table.build().unwrap();
    assert!(
        code.contains("\"a-b\\0") && code.contains("stringify!(c-d),"),
        "{code}"
    );
}

#[test]
fn warnings_are_left_for_the_compiler_to_print() {
    let code = TableBuilder::set("T", "u8")
        .key(5, 1)
        .miss(0..9, 1)
        .build()
        .unwrap();
    assert!(
        code.contains("#[deprecated(") && code.contains("holds the key `5`"),
        "{code}"
    );
}

#[test]
fn a_word_has_the_default_bytes_or_those_given() {
    let mut table = TableBuilder::set("T", "&str");
    fails(table.key("a-b", 1).word(), "\"a-b\" is no word");
    fails(table.word_bytes([]), "at least one byte");
    fails(table.word_bytes(*b"ab-\x80"), "all of `0x80..` or none");
    let code = table.word_bytes(*b"ab-").build().unwrap();
    assert!(code.contains("[(45, 45), (97, 98)]"), "{code}");
}

/// The text of the keys is cut at any place.
#[test]
fn rows_of_data_keep_to_100_columns_and_keys_their_text() {
    let key = |index: usize| {
        format!(
            "{}{}é\"\\\n\u{a0} ' {index:03}",
            " ".repeat(index),
            "x".repeat(index % 7)
        )
    };
    for layout in [Layout::Auto, Layout::Array, Layout::Multiway] {
        let mut table = TableBuilder::map("T", "&str", "(usize,)");
        for index in 0..120 {
            let weight = 4_u64.pow(index.min(16) as u32);
            table.entry(&*key(index), weight, format!("({index},)"));
        }
        let code = table.layout(layout).build().unwrap();
        let is_long = |line: &&str| line.trim_start().len() > 100 && !line.contains("tally!");
        assert_eq!(code.lines().find(is_long), None);

        let mut keys = Vec::from_iter((0..120).map(key));
        keys.sort_unstable();
        let texts = strings(code.parse().unwrap());
        assert!(
            texts.iter().any(|text| text.starts_with(&keys.concat())),
            "{code}"
        );
    }
}
