//! The shape, the size and the limits of expansions.

use std::collections::BTreeMap;
use std::env;
use std::process::Command;

use obst_codegen::__macros;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Block, Expr, Item, Lit, Stmt};

const LAYOUTS: [&str; 4] = ["auto", "unrolled", "array", "multiway"];

/// A key type, and the key of each rank.
type Keys = (&'static str, fn(usize) -> String);
const WORDS: Keys = ("&str", |rank| {
    format!("\"{rank:05}{}\"", "-long".repeat(rank % 3))
});
const INTEGERS: Keys = ("u64", |rank| (31 * (rank as u64).pow(2) + 1).to_string());
const RANGES: Keys = ("i32", |rank| format!("{}..{}", 9 * rank, 9 * rank + 4));
const LISTED: Keys = ("u32", |rank| format!("KEY_{rank}"));

fn expand(options: &str, (key_type, key): Keys, count: usize) -> TokenStream {
    let entry = |rank: usize| format!("{} @ {} => {rank},", key(rank), 1 << (rank * 7 % 13));
    let entries: String = (0..count).map(entry).collect();
    let table =
        format!("obst; #[tree({options})] static T: Map<{key_type}, u32> = {{ {entries} }};");
    __macros::static_search_tree(table.parse().unwrap(), Default::default())
}

/// The functions, consts and statics of an expansion by name, each as its result.
fn definitions(expansion: TokenStream) -> BTreeMap<String, Expr> {
    let mut found = BTreeMap::new();
    let mut items = syn::parse2::<syn::File>(expansion).unwrap().items;
    while let Some(item) = items.pop() {
        let (name, value) = match item {
            Item::Fn(mut function) => match function.block.stmts.pop() {
                Some(Stmt::Expr(result, None)) => (function.sig.ident, result),
                _ => continue,
            },
            Item::Impl(block) => {
                let methods = block
                    .items
                    .iter()
                    .map(|method| syn::parse2(method.to_token_stream()));
                items.extend(methods.flatten().filter(|_| block.trait_.is_none()));
                continue;
            }
            Item::Static(item) => (item.ident, *item.expr),
            Item::Const(item) => (item.ident, *item.expr),
            _ => continue,
        };
        if let Expr::Block(inner) = value {
            items.extend(
                inner
                    .block
                    .stmts
                    .into_iter()
                    .filter_map(|statement| match statement {
                        Stmt::Item(item) => Some(item),
                        _ => None,
                    }),
            );
        } else {
            found.insert(name.to_string(), value);
        }
    }
    found
}

fn tail(block: &Block) -> &Expr {
    match block.stmts.last() {
        Some(Stmt::Expr(tail, None)) => tail,
        _ => panic!("a block without a value"),
    }
}

/// All numbers of a literal, or of nested arrays.
fn numbers(value: &Expr) -> Vec<usize> {
    match value {
        Expr::Reference(inner) => numbers(&inner.expr),
        Expr::Unary(inner) => numbers(&inner.expr),
        Expr::Array(array) => array.elems.iter().flat_map(numbers).collect(),
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(number) => vec![number.base10_parse().unwrap()],
            Lit::ByteStr(bytes) => bytes.value().into_iter().map(usize::from).collect(),
            _ => panic!("not a number"),
        },
        _ => panic!("not an array of numbers"),
    }
}

/// Appends the level of each key of nested comparisons, and checks that keys and gaps are in order.
fn walk_code(
    code: &Expr,
    (level, is_equal): (usize, bool),
    all: &BTreeMap<String, Expr>,
    levels: &mut Vec<usize>,
) {
    let [less, greater, equal] = match code {
        Expr::Match(node) => [0, 1, 2].map(|arm| &*node.arms[arm].body),
        Expr::If(less) => {
            let Expr::If(greater) = &*less.else_branch.as_ref().unwrap().1 else {
                panic!("a node has three ways");
            };
            let equal = &greater.else_branch.as_ref().unwrap().1;
            [tail(&less.then_branch), tail(&greater.then_branch), equal]
        }
        Expr::Block(inner) => return walk_code(tail(&inner.block), (level, is_equal), all, levels),
        Expr::Call(call) => {
            let Expr::Path(callee) = &*call.func else {
                panic!("not a function");
            };
            let name = callee.path.segments.last().unwrap().ident.to_string();
            if let Some(body) = all.get(&name).filter(|_| name.starts_with("tree")) {
                return walk_code(body, (level, false), all, levels);
            }
            // A string that no other key of its subtree can be taken for.
            if name == "spelled_leaf" {
                assert_eq!(numbers(&call.args[3]), [levels.len()]);
                return levels.push(level - usize::from(is_equal));
            }
            assert_eq!(numbers(&call.args[0]), [levels.len()], "{name}");
            assert_eq!(
                call.args[1].to_token_stream().to_string(),
                is_equal.to_string()
            );
            return levels.extend(is_equal.then(|| level - 1));
        }
        _ => panic!("not a node"),
    };
    for (branch, is_equal) in [(less, false), (equal, true), (greater, false)] {
        walk_code(branch, (level + 1, is_equal), all, levels);
    }
}

