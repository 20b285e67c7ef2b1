//! The runtime's source as a library of kernels, each of which is reached by a name.
//!
//! `obst-runtime/src/private/source.rs` has the rules that this relies on.

use std::collections::BTreeSet;
use std::ops::Range;

use obst_runtime::__private::source::FILES;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, ImplItem, Item, UseTree};

use super::names::{Name, minor_needed};
use crate::source::print::{bytes_of, edited};
use crate::source::spots::mentions;
use crate::tokens::{is_word, list};

const CORE_MACROS: [&str; 6] = ["assert", "cfg", "matches", "panic", "stringify", "write"];

/// An item, or a member of an `impl` or a module.
pub struct Kernel {
    /// `None` if it comes whenever the item around it does.
    pub name: Option<Name>,
    /// As a standalone file has it, with its comments. Of an item with members, the text before them.
    pub text: String,
    pub members: Option<Vec<Kernel>>,
    /// The minor version of Rust that it needs, or zero.
    pub minor: u32,
    pub is_unsafe: bool,
    /// Whether it implements a trait.
    pub is_impl: bool,
}

/// One source file.
pub struct Section {
    pub comment: String,
    pub kernels: Vec<Kernel>,
}

pub struct Library {
    pub sections: Vec<Section>,
    /// The rules of the macros that generated code calls, by their own names.
    pub macros: Vec<(String, TokenStream)>,
}

impl Library {
    pub fn read() -> Self {
        // A checkout may have other line ends than those that a file gets.
        let texts = Vec::from_iter(FILES.iter().map(|text| text.replace("\r\n", "\n")));
        let parse = |text: &String| syn::parse_file(text).expect("the runtime is valid Rust");
        let files = Vec::from_iter(texts.iter().map(parse));
        let items = || files.iter().flat_map(|file| &file.items);
        let types = BTreeSet::from_iter(items().filter_map(|item| match item {
            Item::Struct(item) => Some(item.ident.to_string()),
            _ => None,
        }));
        let macros = items().filter_map(|item| match item {
            Item::Macro(item) => Some((item.ident.as_ref()?.to_string(), item.mac.tokens.clone())),
            _ => None,
        });
        let section = |(text, file): (&String, &syn::File)| {
            let start = file.attrs.last().map_or(0, |last| bytes(last).end);
            let mut reader = Reader {
                text,
                types: &types,
                end: start,
                is_nested: false,
            };
            let lines = text[..start]
                .lines()
                .map_while(|line| line.strip_prefix("//!"));
            Section {
                comment: String::from_iter(lines.map(|line| format!("//{line}\n"))),
                kernels: file
                    .items
                    .iter()
                    .flat_map(|item| reader.item(item))
                    .collect(),
            }
        };
        Self {
            macros: macros.collect(),
            sections: texts.iter().zip(&files).map(section).collect(),
        }
    }
}

struct Reader<'a> {
    text: &'a str,
    /// The names of the library's structs.
    types: &'a BTreeSet<String>,
    /// Where the previous kernel ends.
    end: usize,
    /// Whether the items stand in a module of their own.
    is_nested: bool,
}

