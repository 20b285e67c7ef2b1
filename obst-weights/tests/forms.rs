//! The forms that are read, and the ones that are refused.

use std::fs::File;

use obst_weights::{Guess, Kind, MAX_BYTES, MAX_LINES, Reading, parse, read};

const USUAL: &str = "let=1500 naïve=42";

#[test]
fn separators_and_headers() {
    for file in [
        "key\tweight\nlet\t1500\nnaïve\t42\n",
        "let\t1500\nnaïve\t42",
        "1500\tlet\n42\tnaïve\n",
        "let,1500\nnaïve,42\n",
        "let , 1500\nnaïve, 42\n",
        "let;1500\nnaïve;42\n",
        "let|1500\nnaïve|42\n",
        "let    1500\nnaïve    42\n",
        "1500 let\n42 naïve\n",
        "   1500 let\n     42 naïve\n",
        "1500 let\n  42 naïve\n",
        "word count\nlet 1500\nnaïve 42\n",
        "Hits,Token\n1500,let\n42,naïve\n",
        "key   \t weight\nlet   \t 1500\nnaïve \t 42\n",
        "sep=;\nWort;Anzahl\nlet;1500\nnaïve;42\n",
        ",word,count(*),share,kind\n0,let,1500,97%,keyword\n1,naïve,42,3%,\n",
        "let\t1500\ta note\nnaïve\t42\n",
        "\"word\"\t\"n\"\n\"let\"\t1500\n\"naïve\"\t42\n",
        "\"let\"\t1500\n\"naïve\"\t42\n",
    ] {
        check(file, USUAL);
    }
}

#[test]
fn titles_frames_and_blank_rows() {
    for file in [
        "Token counts, May\nBy Ann, for Bo\n,\nkey,weight,,\nlet,1500,,\n,,,\n\nnaïve,42\n",
        "key,weight,note\nlet,1500,\n,,checked\nnaïve,42,\n",
        "Report,2024\n\nkey,weight\nlet,1500\nnaïve,42\n",
        "# made by hand\nkey\tweight\nlet\t1500\nnaïve\t42\n",
        "Word counts for May\n\n   1500 let\n     42 naïve\n",
        "key,weight\nlet,1500\n\u{FEFF}key,weight\nnaïve,42\n",
        " word  | count\n-------+------\n let   |  1500\n naïve |    42\n(2 rows)\n",
        "word   count\n-----  -----\nlet    1500 \nnaïve  42   \n",
        "+-----+---+\n| key | n |\n+-----+---+\n| let | 1500 |\n| naïve | 42 |\n+-----+---+\n",
        "| key | weight |\n| --- | ---: |\n| `let` | 1500 |\n| naïve | 42 |\n",
        "```tsv\nlet\t1500\nnaïve\t42\n```\n",
    ] {
        check(file, USUAL);
    }
    check("", "");
    check("key\tweight\n", "");
}

#[test]
fn encodings_and_line_ends() {
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        for mark in ["", "\u{FEFF}"] {
            let text = format!("{mark}let\t1500{end}naïve\t42{end}");
            let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes);
            check(&text, USUAL);
            check(Vec::from_iter(utf16(u16::to_le_bytes)), USUAL);
            check(Vec::from_iter(utf16(u16::to_be_bytes)), USUAL);
        }
    }
    check(b"na\xefve,42\r\n\x80,1\r\n\x1a", "naïve=42 €=1");
    refuse(b"a,1\n\xe5\xf1\xeb\xe8,2\n", 2, "save it as utf-8");
    refuse(b"\xc3\xa9,1\ncaf\xe9,2\n", 2, "save it as utf-8");
    refuse(b"\xff\xfea\0,\x001\0\n\0b", 2, "utf-16");
    refuse("a,1\n\x1b[31mb\x1b[0m,2\n", 2, "colour code");
}

