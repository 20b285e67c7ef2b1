//! Cuts the pinned crates' sources into tokens, from which the workloads take their text.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Identifier,
    Number,
    String,
    Char,
    Lifetime,
    Comment,
    Punctuation,
}

/// Calls `emit` with each token and its text. Keywords count as identifiers.
pub fn tokenize<'a>(source: &'a str, mut emit: impl FnMut(Token, &'a str)) {
    let mut rest = source.trim_ascii_start();
    while let Some(&first) = rest.as_bytes().first() {
        let bytes = rest.as_bytes();
        let (token, length) = match bytes {
            [b'/', b'/', ..] => (Token::Comment, span(bytes, |byte| byte != b'\n')),
            [b'/', b'*', ..] => (Token::Comment, through(rest, 2, "*/")),
            [b'"', ..] => (Token::String, quoted(bytes)),
            [b'r', b'"', ..] => (Token::String, through(rest, 2, "\"")),
            [b'r', b'#', b'"', ..] => (Token::String, through(rest, 3, "\"#")),
            [b'r', b'#', b'#', b'"', ..] => (Token::String, through(rest, 4, "\"##")),
            [b'\'', b'\\', ..] | [b'\'', 0x80..=0xFF, ..] | [b'\'', _, b'\'', ..] => {
                (Token::Char, quoted(bytes))
            }
            [b'\'', name @ ..] => (Token::Lifetime, 1 + span(name, is_word_byte)),
            [b'0'..=b'9', ..] => (Token::Number, span(bytes, is_word_byte)),
            _ if is_word_byte(first) => (Token::Identifier, span(bytes, is_word_byte)),
            _ => (Token::Punctuation, 1),
        };
        let (text, after) = rest.split_at(length);
        emit(token, text);
        rest = after.trim_ascii_start();
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn span(bytes: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    bytes.iter().take_while(|&&byte| belongs(byte)).count()
}

/// The length of `text` through the first `closer` at or after `start`.
fn through(text: &str, start: usize, closer: &str) -> usize {
    let found = text[start..].find(closer);
    found.map_or(text.len(), |at| start + at + closer.len())
}

/// The length of the literal whose opening quote is `bytes[0]`.
fn quoted(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        at += if byte == b'\\' { 2 } else { 1 };
        if byte == bytes[0] {
            return at;
        }
    }
    bytes.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_tokens() {
        let mut texts = Vec::new();
        let source = r##"fn é<'a>() { '\'' 'é' "a\"b" r#"c"d"# 1u8 } /* x */ // y"##;
        tokenize(source, |_, text| texts.push(text));
        let expected = r##"fn|é|<|'a|>|(|)|{|'\''|'é'|"a\"b"|r#"c"d"#|1u8|}|/* x */|// y"##;
        assert_eq!(texts.join("|"), expected);
    }
}
