//! No input makes a macro panic or hang, and an expansion without errors is Rust.
#![no_main]

mod vocabulary;
mod writer;

use std::path::Path;

use obst_codegen::{__macros, __tools};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use writer::{FrontEnd, INVISIBLE, Input};

libfuzzer_sys::fuzz_target!(|input: Input| {
    let Ok(tokens) = input.text.parse().map(with_invisible_groups) else {
        return;
    };
    if input.is_generated {
        let call = match input.front_end {
            FrontEnd::Tables => format!("obst::static_search_tree! {{ {tokens} }}"),
            FrontEnd::Match => format!("fn f() {{ obst::search_match! {{ {tokens} }} }}"),
            FrontEnd::Derive => format!("#[derive(obst::Keywords)] {tokens}"),
        };
        if let Ok((file, _)) = __tools::generate(
            &call,
            Path::new(""),
            __tools::Kernels::Crate("obst_runtime"),
        ) {
            assert!(syn::parse_file(&file).is_ok(), "{file}");
        }
        let _ = __tools::explain_source(&call, Path::new(""), &Default::default());
        return;
    }

    let mut rooted: TokenStream = "::obst;".parse().unwrap();
    rooted.extend(tokens.clone());
    let expansion = match input.front_end {
        FrontEnd::Tables => __macros::static_search_tree(rooted, Default::default()),
        FrontEnd::Match => __macros::search_match(rooted, Default::default()),
        FrontEnd::Derive => __macros::derive_keywords(tokens, Default::default()),
    };
    check(expansion, &input);
});

/// Returns whether the expansion has errors.
fn check(expansion: TokenStream, input: &Input) -> bool {
    let mut has_errors = false;
    visit(expansion.clone(), &mut |tokens| match tokens {
        [TokenTree::Ident(word), ..] => has_errors |= word == "compile_error",
        [
            _,
            TokenTree::Group(source),
            _,
            _,
            TokenTree::Group(variants),
            ..,
        ] if starts_with(source, "obst_source") => {
            // As in `match`, a disabled key must be well-formed, so all are enabled once.
            for holding in [input.conditions, u8::MAX] {
                has_errors |= check(resolve(&tokens[..4], variants, holding), input);
            }
        }
        _ => {}
    });
    if input.is_rust && !has_errors {
        let block = TokenTree::from(Group::new(Delimiter::Brace, expansion));
        if let Err(error) = syn::parse2::<syn::Block>(block.clone().into()) {
            panic!("{error}: {block}");
        }
    }
    has_errors
}

/// The compiler's part in `#[cfg]`: it strips variants, and calls the hidden derive.
fn resolve(header: &[TokenTree], variants: &Group, holding: u8) -> TokenStream {
    let variants: Vec<_> = variants.stream().into_iter().collect();
    let kept = (variants.chunks(4).zip((0..8).cycle()))
        .filter(|(_, bit)| holding >> bit & 1 == 1)
        .flat_map(|(variant, _)| variant[2..].to_vec());
    let body = Group::new(Delimiter::Brace, kept.collect());
    __macros::resolve(
        header.iter().cloned().chain([body.into()]).collect(),
        Default::default(),
    )
}

fn starts_with(group: &Group, word: &str) -> bool {
    matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(first)) if first == word)
}

/// Shows `see` each token, at any depth, with those after it.
fn visit(stream: TokenStream, see: &mut dyn FnMut(&[TokenTree])) {
    let tokens: Vec<_> = stream.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        see(&tokens[index..]);
        if let TokenTree::Group(group) = token {
            visit(group.stream(), see);
        }
    }
}

/// Text cannot spell the groups that `macro_rules!` puts around what it forwards.
fn with_invisible_groups(stream: TokenStream) -> TokenStream {
    let convert = |token| match token {
        TokenTree::Group(group) if starts_with(&group, INVISIBLE) => {
            let inner = group.stream().into_iter().skip(1).collect();
            Group::new(Delimiter::None, with_invisible_groups(inner)).into()
        }
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), with_invisible_groups(group.stream())).into()
        }
        other => other,
    };
    stream.into_iter().map(convert).collect()
}
