//! The forms that are read, and the ones that are refused.

mod common;

use std::fs::File;

use common::{check, refuse};
use obst_weights::{Kind, MAX_BYTES, Reading, parse, read};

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
        "let: 1500\nnaïve: 42\n",
        "let   : 1500\nnaïve :   42\n",
        "let:1500\nnaïve:42\n",
        "1500: let\n42: naïve\n",
        "word: count\nlet: 1500\nnaïve: 42\n",
        "\"let\": 1500\n\"naïve\": 42\n",
        "let = 1500\nnaïve = 42\n",
        "let=1500\nnaïve=42\n",
        "let: 1,500\nnaïve: 42\n",
        ",let,1500\n,naïve,42\n",
        "# word counts, by hand\nlet 1500\nnaïve 42\n",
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
        let text = format!("let\t1500{end}naïve\t42{end}");
        let marked = format!("\u{FEFF}{text}");
        check(&text, USUAL);
        check(&marked, USUAL);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(order));
            check(utf16(&marked), USUAL);
            refuse(utf16("let\t1\n"), 1, "save the file as UTF-8");
        }
    }
    check("let,1500\r\nnaïve,42\r\n\x1a", USUAL);
    refuse(b"a,1\r\nsi\xea,2\r\n", 2, "save the file as UTF-8");
    refuse(b"\xc3\xa9,1\rcaf\xe9,2\r", 2, "save the file as UTF-8");
    refuse(b"\xff\xfea\0,\x001\0\n\0b", 2, "save the file as UTF-8");
    refuse(b"\xff\xfe\0\0a\0\0\0", 1, "save the file as UTF-8");
    refuse("a,1\n\x1b[31mb\x1b[0m,2\n", 2, "colour code");
}

#[test]
fn the_clean_form_is_read_literally() {
    let clean = |rows: &str| format!("key\tweight\n{rows}");
    check(clean("a\t1.250\nb\t42\nc\t2_000\n"), "a=1.25 b=42 c=2000");
    check(
        clean("a\t600\nb\t400\ntotal\t1000\n"),
        "a=600 b=400 total=1000",
    );
    check(
        clean("a:\t1\nb:\t2\nc:\t3\nd:\t4\ne:\t5\n"),
        "a:=1 b:=2 c:=3 d:=4 e:=5",
    );
    check(clean("\"a,b\"\t1\n\"if\"\t2\n"), "\"a,b\"=1 \"if\"=2");
    refuse(
        clean("if\t1\n\",\"\t2\n"),
        3,
        "a spreadsheet may have added",
    );
    refuse(clean("a\t9.500\nb\t2 000\n"), 2, "thousands separator");
}

#[test]
fn a_space_can_be_a_key() {
    for file in [
        "52 e\n48  \n",
        "e 52\n  48\n",
        "e    52\n     48\n",
        "e,52\n ,48\n",
        "52, e\n48,  \n",
        "e: 52\n : 48\n",
        "e = 52\n  = 48\n",
        "e 52\n\" \" 48\n",
        "     52 e\n     48  \n",
        "| key | n |\n| e   | 52 |\n|     | 48 |\n",
    ] {
        check(file, "e=52  =48");
    }
    check("the 52\n  48\nof 9\n", "the=52  =48 of=9");
    check("52 e\n48 \u{3000}\n", "e=52 \u{3000}=48");
    refuse("the 52\n    48\nof   9\n", 2, "hidden by the padding");
    refuse("char count share\ne 52 0.52\n  48 0.48\n", 3, "has 2 cells");
}

#[test]
fn a_key_may_hold_a_colon_or_an_equals_sign() {
    check("std::vec: 9\nstd::io: 4\n", "std::vec=9 std::io=4");
    check("host:80 9\nhost:443 4\n", "host:80=9 host:443=4");
    check("9 host:80\n4 host:443\n", "host:80=9 host:443=4");
    check(":: 9\n: 4\nif 2\n", "::=9 :=4 if=2");
    check("{: 9\n:: 4\n", "{=9 :=4");
    check("+= 9\n= 4\n== 2\n", "+==9 ==4 ===2");
    check("== = 9\n= = 4\n", "===9 ==4");
}

