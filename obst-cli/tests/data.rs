//! Tables from data files: the forms that are read, and the errors for the others.

mod common;

use std::fs;

use common::{Run, folder, obst, write};

const PORTS: &str = "(name, port: u16) in FILE { #name => #port }";
const WORDS: &str = "word in FILE { #word => 0 }";

#[test]
fn a_sheet_is_read_as_people_save_it() {
    for sheet in [
        "name,port\nssh,22\nweb,80",
        "\u{feff}Name;Port;\r\nssh; 22 ;\r\n;;\r\n\r\nweb;80.0;\r\n",
        "My \"ports\", by name\n\nPORT\tnote\tna-me\r0x16\t5\" disk\tssh\r80\t\"a\tb\"\tweb\r",
        "name, port\n ssh , 22\nweb , 80\n",
        "\"name\",\"port\",\"note\"\n\"ssh\",\"22\",\"a,\n\"\"b\"\"\"\n\"\",\"\",\"\"\nweb,80,\n",
    ] {
        for file in ["d.csv", "d.TSV"] {
            reads(PORTS, file, sheet, r#""ssh" => 22, "web" => 80"#);
        }
    }
    let entries = r#""" => 0, " a" => 0, "word" => 0, "b;c" => 0"#;
    reads(WORDS, "d.csv", "word\n\"\"\n a\nword\nb;c\n", entries);
    reads(WORDS, "d.csv", "word;\na,b;\n", r#""a,b" => 0"#);
}

#[test]
fn a_comment_that_names_the_one_column_is_not_taken_for_the_header() {
    generate(WORDS, "d.csv", "# see: x,word\nword,z\na,b\n")
        .assert_fails(1, "d.csv:2:1: this row repeats");
    reads(WORDS, "d.csv", "\"#\",word\n1,word\n", r#""word" => 0"#);
}

#[test]
fn json_and_plain_files_are_read() {
    let entries = r#""ssh" => 22, "web" => 80"#;
    let objects = r#"[{"name": "ss\u0068", "port": 22, "x": {}}, {"Port": "80", "name": "web"}]"#;
    reads(PORTS, "d.json", objects, entries);
    let pairs = "(value: u16, key) in FILE { #key => #value }";
    reads(pairs, "d.json", r#" {"ssh": 22, "web": 80}"#, entries);
    reads(WORDS, "d.json", r#"["a", ""]"#, r#""a" => 0, "" => 0"#);
    reads(
        WORDS,
        "d",
        "a;b\r\n\r\n# c\r",
        r##""a;b" => 0, "# c" => 0"##,
    );
    let skipping = "(name, _, port: u16) in FILE { #name => #port }";
    reads(
        skipping,
        "d.txt",
        "# c\nssh;;22;x\nweb ; y ; 80 # d\n",
        entries,
    );
}

#[test]
fn spaces_around_a_line_are_kept_with_one_warning() {
    let run = generate(WORDS, "d.txt", "a\nb \n \n");
    assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
    assert!(
        run.stderr.contains("d.txt:2:1: the spaces"),
        "{}",
        run.stderr
    );
    assert!(run.ok().contains("\"b \""));
}

#[test]
fn utf_16_is_read_and_other_encodings_are_refused() {
    let dir = folder(&[("in.rs", &table(&each(WORDS, "d.txt")))]);
    let wide = "\u{feff}café\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    fs::write(dir.path().join("d.txt"), Vec::from_iter(wide)).unwrap();
    let code = Run::of(&mut obst(&dir, "generate in.rs")).ok();
    assert!(code.contains("\"café\""), "{code}");
    fs::write(dir.path().join("d.txt"), b"a\ncaf\xe9\n").unwrap();
    Run::of(&mut obst(&dir, "explain in.rs")).assert_fails(1, "d.txt:2: this is not UTF-8");
}

#[test]
fn generated_values_hold_the_cells() {
    let entry = r#"(name, n: i8, kind: ident) in FILE {
        #name => (Port { n: #n }, K::#kind, concat!(#name, "!"), #n.abs()) }"#;
    let code = generate(entry, "d.csv", "name,n,kind\nssh,-2,fn\nweb,3,kind\n").ok();
    let code = String::from_iter(code.split_whitespace());
    for value in [
        r#"(Port{n:-2},K::r#fn,concat!("ssh","!"),(-2i8).abs())"#,
        r#"(Port{n:3},K::kind,concat!("web","!"),3i8.abs())"#,
    ] {
        assert!(code.contains(value), "{code}");
    }
}

#[test]
fn a_generated_key_may_be_a_macro_call_on_a_cell() {
    let entry = r#"(name, n: u16) in FILE { concat!(#name, "!") => 1, stringify!(#n) => 2 }"#;
    let code = generate(entry, "d.csv", "name,n\nssh,22\nweb,80\n").ok();
    let code = String::from_iter(code.split_whitespace());
    for key in [
        r#"concat!("ssh","!")"#,
        r#"concat!("web","!")"#,
        "stringify!(80)",
    ] {
        assert!(code.contains(key), "{code}");
    }
}

#[test]
fn a_malformed_sheet_is_refused_at_its_place() {
    for (sheet, error) in [
        ("", "1:1: the file is empty"),
        (
            "Ports\nname;number\n",
            "2:1: there is no column `port`, only `name`, `number`",
        ),
        ("name,port,Port\n", "1:11: both `port` and `Port`"),
        ("name,port\r\na,1\r\nb\r\n", "3:2: this row is short"),
        ("name,port\na,1,200\n", "2:5: this row has 3 cells"),
        ("port,name\n1,\"a\n2,b\n", "2:3: this quote does not end"),
        ("port,name\n1,\"a\"b\n", "2:3: this quote does not end"),
        (
            "name\tport\n\"\t1\na\"\t2\n",
            "2:1: these quotes hold a tab and a line end",
        ),
        ("# name,port\nname,port\na,1\n", "2:1: this row repeats"),
        ("# name,port\n\"name\",\"port\"\n", "2:1: this row repeats"),
        ("# see: x,name,port\nName,Port,z\n", "2:1: this row repeats"),
        ("port, name\n1, \"a\"\n", "2:3: a quote after a space"),
        (
            "name,port\na,1\nname,port\n",
            "3:1: this row repeats the header",
        ),
        (
            "name,port\n\"a\né\",1.234\n",
            "3:4: in the column `port`, `1.234` is no `u16`",
        ),
        (
            "name,port\na,\n",
            "2:3: in the column `port`, the empty cell",
        ),
        (
            "name,port\na,-1\n",
            "2:3: in the column `port`, `-1` does not fit",
        ),
    ] {
        generate(PORTS, "d.csv", sheet).assert_fails(1, &format!(" d.csv:{error}"));
    }
    generate(PORTS, "d.txt", "ssh\t22\n").assert_fails(1, "d.txt:1:7: this row has 1 of the 2");
}

#[test]
fn malformed_json_is_refused_at_its_place() {
    for (json, error) in [
        ("[\n1,]", "2:3: cannot read this JSON"),
        ("7", "expected an array or an object"),
        ("[] []", "1:4: cannot read this JSON: trailing"),
        (
            r#"{"a": 1}"#,
            "1:1: there is no column `name`, only `key`, `value`",
        ),
        (
            r#"[{"name": "a", "port": 1}, 2]"#,
            "1:28: expected an object",
        ),
        (
            r#"[{"name": "a"}]"#,
            "1:2: there is no column `port`, only `name`",
        ),
        (
            r#"[{"name": "a", "port": 1, "port": 2}]"#,
            "1:27: both `port` and `port`",
        ),
        (r#"[{"name": null, "port": 1}]"#, "1:11: a cell is a string"),
        (r#"[{"name": "a", "port": [1]}]"#, "this is an array"),
        (r#"[{"name": 1, "port": 1}]"#, "`1` is no string"),
        (
            r#"[{"name": "\ud800", "port": 1}]"#,
            "cannot read this JSON",
        ),
    ] {
        generate(PORTS, "d.json", json).assert_fails(1, error);
    }
}

#[test]
fn a_cell_that_is_not_of_its_type_is_refused() {
    for (cell_type, cells, error) in [
        ("ident", "a b", "is not one identifier"),
        ("ident", "a/**/", "is not one identifier"),
        ("ident", "self", "is reserved"),
        ("f64", "NaN", "is no finite `f64`"),
        ("f32", "1e39", "is no finite `f32`"),
        ("f32", "1e-99", "is too small"),
        ("f64", "--1", "is no finite `f64`"),
        ("f64", "1,234", "may be thousands"),
        ("f64", "1.234\n2,5", "another decimal mark"),
        ("u8", "1 + 1", "is no `u8`"),
        ("bool", "yes", "is no `bool`"),
        ("char", "ab", "is not one character"),
        ("code_points", "110000", "is no code point"),
    ] {
        let entry = format!("cell: {cell_type} in FILE {{ \"a\" => #cell }}");
        generate(&entry, "d.txt", cells).assert_fails(1, error);
    }
}

#[test]
fn a_file_of_stray_marks_is_read_or_refused() {
    const MARKS: [&str; 12] = [
        "\"", "\"\"", ",", ";", "\t", "\r", "\n", " ", "é", "\u{feff}", "1", "a,1\n",
    ];
    for seed in 1..100_u64 {
        let bits = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let marks = (0..12).map(|index| MARKS[(bits >> (5 * index)) as usize % MARKS.len()]);
        let sheet = format!("name,port\n{}", String::from_iter(marks));
        let run = generate(PORTS, "d.csv", &sheet);
        assert!(
            run.status == 0 || run.stderr.contains(" d.csv:"),
            "{sheet:?}: {}",
            run.stderr
        );
    }
}

#[test]
fn a_fault_in_a_key_names_its_rows() {
    let run = generate(PORTS, "d.csv", "port,name\n1,a\n2,b\n33,a\n");
    run.assert_fails(1, "d.csv:4:4: duplicate key `\"a\"`");
    run.assert_fails(1, "d.csv:2:3: `\"a\"` is first given here");
    let weighted = "(name, n: i8) in FILE { #name @ #n => 0 }";
    let error = "d.txt:1:3: in the column `n`, a weight cannot be negative";
    generate(weighted, "d.txt", "a;-1").assert_fails(1, error);

    for (key_type, ranges, error) in [
        ("char", "41..5A\n50", "d.txt:2:1: `'P'` overlaps"),
        ("char", "41..5A\n50", "d.txt:1:1: `'A'..='Z'` is given here"),
        ("char", "D800..DFFF", "`D800` is a surrogate"),
        ("u8", "41\n100", "d.txt:2:1: this key is outside `u8`"),
    ] {
        let source = table(&each("r: code_points in FILE { #r => 0 }", "d.txt"));
        let source = source.replace("&str", key_type);
        let dir = folder(&[("in.rs", &source), ("d.txt", ranges)]);
        Run::of(&mut obst(&dir, "generate in.rs")).assert_fails(1, error);
    }
}

#[test]
fn a_fault_in_every_row_is_reported_a_few_times() {
    for (row, lines) in [("a,1\n", 11), ("a,x\n", 6)] {
        let run = generate(PORTS, "d.csv", &format!("name,port\n{}", row.repeat(500)));
        run.assert_fails(1, "d.csv: more errors in this file are not shown");
        assert_eq!(run.stderr.lines().count(), lines, "{}", run.stderr);
    }
}

#[test]
fn a_fault_in_the_source_is_reported_once() {
    for (entry, error) in [
        (
            "word in FILE { #wort => 0 }",
            "names no column `wort`, only `word`",
        ),
        ("word: String in FILE { #word => 0 }", "a column's type is"),
        ("(word, word) in FILE { #word => 0 }", "named twice"),
        (
            "word in FILE { #word @ #word => 0 }",
            "a weight is a number",
        ),
        (
            "word in FILE { #word | => 0 }",
            "expected a key on each side",
        ),
        ("word in FILE { #word }", "expected `=> value`"),
        (
            "word in FILE { #[cfg(#word)] #word => 0 }",
            "takes no column",
        ),
        (
            "word in FILE { for b in FILE { #word => 0 } }",
            "cannot stand in another",
        ),
        ("word in PATH { #word => 0 }", "one string literal"),
        ("word in FILE", "expected `for (name, port: u16) in"),
        ("() in FILE { 0 }", "expected `for (name, port: u16) in"),
        ("word in \"absent\" { #word => 0 }", "absent: no such file"),
        (
            "word in FILE { #word => 0 } include!(FILE)",
            "as in `for (name",
        ),
    ] {
        let run = generate(entry, "d.txt", "a\nb\n");
        run.assert_fails(1, error);
        assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
    }
}

#[test]
fn the_limits_of_weights_files_apply() {
    generate(WORDS, "d.txt", &"\n".repeat(10_000_001)).assert_fails(1, "limit of 10000000 lines");
    let dir = folder(&[("in.rs", &table(&each(WORDS, "d.txt")))]);
    let file = fs::File::create(dir.path().join("d.txt")).unwrap();
    file.set_len((256 << 20) + 1).unwrap();
    Run::of(&mut obst(&dir, "generate in.rs")).assert_fails(1, "larger than the limit");
}

#[test]
fn the_data_file_is_an_input() {
    let dir = folder(&[("d.txt", "a\n")]);
    let path = dir.path().join("d.txt");
    let entries = each("word: ident in FILE { #word => 0 }", path.to_str().unwrap());
    write(dir.path(), &[("in.rs", &table(&entries))]);
    let run = |words: &str| Run::of(&mut obst(&dir, words));
    for command in ["generate", "explain"] {
        run(&format!("{command} in.rs -o d.txt")).assert_fails(1, "both the input and the output");
    }
    run("generate in.rs -o out.rs").ok();
    run("generate in.rs -o out.rs --check").ok();
    let code = fs::read_to_string(dir.path().join("out.rs")).unwrap();
    let name = dir.path().file_name().unwrap().to_str().unwrap();
    assert!(!code.contains(name), "{code}");
    write(dir.path(), &[("d.txt", "b\n")]);
    run("generate in.rs -o out.rs --check").assert_fails(1, "out of date");
}

#[test]
fn generate_takes_only_counts_for_weights() {
    let run = |text: &str| Run::of(&mut obst(folder(&[("d", text)]).path(), "generate d"));
    for data in ["a\nb\n", "name,port\nssh,22\n", "{\"ssh\": 22}"] {
        run(data).assert_fails(1, "for (name, port: u16) in");
    }
    for counts in ["word,count\nssh,22\n", "ssh\t22\n", "     22 ssh\n"] {
        assert!(run(counts).ok().contains("\"ssh\""));
    }
}

/// The file gives the very code that these written entries give.
#[track_caller]
fn reads(entry: &str, file: &str, text: &str, entries: &str) {
    let dir = folder(&[("in.rs", &table(entries))]);
    let expected = Run::of(&mut obst(&dir, "generate in.rs")).ok();
    assert_eq!(generate(entry, file, text).ok(), expected, "{text:?}");
}

fn generate(entry: &str, file: &str, text: &str) -> Run {
    let dir = folder(&[("in.rs", &table(&each(entry, file))), (file, text)]);
    Run::of(&mut obst(&dir, "generate in.rs"))
}

fn each(entry: &str, file: &str) -> String {
    format!("for {}", entry.replace("FILE", &format!("{file:?}")))
}

fn table(entries: &str) -> String {
    format!("obst::static_search_tree! {{ static T: Map<&str, u16> = {{ {entries} }}; }}")
}
