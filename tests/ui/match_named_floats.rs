const HALF: f64 = 0.5;

fn main() {
    obst::search_match!(#[tree(layout = array)] match 0.5_f64 { HALF => (), _ => () });
}
