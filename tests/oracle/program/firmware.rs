//! Every lookup of the generated tables, in a program whose panic handler cannot be linked.
#![no_std]
#![no_main]
#![allow(warnings)]

use core::hint::black_box;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn a_lookup_can_panic() -> !;
    }
    a_lookup_can_panic()
}

#[unsafe(no_mangle)]
extern "C" fn _start() {
    #[cfg(not(indexes))]
    black_box((tables::TABLES, other_front_ends as *const ()));
    // This one shows that the check can fail.
    #[cfg(indexes)]
    black_box(INDEXED[black_box(1)]);
}

obst::static_search_tree! { static INDEXED: Map<u8, u8> = { 1 => 1 }; }

macro_rules! look_up {
    (@any $table:expr, $query:ident, $other:ident, $($text:ident $($word:ident)?)?) => {
        black_box(($table.get($query), $table.get_key_value($query), $table.position($other)));
        black_box(($table.floor($query), $table.ceiling($other), $table.range($query..$other).next_back()));
        black_box(($table.iter().nth(black_box(1)), $table.iter_as_written().nth(black_box(1))));
        $(look_up!(@text $table, $query, $text $($word)?);)?
    };
    (@set $table:expr, $query:ident, $other:ident,) => { black_box(($table.contains($query), $table.get($other))) };
    (@text $table:expr, $query:ident, $text:ident) => { black_box($table.longest_prefix($query)) };
    (@text $table:expr, $query:ident, $text:ident word) => { black_box(($table.longest_prefix($query), $table.scan($query))) };
    ($table:ident, $query:ident, $other:ident, $($kinds:ident)*) => {
        black_box($table.get_const($query));
        look_up!(@any $table, $query, $other, $($kinds)*);
        look_up!(@any black_box($table.as_map()), $query, $other, $($kinds)*);
    };
}

#[cfg(not(indexes))]
mod standalone;
#[cfg(not(indexes))]
mod tables;

#[derive(obst::Keywords, Clone, Copy)]
#[tree(word, operators, ignore_ascii_case)]
enum Word { If, Else, While, Return, Continue, #[key("<" | "<<=")] Less }

fn other_front_ends(text: &str, byte: u8, word: Word) {
    obst::static_search_tree! {
        static VARIANTS: Map<Word, u8> = { Word::Else => 1, Word::If => 2 };
        static ARRAYS: Set<[u8; 2]> = { b"ab", b"cd" };
        #[tree(ignore_case, word)]
        static FOLDED: Map<&str, u8> = { "Street" => 1, "road" => 2 };
        #[tree(ignore_case, word, operators)]
        static UNFOLDED: Map<&str, u8> = { "Straße" => 1, "road" => 2 };
        #[tree(methods(get, get_const, floor, key_of))]
        static POOLED: Map<u8, str> = { 1 => "one", 2 | 200 => "twø" };
        #[tree(methods(get, get_const, iter, key_of))]
        static BYTES: Map<&str, [u8]> = { "a" => b"1", "bc" => b"" };
        #[tree(methods(key_of))]
        static WORDS: Map<&str, Word> = { "a" => Word::If, "b" => Word::Less };
    }
    black_box((POOLED.get(byte), POOLED.get_const(byte), POOLED.floor(byte), POOLED.key_of(text), WORDS.key_of(word)));
    black_box((BYTES.get(text), BYTES.get_const(text), BYTES.iter().nth(byte.into()), BYTES.key_of(text.as_bytes())));
    black_box((FOLDED.scan(text), FOLDED.floor(text), UNFOLDED.get_key_value(text), UNFOLDED.prefixes(text).nth(1)));
    black_box((Word::from_key(text), Word::scan(text), Word::longest_prefix(text), Word::prefixes(text).nth(1), word.key()));
    black_box((VARIANTS.get(word), VARIANTS.floor(word), ARRAYS.get([byte, 1])));
    black_box(obst::search_match!(match text { "a" @ 9 => 1, "bc" => 2, "def" => 3, _ => 0 }));
    black_box(obst::search_match!(#[tree(layout = array)] match byte { 0..=9 => 1, 10 => 2, 11.. => 3 }));
}
