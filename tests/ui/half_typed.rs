obst::static_search_tree! {
    static MAP: Map<&str, u8> = {
        "a",
        "b" =>,
        "c" @ => 1,
        "d" | => 2,
        "e" => 3 +,
        "f" => 4
        "g" => 5,
        miss,
    };
    static SET: Set<&str> = { "a" => 1, "b" "c" };
}

fn main() {}
