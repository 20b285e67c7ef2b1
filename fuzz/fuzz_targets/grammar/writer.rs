//! Turns the fuzzer's bytes into a macro's input: a table that follows the grammar, and then
//! departs from it in a few places. Random text would seldom get past the header.

use std::fmt;
use std::io::Write;

use libfuzzer_sys::arbitrary::{Arbitrary, Error, Result, Unstructured};
use tempfile::NamedTempFile;

use crate::vocabulary::{
    KEY_TYPES, ODDITIES, OPENERS, OPTIONS, VALUE_TYPES, VALUES, VARIANTS, WEIGHTS,
};

/// The first word in parentheses that stand for an invisible group.
pub const INVISIBLE: &str = "INVISIBLE";

#[derive(Clone, Copy)]
pub enum FrontEnd {
    Tables,
    Match,
    Derive,
}

pub struct Input {
    pub front_end: FrontEnd,
    pub text: String,
    /// Whether it goes through the command's code, and not the macro's.
    pub is_generated: bool,
    /// Whether the parts that a macro passes on unread, such as values, are surely Rust.
    pub is_rust: bool,
    /// Which `cfg` predicates hold, a bit each.
    pub conditions: u8,
    /// The only file that `text` can name.
    file: Option<(NamedTempFile, Vec<u8>)>,
}

impl fmt::Debug for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)?;
        match &self.file {
            Some((_, rows)) => write!(formatter, "\nfile: {}", rows.escape_ascii()),
            None => Ok(()),
        }
    }
}

impl<'a> Arbitrary<'a> for Input {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        let input = Input {
            front_end: *bytes.choose(&[FrontEnd::Tables, FrontEnd::Match, FrontEnd::Derive])?,
            text: String::new(),
            is_generated: bytes.arbitrary::<u8>()? >= 224,
            is_rust: true,
            conditions: bytes.arbitrary()?,
            file: None,
        };
        let is_faulty = bytes.arbitrary()?;
        let mut writer = Writer {
            bytes,
            input,
            is_faulty,
            serial: 0,
        };
        writer.input.text = match writer.input.front_end {
            FrontEnd::Tables => writer.table(),
            FrontEnd::Match => writer.search_match(),
            FrontEnd::Derive => writer.derive(),
        };
        // Raw bytes could spell the option, with any path.
        let Input { text, file, .. } = &writer.input;
        let own = file.as_ref().map(|(file, _)| file_option(file));
        if text
            .replace(&own.unwrap_or_default(), "")
            .contains("weights")
        {
            return Err(Error::IncorrectFormat);
        }
        Ok(writer.input)
    }
}

fn file_option(file: &NamedTempFile) -> String {
    format!("#[tree(weights = {:?})]", file.path())
}

/// Once the bytes run out they read as zeros, which always pick the plainest choice.
struct Writer<'a, 'b> {
    bytes: &'b mut Unstructured<'a>,
    input: Input,
    is_faulty: bool,
    /// Keeps keys apart, as a duplicate would end the expansion early.
    serial: u32,
}

impl Writer<'_, '_> {
    fn byte(&mut self) -> u8 {
        self.bytes.arbitrary().unwrap_or(0)
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.byte() % count == count - 1
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[usize::from(self.byte()) % choices.len()]
    }

    fn maybe(&mut self, one_in: u8, write: impl FnOnce(&mut Self) -> String) -> String {
        if self.one_in(one_in) {
            write(self)
        } else {
            String::new()
        }
    }

    fn raw(&mut self, longest: usize) -> Vec<u8> {
        let length = usize::from(self.byte()) % (longest + 1);
        (0..length).map(|_| self.byte()).collect()
    }

    /// The text, or now and then something else in its place.
    fn part(&mut self, text: impl fmt::Display) -> String {
        if !self.is_faulty || !self.one_in(16) {
            return text.to_string();
        }
        let odd = self.pick(ODDITIES);
        match self.byte() % 10 {
            0 | 1 => odd.to_owned(),
            2 => format!("{} {odd}", self.part(text)),
            3 => format!("{odd} {}", self.part(text)),
            4 => format!("{text}, {text}"),
            5 => format!("({})", self.part(text)),
            6 => format!("[{}]", self.part(text)),
            7 => format!("({INVISIBLE} {})", self.part(text)),
            8 => {
                self.input.is_rust = false;
                format!("{text} {} {odd}", self.pick(OPENERS))
            }
            _ => {
                self.input.is_rust = false;
                String::from_utf8_lossy(&self.raw(12)).into_owned()
            }
        }
    }

