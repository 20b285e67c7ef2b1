const GET: &str = "GET";

fn main() {
    obst::search_match!(match "PUT" { GET => (), _ => () });
}
