fn main() {
    obst::search_match!(match 7_u8 { 256 => (), _ => () });
}
