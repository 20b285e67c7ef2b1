const EINTR: i32 = 4;
const EAGAIN: i32 = 11;
const EWOULDBLOCK: i32 = 11;

obst::static_search_tree! {
    #[tree(layout = unrolled)]
    static REVERSED: Set<i32> = { EAGAIN, EINTR };
    static EQUAL: Set<i32> = { EAGAIN, EWOULDBLOCK };
    static EMPTY: Set<i32> = { EAGAIN..EINTR };
}

fn main() {}
