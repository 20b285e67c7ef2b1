//! Whether a `search_match!` stands in const code, where its arms cannot be recorded.
//!
//! No token tells a macro that, and no code can find it out. So it is read from the source file.

use proc_macro2::{Delimiter, TokenTree};

use crate::parse::MatchSource;
use crate::tokens::{as_group, is_punct, is_word, starts_with_pair};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Const,
    RunTime,
    /// The body of a `macro_rules!`, another macro's arguments, or a place whose source cannot be read.
    Unknown,
}

#[cfg_attr(not(any(feature = "record", feature = "source")), expect(dead_code))]
impl Context {
    /// The context of what follows `before` in square brackets: after a `;`, an array's length.
    pub fn in_brackets_after(self, before: &[TokenTree]) -> Self {
        match before.iter().any(|token| is_punct(token, ';')) {
            true => Self::Const,
            false => self.after(before),
        }
    }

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
            } else if is_word(token, "enum") {
                (context, is_signature) = (Self::Const, true);
            } else if is_signature && is_body(token, earlier) {
                (context, is_signature) = (self, false);
            } else if !is_signature && starts_const_code(token, later) {
                context = Self::Const;
            }
        }
        match item {
            _ if self == Self::Unknown => self,
            [.., rules, _, _] if is_word(rules, "macro_rules") => Self::Unknown,
            [.., angle] if is_punct(angle, '<') => Self::Const,
            _ => context,
        }
    }
}

/// Whether the token is an item's braces, and not those of a const argument in its signature.
fn is_body(token: &TokenTree, earlier: &[TokenTree]) -> bool {
    let count = |symbol: char| {
        earlier
            .iter()
            .filter(|token| is_punct(token, symbol))
            .count()
    };
    let arrows = (0..earlier.len()).filter(|&at| starts_with_pair(&earlier[at..], '-', '>'));
    let is_in_angles = || count('<') + arrows.count() > count('>');
    as_group(token, Delimiter::Brace).is_some()
        && !(earlier
            .last()
            .is_some_and(|last| is_punct(last, '<') || is_punct(last, ','))
            && is_in_angles())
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
fn of_keyword(span: proc_macro2::Span) -> Option<Context> {
    use crate::tokens::list;
    const MARK: &str = "__obst_here";

    fn find(tokens: &[TokenTree], delimiter: Delimiter, around: Context) -> Option<Context> {
        let index = tokens
            .iter()
            .position(|token| token.to_string().contains(MARK))?;
        let before = &tokens[..index];
        let own = match delimiter {
            Delimiter::Bracket => around.in_brackets_after(before),
            _ => around.after(before),
        };
        let TokenTree::Group(group) = &tokens[index] else {
            return Some(own);
        };
        let within = find(&list(group.stream()), group.delimiter(), own)?;
        Some(match before {
            // Another macro may put its arguments in a `const fn`.
            [.., name, bang]
                if is_punct(bang, '!')
                    && !is_word(name, "search_match")
                    && within == Context::RunTime =>
            {
                Context::Unknown
            }
            _ => within,
        })
    }
    let text = std::fs::read_to_string(span.local_file()?).ok()?;
    let start = span.start();
    let text = text.trim_start_matches('\u{feff}');
    let line: usize = text
        .split_inclusive('\n')
        .take(start.line.checked_sub(1)?)
        .map(str::len)
        .sum();
    let (before, after) = text.split_at(line + text[line..].char_indices().nth(start.column)?.0);
    let marked = format!("{before}{MARK}{}", after.strip_prefix("match")?);
    let tokens = list(marked.parse().ok()?);
    find(&tokens, Delimiter::None, Context::Const)
}

/// A feature must break no crate, so const code is not recorded. Where that cannot be told, the
/// packages that the user builds are recorded, and their dependencies are not.
#[cfg(feature = "record")]
pub fn is_recorded(source: &MatchSource) -> bool {
    use crate::key_type::Constant;

    // Const code cannot match a string.
    source
        .keys()
        .any(|key| matches!(Constant::of(key), Ok(Constant::Str(_))))
        || match of_keyword(source.span).unwrap_or(Context::Unknown) {
            Context::Unknown => std::env::var_os("CARGO_PRIMARY_PACKAGE").is_some(),
            context => context == Context::RunTime,
        }
}

#[cfg(not(feature = "record"))]
pub fn is_recorded(_: &MatchSource) -> bool {
    false
}
