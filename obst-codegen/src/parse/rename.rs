//! `rename_all`: a variant's name as a key, spelled as strum's `serialize_all` spells it.

use heck::{
    ToKebabCase, ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToTitleCase, ToTrainCase,
    ToUpperCamelCase,
};

pub type Rename = fn(&str) -> String;

const CASES: [(&str, Rename); 11] = [
    ("lowercase", str::to_lowercase),
    ("UPPERCASE", str::to_uppercase),
    ("PascalCase", str::to_upper_camel_case),
    ("camelCase", camel_case),
    ("snake_case", str::to_snake_case),
    ("SCREAMING_SNAKE_CASE", str::to_shouty_snake_case),
    ("kebab-case", str::to_kebab_case),
    ("SCREAMING-KEBAB-CASE", |name| {
        name.to_kebab_case().to_uppercase()
    }),
    ("Train-Case", str::to_train_case),
    ("title_case", str::to_title_case),
    ("mixed_case", str::to_lower_camel_case),
];

pub fn named(name: &str) -> Result<Rename, String> {
    let case = CASES.into_iter().find(|(known, _)| *known == name);
    case.map(|(_, rename)| rename).ok_or_else(|| {
        let known = CASES.map(|(name, _)| name).join("\", \"");
        format!("unknown case: use \"{known}\"")
    })
}

fn camel_case(name: &str) -> String {
    let pascal = name.to_upper_camel_case();
    let (first, rest) = pascal.split_at(pascal.chars().next().map_or(0, char::len_utf8));
    first.to_lowercase() + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn renames() {
        for (case, variant, key) in [
            ("lowercase", "CURRENT_DATE", "current_date"),
            ("UPPERCASE", "GroupBy", "GROUPBY"),
            ("PascalCase", "CURRENT_DATE", "CurrentDate"),
            ("camelCase", "HTTPServer", "httpServer"),
            ("camelCase", "Speed_1Gbps", "speed1gbps"),
            ("snake_case", "HTTPServer2Go", "http_server2_go"),
            ("snake_case", "Utf8", "utf8"),
            ("snake_case", "Speed_1Gbps", "speed_1gbps"),
            ("SCREAMING_SNAKE_CASE", "GroupBy", "GROUP_BY"),
            ("kebab-case", "ZIndex", "z-index"),
            ("SCREAMING-KEBAB-CASE", "GroupBy", "GROUP-BY"),
            ("Train-Case", "ContentType", "Content-Type"),
            ("title_case", "DarkRed", "Dark Red"),
            ("mixed_case", "HTTPServer_Error", "httpServerError"),
        ] {
            assert_eq!(super::named(case).unwrap()(variant), key);
        }
    }
}
