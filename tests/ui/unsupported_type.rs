obst::static_search_tree! {
    static OWNED: Set<String> = { "a" };
    static FLOATS: Set<f32> = { 1.0 };
    static OTHER: HashMap<u8, u8> = { 1 => 2 };
}

fn main() {}
