//! All of `search_match!`.
//!
//! Without braces, an alternative is a pattern, and only the compiler interprets it. `{ expr }` is a
//! value. Either the user's own `match` is printed, or a table picks the arm. The latter happens only
//! where each pattern means the same as a value, and a `match` that never runs still checks them all.

mod by_table;
mod choice;
mod classes;
mod finder;
mod form;
mod infer;
mod own;
mod parse;
mod probes;
mod query;
mod weights;

use proc_macro2::TokenStream;

pub use classes::Classes;
pub use finder::Reason;
pub use parse::{MatchSource, parse_match};

use crate::compile::{Input, Settings, compile, watched};
use crate::emit;
use crate::errors::Errors;
use infer::Typing;
use query::Printer;

/// The table that picks the arm, or why the compiler does.
pub fn plan(
    source: &MatchSource,
    settings: &Settings,
    errors: &mut Errors,
) -> (Typing, Result<Classes, Reason>) {
    let typing = Typing::of(source);
    let classes = finder::check_table(source, &typing, settings, errors)
        .map(|()| Classes::new(source, &typing.key_type));
    (typing, classes)
}

/// The expression. If its table awaits `cfg`, `later` gives what stands in for that.
pub fn expression(
    source: &MatchSource,
    settings: &Settings,
    errors: &mut Errors,
    later: impl FnOnce(&mut Errors) -> TokenStream,
) -> TokenStream {
    let (typing, classes) = plan(source, settings, errors);
    let printer = Printer {
        source,
        typing: &typing,
        settings,
    };
    let code = match classes {
        _ if errors.count() > 0 => TokenStream::new(),
        Ok(classes) if source.conditions.is_empty() => {
            printer.by_table(&classes, &table_of(&classes, settings, errors))
        }
        Ok(classes) => printer.by_table(&classes, &later(errors)),
        Err(_) => {
            let are_cold = weights::cold_arms(source, &typing.key_type, settings, errors);
            let watched =
                (source.options.weights.as_ref()).and_then(|file| watched(settings, file, errors));
            let notices = emit::notices(watched.as_slice(), settings.warnings(errors));
            printer.own(&are_cold, &notices)
        }
    };
    match errors.count() {
        0 => code,
        _ => printer.draft(),
    }
}

/// The table that awaited `cfg`, once the settings say which conditions hold.
pub fn class_table(source: &MatchSource, settings: &Settings, errors: &mut Errors) -> TokenStream {
    let classes = Classes::new(source, &Typing::of(source).key_type);
    table_of(&classes, settings, errors)
}

fn table_of(classes: &Classes, settings: &Settings, errors: &mut Errors) -> TokenStream {
    let compiled = compile(Input::Classes(classes), settings, errors);
    emit::expansion(&compiled, settings.warnings(errors))
}
