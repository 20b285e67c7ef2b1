const SPACED: &str = "else if";

obst::static_search_tree! {
    #[tree(word)]
    static KEYS: Set<&str> = { "", "font-size", "größe" };

    #[tree(word)]
    static NAMED: Set<&str> = { SPACED };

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
