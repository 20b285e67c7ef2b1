fn main() {
    let _: u8 = obst::search_match! {
        match 7_u8 {
            2 => 3
            _ => 4,
        }
    };
    obst::search_match!(#[tree(layout = array)] match 7_u8 { 1 => (), 1 => (), _ => () });
    obst::search_match!(#[tree(slack = 2)] match 7_u8 { 5 | 5 if true => (), _ => () });
    obst::search_match!(#[tree(ignore_ascii_case)] match Some("a") { Some("a") => (), _ => () });
    obst::search_match!(match (1, 2) { ({ 1 + 1 }, 2) => (), (_, 2) => (), _ => () });
    obst::search_match!(match 1 { (1 | 2) @ 5 => (), 3 @ x => (), _ => () });
}
