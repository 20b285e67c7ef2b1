//! What `-o` may replace, in each subcommand.

mod common;

use std::fs::{self, File};
use std::time::SystemTime;

use common::{Run, folder, obst};

const WEIGHTS: &str = "key\tweight\nif\t3\n";
const TABLES: &str = r#"
obst::static_search_tree! {
    #[tree(weights = "table.tsv")] static T: Set<&str> = { "if" };
    #[cfg_attr(feature = "tuned", tree(weights = "tuned.tsv"))] static U: Set<&str> = { "if" };
}
#[derive(obst::Keywords)] #[tree(weights = "derive.tsv")] enum E { #[key("if")] If }
fn f(word: &str) -> u8 {
    obst::search_match!(#[tree(weights = "match.tsv")] match word { "if" => 1, _ => 0 })
}"#;
const FILES: [(&str, &str); 6] = [
    ("Cargo.toml", ""),
    ("src/in.rs", TABLES),
    ("table.tsv", WEIGHTS),
    ("tuned.tsv", WEIGHTS),
    ("derive.tsv", WEIGHTS),
    ("match.tsv", WEIGHTS),
];

#[test]
fn no_input_is_replaced_under_any_name() {
    let dir = folder(&FILES);
    let path = |name: &str| dir.path().join(name);
    let refuses = |words: &str| {
        let stdin = File::open(path("table.tsv")).unwrap();
        Run::of(obst(&dir, words).stdin(stdin)).assert_fails(1, "both the input and the output");
    };
    let mut names = vec!["table.tsv", "src/../table.tsv", "hard.tsv"];
    fs::hard_link(path("table.tsv"), path("hard.tsv")).unwrap();
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("table.tsv", path("soft.tsv")).unwrap();
        names.push("soft.tsv");
    }
    for name in &names {
        for command in ["count", "explain", "generate"] {
            refuses(&format!("{command} table.tsv -o {name}"));
            refuses(&format!("{command} {name} -o table.tsv"));
            refuses(&format!("{command} - -o {name}"));
        }
        refuses(&format!("count -o {name}"));
    }
    for name in names
        .iter()
        .chain(&["tuned.tsv", "derive.tsv", "match.tsv"])
    {
        refuses(&format!("explain src/in.rs --table E -o {name}"));
        refuses(&format!("generate src/in.rs -o {name}"));
    }
    refuses("count src -o src/in.rs");
    for (name, text) in FILES {
        assert_eq!(fs::read_to_string(path(name)).unwrap(), text);
    }
}

#[test]
fn an_unchanged_output_is_not_touched() {
    let dir = folder(&FILES);
    let output = dir.path().join("out");
    for command in ["count .", "explain src/in.rs", "generate src/in.rs"] {
        let write = || {
            Run::of(&mut obst(&dir, &format!("{command} -o out"))).ok();
            fs::metadata(&output).unwrap().modified().unwrap()
        };
        assert_ne!(write(), SystemTime::UNIX_EPOCH, "{command}");
        let file = File::options().write(true).open(&output).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        assert_eq!(write(), SystemTime::UNIX_EPOCH, "{command}");
    }
}
