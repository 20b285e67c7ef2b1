//! The macros in unusual crates.

mod scratch;

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use scratch::{ROOT, Scratch};

const LAYOUTS: [&str; 4] = ["auto", "unrolled", "array", "multiway"];
const PLAIN: &str = "obst = { OBST }";

/// Those that [`modules`] has. Only `OBST_THOROUGH` takes the time for all.
fn layouts() -> impl Iterator<Item = &'static str> {
    let count = if env::var_os("OBST_THOROUGH").is_some() {
        LAYOUTS.len()
    } else {
        1
    };
    LAYOUTS.into_iter().take(count)
}

/// A module for each layout that starts with `preamble`, and reaches the macros by `path`.
fn modules(path: &str, preamble: &str) -> String {
    let module = |layout: &str| {
        let tables = include_str!("callers/tables.rs")
            .replace("OBST", path)
            .replace("LAYOUT", layout);
        format!("/// A layout.\npub mod {layout} {{\n{preamble}\n{tables}}}\n")
    };
    layouts().map(module).collect()
}

/// Adds a table that needs the feature `unicode-case` to each module.
fn with_folding(library: &str) -> String {
    let table = "#[tree(ignore_case, word = 1..)] pub static __FOLDED: Set<&str> = { \"ẞ\" };";
    library.replace("/// Nothing.", table)
}

/// Builds a library of [`modules`], and runs its lookups.
fn assert_finds(scratch: &Scratch, name: &str, library: &str) {
    let calls =
        Vec::from_iter(layouts().map(|layout| format!("{name}::{layout}::__finds(\"fn\", 4)")));
    let main = format!("fn main() {{ print!(\"{{}}\", {}); }}", calls.join(" && "));
    scratch
        .write("src/lib.rs", library)
        .write("src/main.rs", &main);
    assert_eq!(scratch.cargo("run"), "true");
}

#[test]
fn every_edition_without_std_prelude_or_unsafe_code() {
    for edition in [2018, 2021, 2024] {
        let name = format!("bare_{edition}");
        let header =
            "#![no_std]\n#![no_implicit_prelude]\n#![forbid(unsafe_code)]\n#![deny(warnings)]\n";
        let library = with_folding(&(header.to_owned() + &modules("::obst", "")));
        let manifest = "obst = { OBST, features = ['unicode-case'] }";
        assert_finds(&Scratch::new(&name, edition, manifest), &name, &library);
    }
}

#[test]
fn a_renamed_dependency() {
    let scratch = Scratch::new("renamed", 2024, "trees = { OBST }");
    assert_finds(&scratch, "renamed", &modules("::trees", ""));
}

#[test]
fn a_facade() {
    let scratch = Scratch::new("behind_facade", 2024, "facade = { path = 'facade' }");
    let manifest = format!(
        "[package]\nname = 'facade'\nedition = '2024'\n[dependencies]\nobst = {{ path = {ROOT:?} }}"
    );
    scratch
        .write("facade/Cargo.toml", &manifest)
        .write("facade/src/lib.rs", "pub use obst as trees;");
    assert_finds(&scratch, "behind_facade", &modules("::facade::trees", ""));
}

/// Every word of the code that writes expansions.
fn emitted_words() -> BTreeSet<String> {
    const RESERVED: &str = "as async await become box break const continue crate do dyn else enum extern \
        false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
        return self Self static struct super trait true try type typeof unsafe use virtual where \
        while yield abstract cfg cfg_attr derive macro_rules";
    let folders =
        ["emit", "key_type", "matches"].map(|name| format!("{ROOT}/obst-codegen/src/{name}"));
    let emitters = folders
        .iter()
        .flat_map(|folder| fs::read_dir(folder).unwrap());
    let macros = ["private/impls", "private/recording", "api/keys"]
        .map(|name| format!("{ROOT}/obst-runtime/src/{name}.rs").into());
    let files = emitters.map(|entry| entry.unwrap().path()).chain(macros);
    let text: String = files
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let code = text
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let words: BTreeSet<_> = code
        .flat_map(|line| {
            line.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
        })
        .filter(|word| word.starts_with(char::is_alphabetic))
        .filter(|word| !RESERVED.split(' ').any(|reserved| reserved == *word))
        .map(str::to_owned)
        .collect();
    assert!(
        ["Option", "u64", "query"]
            .iter()
            .all(|word| words.contains(*word))
    );
    words
}

