const GET: &str = "GET";

fn main() {
    obst::search_match!(#[tree(layout = array)] match "PUT" { GET => (), _ => () });
}
