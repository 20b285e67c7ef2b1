const NAME: &str = "name";

#[derive(Clone, Copy)]
struct Point(u8, u8);

obst::static_search_tree! {
    static TEXTS: Map<u8, str> = { 1 => NAME, 2 => b"two", 3 => concat!("a", "b") };
    static BYTES: Map<u8, [u8]> = { 1 => "one", 2 => [256] };
    static WORDS: Map<u8, [u16]> = { 1 => [1] };
    static PLAIN: Map<u8, u8> = { 1 => 1 };

    #[tree(methods(key_of))]
    static OPTIONS: Map<u8, Option<u8>> = { 1 => None };
    #[tree(methods(key_of))]
    static FLOATS: Map<u8, f32> = { 1 => f32::NAN };
    #[tree(methods(key_of))]
    static POINTS: Map<u8, Point> = { 1 => Point(1, 2) };
    #[tree(methods(key_of))]
    static KEYS: Set<u8> = { 1 };
}

fn main() {
    let _ = (TEXTS.get(1), BYTES.get(1), OPTIONS.key_of(None), FLOATS.key_of(0.0));
    let _: Option<u8> = PLAIN.key_of(1);
}
