//! Links a file's tables with copies of the kernels that they reach, so that it needs only `core`.
//!
//! The tables are those of the macros, printed with [`ROOT`] for the runtime's path. The copies go in one
//! private module at the top level of the file.

mod library;
mod macros;
mod module;
mod names;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

use super::{lints, print};
use crate::compile::Standalone;
use crate::emit::STANDALONE_LINTS;
use crate::tokens::{as_group, ident, is_punct, is_word, list, starts_with_pair, stream};
use library::Library;
use module::Choice;
use names::{Author, Needs};

/// What stands for the runtime until the code is linked.
pub const ROOT: &str = "__obst_runtime";

/// The error for a path into `obst` or its runtime.
pub const NEEDS_THE_CRATE: &str = "a standalone file cannot use obst's traits, types or recorder: call the \
    tables' own methods and record with the macros, or depend on `obst-runtime` and leave out `standalone`";

/// The lints that the kernels' module allows besides those of all standalone code.
const MODULE_LINTS: &str = "missing_copy_implementations, missing_debug_implementations, non_snake_case, \
    unnameable_types, unused_extern_crates";

pub struct Linker {
    library: Library,
    module: Ident,
    choice: Choice,
}

impl Linker {
    /// The module is named after `owner`, an item of the file, so that several files can share a scope.
    pub fn new(owner: &str, standalone: Standalone) -> Self {
        let allows_unsafe = standalone == Standalone::Unsafe;
        let needs = Needs {
            minor: if allows_unsafe { 88 } else { 63 },
            ..Needs::default()
        };
        Self {
            library: Library::read(),
            module: ident(&format!("kernels_of_{}", owner.trim_start_matches("r#"))),
            choice: Choice {
                needs,
                allows_unsafe,
            },
        }
    }

    /// Generated code as it stands in the file, `depth` modules deep.
    pub fn link(&mut self, code: TokenStream, depth: usize) -> TokenStream {
        let code = self.expanded(code);
        self.choice.needs.add(code.clone(), Author::Generator);
        let (module, supers) = (&self.module, (0..depth).map(|_| quote!(super)));
        let path = match depth {
            0 => quote!(self::#module),
            _ => quote!(#(#supers::)* #module),
        };
        rooted(code, &path)
    }

    /// The code with each call of a macro of the runtime replaced by what it gives.
    fn expanded(&self, code: TokenStream) -> TokenStream {
        let (tokens, mut output) = (list(code), Vec::new());
        let mut rest = &tokens[..];
        while let [first, later @ ..] = rest {
            if let Some((expansion, later)) = self.call(rest) {
                output.extend(self.expanded(expansion));
                rest = later;
                continue;
            }
            output.push(print::with_contents(first, |inner| self.expanded(inner)));
            rest = later;
        }
        stream(&output)
    }

    /// The expansion of the call that the tokens start with, and the tokens after it.
    fn call<'t>(&self, tokens: &'t [TokenTree]) -> Option<(TokenStream, &'t [TokenTree])> {
        let length = match tokens {
            [first, ..] if is_word(first, ROOT) => 4,
            [first, ..] if is_word(first, "runtime") && !print::is_read(first) => 1,
            _ => return None,
        };
        let (module, [_, _, name, bang, TokenTree::Group(arguments), later @ ..]) =
            tokens.split_at_checked(length)?
        else {
            return None;
        };
        let name = format!("__obst_{name}");
        let (_, rules) = self
            .library
            .macros
            .iter()
            .find(|(own, _)| *own == name && is_punct(bang, '!'))?;
        let expansion = macros::expanded(rules, &arguments.stream(), &stream(module))?;
        // Items need no semicolon after them, but the one block that a macro gives is an expression.
        let has_semicolon = later.first().is_some_and(|next| is_punct(next, ';'))
            && !matches!(&list(expansion.clone())[..], [only] if as_group(only, Delimiter::Brace).is_some());
        Some((expansion, &later[usize::from(has_semicolon)..]))
    }

    /// The line of the file's header that says what it needs, and the module of its kernels.
    pub fn finish(mut self) -> (String, String) {
        let items = self.choice.items(&self.library);
        let Choice {
            needs,
            allows_unsafe,
        } = &self.choice;
        let safety = if *allows_unsafe { "may have" } else { "has no" };
        let header = format!(
            "// It needs only `core` and Rust 1.{}, and {safety} unsafe code.\n",
            needs.minor
        );
        if needs.names.is_empty() {
            return (header, String::new());
        }
        let (module, allow) = (
            &self.module,
            lints::attribute(&format!("{STANDALONE_LINTS}, {MODULE_LINTS}")),
        );
        let module = format!(
            "// The search kernels that this file's tables call, copied from obst (MIT or Apache-2.0).\n\
             {allow}mod {module} {{\n    pub extern crate core;\n    use self::core::{{panic, prelude::v1::*}};\n{items}}}"
        );
        (header, module)
    }
}

/// The code with `path` in place of each path to the runtime.
fn rooted(code: TokenStream, path: &TokenStream) -> TokenStream {
    let (tokens, mut output) = (list(code), Vec::new());
    let mut rest = &tokens[..];
    while let [first, later @ ..] = rest {
        rest = later;
        if !is_word(first, ROOT) {
            output.push(print::with_contents(first, |inner| rooted(inner, path)));
            continue;
        }
        output.extend(path.clone());
        if starts_with_pair(later, ':', ':') && is_word(&later[2], "__private") {
            rest = &later[3..];
        }
    }
    stream(&output)
}