    /// A part where a fault may be the compiler's to report.
    fn code(&mut self, text: &str) -> String {
        let written = self.part(text);
        self.input.is_rust &= written == text;
        written
    }

    fn list(&mut self, mut item: impl FnMut(&mut Self) -> String) -> String {
        // Most lists are short, so that runs are quick. The long ones reach other plans.
        let count = match self.byte() {
            long @ 240.. => usize::from(long - 239) * 20,
            short => usize::from(short % 20),
        };
        (0..count).map(|_| item(self) + &self.code(",")).collect()
    }

    fn table(&mut self) -> String {
        let key_type = self.pick(KEY_TYPES);
        let options = self.options();
        let is_map = self.one_in(2);
        let table_type = if is_map {
            let value_type = self.pick(VALUE_TYPES);
            format!("Map<{}, {}>", self.part(key_type), self.part(value_type))
        } else {
            format!("Set<{}>", self.part(key_type))
        };
        let kind = self.pick(&["static", "pub const", "#[cfg(a)] pub(crate) static"]);
        let header = [kind, "T", ":", &table_type, "="].map(|text| self.part(text));
        let entries = self.list(|writer| writer.entry(key_type, is_map));
        let body = self.part(format!("{{ {entries} }}"));
        format!("{options} {} {body} {}", header.join(" "), self.part(";"))
    }

    fn search_match(&mut self) -> String {
        let key_type = self.pick(KEY_TYPES);
        let named = self.maybe(3, |writer| {
            format!("#[tree(key = {})]", writer.part(key_type))
        });
        let (options, head) = (self.options(), self.code("match query"));
        let arms = self.list(|writer| writer.entry(key_type, true));
        let last = self.pick(&["_ => 0", "other @ 5 => 0", "_ @ 5 if a => 0, _ => 1", ""]);
        format!("{named} {options} {head} {{ {arms} {} }}", self.code(last))
    }

    fn derive(&mut self) -> String {
        let options = self.options();
        let misses = self.maybe(3, |writer| format!("#[key({})]", writer.miss("&str")));
        let head = self.pick(&["enum E", "pub enum E<'a, T: A = u8> where T: B"]);
        let variants = self.list(|writer| {
            writer.serial += 1;
            let name = format!("{}{}", writer.pick(VARIANTS), writer.serial);
            let (key, fields) = match writer.byte() % 5 {
                0 => return writer.part(name),
                1 => (writer.weight(), ""),
                2 => (writer.part("skip"), writer.pick(&["", "(T)", "{ a: u8 }"])),
                _ => (writer.keys("&str"), writer.pick(&["", "= 1", "()", "{}"])),
            };
            format!("#[key({key})] {name} {}", writer.part(fields))
        });
        format!("{options} {misses} {} {{ {variants} }}", self.part(head))
    }

    fn options(&mut self) -> String {
        let mut options = String::new();
        for _ in 0..self.byte() % 4 {
            let words = self.pick(OPTIONS).split(' ');
            let words: Vec<_> = words.map(|word| self.part(word)).collect();
            options += &format!("#[tree({})]", words.join(" "));
        }
        options + &self.maybe(16, Self::weights_file)
    }

    fn weights_file(&mut self) -> String {
        let mut rows = b"key\tweight\tobst-kind\n".to_vec();
        for _ in 0..self.byte() % 8 {
            match self.byte() % 3 {
                0 => rows.extend(self.byte().to_string().bytes()),
                1 => rows.extend(self.pick(ODDITIES).bytes()),
                _ => rows.extend(self.raw(8)),
            }
            let weight = self.pick(&["1", "0", "1e30", "0.5"]);
            let kind = self.pick(&["", "escaped", "gap-after", "first-gap", "miss-length"]);
            rows.extend(format!("\t{weight}\t{kind}\n").bytes());
        }
        let mut file = NamedTempFile::new().unwrap();
        file.write_all(&rows).unwrap();
        let option = file_option(&file);
        self.input.file = Some((file, rows));
        option
    }