#[test]
fn keys_are_literal_between_tabs() {
    check(
        "#\t1\n\"\t2\n,\t3\n\\n\t4\n \t5\n\t6\n\"\t7\n",
        "#=1 \"=2 ,=3 \\n=4  =5 =6 \"=7",
    );
    check(
        "key\tweight\nkey\t1\n\"a\"\t2\n\"\"\t3\n a \t4\n",
        "key=1 \"a\"=2 \"\"=3  a =4",
    );
    check("key\tweight\na\tb\t1\n\t\t2\n", "a\tb=1 \t=2");
    check("a\tb\t1\n\t\t2\nc\t3\n", "a\tb=1 \t=2 c=3");
    check("key\tweight\tobst-kind\na\tb\t1\n", "a\tb=1");
    check("\"a\t1\nb\"\t2\n", "\"a=1 b\"=2");
    check("weight\t1\ncount\t2\n", "weight=1 count=2");
}

#[test]
fn quoted_keys() {
    check(
        "key\tweight\n\"\"\"\"\t1\n\",\"\t2\n\"\t\"\t3\nif\t4\n",
        "\"=1 ,=2 \t=3 if=4",
    );
    check(
        "\"a,b\",1\n\"x\ny\",2\n\" \"\" \",3\n\"\",4\nz,5\n",
        "a,b=1 x\ny=2  \" =3 =4 z=5",
    );
    check(
        "key,weight\n,,1\n\",2\n;,3\n ,4\n\",5\n",
        ",=1 \"=2 ;=3  =4 \"=5",
    );
    check("key weight\n\"else if\" 1\nif 2\n", "else if=1 if=2");
}

#[test]
fn uniq_keys_are_the_rest_of_the_line() {
    check(
        "      9 a b\n      8  \n      7 \n      6\n      5 a,1\n      4 \t2\n12345678 \"q\"\n",
        "a b=9  =8 =7 =6 a,1=5 \t2=4 \"q\"=12345678",
    );
    check("      2 a,1\n      3 b,2\n", "a,1=2 b,2=3");
    check("else if 3\nend  do 4\n", "else if=3 end  do=4");
}

#[test]
fn a_guess_keeps_its_rows_and_is_reported() {
    use Guess::{KeyColumn, Proportions, Scale};
    for (file, rows, doubt) in [
        (
            "1\t900\tif\n2\t500\telse\n",
            "1=900 2=500",
            Some((1, KeyColumn)),
        ),
        (
            "\n200,9,OK\n404,8,Not Found\n",
            "200=9 404=8",
            Some((2, KeyColumn)),
        ),
        (
            "a\t12.000\nb\t3.400\nc\t0\n",
            "a=12 b=3.4 c=0",
            Some((1, Scale)),
        ),
        ("a;12.000\nb;3.400\n", "a=12000 b=3400", Some((1, Scale))),
        (
            "a\t2 000\nb\t1.500\n",
            "a=2000 b=1.5",
            Some((2, Proportions)),
        ),
        (
            "a\t1,500\nb\t2_000\n",
            "a=1500 b=2000",
            Some((1, Proportions)),
        ),
        ("a\t1.500\nb\t1e3\n", "a=1.5 b=1000", Some((1, Proportions))),
        ("key,weight,note\n200,9,OK\n", "200=9", None),
        ("200\t9\tOK\n404\t8\n500\t1\n", "200=9 404=8 500=1", None),
        ("if\t9\ta note\n", "if=9", None),
        ("a\t1.500\nb\t0.5\n", "a=1.5 b=0.5", None),
        ("a\t1,500\nb\t42\n", "a=1500 b=42", None),
    ] {
        check(file, rows);
        let doubts = Reading::of_bytes(file.as_bytes()).unwrap().doubts;
        let found: Vec<_> = doubts
            .iter()
            .map(|doubt| (doubt.line, doubt.guess))
            .collect();
        assert_eq!(found, Vec::from_iter(doubt), "{file:?}");
    }
}

