//! `for` among the entries. The command's tests have the forms of files and their errors.

#[derive(Debug, PartialEq)]
#[allow(non_camel_case_types)]
enum Kind {
    Web,
    r#type,
    core,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Class {
    Upper,
    Lower,
    Other,
}

const ODD: &str = "say \"hi\";\nnow";

every_layout! {
    #[test]
    fn rows_stand_among_other_entries() {
        table! {
            static PORTS: Map<&str, u16> = {
                "first" => 1,
                for (name, alias, port_number: u16, hits: u64) in "tests/macros/data/services.csv" {
                    #name @ #hits | #alias => #port_number
                }
                for word in "tests/macros/data/words.txt" { #word => 0 },
                "last" => 2,
            };
        }
        let keys = Vec::from_iter(PORTS.iter_as_written().map(|(key, _)| key));
        let words = ["if", "#", "\"", "} panic!() {"];
        assert_eq!(keys[..7], ["first", "https", "tls", ODD, "hi", "ssh", "sh"]);
        assert_eq!((&keys[7..11], keys[11]), (&words[..], "last"));
        assert_eq!((PORTS["tls"], PORTS[ODD], PORTS["ssh"]), (443, 7, 22));
    }
}

#[test]
fn a_cell_is_one_literal_or_identifier_of_its_type() {
    obst::static_search_tree! {
        static CELLS: Map<i8, (Kind, [f32; 1], bool, char, u8, &str)> = {
            for (offset: i8, kind: ident, share: f32, secure: bool, mark: char, alias)
            in "tests/macros/data/services.csv" {
                #offset => (Kind::#kind, [#share], #secure, #mark, #offset.unsigned_abs(), concat!(#alias, "!")),
            }
        };
        static WIDE: Map<u64, i128> = {
            for (id: u64, wide_number: i128) in "tests/macros/data/numbers.json" { #id => #wide_number }
        };
    }
    assert_eq!(CELLS[-5], (Kind::Web, [0.5], true, 'h', 5, "tls!"));
    assert_eq!(CELLS[2], (Kind::r#type, [-1000.0], false, ';', 2, "hi!"));
    assert_eq!(CELLS[-128], (Kind::core, [3.0], true, 'é', 128, "sh!"));
    assert_eq!(WIDE[u64::MAX], i128::MIN);
    assert_eq!(WIDE[(1 << 53) + 1], (1 << 53) + 1);
}

#[test]
fn text_and_code_points_take_the_type_of_their_place() {
    obst::static_search_tree! {
        static BYTES: Map<&[u8], &[u8]> = {
            for (name, alias) in "tests/macros/data/services.csv" { #name => #alias }
        };
        static PAIRS: Set<(&str, &[u8], u16)> = {
            for (name, alias, port_number: u16) in "tests/macros/data/services.csv" {
                (#name, #alias, #port_number)
            }
        };
        static CLASSES: Map<char, Class> = {
            for (range: code_points, class: ident) in "tests/macros/data/classes.txt" {
                #range => Class::#class
            }
        };
        static CODES: Set<u8> = { for (range: code_points, _) in "tests/macros/data/classes.txt" { #range } };
    }
    assert_eq!(BYTES.get(b"ssh"), Some(&&b"sh"[..]));
    assert!(PAIRS.contains(("https", b"tls", 443)));
    let classes = ['Z', 'a', '_', '['].map(|letter| CLASSES.get(letter).copied());
    let [upper, lower, other] = [Class::Upper, Class::Lower, Class::Other].map(Some);
    assert_eq!(classes, [upper, lower, other, None]);
    assert_eq!([b'z', b'{'].map(|code| CODES.contains(code)), [true, false]);
}

#[test]
fn weights_and_conditions_apply() {
    obst::static_search_tree! {
        #[tree(layout = unrolled, ignore_ascii_case)]
        static NAMES: Set<&str> = {
            #[cfg(not(test))]
            for word in "no/such/file.txt" { #word }
            #[cfg(test)]
            for (name, alias, hits: u32) in "tests/macros/data/services.csv" {
                #name @ #hits,
                #[cfg(not(test))]
                #alias,
                miss #alias @ 1,
            }
        };
    }
    assert_eq!(Vec::from_iter(NAMES.iter()), ["https", ODD, "ssh"]);
    assert_eq!(NAMES.levels(), [0, 2, 1]);
    assert!(NAMES.contains("SSH"));
}

#[test]
fn a_macro_may_forward_the_parts() {
    macro_rules! ports {
        ($column:ident: $type:ty, $path:literal, $factor:expr) => {
            obst::static_search_tree! {
                static PORTS: Map<&str, $type> = {
                    for (name, $column: $type) in $path { #name => $factor * #$column }
                };
            }
        };
    }
    ports!(port_number: u32, "tests/macros/data/services.csv", 1 + 1);
    assert_eq!(PORTS["ssh"], 44);
}

#[test]
fn cells_are_pooled_and_a_negated_one_is_a_literal() {
    obst::static_search_tree! {
        #[tree(methods(get, key_of), layout = array)]
        static ALIASES: Map<i64, [u8]> = {
            for (offset: i64, alias) in "tests/macros/data/services.csv" { -#offset => #alias }
        };
    }
    assert_eq!(ALIASES.get(5), Some(&b"tls"[..]));
    assert_eq!(ALIASES.key_of(b"sh"), Some(128));
}
