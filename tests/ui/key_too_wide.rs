obst::static_search_tree! {
    static SIZES: Set<usize> = { 0x1_0000_0000_0000_0000 };
    static ALIASED: Set<core::ffi::c_ushort> = { 1, 65_536 };
}

fn main() {}
