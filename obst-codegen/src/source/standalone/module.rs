//! The module of a standalone file: the kernels that its tables reach, as text.

use std::collections::BTreeSet;

use super::library::{Kernel, Library};
use super::names::{Author, Name, Needs};
use crate::source::wrap;

const TWIN: &str = "_portably";

/// Which kernels a file gets.
pub struct Choice {
    pub needs: Needs,
    pub allows_unsafe: bool,
}

impl Choice {
    /// The module's items. The names and the version grow until the kernels need no more.
    pub fn items(&mut self, library: &Library) -> String {
        let roots = self.needs.names.clone();
        loop {
            let (names, minor) = (self.needs.names.len(), self.needs.minor);
            let text = self.sections(library);
            self.needs.add(
                text.parse().expect("the kernels are valid Rust"),
                Author::Any,
            );
            if self.needs.minor > minor {
                // Fewer twins are needed now, and so may be less of what they reach.
                self.needs.names.clone_from(&roots);
            } else if self.needs.names.len() == names {
                return wrap::refitted(&without_docs(&text));
            }
        }
    }

    fn sections(&mut self, library: &Library) -> String {
        let (mut imports, mut sections) = (BTreeSet::new(), String::new());
        for (index, section) in library.sections.iter().enumerate() {
            let reached = self.reached(&section.kernels).into_iter();
            let (own_imports, items): (Vec<_>, Vec<_>) =
                reached.partition(|text| text.starts_with("pub use self::"));
            imports.extend(own_imports);
            if !items.is_empty() {
                // The first file's comment is about the runtime as a whole.
                let comment = if index == 0 { "" } else { &section.comment };
                sections += &format!("\n{comment}\n{}\n", items.join("\n\n"));
            }
        }
        String::from_iter(imports.into_iter().map(|import| import + "\n")) + &sections
    }

    fn reached(&mut self, kernels: &[Kernel]) -> Vec<String> {
        let mut texts = Vec::new();
        for kernel in kernels {
            if (kernel.name.as_ref()).is_some_and(|name| !self.needs.names.contains(name)) {
                continue;
            }
            let is_fit =
                kernel.minor <= self.needs.minor && (self.allows_unsafe || !kernel.is_unsafe);
            let twin = kernels
                .iter()
                .find(|other| !is_fit && is_twin(other, kernel));
            texts.extend(match (twin, &kernel.members) {
                (Some(twin), _) => Some(twin.text.replacen(TWIN, "", 1)),
                (None, Some(members)) => {
                    let mut text = kernel.text.clone();
                    for member in self.reached(members) {
                        let is_close = text.ends_with('{')
                            || member.contains("use ") && !member.contains('\n');
                        text += if is_close { "\n" } else { "\n\n" };
                        text += &member;
                    }
                    (text != kernel.text).then(|| text + "\n}")
                }
                (None, None) if !is_fit && kernel.is_impl => None,
                (None, None) => {
                    self.needs.minor = self.needs.minor.max(kernel.minor);
                    Some(kernel.text.clone())
                }
            });
        }
        texts
    }
}

fn is_twin(twin: &Kernel, original: &Kernel) -> bool {
    match (&twin.name, &original.name) {
        (
            Some(Name::Item(twin) | Name::Member(twin)),
            Some(Name::Item(own) | Name::Member(own)),
        ) => twin.strip_suffix(TWIN) == Some(own),
        _ => false,
    }
}

/// The text with plain comments for its docs, whose links and examples need the crate.
fn without_docs(text: &str) -> String {
    let (mut plain, mut is_example) = (String::new(), false);
    for line in text.lines() {
        let code = line.trim_start();
        if code.starts_with("/// ```") {
            is_example = !is_example;
            plain.truncate(plain.trim_end().trim_end_matches("//").trim_end().len() + 1);
        } else if code.starts_with("//") && !is_example {
            plain += &line
                .replacen("///", "//", 1)
                .replace(" [`", " `")
                .replace("`]", "`");
            plain += "\n";
        } else if !is_example {
            plain += &format!("{line}\n");
        }
    }
    plain
}
