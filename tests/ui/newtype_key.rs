#[derive(Clone, Copy)]
struct Id(u32);

const FIRST: Id = Id(1);

obst::static_search_tree! {
    static NAMED: Set<Id> = { FIRST };
    static OPTIONS: Set<Option<u8>> = { Some(1) };
}

#[derive(Clone, Copy)]
struct Byte(u8);

obst::static_search_tree! {
    static WRITTEN: Set<Byte> = { Byte(1) };
}

fn main() {}
