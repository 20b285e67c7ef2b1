#[derive(obst::Keywords)]
struct NoEnum;

#[derive(obst::Keywords)]
#[tree(rename_all = "shouting")]
enum Word {
    #[key("B")]
    A,
    B,
    Name(String),
    #[key(skip, "c")]
    C,
}

fn main() {
    let _ = (Word::from_key("a"), Word::A.key(), "a".parse::<Word>());
}