/// A method that takes `self` comes before an inherent one that takes `&self`.
#[test]
fn a_trait_in_scope_that_has_every_name() {
    let item = |word: &String| match word.starts_with(char::is_lowercase) {
        true => format!("fn {word}(self) {{}}\n"),
        false => format!("const {word}: () = ();\n"),
    };
    // Also the names that the runtime's hidden items would have without their prefix.
    let mut words = emitted_words();
    words.extend(
        [
            "select",
            "preloaded",
            "owned",
            "IS_COPY",
            "COPIES",
            "COPIER",
        ]
        .map(String::from),
    );
    let items: String = words.iter().map(item).collect();
    let (import, any) = (
        "use crate::Any as _;",
        format!("trait Any: Sized {{ {items} }} impl<T> Any for T {{}}"),
    );
    let kernels = include_str!("callers/kernels.rs")
        .replace(" {\n    obst::", &format!(" {{\n{import} obst::"))
        .replace("\n    const ", &format!("\n{import} const "));
    let tables = modules("::obst", import)
        .replace("__PRIVATE.contains(1)", "(&*__PRIVATE).contains(1)")
        .replace("__WORDS.contains_key", "(&*__WORDS).contains_key")
        .replace(
            "__Word::from_key(\"b\").is_some()",
            "Option::is_some(&__Word::from_key(\"b\"))",
        );
    let library = format!("#![allow(warnings)] {any} {tables} {kernels}");
    let manifest = "obst = { OBST, features = ['record', 'unicode-case'] }";
    assert_finds(
        &Scratch::new("any_trait", 2024, manifest),
        "any_trait",
        &library,
    );
}

#[test]
fn a_caller_that_shadows_every_name() {
    let (mut names, mut macros) = (String::new(), String::new());
    // The one macro that an expansion calls by a bare name has a sentence for that name.
    for word in emitted_words()
        .iter()
        .filter(|word| word.matches('_').count() < 4)
    {
        writeln!(names, "const {word}: () = (); struct {word} {{}}").unwrap();
        writeln!(macros, "macro_rules! {word} {{ () => {{}} }}").unwrap();
    }
    let library = format!("#![allow(warnings)]\n{macros}{}", modules("::obst", &names));
    for (name, features) in [
        ("shadowing", ""),
        ("shadowing_recorded", "'record', 'unicode-case'"),
    ] {
        let library = match features {
            "" => library.clone(),
            _ => with_folding(&library),
        };
        let scratch = Scratch::new(
            name,
            2024,
            &format!("obst = {{ OBST, features = [{features}] }}"),
        );
        assert_finds(&scratch, name, &library);
    }
}

#[test]
fn the_strictest_lints() {
    let clippy = Command::new(env!("CARGO"))
        .args(["clippy", "--version"])
        .output();
    if !clippy.is_ok_and(|clippy| clippy.status.success()) {
        assert_ne!(env::var("CI").as_deref(), Ok("true"), "CI needs clippy");
        return eprintln!("skipped: clippy is not installed");
    }
    let header = "//! Strict.\n\
        #![deny(warnings, missing_docs, missing_debug_implementations, missing_copy_implementations)]\n\
        #![deny(unused_qualifications, unused_results, unreachable_pub, rust_2018_idioms)]\n\
        #![deny(clippy::all, clippy::pedantic, clippy::nursery)]\n";
    // Here the caller's own names and paths are the usual ones.
    let tables = modules("obst", "")
        .replace("__", "")
        .replace("::core::primitive::", "");
    let tables = ["clone", "marker", "fmt"]
        .iter()
        .fold(tables, |tables, module| {
            tables.replace(&format!("::core::{module}::"), "")
        });
    Scratch::new("strict", 2024, PLAIN)
        .write("src/lib.rs", &(header.to_owned() + &tables))
        .cargo("clippy");
}

#[test]
fn a_query_that_is_never_called_leaves_no_data() {
    let keys: String = (0..2000).map(|key| format!("{},", key * 1000)).collect();
    let scratch = Scratch::new("uncalled", 2024, PLAIN);
    let has_buckets = |call: &str| {
        let main = format!(
            "obst::static_search_tree!(static SET: Set<u32> = {{ {keys} }};);\n\
             fn main() {{ let _ = std::hint::black_box(SET.{call}(std::process::id())); \
             print!(\"{{}}\", std::env::current_exe().unwrap().display()); }}"
        );
        let binary = fs::read(scratch.write("src/main.rs", &main).cargo("run")).unwrap();
        ["FLOOR_BUCKETS", "CEILING_BUCKETS"].map(|name| {
            binary
                .windows(name.len())
                .any(|bytes| bytes == name.as_bytes())
        })
    };
    assert_eq!(has_buckets("get"), [false, false]);
    assert_eq!(has_buckets("ceiling"), [false, true]);
}

