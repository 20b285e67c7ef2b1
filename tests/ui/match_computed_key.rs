const READ: u8 = 1;
const WRITE: u8 = 2;

fn main() {
    obst::search_match!(match 3_u8 { 0..=READ => (), { READ | WRITE } => (), 4..=255 => () });
}
