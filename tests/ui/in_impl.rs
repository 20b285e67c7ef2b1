struct Lexer;

impl Lexer {
    obst::static_search_tree! {
        const KEYWORDS: Set<&str> = { "fn", "let" };
    }
}

fn main() {}