/// Expanding once for each combination of conditions would never end.
#[test]
fn two_hundred_different_conditions() {
    let (mut features, mut entries, mut enabled) = (String::new(), String::new(), Vec::new());
    for key in 0..200 {
        writeln!(features, "f{key} = []").unwrap();
        writeln!(entries, "#[cfg(feature = \"f{key}\")] {key},").unwrap();
        enabled.extend((key % 3 == 0).then(|| format!("f{key}")));
    }
    let check = |layout| {
        format!(
            "{{ obst::static_search_tree!(#[tree(layout = {layout})] static SET: Set<u8> = {{ {entries} }};);
            assert!(SET.iter().eq((0..200).step_by(3)));
            assert!((0..200).all(|key| SET.floor(key) == Some(key / 3 * 3) && SET.contains(key) == (key % 3 == 0)));
            print!(\"{{}} \", SET.len()); }}"
        )
    };
    let manifest = format!("{PLAIN}\n[features]\ndefault = {enabled:?}\n{features}");
    let main = format!("fn main() {{ {} }}", LAYOUTS.map(check).concat());
    let scratch = Scratch::new("conditions", 2024, &manifest);
    assert_eq!(
        scratch.write("src/main.rs", &main).cargo("run"),
        "67 67 67 67 "
    );
}

#[test]
fn steeply_falling_weights_without_a_limit() {
    let entries: String = (0..400)
        .map(|key| format!("{key} @ {},", u64::MAX.checked_shr(1 + key).unwrap_or(0)))
        .collect();
    let check = |layout| {
        format!(
            "{{ obst::static_search_tree!(#[tree(layout = {layout}, slack = unbounded)] static SET: Set<u16> = {{ {entries} }};);
            assert!((0..500).all(|key| SET.contains(key) == (key < 400)));
            println!(\"{{}}\", SET.stats().height); }}"
        )
    };
    let main = format!("fn main() {{ {} }}", LAYOUTS.map(check).concat());
    let heights = Scratch::new("steep", 2024, PLAIN)
        .write("src/main.rs", &main)
        .cargo("run");
    let heights: Vec<u32> = heights
        .lines()
        .map(|height| height.parse().unwrap())
        .collect();
    assert!(heights[1] > 30 && heights[1] == heights[2], "{heights:?}");
}

#[test]
fn editing_a_weights_file_rebuilds_the_crate() {
    let scratch = Scratch::new("reweighed", 2024, PLAIN);
    scratch.write(
        "src/main.rs",
        r#"obst::static_search_tree! {
            #[tree(layout = array, weights = "table.tsv")]
            static SET: Set<&str> = { "a", "b" };
        }
        #[derive(obst::Keywords)]
        #[tree(weights = "derive.tsv")]
        enum Word { A }
        fn main() {
            obst::search_match!(#[tree(weights = "match.tsv")] match "a" { "a" => (), _ => () });
            print!("{:?}", SET.levels());
        }"#,
    );
    let files = ["table.tsv", "derive.tsv", "match.tsv"];
    for file in files {
        scratch.write(file, "a\t9\nb\t1\n");
    }
    assert_eq!(scratch.cargo("run"), "[0, 1]");
    for file in files {
        scratch.write(file, "a\t1\nb\t9\n");
        let messages = scratch.cargo("build --message-format=json");
        let own = messages
            .lines()
            .rfind(|line| line.contains("compiler-artifact"))
            .unwrap();
        assert!(own.contains(r#""fresh":false"#), "{file}: {own}");
    }
    assert_eq!(scratch.cargo("run"), "[1, 0]");
}

#[test]
fn a_weights_file_without_cargo_and_out_of_the_library() {
    let scratch = Scratch::new("no_cargo", 2024, PLAIN);
    let table = r#"obst::static_search_tree! {
        #[tree(layout = array, weights = "counts.tsv")]
        pub static SET: Set<&str> = { "a", "b" };
    }
    const _: () = assert!(SET.levels()[1] == 0);"#;
    scratch
        .write("src/lib.rs", table)
        .write("counts.tsv", "a\t1\nb\t9\na private query\t1\n");
    let messages = scratch.cargo("build --message-format=json");
    let obst = messages
        .split('"')
        .find(|path| path.contains("/libobst-") && path.ends_with(".rlib"));
    let obst = Path::new(obst.unwrap());

    let folder = scratch::temporary("no_cargo");
    for (start, manifest_dir) in [
        (&*folder, None),
        (folder.parent().unwrap(), Some("no_cargo")),
    ] {
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(start).env_remove("CARGO_MANIFEST_DIR");
        rustc.envs(manifest_dir.map(|dir| ("CARGO_MANIFEST_DIR", dir)));
        rustc.args([
            "--edition=2024",
            "--crate-type=rlib",
            "--emit=link,dep-info",
            "-g",
            "--out-dir",
        ]);
        rustc
            .args([&folder, &folder.join("src/lib.rs")])
            .arg("-L")
            .arg(obst.parent().unwrap());
        let output = rustc
            .arg(format!("--extern=obst={}", obst.display()))
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );

        let read =
            |name| String::from_utf8_lossy(&fs::read(folder.join(name)).unwrap()).into_owned();
        assert!(read("lib.d").contains("no_cargo/counts.tsv"));
        assert!(!read("liblib.rlib").contains("a private query"));
    }
}

#[test]
fn warnings_about_a_weights_file_show_in_the_build() {
    let scratch = Scratch::new("doubtful", 2024, PLAIN);
    let main = r#"obst::static_search_tree! {
        #[tree(weights = "counts.tsv")] static SET: Set<u8> = { 1, #[cfg(all())] 2 };
    }
    #[derive(obst::Keywords)] #[tree(weights = "counts.tsv")] enum Word { A }
    fn main() { obst::search_match!(#[tree(weights = "counts.tsv")] match 'a' { 'a' => (), _ => () }) }"#;
    scratch
        .write("src/main.rs", main)
        .write("counts.tsv", "7\t1\n");
    let output = scratch.try_cargo("check");
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{messages}");
    assert_eq!(
        messages.matches("counts.tsv: no row names a key").count(),
        3,
        "{messages}"
    );
}

#[test]
fn code_of_another_version_is_refused_as_stale() {
    let code = obst_codegen::TableBuilder::set("WORDS", "&str")
        .key("a", 1)
        .runtime_path("::obst")
        .build()
        .unwrap();
    let version = format!("generated_by!({:?})", env!("CARGO_PKG_VERSION"));
    let scratch = Scratch::new("stale", 2024, PLAIN);
    scratch.write("src/lib.rs", &code).cargo("check");
    for stale in [
        code.replace(&version, "generated_by!(\"0.1.9\")"),
        "::obst::__v1::generated! { struct WORDS {} }".to_owned(),
    ] {
        let output = scratch.write("src/lib.rs", &stale).try_cargo("check");
        let messages = String::from_utf8(output.stderr).unwrap();
        assert!(messages.contains("error: this code is stale"), "{messages}");
    }
}

#[test]
fn range_patterns_of_old_editions() {
    let main = "fn main() { print!(\"{}\", obst::search_match!(match 3 { 0...5 => 1, _ => 0 })) }";
    let scratch = Scratch::new("old_ranges", 2018, "obst = { OBST }");
    assert_eq!(scratch.write("src/main.rs", main).cargo("run"), "1");
}

#[test]
fn unicode_case_needs_its_feature() {
    let library =
        "obst::static_search_tree! { #[tree(ignore_case)] pub static SET: Set<&str> = {}; }";
    let scratch = Scratch::new("featureless", 2024, PLAIN);
    let output = scratch.write("src/lib.rs", library).try_cargo("check");
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(
        messages.contains("needs the feature `unicode-case`")
            && messages.contains("1 previous error"),
        "{messages}"
    );
}

#[test]
fn a_literal_that_wraps_around_is_refused() {
    let main = "#![allow(overflowing_literals)]
        fn main() { obst::search_match!(#[tree(slack = 1)] match -1_i32 { 0 => (), 0xffff_ffff => (), _ => () }) }";
    let scratch = Scratch::new("wrapping", 2024, PLAIN);
    let messages =
        String::from_utf8(scratch.write("src/main.rs", main).try_cargo("build").stderr).unwrap();
    assert!(
        messages.contains("`0xffff_ffff` wraps around"),
        "{messages}"
    );
}

#[test]
fn a_hidden_table_has_no_page() {
    let library = "obst::static_search_tree! {
        #[doc(hidden)] pub static HIDDEN: Set<u8> = { 1 };
        #[cfg_attr(all(), doc(hidden))] pub static WRAPPED: Set<u8> = { 1 };
        pub static SHOWN: Set<u8> = { 1 };
    }";
    Scratch::new("hiding", 2024, PLAIN)
        .write("src/lib.rs", library)
        .cargo("doc --no-deps");
    let index = fs::read_to_string(scratch::temporary("target/doc/hiding/all.html")).unwrap();
    assert_eq!(
        ["HIDDEN", "WRAPPED", "SHOWN"].map(|name| index.contains(name)),
        [false, false, true]
    );
}

#[test]
fn edition_2015_builds_and_shows_errors() {
    let scratch = Scratch::new("edition_2015", 2015, PLAIN);
    let library = format!(
        "extern crate core; extern crate obst;\n{}",
        modules("::obst", "")
    );
    assert_finds(&scratch, "edition_2015", &library);
    let library = "extern crate obst; obst::static_search_tree! { static SET: Set<u8> = { 1, 1 }; }
        #[derive(obst::Keywords)] struct Word;
        fn arm() { obst::search_match!(#[tree(slak = 1)] match 1 { _ => () }) }";
    let messages = String::from_utf8(
        scratch
            .write("src/lib.rs", library)
            .try_cargo("check")
            .stderr,
    )
    .unwrap();
    for message in [
        "error: duplicate key `1`",
        "only for an enum",
        "unknown option `slak`",
    ] {
        assert!(messages.contains(message), "{messages}");
    }
}

#[test]
#[ignore = "slow: `.ci/release` runs it"]
fn large_tables_that_const_code_builds() {
    let numbers = || (0..2100).map(|index| index * 11 % 2100);
    let prefix = "long/shared/prefix/".repeat(8);
    let paths = || numbers().take(500);
    let constants: String = paths()
        .map(|key| format!("const K{key}: &str = \"{prefix}{key}\";"))
        .collect();
    let entries: String = paths().map(|key| format!("K{key} => {key},")).collect();
    let variants: String = numbers().map(|key| format!("V{key} = {key},")).collect();
    let keys: String = numbers()
        .map(|key| format!("Word::V{key} => {key},"))
        .collect();
    let main = format!(
        "{constants} #[derive(obst::Keywords, Clone, Copy)] enum Word {{ {variants} }}
        obst::static_search_tree! {{
            static PATHS: Map<&str, u16> = {{ {entries} }};
            static WORDS: Map<Word, u16> = {{ {keys} }};
        }}
        fn main() {{
            let found = (0..2200).filter(|key| PATHS.get(&format!(\"{prefix}{{key}}\")) == Some(key)).count();
            let is_right = |key: &u16| Word::from_key(&format!(\"V{{key}}\"))
                .is_some_and(|word| word as u16 == *key && word.key() == format!(\"V{{key}}\") && WORDS[word] == *key);
            print!(\"{{found}} {{}}\", (0..2200).filter(is_right).count());
        }}"
    );
    assert_eq!(
        Scratch::new("large", 2024, PLAIN)
            .write("src/main.rs", &main)
            .cargo("run"),
        "500 2100"
    );
}

/// `obst::Map` shortens a query's lifetimes, so code that could keep a query must not get one.
#[test]
fn the_hidden_api_checks_the_lifetimes_of_a_query() {
    let scratch = Scratch::new(
        "lifetimes",
        2024,
        &format!("obst-runtime.path = {:?}", format!("{ROOT}/obst-runtime")),
    );
    let builds = |code: &str, edit: [&str; 2]| {
        assert!(code.contains(edit[0]), "{code}");
        let library = format!("#![allow(warnings)] {}", code.replace(edit[0], edit[1]));
        scratch
            .write("src/lib.rs", &library)
            .try_cargo("check")
            .status
            .success()
    };
    let source = "#[derive(Clone, Copy)] enum Suit { Clubs } type Text = &'static str; type Pointer = *const &'static u8;
        obst::static_search_tree! { static SET: Set<(Suit, &str)> = {}; }";
    let (code, _) = obst_codegen::__tools::generate(
        source,
        Path::new(""),
        obst_codegen::__tools::Kernels::Crate("obst_runtime"),
    )
    .unwrap();
    assert!(builds(&code, ["Suit", "Suit"]));
    assert!(!builds(
        &code,
        ["query: (__Key0, &str)", "query: (__Key0, &'static str)"]
    ));
    for (key, is_accepted) in [("Suit", true), ("Text", false), ("Pointer", false)] {
        let marker = format!("obst_runtime::__private::named_key!(Marker, {key}); type Text");
        assert_eq!(builds(&code, ["type Text", &marker]), is_accepted, "{key}");
    }
}
