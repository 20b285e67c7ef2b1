//! What the macro can evaluate of a key, before its type is known.

use proc_macro2::{Delimiter, Group, Literal, TokenTree};
use syn::Lit;

use crate::errors::error_on;
use crate::limits;
use crate::tokens::{
    find_punct, inside, is_punct, is_word, list, spelled, split_commas, stream, visible,
};
use obst_plan::table::FloatType;
use obst_plan::table::{Column, IntType};

extern crate proc_macro;

pub enum Constant {
    Int {
        negative: bool,
        magnitude: u128,
        suffix: Option<IntType>,
    },
    /// `MIN` or `MAX` of an integer type.
    Limit {
        int: IntType,
        is_max: bool,
    },
    Float {
        /// In decimal, with its sign.
        text: String,
        suffix: Option<FloatType>,
    },
    Char(char),
    Bool(bool),
    Str(String),
    Bytes(Vec<u8>),
    /// A literal that no table takes, and what to call it.
    Unfit(&'static str),
    /// An expression that only the compiler can evaluate.
    Opaque,
}

impl Constant {
    pub fn of(tokens: &[TokenTree]) -> syn::Result<Self> {
        evaluate(tokens, 0)
    }

    /// Its type, if it has one of its own.
    pub fn column(&self) -> Option<Column> {
        Some(match *self {
            Self::Str(_) => Column::Str,
            Self::Bytes(_) => Column::Bytes,
            Self::Char(_) => Column::Char,
            Self::Bool(_) => Column::Bool,
            Self::Int { suffix, .. } => Column::Int(suffix?),
            Self::Limit { int, .. } => Column::Int(int),
            Self::Float { suffix, .. } => Column::Float(suffix?),
            Self::Opaque | Self::Unfit(_) => return None,
        })
    }
}

fn evaluate(written: &[TokenTree], depth: usize) -> syn::Result<Constant> {
    if let [TokenTree::Literal(literal)] = written {
        return evaluate_literal(literal);
    }
    if depth > limits::KEY_NESTING {
        return Err(error_on(
            written,
            "this key nests too deeply: name it with a `const`",
        ));
    }
    let tokens = visible(written);
    if let Some(inner) = inside(&tokens, Delimiter::Parenthesis) {
        return match find_punct(&inner, ',') {
            None if !inner.is_empty() => evaluate(&inner, depth + 1),
            _ => Ok(Constant::Unfit("a tuple")),
        };
    }
    let evaluated = match &*tokens {
        [TokenTree::Literal(literal)] => return evaluate_literal(literal),
        [word] if is_word(word, "true") => Some(Constant::Bool(true)),
        [word] if is_word(word, "false") => Some(Constant::Bool(false)),
        [word] if is_word(word, "_") => {
            return Err(error_on(
                written,
                "`_` is no key: weigh other queries with `miss @ 100`",
            ));
        }
        [minus, operand @ ..] if is_punct(minus, '-') && is_one_operand(operand) => {
            match evaluate(operand, depth + 1)? {
                Constant::Int {
                    negative,
                    magnitude,
                    suffix,
                } => Some(Constant::Int {
                    negative: !negative,
                    magnitude,
                    suffix,
                }),
                Constant::Float { text, suffix } => {
                    let text = text
                        .strip_prefix('-')
                        .map_or_else(|| format!("-{text}"), str::to_owned);
                    Some(Constant::Float { text, suffix })
                }
                unfit @ Constant::Unfit(_) => Some(unfit),
                _ => None,
            }
        }
        [TokenTree::Literal(_), next @ TokenTree::Literal(_), ..] => {
            return Err(syn::Error::new(
                next.span(),
                "expected `,`, `|` or `@` before this",
            ));
        }
        [path @ .., bang, TokenTree::Group(arguments)] if is_punct(bang, '!') => {
            match in_standard_library(&spelled(path)) {
                "concat" => concatenate(&list(arguments.stream()), depth)?,
                "stringify" => stringify(arguments),
                _ => None,
            }
            .map(Constant::Str)
        }
        [.., TokenTree::Ident(_)] => evaluate_limit(&spelled(&tokens)),
        [star, TokenTree::Literal(literal)] if is_punct(star, '*') => {
            Some(evaluate_literal(literal)?).filter(|bytes| matches!(bytes, Constant::Bytes(_)))
        }
        [ampersand, array] if is_punct(ampersand, '&') => evaluate_byte_array(array, depth)?,
        [array] => evaluate_byte_array(array, depth)?,
        _ => None,
    };
    match evaluated {
        Some(constant) => Ok(constant),
        None if syn::parse2::<syn::Expr>(stream(written)).is_ok() => Ok(Constant::Opaque),
        None => Err(error_on(
            written,
            "expected a literal or a constant expression as the key",
        )),
    }
}

/// Whether a minus before these tokens applies to them all.
fn is_one_operand(tokens: &[TokenTree]) -> bool {
    tokens.len() == 1 || evaluate_limit(&spelled(tokens)).is_some()
}

fn evaluate_literal(literal: &Literal) -> syn::Result<Constant> {
    // The common cases skip syn, which is slow unoptimised.
    let mut text = literal.to_string();
    if text.starts_with('"') && text.ends_with('"') && !text.contains('\\') && !text.contains('\r')
    {
        text.pop();
        text.remove(0);
        return Ok(Constant::Str(text));
    }
    if let Ok(magnitude) = text.parse() {
        return Ok(Constant::Int {
            negative: false,
            magnitude,
            suffix: None,
        });
    }

    let refuse = |message: &str| syn::Error::new(literal.span(), message);
    let parsed = Lit::new(literal.clone());
    let suffix = IntType::named(parsed.suffix());
    let float = FloatType::named(parsed.suffix());
    Ok(match parsed {
        Lit::Float(number) if float.is_some() || number.suffix().is_empty() => Constant::Float {
            text: number.base10_digits().to_owned(),
            suffix: float,
        },
        Lit::Int(number) if float.is_some() => Constant::Float {
            text: number.base10_digits().to_owned(),
            suffix: float,
        },
        Lit::Int(number) if suffix.is_some() || number.suffix().is_empty() => {
            let digits = number.base10_digits();
            let magnitude = digits.trim_start_matches('-').parse();
            let magnitude = magnitude.map_err(|_| refuse("this key fits no integer type"))?;
            Constant::Int {
                negative: digits.starts_with('-'),
                magnitude,
                suffix,
            }
        }
        _ if !parsed.suffix().is_empty() => return Err(refuse("remove this literal's suffix")),
        Lit::Str(text) => Constant::Str(text.value()),
        Lit::ByteStr(bytes) => Constant::Bytes(bytes.value()),
        Lit::Char(character) => Constant::Char(character.value()),
        Lit::Byte(byte) => {
            let magnitude = byte.value().into();
            Constant::Int {
                negative: false,
                magnitude,
                suffix: Some(IntType::U8),
            }
        }
        Lit::CStr(_) => Constant::Unfit("a C string"),
        _ => return Err(refuse("this literal is malformed")),
    })
}

/// The path without a leading `core::` or `std::`.
fn in_standard_library(path: &str) -> &str {
    let prefixes = ["::core::", "::std::", "core::", "std::"];
    let path = prefixes
        .iter()
        .find_map(|prefix| path.strip_prefix(prefix))
        .unwrap_or(path);
    path.strip_prefix("primitive::").unwrap_or(path)
}

fn evaluate_limit(path: &str) -> Option<Constant> {
    let path = path.replace([' ', '<', '>'], "");
    let (owner, name) = in_standard_library(&path).split_once("::")?;
    if let Some(float) = FloatType::named(owner) {
        return Some(Constant::Float {
            text: float.constant(name)?,
            suffix: Some(float),
        });
    }
    let is_max = (name == "MAX" || name == "MIN").then_some(name == "MAX")?;
    if owner == "char" {
        return Some(Constant::Char(if is_max { char::MAX } else { char::MIN }));
    }
    Some(Constant::Limit {
        int: IntType::named(owner)?,
        is_max,
    })
}

fn evaluate_byte_array(array: &TokenTree, depth: usize) -> syn::Result<Option<Constant>> {
    let Some(elements) = inside(std::slice::from_ref(array), Delimiter::Bracket) else {
        return Ok(None);
    };
    if find_punct(&elements, ';').is_some() {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    for element in split_commas(&elements) {
        match evaluate(element, depth + 1)? {
            Constant::Int {
                negative: false,
                magnitude: byte @ ..=255,
                suffix: None | Some(IntType::U8),
            } => {
                bytes.push(byte as u8);
            }
            Constant::Opaque => return Ok(None),
            _ => return Err(error_on(element, "expected a byte, from 0 to 255")),
        }
    }
    Ok(Some(Constant::Bytes(bytes)))
}

fn concatenate(arguments: &[TokenTree], depth: usize) -> syn::Result<Option<String>> {
    let mut text = String::new();
    for argument in split_commas(arguments) {
        match evaluate(argument, depth + 1)? {
            Constant::Str(part) => text += &part,
            Constant::Char(character) if !spelled(argument).contains("::") => text.push(character),
            Constant::Bool(truth) => text += &truth.to_string(),
            Constant::Int {
                negative,
                magnitude,
                ..
            } if !spelled(argument).starts_with('b') => {
                text += &format!("{}{magnitude}", if negative { "-" } else { "" });
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(text))
}

/// The spacing of several tokens is the compiler's to choose. It keeps the source's only while the
/// group is not taken apart.
fn stringify(arguments: &Group) -> Option<String> {
    if proc_macro::is_available() {
        return Some(arguments.stream().to_string());
    }
    match &list(arguments.stream())[..] {
        [] => Some(String::new()),
        [only @ (TokenTree::Ident(_) | TokenTree::Literal(_))] => Some(only.to_string()),
        // With no compiler to ask: it adds no space to text that has none, except in braces.
        _ => {
            let source = arguments.span().source_text()?;
            let text = source.get(1..source.len() - 1)?.trim();
            let is_tight = !text.contains(|c: char| c.is_whitespace() || c == '{');
            (is_tight && !text.contains("/*") && !text.contains("//")).then(|| text.to_owned())
        }
    }
}

/// Whether a key that the macro has evaluated rests on a name, such as `concat!` or `u8::MAX`. The
/// caller may have given that name another meaning.
pub fn rests_on_a_name(written: &[TokenTree]) -> bool {
    written.iter().any(|token| match token {
        TokenTree::Ident(name) => name != "true" && name != "false",
        TokenTree::Group(group) => {
            group.delimiter() != Delimiter::Bracket && rests_on_a_name(&list(group.stream()))
        }
        _ => false,
    })
}