#[test]
fn ranks_and_codes_open_with_a_doubt() {
    let is_doubted = |header: &str, numbers: [u8; 5]| {
        let rows = numbers
            .map(|number| format!("k{number},{number}\n"))
            .concat();
        let reading = Reading::of_bytes(format!("{header}\n{rows}").as_bytes()).unwrap();
        assert!(
            reading
                .rows
                .iter()
                .map(|row| row.weight)
                .eq(numbers.map(|number| u64::from(number).into()))
        );
        reading
            .doubts
            .iter()
            .any(|doubt| doubt.guess == Guess::WeightColumn)
    };
    let (mixed, rising, numbered) = ([3, 9, 1, 7, 4], [20, 21, 25, 53, 80], [1, 2, 3, 4, 5]);
    for name in [
        "Value",
        "FREQUENCY_RANKING",
        "rank by count",
        "Freq. rank",
        "usage code",
    ] {
        assert!(is_doubted(&format!("Word,{name}"), mixed), "{name}");
    }
    for name in ["weight", "Count", "code_count", "hits by rank"] {
        assert!(!is_doubted(&format!("Word,{name}"), numbered), "{name}");
    }
    assert!(is_doubted("Word,Number", rising) && !is_doubted("Word,Number", mixed));
    assert!(is_doubted("", numbered) && !is_doubted("", rising));
}

#[test]
fn a_file_without_counts_is_told_so() {
    for file in [
        "if\nelse\n+=\n",
        "200\n404\n500\n",
        "word\nif\nelse\n",
        "Name,Description\nif,a branch\nfor,a loop\n",
        "It was the best\nof days, it was\n",
        "if\n",
    ] {
        refuse(
            file,
            1,
            "no counts; a weights file gives each key a number, and `obst count`",
        );
    }
    refuse("key\tweight\nif\n", 2, "has no weight");
}

#[test]
fn numeric_keys() {
    check(
        "200\t9\n-5\t8\n0x1F\t7\nU+0041\t6\n",
        "200=9 -5=8 0x1F=7 U+0041=6",
    );
    check("200,9\n404,8\n", "200=9 404=8");
    check("count,status\n9,200\n8,404\n", "200=9 404=8");
    check("value,count\n200,9\n", "200=9");
    check("      9 200\n      8 -5\n", "200=9 -5=8");
    refuse("200 9\n404 8\n", 1, "first or last");
}

#[test]
fn numbers() {
    check(
        "a\t1_000\nb\t2.5E3\nc\t.5\nd\t+7\ne\t1.250\n",
        "a=1000 b=2500 c=0.5 d=7 e=1.25",
    );
    check(
        "a;1,5\nb;1.200\nc;1.234,5\nd;1,250\n",
        "a=1.5 b=1200 c=1234.5 d=1.25",
    );
    check("a,\"1,234\"\nb,5\n", "a=1234 b=5");
    check("a\t1,200\nb\t5\n", "a=1200 b=5");
    check("a;1.200\nb;5\n", "a=1200 b=5");
    check(
        "a\t1 200\nb\t1'300\nc\t1\u{202F}400\nd\t12,34,567\n",
        "a=1200 b=1300 c=1400 d=1234567",
    );
    check("a 1,200\nb 5\n", "a=1200 b=5");
    check("a\t12.5%\nb\t87.5 %\nc\t0\n", "a=0.125 b=0.875 c=0");
    refuse("a\t5\nb\t1.234\n", 2, "write `1234` or `1.2340`");
    refuse("a;5\nb;1,234\n", 2, "write `1234` or `1,2340`");
    refuse("a\t1.5\nb\t2,5\n", 2, "one decimal mark");
    refuse("a\t5%\nb\t7\n", 2, "percentages");
    refuse("a\t5\nb\t1,2,3\n", 2, "`1,2,3` is not a number");
}

#[test]
fn a_bad_row_never_vanishes() {
    refuse("let\tlots\nfn\t2\n", 1, "`lots` is not a number");
    refuse("let\t-1\nfn\t2\n", 1, "negative");
    refuse("let\n\nfn\t2\n", 1, "has no weight");
    refuse(
        "key\tweight\nlet\tcount\nfn\t2\n",
        2,
        "`count` is not a number",
    );
    refuse("term,n\nlet,count\nfn,2\n", 2, "`count` is not a number");
    refuse("let\t1\nkey\tweight\nfn\t2\n", 1, "above the header");
    refuse("let\t1\ntotal\tlots\n", 2, "`lots` is not a number");
    refuse("a\t1\nb\t2\nc\t3\nkey,weight\nd,4\n", 3, "above the header");
    refuse("200\t1\n404\tlots\n", 2, "`lots` is not a number");
    refuse(
        "      3 a\nlots b\n      1 c\n",
        2,
        "`lots` is not a number",
    );
    refuse("key,weight\n\"a\nb\",1\n\r\nc,\n", 5, "has no weight");
    refuse("count,key\n1,a\n2\n", 3, "has no key");
    refuse("key\tweight\n# note\n", 2, "comments");
}

