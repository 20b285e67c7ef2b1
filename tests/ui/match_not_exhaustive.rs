fn main() {
    obst::search_match!(match 7_u8 { 0 => (), 2.. => () });
    obst::search_match!(match "a" { "a" => (), _ if true => () });
}
