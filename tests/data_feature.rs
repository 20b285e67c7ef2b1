//! What a crate that reads a data file compiles, and when it is compiled again.

mod scratch;

use scratch::Scratch;

const MAIN: &str = r#"obst::static_search_tree! {
    static PORTS: Map<&str, u16> = { for (name, port: u16) in "ports.csv" { #name => #port } };
}
fn main() { print!("{:?}", PORTS.get("ssh")) }"#;

#[test]
fn the_feature_brings_the_readers_and_an_edit_rebuilds_the_crate() {
    let package = Scratch::new("data-feature", 2024, "obst = { OBST }");
    package.write("src/main.rs", MAIN);
    let crates = package.cargo("tree --edges normal");
    assert!(
        !crates.contains("csv") && !crates.contains("serde"),
        "{crates}"
    );
    let errors = String::from_utf8(package.try_cargo("check").stderr).unwrap();
    assert!(errors.contains("turn on `data`"), "{errors}");

    for port in [22, 2222] {
        package.write("ports.csv", &format!("name,port\nssh,{port}\n"));
        let printed = package.cargo("run --features obst/data");
        assert_eq!(printed, format!("Some({port})"));
    }
}
