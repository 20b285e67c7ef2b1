//! Whether a `search_match!` stands in const code, where its arms cannot be recorded.
//!
//! No token tells a macro that, and no code can find it out. So it is read from the source file.

use proc_macro2::{Delimiter, TokenTree};

use crate::tokens::{as_group, is_punct, is_word, starts_with_pair};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Const,
    RunTime,
    /// The body of a `macro_rules!`, or a place whose source cannot be read.
    Unknown,
}

#[cfg_attr(not(any(feature = "record", feature = "source")), expect(dead_code))]
impl Context {
    /// The context of what follows `before`, which are the tokens so far in a group of this context.
    pub fn after(self, before: &[TokenTree]) -> Self {
        let item = before
            .rsplit(|token| is_punct(token, ';'))
            .next()
            .unwrap_or_default();
        let (mut context, mut is_signature) = (self, false);
        for (index, token) in item.iter().enumerate() {
            let (earlier, later) = (&item[..index], &item[index + 1..]);
            if is_word(token, "fn") && matches!(later.first(), Some(TokenTree::Ident(_))) {
                let is_qualifier = |token: &&TokenTree| {
                    matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_))
                };
                let mut qualifiers = earlier.iter().rev().take_while(is_qualifier);
                let is_const = qualifiers.any(|word| is_word(word, "const"));
                (context, is_signature) =
                    (if is_const { Self::Const } else { Self::RunTime }, true);
            } else if is_signature && as_group(token, Delimiter::Brace).is_some() {
                (context, is_signature) = (self, false);
            } else if !is_signature && starts_const_code(token, later) {
                context = Self::Const;
            }
        }
        match item {
            _ if self == Self::Unknown => self,
            [.., rules, _, _] if is_word(rules, "macro_rules") => Self::Unknown,
            _ => context,
        }
    }
}

/// Whether the word starts a `const` or `static` item, or a `const` block that follows at once.
fn starts_const_code(word: &TokenTree, later: &[TokenTree]) -> bool {
    let named = &later[usize::from(later.first().is_some_and(|next| is_word(next, "mut")))..];
    let is_item = matches!(named, [_, colon, ..] if is_punct(colon, ':'))
        && !starts_with_pair(&named[1..], ':', ':');
    is_word(word, "const") && (is_item || later.is_empty()) || is_word(word, "static") && is_item
}

/// The context of the `match` keyword at `span`. Compilers before 1.88 do not say where that is.
#[cfg(feature = "record")]
pub fn of_keyword(span: proc_macro2::Span) -> Option<Context> {
    use crate::tokens::list;
    const MARK: &str = "__obst_here";

    fn find(tokens: &[TokenTree], around: Context) -> Option<Context> {
        tokens
            .iter()
            .enumerate()
            .find_map(|(index, token)| match token {
                TokenTree::Group(group) if group.to_string().contains(MARK) => {
                    find(&list(group.stream()), around.after(&tokens[..index]))
                }
                _ => is_word(token, MARK).then(|| around.after(&tokens[..index])),
            })
    }
    let (text, start) = (
        std::fs::read_to_string(span.local_file()?).ok()?,
        span.start(),
    );
    let text = text.trim_start_matches('\u{feff}');
    let line: usize = text
        .split_inclusive('\n')
        .take(start.line.checked_sub(1)?)
        .map(str::len)
        .sum();
    let (before, after) = text.split_at(line + text[line..].char_indices().nth(start.column)?.0);
    let marked = format!("{before}{MARK}{}", after.strip_prefix("match")?);
    let tokens = list(marked.parse().ok()?);
    find(&tokens, Context::Const)
}
