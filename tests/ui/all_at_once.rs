#![deny(warnings)]

enum Token {
    If,
    Else,
}

obst::static_search_tree! {
    #[tree(layout = unrolled, slak = 1, gaps = [1, 1, 1, 1, 1])]
    static WORDS: Map<&str, Token> = {
        "if" @ -1 => Token::If,
        "else" => Token::Else,
        7 => Token::Else,
        "else" => Token::If,
    };
    static OWNED: Map<String, u8> = { "a" => 1 };
    static SOUND: Set<u8> = { 1 };
}

fn main() {
    let _: Option<&Token> = WORDS.get("if");
    let _ = (WORDS.levels(), WORDS.longest_prefix("if"), SOUND.contains(1));
    let _: Option<&u8> = OWNED.get("a");
}