impl Reader<'_> {
    fn item(&mut self, item: &Item) -> Vec<Kernel> {
        let (attributes, name) = match item {
            Item::Use(import) => return self.import(import),
            Item::Const(item) => (&item.attrs, Some(item.ident.to_string())),
            Item::Enum(item) => (&item.attrs, Some(item.ident.to_string())),
            Item::Fn(item) => (&item.attrs, Some(item.sig.ident.to_string())),
            Item::Static(item) => (&item.attrs, Some(item.ident.to_string())),
            Item::Struct(item) => (&item.attrs, Some(item.ident.to_string())),
            Item::Trait(item) => (&item.attrs, Some(item.ident.to_string())),
            Item::Type(item) => (&item.attrs, Some(item.ident.to_string())),
            Item::Impl(item) => return vec![self.implementation(item)],
            Item::Mod(item) => return Vec::from_iter(self.module(item)),
            Item::Macro(item) => {
                let defined = item.ident.as_ref().map(ToString::to_string);
                (
                    &item.attrs,
                    defined.or_else(|| first_word(item.mac.tokens.clone())),
                )
            }
            _ => unreachable!("the kernels have no other items"),
        };
        let name = name.map(if self.is_nested {
            Name::Member
        } else {
            Name::Item
        });
        vec![self.kernel(name, attributes, item)]
    }

    /// An `impl` comes with its type, or with its trait if the type is a foreign one.
    fn implementation(&mut self, item: &syn::ItemImpl) -> Kernel {
        let own_type =
            first_word(item.self_ty.to_token_stream()).filter(|name| self.types.contains(name));
        let implemented = item
            .trait_
            .as_ref()
            .and_then(|(path, _)| first_word(path.to_token_stream()));
        let name = own_type.or(implemented).map(Name::Item);
        if item.trait_.is_some() {
            return Kernel {
                is_impl: true,
                ..self.kernel(name, &item.attrs, item)
            };
        }
        let text = self.text_until(item.brace_token.span.open().byte_range().end, &item.attrs);
        let members = item.items.iter().map(|member| {
            let (attributes, name) = match member {
                ImplItem::Const(member) => (&member.attrs, &member.ident),
                ImplItem::Fn(member) => (&member.attrs, &member.sig.ident),
                _ => unreachable!("the kernels have no other members"),
            };
            self.kernel(Some(Name::Member(name.to_string())), attributes, member)
        });
        let members = Some(members.collect());
        self.end = bytes(item).end;
        Kernel {
            members,
            ..Kernel::plain(name, text)
        }
    }

    fn module(&mut self, item: &syn::ItemMod) -> Option<Kernel> {
        let content = item.content.as_ref().filter(|_| item.ident != "tests");
        let kernel = content.map(|(braces, items)| {
            let text = self.text_until(braces.span.open().byte_range().end, &item.attrs);
            let mut inner = Reader {
                is_nested: true,
                ..*self
            };
            Kernel {
                members: Some(items.iter().flat_map(|item| inner.item(item)).collect()),
                ..Kernel::plain(Some(Name::Item(item.ident.to_string())), text)
            }
        });
        self.end = bytes(item).end;
        kernel
    }

    /// The copies share one module, so of a file's imports only those from `core` are left.
    fn import(&mut self, import: &syn::ItemUse) -> Vec<Kernel> {
        let mut kernel = self.kernel(None, &import.attrs, import);
        let UseTree::Path(path) = &import.tree else {
            return Vec::new();
        };
        match (self.is_nested, &import.vis) {
            _ if path.ident != "core" => {}
            (false, _) => return imports("self::core", &path.tree),
            (true, syn::Visibility::Inherited) => return imports("super::core", &path.tree),
            (true, _) => {}
        }
        // The prelude passes a type on only if something else reaches it.
        let passed_on = first_word(path.tree.to_token_stream()).filter(|_| path.ident == "super");
        kernel.name = passed_on
            .filter(|name| name.starts_with(char::is_uppercase))
            .map(Name::Item);
        Vec::from_iter((self.is_nested && path.ident != "crate").then_some(kernel))
    }

    fn kernel(
        &mut self,
        name: Option<Name>,
        attributes: &[Attribute],
        item: &dyn ToTokens,
    ) -> Kernel {
        let tokens = list(item.to_token_stream());
        let text = self.text_until(bytes_of(&tokens).end, attributes);
        Kernel {
            minor: attributes
                .iter()
                .filter_map(|own| minor_needed(own.meta.to_token_stream()))
                .max()
                .unwrap_or(0),
            is_unsafe: mentions(&tokens, "unsafe"),
            ..Kernel::plain(name, text)
        }
    }

    /// The text from the previous kernel on, without what only the runtime's own build needs.
    fn text_until(&mut self, end: usize, attributes: &[Attribute]) -> String {
        let is_dropped = |attribute: &&Attribute| {
            let tokens = list(attribute.meta.to_token_stream());
            ["cfg", "clippy", "diagnostic"]
                .iter()
                .any(|name| is_word(&tokens[0], name))
                || mentions(&tokens, "dead_code")
        };
        let with_its_line = |attribute: &Attribute| {
            let Range { start, end } = bytes(attribute);
            let after = self.text[end..].trim_start();
            (start..self.text.len() - after.len(), String::new())
        };
        let edits = attributes
            .iter()
            .filter(is_dropped)
            .map(with_its_line)
            .collect();
        let start = std::mem::replace(&mut self.end, end);
        let text = edited(&self.text[start..end], start, edits);
        let is_kept = |line: &&str| {
            !line
                .trim_start()
                .trim_start_matches("super::")
                .starts_with("visit")
        };
        let text = Vec::from_iter(text.trim_start_matches('\n').lines().filter(is_kept)).join("\n");
        let core = if self.is_nested {
            "super::core"
        } else {
            "self::core"
        };
        // A macro of the user's would hide one of `core` that has no path.
        let text = CORE_MACROS.iter().fold(
            text.replace("use core::", &format!("use {core}::")),
            |text, name| {
                let (bare, full) = (format!("{name}!("), format!("{core}::{name}!("));
                text.replace(&format!(" {bare}"), &format!(" {full}"))
                    .replace(&format!("({bare}"), &format!("({full}"))
            },
        );
        if self.is_nested {
            return text;
        }
        let text = text.replace("pub(super) ", "");
        text.replace("super::load::", "").replace("super::", "")
    }
}

impl Kernel {
    fn plain(name: Option<Name>, text: String) -> Self {
        Self {
            name,
            text,
            members: None,
            minor: 0,
            is_unsafe: false,
            is_impl: false,
        }
    }
}

/// A kernel for each name that `tree` imports from `path`.
fn imports(path: &str, tree: &UseTree) -> Vec<Kernel> {
    let import = |path: &str| {
        let name = path
            .rsplit("::")
            .next()
            .map(|name| Name::Item(name.to_owned()));
        vec![Kernel::plain(name, format!("pub use {path};"))]
    };
    match tree {
        UseTree::Path(step) => imports(&format!("{path}::{}", step.ident), &step.tree),
        UseTree::Group(group) => group
            .items
            .iter()
            .flat_map(|tree| imports(path, tree))
            .collect(),
        UseTree::Name(last) if last.ident == "self" => import(path),
        UseTree::Name(last) => import(&format!("{path}::{}", last.ident)),
        _ => unreachable!("the kernels import from `core` by name"),
    }
}

fn first_word(tokens: TokenStream) -> Option<String> {
    tokens.into_iter().find_map(|token| match token {
        TokenTree::Ident(word) => Some(word.to_string()),
        _ => None,
    })
}

fn bytes(syntax: &dyn ToTokens) -> Range<usize> {
    bytes_of(&list(syntax.to_token_stream()))
}
