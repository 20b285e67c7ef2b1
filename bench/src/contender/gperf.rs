//! GNU gperf: its C output is compiled by a build script, and called through FFI.

use super::{Contender, GPERF, texts};
use crate::cargo::is_installed;
use crate::workload::{Family, Kind, Workload};

const BUILD_SCRIPT: &str = r#"
use std::{env, process::Command};

fn main() {
    let out = env::var("OUT_DIR").unwrap();
    let name = env::var("CARGO_PKG_NAME").unwrap();
    let [source, object, archive] = ["lookup.c", "lookup.o", "liblookup.a"].map(|file| format!("{out}/{file}"));
    run("gperf", &["--multiple-iterations", ITERATIONS, "--output-file", &source, "keys.gperf"]);
    let symbol = format!("-DLOOKUP={name}");
    run("cc", &["-O3", "-fPIC", "-ffunction-sections", "-fdata-sections", &symbol, "-c", &source, "-o", &object]);
    run("ar", &["rcs", &archive, &object]);
    println!("cargo::rustc-link-search={out}\ncargo::rustc-link-lib=static=lookup");
    println!("cargo::rerun-if-changed=keys.gperf");
}

fn run(program: &str, arguments: &[&str]) {
    assert!(Command::new(program).args(arguments).status().unwrap().success(), "{program} failed");
}
"#;

/// `compare-lengths` lets queries go without a NUL, and `pic` avoids a relocation for each key.
const DECLARATIONS: &str = "\
%language=ANSI-C
%struct-type
%readonly-tables
%compare-lengths
%pic
%{
#include <stddef.h>
#include <stdint.h>
int memcmp(const void *, const void *, size_t);
static const struct entry *in_word_set(const char *, size_t);
%}
struct entry { int name; uint32_t value; };
";

const WRAPPER: &str = "\
uint32_t LOOKUP(const char *text, size_t length) {
    const struct entry *found = in_word_set(text, length);
    return found ? found->value : UINT32_MAX;
}
";

const ITEMS: &str = r#"unsafe extern "C" {
    #[link_name = env!("CARGO_PKG_NAME")]
    fn gperf(text: *const u8, length: usize) -> u32;
}"#;

const BODY: &str = "// SAFETY: the C code reads at most `length` bytes.
let value = unsafe { gperf(query.as_ptr(), query.len()) };
(value != u32::MAX).then_some(value)";

pub fn contender(workload: &Workload) -> Option<Contender> {
    let applies = workload.kind.family() == Family::Strings
        && texts(workload).all(|(key, _)| !key.is_empty())
        && ["gperf", "cc", "ar"].into_iter().all(is_installed);
    if !applies {
        return None;
    }
    let case = if workload.kind == Kind::StrIgnoreCase {
        "%ignore-case\n"
    } else {
        ""
    };
    let keys: String = texts(workload)
        .map(|(key, value)| format!("{}, {value}\n", c_string(key)))
        .collect();
    let iterations = iterations(workload);
    let mut gperf = Contender::peer(GPERF, &[], ITEMS.into(), BODY.into());
    gperf.files = vec![
        (
            "keys.gperf",
            format!("{case}{DECLARATIONS}%%\n{keys}%%\n{WRAPPER}"),
        ),
        (
            "build.rs",
            format!("const ITERATIONS: &str = \"{iterations}\";\n{BUILD_SCRIPT}"),
        ),
    ];
    Some(gperf.remark("C, called through FFI, so not inlined"))
}

/// More tries give a smaller table, but each one is slow on thousands of keys.
pub fn iterations(workload: &Workload) -> u32 {
    if workload.entries.len() <= 500 { 10 } else { 1 }
}

fn c_string(text: &str) -> String {
    let escape = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escape).collect::<String>())
}
