//! Tells the crate what a newer compiler has. A build that runs no scripts gets the code for the oldest.

use std::env;
use std::process::Command;

/// Each `cfg`, and the version from which it is set.
const FEATURES: [(&str, u32); 3] = [
    ("has_select_unpredictable", 88),
    ("has_lifetime_syntax_lint", 89),
    ("has_cold_path", 95),
];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The stand-ins work on any compiler.
    let minor = minor_version().unwrap_or(0);
    for (name, stable_since) in FEATURES {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if minor >= stable_since {
            println!("cargo::rustc-cfg={name}");
        }
    }
}

/// The newest release whose stable library the compiler is sure to have.
fn minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?)
        .arg("--version")
        .output();
    let version = String::from_utf8(output.ok()?.stdout).ok()?;
    let minor: u32 = version.split('.').nth(1)?.parse().ok()?;
    minor.checked_sub(u32::from(
        version.contains("-nightly") || version.contains("-dev"),
    ))
}
