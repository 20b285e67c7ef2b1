//! The methods that a table gets: all that suit it, or those that `methods(...)` names.

use super::Table;
use crate::errors::Errors;
use crate::key_type::Column;
use crate::parse::Options;
use crate::tokens::is_word;
use obst_plan::{Front, Layout, Method, Methods};

pub fn methods(
    front: Front,
    table: &Table,
    options: &Options,
    is_standalone: bool,
    errors: &mut Errors,
) -> Methods {
    let known = || {
        Method::ALL
            .iter()
            .copied()
            .filter(|method| method.is_for(front))
    };
    let obstacle = |method: Method| obstacle(method, table, options, is_standalone);
    let suits = |method: &Method| obstacle(*method).is_none();
    let Some(names) = &options.methods else {
        let is_given = |method: &Method| is_given(*method, front, options, is_standalone);
        return known().filter(suits).filter(is_given).collect();
    };
    let errors_before = errors.count();
    let mut chosen = Vec::new();
    for name in names {
        let method = known().find(|method| is_word(name, method.name()));
        let Some(method) = method else {
            let known = Vec::from_iter(known().map(Method::name)).join("`, `");
            let cause = match Method::ALL.iter().any(|other| is_word(name, other.name())) {
                true => "this kind of table has no method",
                false => "unknown method",
            };
            errors.at(name.span(), format!("{cause} `{name}`: use `{known}`"));
            continue;
        };
        if let Some(cause) = obstacle(method) {
            errors.at(name.span(), format!("`{name}` {cause}"));
        }
        let parses = (method == Method::FromKey).then_some(Method::FromStr);
        chosen.extend(
            [Some(method), method.on_bytes(), parses]
                .into_iter()
                .flatten(),
        );
    }
    // After an error every method is there, so that their callers add no errors of their own.
    if errors.count() > errors_before {
        chosen.extend(known().filter(|&method| method != Method::KeyOf));
    }
    chosen.into_iter().filter(suits).collect()
}

/// Whether a table gets a method that suits it, if `methods(...)` names none.
fn is_given(method: Method, front: Front, options: &Options, is_standalone: bool) -> bool {
    use Method::*;
    match method {
        // It is a second table, and not every value can be a key.
        KeyOf => false,
        _ if options.operators.is_some() && Method::ON_PREFIXES.contains(&method) => true,
        // A table's type and a derived enum belong to their user, so they gain no method unasked.
        Prefixes | PrefixesBytes => false,
        _ if front == Front::Derive => matches!(method, FromKey | FromStr | Key | Scan | ScanBytes),
        // Someone has to review what a standalone file holds.
        _ if !is_standalone => true,
        ContainsKey => front == Front::Map,
        _ => matches!(
            method,
            Get | GetBytes | Contains | ContainsBytes | Scan | ScanBytes
        ),
    }
}

/// Why this table cannot have a method.
fn obstacle(
    method: Method,
    table: &Table,
    options: &Options,
    is_standalone: bool,
) -> Option<&'static str> {
    use Method::*;
    let is_binary = matches!(options.layout(), Layout::Unrolled | Layout::Array);
    Some(match method {
        GetBytes | ContainsBytes if !table.key_type.plain().is_some_and(Column::is_str) => {
            "is for `&str` keys: remove it"
        }
        _ if Method::ON_PREFIXES.contains(&method) && !table.key_type.has_prefixes() => {
            "is for `&str` and `&[u8]` keys: remove it"
        }
        Scan | ScanBytes if options.word.is_none() || !table.key_type.has_prefixes() => {
            "needs the option `word`: add that"
        }
        GetConst | ContainsConst if table.folds_unicode => {
            "cannot fold a query for `ignore_case`: remove it, or use `ignore_ascii_case`"
        }
        // Users can rely only on the binary tree that they asked for.
        Levels if !is_binary => "needs `layout = unrolled` or `layout = array`: add one of them",
        FromStr if options.omits_from_str => {
            "is left to you by `from_str = false`: remove one of them"
        }
        Stats if is_standalone => {
            "gives a type of the crate `obst-runtime`, which a standalone file lacks: remove it, and \
             get the figures from `obst explain`"
        }
        AsMap | AsSet if is_standalone => {
            "gives a type of the crate `obst-runtime`, which a standalone file lacks: remove it and \
             pass a function that calls the table, or depend on that crate and leave out `standalone`"
        }
        _ => return None,
    })
}
