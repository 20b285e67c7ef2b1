//! Keeps `obst-runtime/tests/released` complete: whatever the generator can call in the runtime, some
//! pinned code calls too. `OBST_PIN=1` writes the pin of the coming release anew.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

/// Only a macro's expansion after an error has `draft`, and only the oracle's has `visit`. Only standalone
/// files, which have their own copies, call the next two. The generator and the runtime share the other words
/// by chance.
const NEVER_CALLED: [&str; 7] = [
    "draft",
    "visit",
    "reordered",
    "require_fit",
    "hidden",
    "span",
    "Iterator",
];

const HEADER: &str =
    "// Generated from `tables.rs`, one module a line, without comments and lint attributes.\n";

#[test]
fn pinned_code_uses_each_runtime_name_that_the_generator_can_emit() {
    if env::var_os("OBST_PIN").is_some() {
        pin_the_coming_release();
    }
    let is_pin = |path: &PathBuf| !path.ends_with("tables.rs") && !path.ends_with("check.rs");
    let pinned = words(
        files("obst-runtime/tests/released")
            .into_iter()
            .filter(is_pin),
    );
    let runtime = words(files("obst-runtime/src"));
    let mut emitted = Emitted::default();
    for path in files("obst-codegen/src/emit")
        .into_iter()
        .chain(files("obst-codegen/src/key_type"))
    {
        emitted.add(tokens(&path), false);
    }
    let reachable = Vec::from_iter(runtime.iter().filter(|name| emitted.has(name)));
    for name in ["HashedWords", "at_u16", "float64", "Bucketed"] {
        assert!(reachable.iter().any(|other| *other == name), "{name}");
    }
    let is_unpinned =
        |name: &&&String| !pinned.contains(**name) && !NEVER_CALLED.contains(&name.as_str());
    let unpinned = Vec::from_iter(reachable.iter().filter(is_unpinned));
    assert!(
        unpinned.is_empty(),
        "no pin uses {unpinned:?}: add a table to `tables.rs`, and run this with `OBST_PIN=1`"
    );
}

/// The words that the generator's source can put in an expansion.
#[derive(Default)]
struct Emitted {
    words: BTreeSet<String>,
    /// The starts of the names that it ends with a type or a width, as in `format_ident!("at_{cell}")`.
    starts: BTreeSet<String>,
}

impl Emitted {
    fn has(&self, name: &str) -> bool {
        let ends_in_width = name.ends_with(|last: char| last.is_ascii_digit());
        self.words.contains(name)
            || ends_in_width && self.starts.iter().any(|start| name.starts_with(start))
    }

    fn add(&mut self, stream: TokenStream, is_quoted: bool) {
        let mut before = [String::new(), String::new()];
        for token in stream {
            let call = before.concat();
            match &token {
                // An interpolation, or an attribute.
                TokenTree::Group(group)
                    if before[1] == "#" && group.delimiter() == Delimiter::Bracket => {}
                TokenTree::Ident(_) if before[1] == "#" => {}
                TokenTree::Ident(word) if is_quoted => _ = self.words.insert(word.to_string()),
                TokenTree::Group(group)
                    if call == "format_ident!" || call.ends_with("ident") || call == ":new" =>
                {
                    let text = group.stream().to_string();
                    let name = text
                        .strip_prefix('"')
                        .and_then(|rest| rest.split('"').next());
                    match name.map(|name| (name, name.split_once('{'))) {
                        Some((name, None)) => _ = self.words.insert(name.to_owned()),
                        // Shorter starts are those of `u8` and `i32`.
                        Some((_, Some((start, _)))) if start.len() > 1 => {
                            _ = self.starts.insert(start.to_owned())
                        }
                        _ => self.add(group.stream(), is_quoted),
                    }
                }
                TokenTree::Group(group) => {
                    self.add(group.stream(), is_quoted || call.starts_with("quote"))
                }
                _ => {}
            }
            before = [std::mem::take(&mut before[1]), token_text(&token)];
        }
    }
}

fn token_text(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(_) => String::new(),
        other => other.to_string(),
    }
}

fn pin_the_coming_release() {
    let folder = workspace().join("obst-runtime/tests/released");
    let source = fs::read_to_string(folder.join("tables.rs")).unwrap();
    let (code, _) = obst_codegen::__tools::generate(
        &source,
        &folder,
        obst_codegen::__tools::Kernels::Crate("obst_runtime"),
    )
    .unwrap();
    let released: String = files("obst-runtime/tests/released")
        .iter()
        .filter(|path| !path.ends_with("coming.rs"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let mut pin = HEADER.to_owned();
    for module in syn::parse_file(&code).unwrap().items {
        let mut line = String::new();
        print_tightly(quote::ToTokens::into_token_stream(module), &mut line);
        if !released.contains(&line) {
            pin += &(line + "\n");
        }
    }
    fs::write(folder.join("coming.rs"), pin).unwrap();
}

fn print_tightly(stream: TokenStream, line: &mut String) {
    let is_dropped = |group: &Group| {
        let name = group
            .stream()
            .into_iter()
            .next()
            .map(|name| name.to_string());
        matches!(name.as_deref(), Some("doc" | "allow" | "rustfmt"))
    };
    // Whether the last token was a word, or punctuation that stands alone.
    let mut last = None;
    let mut tokens = stream.into_iter().peekable();
    while let Some(token) = tokens.next() {
        if token_text(&token) == "#"
            && tokens
                .next_if(|next| matches!(next, TokenTree::Group(group) if is_dropped(group)))
                .is_some()
        {
            continue;
        }
        let (own, is_joint) = match &token {
            TokenTree::Group(_) => (None, false),
            TokenTree::Punct(punct) => (
                Some(punct.as_char() == '\''),
                punct.spacing() == Spacing::Joint,
            ),
            _ => (Some(true), false),
        };
        if own.is_some() && own == last {
            line.push(' ');
        }
        last = own.filter(|_| !is_joint);
        match &token {
            TokenTree::Group(group) => {
                let brackets = Group::new(group.delimiter(), TokenStream::new()).to_string();
                line.push_str(&brackets[..1]);
                print_tightly(group.stream(), line);
                line.push_str(&brackets[brackets.len() - 1..]);
            }
            other => line.push_str(&other.to_string()),
        }
    }
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = fs::read_dir(workspace().join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files(path)
            } else {
                vec![path]
            }
        })
        .collect()
}

fn tokens(path: &Path) -> TokenStream {
    fs::read_to_string(path).unwrap().parse().unwrap()
}

fn words(paths: impl IntoIterator<Item = PathBuf>) -> BTreeSet<String> {
    let mut pending = Vec::from_iter(paths.into_iter().flat_map(|path| tokens(&path)));
    let mut words = BTreeSet::new();
    while let Some(token) = pending.pop() {
        match token {
            TokenTree::Group(group) => pending.extend(group.stream()),
            TokenTree::Ident(word) => _ = words.insert(word.to_string()),
            _ => {}
        }
    }
    words
}
