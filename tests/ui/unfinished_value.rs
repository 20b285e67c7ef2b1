obst::static_search_tree! {
    static SIZES: Map<&str, u8> = { "a" => 1, "b" => u8::MAX., "c" => 3 };
}

fn main() {
    let _ = obst::search_match!(match SIZES.get("a") { Some(size) => size., None => &0 });
}
