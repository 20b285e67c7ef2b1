obst::static_search_tree! {
    #[tree(methods(get))]
    static FEW: Map<&str, u8> = { "a" => 1 };
}

fn main() {
    let _ = FEW.floor("a");
    let _ = FEW.scan("a");
    let _: &dyn obst::Lookup<&str, Value = u8> = &FEW;
}
