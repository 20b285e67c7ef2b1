//! The options that ignore case. Under `ignore_case` a table holds its keys folded, and then ignores
//! only ASCII case.

use super::Key;
use crate::errors::{Errors, error_on};
use crate::key_type::{Atom, Column, KeyType};
use crate::limits;
use crate::parse::{Folding, Options};
use proc_macro2::TokenTree;

/// Whether the table folds by Unicode's rules. An option that does not suit it is in `errors`.
pub fn check_options(options: &Options, key_type: &KeyType, errors: &mut Errors) -> bool {
    let Some((folding, span)) = options.folding else {
        return false;
    };
    let message = match folding {
        Folding::Ascii if !key_type.has_text() => {
            format!("`ignore_ascii_case` is for strings, not `{key_type}`: remove it")
        }
        Folding::Ascii => return false,
        Folding::Unicode if !key_type.plain().is_some_and(Column::is_str) => {
            format!(
                "`ignore_case` is for `&str`, not `{key_type}`: other strings have `ignore_ascii_case`"
            )
        }
        Folding::Unicode if cfg!(feature = "unicode-case") => return true,
        Folding::Unicode => "`ignore_case` needs the feature `unicode-case`, of `obst` or of both `obst-codegen` and `obst-runtime`"
            .to_owned(),
    };
    errors.at(span, message);
    false
}

/// Text that is not ASCII, folded. `None` if that is no more than to fold its ASCII letters.
pub fn folded(text: &[u8]) -> Option<Vec<u8>> {
    let text = std::str::from_utf8(text)
        .ok()
        .filter(|text| !text.is_ascii())?;
    #[cfg(feature = "unicode-case")]
    let folded = String::from_iter(
        text.chars()
            .flat_map(obst_runtime::__private::unicode_case::fold),
    );
    #[cfg(not(feature = "unicode-case"))]
    let folded = text.to_owned();
    (!folded.eq_ignore_ascii_case(text)).then(|| folded.into_bytes())
}

/// Folds a string key, and returns its written text if that changed it.
pub fn fold(key: &mut Key, written: &[TokenTree]) -> syn::Result<Option<Vec<u8>>> {
    let Atom::Text(text) = &mut key.atoms[0] else {
        return Err(error_on(
            written,
            "const code cannot fold this key for `ignore_case`: write it as a literal",
        ));
    };
    let original = folded(text).map(|folded| std::mem::replace(text, folded));
    if text.len() > limits::KEY_BYTES {
        let message = format!(
            "folded, this key passes the limit of {} bytes",
            limits::KEY_BYTES
        );
        return Err(error_on(written, message));
    }
    Ok(original)
}
