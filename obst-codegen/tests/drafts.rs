//! An editor completes and explains only the tokens that reach the expansion.

use obst_codegen::Optimize;
use proc_macro2::TokenStream;

fn expand(expander: fn(TokenStream, Optimize) -> TokenStream, input: &str) -> String {
    expander(
        format!("::obst; {input}").parse().unwrap(),
        Optimize::default(),
    )
    .to_string()
}

#[test]
fn a_table_with_an_error_keeps_its_keys_and_values() {
    for broken in [
        "First::",
        "Second::B",
        "Second::B => ",
        "Key::A => twice()",
        "Key::B @ => 1",
    ] {
        let table = format!(
            "static T: Map<Key, Kind> = {{ Key::A => before(), {broken}, Key::Z => after.field }};"
        );
        let code = expand(obst_codegen::__macros::static_search_tree, &table);
        let name = broken.split("::").next().unwrap();
        for part in [
            "compile_error",
            "before ()",
            "after . field",
            "Key :: Z",
            name,
        ] {
            assert!(code.contains(part), "no `{part}` in {code}");
        }
    }
}

#[test]
fn an_unfinished_value_stands_where_the_finished_one_will() {
    for typed in ["Kind::", "ONE.", "&Kind::of(ONE.)"] {
        let table = |value: &str| {
            format!(r#"static T: Map<&str, Kind> = {{ "b" => {value}, "a" => other() }};"#)
        };
        let finished =
            typed.replace(".)", ".name)") + if typed.ends_with(')') { "" } else { "name" };
        let [code, finished] = [typed, &finished]
            .map(|value| expand(obst_codegen::__macros::static_search_tree, &table(value)));
        let (start, _) = finished.split_once(" name").unwrap();
        assert!(
            code.starts_with(start) && code.contains("this value is incomplete"),
            "{code}"
        );
    }
}

#[test]
fn a_match_keeps_its_arms() {
    for broken in [
        r#""b" => half."#,
        r#""b" => { half:: }"#,
        "half:: => 1",
        r#""b" @ => half"#,
        r#""b" if half. => 1"#,
    ] {
        let arms = format!(
            r#"match word {{ "a" @ 2 => before(), {broken}, "c" | "d" => after(), Last:: }}"#
        );
        let code = expand(obst_codegen::__macros::search_match, &arms);
        for part in ["before ()", "half", "after ()", "Last ::"] {
            assert!(code.contains(part), "no `{part}` in {code}");
        }
    }
}
