//! What `-C instrument-coverage` makes of a `search_match!`. `.ci/coverage` gets the tools and runs it.

#[allow(dead_code)]
mod scratch;

use std::path::Path;
use std::process::Command;

use scratch::Scratch;

const PROGRAM: &str = r#"const NINE: u32 = 9;
fn arms(text: &str, number: u32) -> u32 {
    let of_text = obst::search_match!(match text {
        "a" @ 3 | "b" @ 1 => {
            1
        }
        "c" if number > 0 => 2,
        _ => 0,
    });
    let of_number = obst::search_match!(#[tree(slack = 1)] match number {
        0 | 900 => 1,
        other => other,
    });
    let of_computed = obst::search_match!(match number {
        { NINE + 1 } => 1,
        _ => 0,
    });
    let of_plain = obst::search_match!(match number {
        0 @ 900 => 1,
        NINE @ 1 => 2,
        _ @ 900 => 0,
    });
    let pair = (number, text);
    obst::search_match!(match pair.0 { NINE => (), _ => () });
    obst::search_match!(#[tree(slack = 1)] match text {
        "never" => number + 1,
        _ => of_text + of_number + of_computed + of_plain,
    })
}
fn main() {
    for (text, number) in [("a", 0), ("c", 9), ("", 10)] {
        arms(text, number);
    }
}"#;

#[test]
#[ignore = "needs the compiler's LLVM tools, in the folder that `OBST_LLVM_DIR` names"]
fn only_an_arm_that_never_ran_is_missed() {
    let (tools, folder) = (
        std::env::var_os("OBST_LLVM_DIR").unwrap(),
        scratch::temporary("covered"),
    );
    let run = |program: &Path, words: &str| {
        let mut command = Command::new(program);
        let output = command
            .args(words.split_whitespace())
            .current_dir(&folder)
            .env("LLVM_PROFILE_FILE", "raw")
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    Scratch::new("covered", 2024, "obst = { OBST }")
        .write("src/main.rs", PROGRAM)
        .cargo("rustc -- -Cinstrument-coverage");
    run(&scratch::temporary("target/debug/covered"), "");
    run(
        &Path::new(&tools).join("llvm-profdata"),
        "merge raw -o merged",
    );
    let report = run(
        &Path::new(&tools).join("llvm-cov"),
        "report ../target/debug/covered -instr-profile merged src/main.rs",
    );

    // The columns are regions, functions and lines, each as a count, the missed ones and a share.
    let total = report
        .lines()
        .find(|line| line.starts_with("TOTAL"))
        .unwrap();
    let cells = Vec::from_iter(total.split_whitespace());
    assert_eq!([cells[2], cells[8]], ["1", "1"], "{report}");
}
