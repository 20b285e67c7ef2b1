const SPACED: &str = "else if";

obst::static_search_tree! {
    #[tree(word)]
    static KEYS: Set<&str> = { "", "font-size", "größe" };

    #[tree(word)]
    static NAMED: Set<&str> = { SPACED };

    #[tree(word)]
    static SYMBOLS: Set<&str> = { "+" };

    #[tree(operators)]
    static NO_WORD: Set<&str> = { "+" };

    #[tree(word, operators)]
    static EMPTY: Set<&str> = { "" };

    #[tree(word, operators)]
    static NAMED_EMPTY: Set<&str> = { SPACED, "".trim_ascii() };

    #[tree(word = 'a'..='f' | 'A'..='F' | '\u{80}'.., operators, ignore_case)]
    static KELVIN: Set<&str> = { "k" };

    #[tree(word)]
    static NUMBERS: Set<u8> = { 1 };

    #[tree(word = 'a'..='z' | 'é')]
    static SOME_LETTERS: Set<&str> = { "a" };

    #[tree(word = b'a' | 0x80..0xc0)]
    static HALF_CHARACTERS: Set<&str> = { "a" };

    #[tree(word = "abc")]
    static TEXT: Set<&str> = { "a" };

    #[tree(word = 'z'..='a')]
    static REVERSED: Set<&str> = { "a" };

    #[tree(word = 'a' |)]
    static UNFINISHED: Set<&str> = { "a" };
}

fn main() {
    let _ = (KEYS.scan("a"), TEXT.scan("a"));
}
