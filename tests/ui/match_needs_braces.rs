macro_rules! bit {
    ($shift:expr) => { 1 << $shift };
}
static ONE: u8 = 1;
const TWO: u8 = 2;

fn a_static(query: u8) {
    obst::search_match!(match query { ONE => (), 7 => (), _ => () });
}

fn a_static_in_a_table(query: u8) {
    obst::search_match!(#[tree(layout = array)] match query { self::ONE => (), 7 => (), _ => () });
}

fn a_call(query: u8) {
    obst::search_match!(match query { u8::pow(2, 3) => (), 7 => (), _ => () });
    obst::search_match!(match query { u8::pow(2, 3) => (), _ => () });
}

fn a_macro(query: u8) {
    obst::search_match!(match query { bit!(3) @ 9 => (), _ => () });
}

fn a_sum(query: u8) {
    obst::search_match!(match query { TWO + 1 => (), _ => () });
}

fn main() {}