/// The same for an array of children, in which the number of keys stands for none.
fn walk_array(rank: usize, level: usize, children: &[usize], levels: &mut Vec<usize>) {
    let [left, right] = [0, 1].map(|side| children[2 * rank + side]);
    if left < children.len() / 2 {
        walk_array(left, level + 1, children, levels);
    }
    assert_eq!(rank, levels.len());
    levels.push(level);
    if right < children.len() / 2 {
        walk_array(right, level + 1, children, levels);
    }
}

#[test]
fn the_code_has_the_shape_that_levels_reports() {
    for keys in [WORDS, INTEGERS, RANGES, LISTED] {
        for count in [1, 2, 20, 300] {
            let unrolled = definitions(expand("layout = unrolled", keys, count));
            let mut levels = Vec::new();
            walk_code(&unrolled["tree"], (0, false), &unrolled, &mut levels);
            assert_eq!(
                (levels.len(), &levels),
                (count, &numbers(&unrolled["levels"]))
            );
            let is_cut = unrolled.keys().any(|name| name.contains("_to_"));
            assert_eq!(is_cut, count > 128);

            let array = definitions(expand("layout = array", keys, count));
            let root = levels.iter().position(|&level| level == 0).unwrap();
            let walk = array["tree"].to_token_stream().to_string();
            assert!(walk.contains(&format!("({root} , & CHILDREN")), "{walk}");
            let mut array_levels = Vec::new();
            walk_array(root, 0, &numbers(&array["CHILDREN"]), &mut array_levels);
            assert_eq!(
                (&array_levels, &numbers(&array["levels"])),
                (&levels, &levels)
            );
        }
    }
}

#[test]
fn ten_thousand_keys_take_under_two_million_tokens() {
    fn count(tokens: TokenStream) -> usize {
        let size = |token| match token {
            TokenTree::Group(group) => 2 + count(group.stream()),
            _ => 1,
        };
        tokens.into_iter().map(size).sum()
    }
    for layout in LAYOUTS {
        for keys in [WORDS, INTEGERS] {
            let tokens = count(expand(&format!("layout = {layout}"), keys, 10_000));
            // A table with an error is empty, and far smaller.
            assert!((20_000..2_000_000).contains(&tokens), "{layout}: {tokens}");
        }
    }
}

#[test]
fn limits_give_errors() {
    let long: Keys = ("&str", |_| format!("{:?}", "a".repeat(65_536)));
    let nested: Keys = ("u8", |_| format!("{}1{}", "(".repeat(66), ")".repeat(66)));
    let wide: Keys = (
        "(u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8)",
        |_| "A".to_owned(),
    );
    let wrong: Keys = ("u8", |_| "256".to_owned());
    for (options, keys, count, message) in [
        ("", long, 1, "this key has 65536 bytes, the limit is 65535"),
        ("", nested, 1, "this key nests too deeply"),
        ("", wide, 1, "1 to 12 fields, but this one has 13"),
        ("", LISTED, 10_001, "10000 keys, and this one has 10001"),
        ("layout = unrolled", INTEGERS, 25_001, "holds 25000 keys"),
        ("exact, layout = array", INTEGERS, 70_000, "remove `exact`"),
        ("", wrong, 103, "3 more errors are not shown"),
        ("weights = \"absent.tsv\"", INTEGERS, 1, "absent.tsv"),
    ] {
        let expansion = expand(options, keys, count).to_string();
        let errors = expansion.split_once("compile_error").unwrap_or_default().1;
        assert!(errors.contains(message), "{message}: {errors}");
    }
}

/// Hash seeds and addresses differ between processes, and must not reach the code.
#[test]
fn two_processes_expand_alike() {
    const CHILD: &str = "OBST_TEST_PRINTS_EXPANSIONS";
    let mut expansions = String::new();
    for layout in LAYOUTS {
        let options = format!("layout = {layout}");
        for keys in [WORDS, INTEGERS, RANGES, LISTED] {
            expansions += &expand(&options, keys, 100).to_string();
        }
        let arms = r#"{ "a" | "b" if guard => 0, "b" | "c" => 1, _ => 2 }"#;
        let arms = format!("obst; #[tree({options})] match query {arms}");
        expansions +=
            &__macros::search_match(arms.parse().unwrap(), Default::default()).to_string();
        let variants = format!("#[tree({options})] enum E {{ A, B, C }}");
        expansions +=
            &__macros::derive_keywords(variants.parse().unwrap(), Default::default()).to_string();
    }
    if env::var_os(CHILD).is_some() {
        return eprint!("{expansions}");
    }
    let child = Command::new(env::current_exe().unwrap())
        .args(["--exact", "two_processes_expand_alike", "--nocapture"])
        .env(CHILD, "1")
        .output()
        .unwrap();
    assert!(!expansions.contains("compile_error"));
    assert!(
        child.stderr == expansions.as_bytes(),
        "the expansions differ"
    );
}