    fn entry(&mut self, key_type: &str, has_value: bool) -> String {
        let condition = self.maybe(32, |writer| format!("#[cfg({})]", writer.code("a")));
        if self.one_in(8) {
            return condition + &self.miss(key_type);
        }
        let mut entry = self.keys(key_type);
        if let FrontEnd::Match = self.input.front_end {
            entry = self.maybe(8, |writer| writer.part("name @ ")) + &entry;
            entry += &self.maybe(8, |writer| writer.code(" if f::<A, B>()"));
        }
        if has_value {
            let value = self.pick(VALUES);
            entry += &format!(" {} {}", self.code("=>"), self.code(value));
        }
        condition + &entry
    }

    fn miss(&mut self, key_type: &str) -> String {
        let key = self.maybe(2, |writer| writer.key(key_type));
        format!("{} {key} {}", self.part("miss"), self.weight())
    }

    fn keys(&mut self, key_type: &str) -> String {
        let mut key = self.key(key_type);
        if self.one_in(8) {
            let other = self.key(key_type);
            key = match self.byte() % 5 {
                0 => format!("{key} ..= {other}"),
                1 => format!("{key} .. {other}"),
                2 => format!("{key} .."),
                3 => format!(".. {key}"),
                _ => format!("..= {key}"),
            };
        }
        let weight = self.maybe(2, Self::weight);
        let more = self.maybe(8, |writer| writer.part("|") + &writer.keys(key_type));
        format!("{} {weight} {more}", self.part(key))
    }

    fn weight(&mut self) -> String {
        let weight = match self.byte() {
            0..128 => self.pick(WEIGHTS).to_owned(),
            power => (1u128 << (power - 128)).to_string(),
        };
        format!("{} {}", self.part("@"), self.part(weight))
    }

    fn key(&mut self, key_type: &str) -> String {
        self.serial += u32::from(!self.one_in(64));
        let serial = self.serial;
        let key = match key_type {
            _ if self.one_in(64) => self.pick(ODDITIES).to_owned(),
            "&str" => format!("{:?}", String::from_utf8_lossy(&self.text())),
            "&[u8]" => format!("b\"{}\"", self.text().escape_ascii()),
            "bool" => self.pick(&["false", "true"]).to_owned(),
            "Color" => format!("Color::C{serial}"),
            "char" => {
                let code = serial << (self.byte() % 17);
                format!("{:?}", char::from_u32(code).unwrap_or(char::MAX))
            }
            _ => match key_type.strip_prefix('(') {
                Some(fields) => {
                    let fields = fields.trim_end_matches([')', ',']).split(", ");
                    let fields: String = fields.map(|field| self.key(field) + ",").collect();
                    format!("({fields})")
                }
                None => self.integer(key_type),
            },
        };
        self.part(key)
    }

    fn text(&mut self) -> Vec<u8> {
        let filler = vec![b'a'; usize::from(self.byte() % 48)];
        let serial = self.serial.to_string().into_bytes();
        match self.byte() % 4 {
            0 => [serial, filler].concat(),
            1 => [filler, serial].concat(),
            2 => [&filler[..], &serial, &filler].concat(),
            _ => self.raw(20),
        }
    }

    fn integer(&mut self, name: &str) -> String {
        let bits: u8 = name[1..].parse().unwrap_or(64);
        let serial = u128::from(self.serial);
        let pattern = match self.byte() % 4 {
            0 => serial,
            1 => serial << (self.byte() % bits),
            2 => (1u128 << (self.byte() % bits)).wrapping_sub(serial / 2),
            _ => serial.wrapping_neg(),
        };
        let unused = 128 - bits;
        if name.starts_with('i') {
            ((pattern << unused) as i128 >> unused).to_string()
        } else {
            (pattern << unused >> unused).to_string()
        }
    }
}
