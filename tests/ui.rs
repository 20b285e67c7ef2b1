//! What bad input looks like to its author. `TRYBUILD=overwrite` records new messages.

#[test]
fn errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
