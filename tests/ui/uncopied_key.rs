enum Side {
    Left,
    Right,
}

obst::static_search_tree! {
    static SIGNS: Map<Side, i8> = { Side::Left => -1, Side::Right => 1 };
}

fn main() {
    let _ = SIGNS.get(Side::Left);
}
