//! The compiler refuses this program if a dependency brings in `std`, whose panic handler would be
//! a second one, or `alloc`, which would lack an allocator.
#![no_std]
#![no_main]

use core::ffi::{c_char, c_int};
use core::hint::black_box;

#[link(name = "c")]
unsafe extern "C" {
    fn puts(line: *const c_char) -> c_int;
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

// The precompiled `core` names these, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    abort()
}

macro_rules! check {
    ($($layout:ident)*) => {$({
        obst::static_search_tree! {
            #[tree(layout = $layout, ignore_ascii_case)]
            static WORDS: Map<&str, u8> = { "fn" @ 9 => 0, "let" => 1, "macro_rules" => 2 };

            #[tree(layout = $layout)]
            const PORTS: Set<u16> = { 22, 80 @ 5, 6000..=6063 };
        }
        assert_eq!(WORDS.get(black_box("LET")), Some(&1));
        assert_eq!(WORDS.get(black_box("lot")), None);
        assert_eq!(WORDS.longest_prefix(black_box("fnord")), Some(("fn", &0)));
        assert!(WORDS.keys().eq(["fn", "let", "macro_rules"]));
        assert!(PORTS.contains(black_box(6001)) && !PORTS.contains(black_box(23)));

        let digit = obst::search_match! {
            #[tree(layout = $layout)]
            match black_box(b'7') {
                b'a'..=b'z' @ 70 => None,
                digit @ b'0'..=b'9' @ 10 => Some(digit - b'0'),
                _ => None,
            }
        };
        assert_eq!(digit, Some(7));

        #[derive(obst::Keywords, Debug, PartialEq)]
        #[tree(layout = $layout, rename_all = "lowercase")]
        enum Keyword {
            Select,
            From,
        }
        assert_eq!(black_box("from").parse(), Ok(Keyword::From));
        assert_eq!(black_box(Keyword::Select).key(), "select");

        // SAFETY: the string ends in a zero byte.
        unsafe { puts(concat!(stringify!($layout), "\0").as_ptr().cast()) };
    })*};
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    check!(auto unrolled array multiway);
    0
}
