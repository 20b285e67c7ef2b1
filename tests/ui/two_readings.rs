#![deny(deprecated)]

macro_rules! both {
    ($first:ident, $second:ident) => { $first | $second };
}
const A: u8 = 1;
const B: u8 = 2;

struct PID(u32);

fn main() {
    obst::search_match!(match 3 { both!(A, B) => (), _ => () });
    obst::search_match!(match &b"a"[..] { b"a" => (), &[A | B] => (), _ => () });
}

fn constructor() {
    obst::search_match!(match PID(1) { PID(0) => (), _ => () });
}

// Each of these has one reading.
fn quiet() {
    obst::search_match!(match 3 { { both!(A, B) } => (), _ => () });
    obst::search_match!(match &b"a"[..] { b"a" => (), [A | B] => (), _ => () });
    obst::search_match!(match PID(1) { PID { 0: 0 } => (), _ => () });
    obst::search_match!(match 8 { u32::pow(2, 3) => (), _ => () });
    obst::search_match!(match "a" { "a" => (), file!() => (), _ => () });
}
