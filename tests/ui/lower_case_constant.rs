#![allow(non_upper_case_globals)]
const auto: &str = "auto";

fn folded(word: &str) -> u8 {
    obst::search_match!(#[tree(ignore_ascii_case)] match word { auto => 1, "none" => 2, _ => 0 })
}

fn main() {}
