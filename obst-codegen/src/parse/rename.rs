//! `rename_all`: a variant's name as a key.

#[derive(Clone, Copy)]
pub struct Case {
    name: &'static str,
    separator: &'static str,
    first_word: fn(&str) -> String,
    later_words: fn(&str) -> String,
}

const fn case(
    name: &'static str,
    separator: &'static str,
    first_word: fn(&str) -> String,
    later_words: fn(&str) -> String,
) -> Case {
    Case {
        name,
        separator,
        first_word,
        later_words,
    }
}

const CASES: [Case; 10] = [
    case("lowercase", "", str::to_lowercase, str::to_lowercase),
    case("UPPERCASE", "", str::to_uppercase, str::to_uppercase),
    case("PascalCase", "", capitalised, capitalised),
    case("camelCase", "", str::to_lowercase, capitalised),
    case("snake_case", "_", str::to_lowercase, str::to_lowercase),
    case(
        "SCREAMING_SNAKE_CASE",
        "_",
        str::to_uppercase,
        str::to_uppercase,
    ),
    case("kebab-case", "-", str::to_lowercase, str::to_lowercase),
    case(
        "SCREAMING-KEBAB-CASE",
        "-",
        str::to_uppercase,
        str::to_uppercase,
    ),
    case("Train-Case", "-", capitalised, capitalised),
    case("title_case", " ", capitalised, capitalised),
];

impl Case {
    pub fn named(name: &str) -> Result<Self, String> {
        CASES
            .into_iter()
            .find(|case| case.name == name)
            .ok_or_else(|| {
                let known = CASES.map(|case| case.name).join("\", \"");
                format!("unknown case: use \"{known}\"")
            })
    }

    pub fn apply(self, variant: &str) -> String {
        // These two change letters only, so that `CURRENT_DATE` keeps its underscore.
        if matches!(self.name, "lowercase" | "UPPERCASE") {
            return (self.first_word)(variant);
        }
        let words = words(variant).into_iter().enumerate().map(|(index, word)| {
            if index == 0 {
                (self.first_word)(&word)
            } else {
                (self.later_words)(&word)
            }
        });
        words.collect::<Vec<_>>().join(self.separator)
    }
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters.flat_map(char::to_lowercase)).collect()
}

/// Splits at underscores and where case changes: `HTTPServer2Go` is `HTTP`, `Server2`, `Go`.
fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in name.split('_').filter(|part| !part.is_empty()) {
        let letters: Vec<char> = part.chars().collect();
        let mut word = String::new();
        let mut after_lower = false;
        for (index, &letter) in letters.iter().enumerate() {
            let before_lower = letters
                .get(index + 1)
                .is_some_and(|next| next.is_lowercase());
            if letter.is_uppercase() && !word.is_empty() && (after_lower || before_lower) {
                words.push(std::mem::take(&mut word));
            }
            after_lower = letter.is_lowercase() || (after_lower && !letter.is_uppercase());
            word.push(letter);
        }
        words.push(word);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::Case;

    #[test]
    fn renames() {
        for (case, variant, key) in [
            ("lowercase", "CURRENT_DATE", "current_date"),
            ("UPPERCASE", "GroupBy", "GROUPBY"),
            ("PascalCase", "CURRENT_DATE", "CurrentDate"),
            ("camelCase", "HTTPServer", "httpServer"),
            ("snake_case", "HTTPServer2Go", "http_server2_go"),
            ("snake_case", "Utf8", "utf8"),
            ("SCREAMING_SNAKE_CASE", "GroupBy", "GROUP_BY"),
            ("kebab-case", "ZIndex", "z-index"),
            ("SCREAMING-KEBAB-CASE", "GroupBy", "GROUP-BY"),
            ("Train-Case", "ContentType", "Content-Type"),
            ("title_case", "DarkRed", "Dark Red"),
        ] {
            assert_eq!(
                Case::named(case).map(|case| case.apply(variant)).as_deref(),
                Ok(key)
            );
        }
    }
}
