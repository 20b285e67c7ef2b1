//! The text of the primitives that a standalone table calls.

use std::collections::BTreeMap;

use heck::ToSnakeCase;
use obst_runtime::__private::TEXTS;

/// The lines of a module that has the primitives of these names, and those that they need.
pub fn module(names: &[String], allows_unsafe: bool, is_shadowed: bool) -> Vec<String> {
    let text_of = |name: &str| {
        TEXTS
            .iter()
            .find(|(own, _)| *own == name)
            .map(|(_, text)| *text)
    };
    let (mut pending, mut texts) = (names.to_vec(), BTreeMap::new());
    while let Some(name) = pending.pop().map(|name| name.to_snake_case()) {
        let fast = text_of(&format!("fast/{name}")).filter(|_| allows_unsafe);
        let text = fast
            .or_else(|| text_of(&name))
            .expect("the emitter names only primitives");
        let (needed, text) = text
            .strip_prefix("use super::")
            .and_then(|rest| rest.split_once(';'))
            .unwrap_or(("", text));
        if texts.insert(name, text.trim()).is_none() {
            let needed = needed.split([',', '{', '}']).map(str::trim);
            pending.extend(needed.filter(|name| !name.is_empty()).map(str::to_owned));
        }
    }
    let mut lines = Vec::new();
    if is_shadowed {
        let core = if texts.contains_key("core") {
            ""
        } else {
            "self, "
        };
        lines.extend([
            "#[allow(unused_imports)]".to_owned(),
            format!("use ::core::{{{core}panic, prelude::v1::*}};"),
            String::new(),
        ]);
    }
    for text in texts.into_values() {
        lines.extend(
            text.lines()
                .filter(|line| !line.trim_start().starts_with("super::visit("))
                .map(restricted),
        );
        lines.push(String::new());
    }
    lines.pop();
    lines
}

/// Nothing outside the table can reach an item, and the compiler lints one that claims more.
fn restricted(line: &str) -> String {
    match line.strip_prefix("pub ") {
        Some(rest) => format!("pub(crate) {rest}"),
        None if line.trim_start().starts_with("pub ") && line.ends_with(',') => {
            line.replacen("pub ", "pub(crate) ", 1)
        }
        None => line.to_owned(),
    }
}