#[test]
fn unclear_columns_are_refused() {
    refuse("key,weight\nlet,1,500\n", 2, "has 3 cells");
    refuse("let,1,500\nfn,2\n", 1, "has 3 cells");
    refuse("let\t1\t5\nfn\t2\t6\n", 1, "add a header");
    refuse("let 1 5\nfn 2 6\n", 1, "add a header");
    refuse("let 1 500\nfn 2\n", 1, "has 3 cells");
    refuse("let 1,5\nfn 2,5\n", 1, "space or at the comma");
    refuse("word,hits,calls\nlet,1,2\n", 1, "`hits` and `calls`");
    refuse("key,weight\n\"let,1\n", 2, "not closed");
    refuse("a,1\nb,2\nTotal,3\n", 3, "total of the others");
    refuse("key,weight\n,1\n,2\n,4\n", 2, "every key is empty");
    refuse("      3 a \n      2 b \n      1 c \n", 1, "ends in a space");
}

#[test]
fn recorded_rows() {
    let file = |rows| format!("key\tweight\tobst-kind\n{rows}");
    let rows = file("a\t1\n\t2\tfirst-gap\n\\t\\xff\t3\tgap-after escaped\n7\t4\tmiss-length\n");
    let rows = parse(rows.as_bytes()).unwrap();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| (row.line, &row.key[..], row.kind))),
        [
            (2, &b"a"[..], Kind::Query),
            (3, b"", Kind::FirstGap),
            (4, b"\t\xff", Kind::GapAfter),
            (5, b"7", Kind::MissLength),
        ]
    );
    refuse(file("a\t1\tfuture\n"), 2, "later release");
    refuse(file("\\q\t1\tescaped\n"), 2, "unknown escape");
    refuse(file("a\t1\tfirst-gap\n"), 2, "leave it empty");
    refuse(file("a\t1\tmiss-length\n"), 2, "give a length");
}

#[test]
fn errors_name_the_file() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("weights.tsv");
    let message = || read(&path).unwrap_err().to_string();
    let shown = path.display();
    assert_eq!(message(), format!("{shown}: no such file; check the path"));
    std::fs::write(&path, "a\t1\nb\t2\nc\t-3\n").unwrap();
    assert!(message().starts_with(&format!("{shown}:3: ")));
    std::fs::write(&path, b"PK\x03\x04").unwrap();
    assert!(message().contains("save the sheet as csv"));
    let file = File::create(&path).unwrap();
    file.set_len(MAX_BYTES as u64 + 1).unwrap();
    assert!(message().contains("at 268435457 bytes, is larger than the limit of 268435456"));
}

#[test]
fn too_many_lines_are_refused() {
    refuse(
        "\n".repeat(MAX_LINES + 1),
        MAX_LINES + 1,
        "limit of 10000000 lines",
    );
}

/// `expected` lists the rows as `key=weight`.
#[track_caller]
fn check(file: impl AsRef<[u8]>, expected: &str) {
    let text = String::from_utf8_lossy(file.as_ref());
    let rows = parse(file.as_ref()).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    let rows = rows
        .iter()
        .map(|row| format!("{}={}", std::str::from_utf8(&row.key).unwrap(), row.weight));
    assert_eq!(Vec::from_iter(rows).join(" "), expected, "{text:?}");
}

#[track_caller]
fn refuse(file: impl AsRef<[u8]>, line: usize, cause: &str) {
    let error = parse(file.as_ref()).unwrap_err();
    assert_eq!(error.line(), Some(line), "{error}");
    assert!(error.to_string().contains(cause), "{error}");
}