#[test]
fn extra_columns_beside_a_clear_key_and_count() {
    for file in [
        "gram,freq,cumshare\nox,70,0.7\nelk,21,0.91\nyak,9,1.0\n",
        "pos,gram,gram_length,freq\n1,ox,2,70\n2,elk,3,21\n3,yak,3,9\n",
        "size,gram,tokens,freq\n2,ox,1,70\n3,elk,1,21\n3,yak,1,9\n",
        "word,cumulative_count,n\nox,70,70\nelk,91,21\nyak,100,9\n",
        "word,frequency,count\nox,0.7,70\nelk,0.21,21\nyak,0.09,9\n",
        "word,log_count,count\nox,4.2,70\nelk,3.0,21\nyak,2.2,9\n",
        "\"\",\"Var1\",\"Freq\"\n\"1\",\"ox\",70\n\"2\",\"elk\",21\n\"3\",\"yak\",9\n",
        "Rank Word Count Share\n1 ox 70 70%\n2 elk 21 21%\n3 yak 9 9%\n",
        "ox,70,0.7\nelk,21,0.21\nyak,9,0.09\n",
        "ox 70 70% 70%\nelk 21 21% 91%\nyak 9 9% 100%\n",
        "1\tox\t70\n2\telk\t21\n3\tyak\t9\n",
    ] {
        check(file, "ox=70 elk=21 yak=9");
    }
    refuse("ox,2,0.7\nelk,3,0.21\nyak,3,0.09\n", 1, "add a header");
    refuse("freq,share\n70,0.7\n30,0.3\n", 1, "no key column");
    refuse("ox 70 0.7\nelk 21 0.21\nyak 9\n", 1, "add a header");
    refuse("ox\tnoun\t70\nrun\tverb\t21\n", 1, "add a header");
}

#[test]
fn keys_are_literal_between_tabs() {
    check(
        "#\t9\n\"\t2\n,\t3\n\\n\t4\n \t5\n\t6\n\"\t7\n",
        "#=9 \"=2 ,=3 \\n=4  =5 =6 \"=7",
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
        "\"a,b\",9\n\"x\ny\",2\n\" \"\" \",3\n\"\",4\nz,5\n",
        "a,b=9 x\ny=2  \" =3 =4 z=5",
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
    check("word count\nof the 9\nin a 4\n", "of the=9 in a=4");
    check("else if 3\nend  do 4\n", "else if=3 end  do=4");
}

#[test]
fn weights_that_are_all_alike_keep_their_proportions() {
    for (file, rows, is_scale_known) in [
        ("a\t12.000\nb\t3.400\nc\t0\n", "a=12 b=3.4 c=0", false),
        ("a;12.000\nb;3.400\n", "a=12000 b=3400", false),
        ("key\tweight\na\t12.000\nb\t3.400\n", "a=12 b=3.4", true),
        ("a\t1.500\nb\t0.5\n", "a=1.5 b=0.5", true),
    ] {
        check(file, rows);
        let reading = Reading::of_bytes(file.as_bytes()).unwrap();
        assert_eq!(reading.unknown_scale.is_none(), is_scale_known, "{file:?}");
    }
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
    check("key,weight,note\n200,9,OK\n", "200=9");
    check("200\t9\tOK\n404\t8\n500\t1\n", "200=9 404=8 500=1");
    refuse("1,900,if\n", 1, "add a header");
    refuse("1\t900\tif\n2\t500\telse\n3\t9\tfor\n", 1, "add a header");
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
    check("a,1.234\nb,5\n", "a=1.234 b=5");
    check("a\t1.234\nb\t5000\n", "a=1.234 b=5000");
    check("a 1,200\nb 5\n", "a=1200 b=5");
    check("a\t12.5%\nb\t87.5 %\nc\t0\n", "a=0.125 b=0.875 c=0");
    refuse("a\t5\nb\t1.234\n", 2, "write `1234` or `1.2340`");
    refuse("a;5\nb;1,234\n", 2, "write `1234` or `1,2340`");
    for file in [
        "a,40\nb,12.500\n",
        "a,9 000\nb,12.501\nc,40\n",
        "a\t2_000\nb\t1,500\n",
        "a\t1e3\nb\t1.500\n",
    ] {
        refuse(file, 2, "a thousands separator or a decimal mark");
    }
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
    refuse(
        "key,weight\n,1\n,2\n,4\n",
        2,
        "is empty, like the other keys",
    );
    refuse(
        "      3 a \n      2 b \n      1 c \n",
        1,
        "a space at one end",
    );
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
    std::fs::write(&path, b"PK\x03\x04\x14\0").unwrap();
    assert!(message().contains("a workbook as CSV"));
    let file = File::create(&path).unwrap();
    file.set_len(MAX_BYTES as u64 + 1).unwrap();
    assert!(message().contains("at 268435457 bytes, is larger than the limit of 268435456"));
}
