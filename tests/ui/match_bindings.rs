#![allow(non_snake_case, unused)]

fn a_weight_or_a_pattern(query: u8) -> u8 {
    obst::search_match!(match query { N @ 5 => N, _ => 0 })
}

fn one_alternative(query: &str) -> usize {
    obst::search_match!(match query { word @ "a" | "b" => word.len(), _ => 0 })
}

fn beside_a_value(query: (u8, u8), second: u8) -> u8 {
    obst::search_match!(match query { ({ 1 + 2 }, second) => second, _ => 0 })
}

fn too_high(query: u32) -> bool {
    obst::search_match!(#[tree(max_height = 2)] match query { { 1 << 1 } | { 1 << 2 } | { 1 << 3 } => true, _ => false })
}

fn main() {}
