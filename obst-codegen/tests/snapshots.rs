//! What each layout expands to. `INSTA_UPDATE=always` records new code.

#![cfg(feature = "source")]

use obst_codegen::{Layout, TableBuilder};

#[test]
fn layouts() {
    for (name, layout) in [
        ("auto", Layout::Auto),
        ("unrolled", Layout::Unrolled),
        ("array", Layout::Array),
        ("multiway", Layout::Multiway),
    ] {
        let mut table = TableBuilder::map("KEYWORDS", "&str", "Token");
        table
            .entry("continue", 3, "Token::Continue")
            .entry("else", 1, "Token::Else")
            .entry("fn", 8, "Token::Fn")
            .entry("let", 4, "Token::Let")
            .other_misses(5);
        insta::assert_snapshot!(name, table.layout(layout).build().unwrap());
    }
}
