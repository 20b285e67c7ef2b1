//! Links and runs a program that has neither `std` nor an allocator.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

#[path = "../scratch/mod.rs"]
mod scratch;

use scratch::Scratch;

#[test]
fn tables_need_only_core() {
    let report = Scratch::new("bare", 2024, "obst = { OBST }")
        .write(".cargo/config.toml", "profile.dev.panic = 'abort'\n")
        .write("src/main.rs", include_str!("program.rs"))
        .cargo("run");
    assert_eq!(report, "auto\nunrolled\narray\nmultiway\n");
}
