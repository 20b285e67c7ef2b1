//! Formatted text, checked and made ready for a file.

use obst_runtime::__private::SPARED_LINTS;
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};

use super::lints;
use super::markers::{DEFERRED, Marks};
use super::print::unparsable;

/// It stands before the code of each `search_match!`.
pub const MATCH_MARK: &str = "/* search_match! */";

/// The formatter ignores the condition. The compiler would look `rustfmt` up, and a file may have such a module.
const SKIP: &str = "#[cfg_attr(any(), rustfmt::skip)]";

/// Parses the text, and marks each item so that rustfmt leaves it alone and a check of the file
/// stays true. A standalone one starts with a comment on what it needs.
pub fn file(text: &str, marks: &Marks) -> syn::Result<String> {
    let spared = &lints::marked("__obst_lints_of_all")
        .filter(|_| marks.is_standalone())
        .unwrap_or(SPARED_LINTS.to_owned());
    let stream: TokenStream = text
        .parse()
        .map_err(|error: proc_macro2::LexError| unparsable(error.into()))?;
    let item_starts = |input: ParseStream| {
        input.call(syn::Attribute::parse_inner)?;
        let mut items = Vec::new();
        while !input.is_empty() {
            let start = input.span().byte_range().start;
            let has_own_code = match input.parse()? {
                syn::Item::Const(item) => item.ident != "_",
                other => !matches!(other, syn::Item::Macro(_)),
            };
            items.push((start, has_own_code));
        }
        Ok(items)
    };
    let items = item_starts.parse2(stream.clone()).map_err(unparsable)?;
    let ends: Vec<_> = stream
        .clone()
        .into_iter()
        .map(|token| token.span().byte_range().end)
        .collect();
    // The comments before an item go with it, except one that ends the previous item's line.
    let boundary = |start: usize| {
        let earlier = ends.partition_point(|&end| end <= start);
        let end = earlier.checked_sub(1).map_or(0, |last| ends[last]);
        let line = text[end..start].split('\n').next().unwrap_or_default();
        if end > 0 && line.starts_with(" //") {
            end + line.len()
        } else {
            end
        }
    };
    let boundaries: Vec<_> = (items.iter().map(|(start, _)| *start).chain([text.len()]))
        .map(boundary)
        .collect();

    let mut parts = vec![text[..boundaries[0]].trim().to_owned()];
    for (bounds, (start, has_own_code)) in boundaries.windows(2).zip(&items) {
        // A comment that a blank line sets apart stays apart, or Clippy would ask what the attribute is for.
        let apart = text[bounds[0]..*start]
            .rfind("\n\n")
            .filter(|_| !text[bounds[0]..*start].contains("/*"));
        let (comment, item) = text[bounds[0]..bounds[1]].split_at(apart.unwrap_or(0));
        let item = item.trim();
        parts.push(comment.trim().to_owned());
        // A `search_match!` puts its table in the user's function, where the expression as a whole
        // can take no attribute.
        let allow = match *has_own_code && item.contains(MATCH_MARK) {
            true => lints::attribute(spared),
            false if *has_own_code && item.contains("fn ") && item.contains(DEFERRED) => {
                "#[allow(clippy::too_many_lines)]\n".to_owned()
            }
            false => String::new(),
        };
        parts.push(format!("{SKIP}\n{allow}{item}"));
    }
    parts.push(text[boundaries[items.len()]..].trim().to_owned());
    parts.retain(|part| !part.is_empty());
    let needs = marks.needs().map(|needs| needs + "\n").unwrap_or_default();
    Ok(needs + &marks.revealed(&parts.join("\n\n"))? + "\n")
}
