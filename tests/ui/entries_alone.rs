static KEYWORDS: obst::Map<&str, u8> = obst::static_search_tree! { "if" => 1 };

obst::static_search_tree! { libc::EINTR => 1 }

#[derive(obst::Keywords)]
enum Status {
    #[key(404)]
    NotFound,
}

fn main() {}
