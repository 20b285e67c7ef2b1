fn main() {
    let _: u8 = obst::search_match! {
        match 7_u8 {
            1 => 0,
            1 => 1,
            other @ 30 => other,
            2 => 3
            _ => 4,
        }
    };
}
