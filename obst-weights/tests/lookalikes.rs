//! Files that could be split into keys and numbers, but not into keys and their counts.

mod common;

use common::{check, refuse};
use obst_weights::parse;

#[test]
fn json_and_other_literals() {
    for file in [
        "[[\"ox\",70,0.7],\n[\"elk\",30,0.3]]\n",
        "{\n\t\"ox\": 70,\n\t\"elk\": 30\n}\n",
        "{\"ox\": 70, \"elk\": 30}",
        "{\"word\": \"ox\", \"count\": 70}\n{\"word\": \"elk\", \"count\": 30}\n",
        "('ox', 70)\n('elk', 30)\n",
    ] {
        refuse(file, 1, "JSON");
    }
}

#[test]
fn unknown_syntax_does_not_end_up_in_the_keys() {
    for file in [
        "ox -> 70\nelk -> 30\n",
        "ox  noun  70\nrun  verb  30\n",
        "ox= 70\nelk= 30\n",
        "ox:\t70\nelk:\t30\n",
        "- ox: 70\n- elk: 30\n",
        "1) ox 70\n2) elk 30\n",
        "'ox', 70\n'elk', 30\n",
        "'ox' 70\n'a' 30\n",
        "ox: 70 times\n+: 30 times\n",
        "@[ox]: 70\n@[elk]: 30\n",
        " 200  404 \n 900   31 \n",
        "70 - ox\n30 - elk\n",
        "     70 70.0% ox\n     30 30.0% elk\n",
    ] {
        refuse(file, 1, "like the other keys");
    }
    check("&amp;\t70\n&lt;\t30\n", "&amp;=70 &lt;=30");
    check("+= 70\n-= 30\n", "+==70 -==30");
    check("'o' 70\n'e' 30\n", "'o'=70 'e'=30");
    check("scheme\tcount\nhttp:\t70\nftp:\t30\n", "http:=70 ftp:=30");
}

#[test]
fn row_names_and_numbered_columns() {
    for file in [
        "word\tfreq\n1\tox\t70\n2\telk\t30\n",
        "key\tweight\n1\tox\t70\n2\telk\t30\n",
        "word freq\nox ox 70\nelk elk 30\n",
        "\"word\",\"freq\"\n\"1\",\"ox\",70\n\"2\",\"elk\",30\n",
        "  word  count\n0   ox     70\n1  elk     30\n",
    ] {
        refuse(file, 1, "row names");
    }
    refuse("ox 70\nelk 30\nName: count, dtype: int64\n", 3, "`int64`");
    for header in [",0", "0,1", "word,0", "word,2024"] {
        refuse(format!("{header}\nox,70\nelk,30\n"), 1, "a header or a row");
    }
    refuse("0,1\n404,70\n200,30\n", 1, "a header or a row");
    check("0,1\n1,70\n2,30\n", "0=1 1=70 2=30");
}

#[test]
fn a_total_under_any_name_in_any_row() {
    for name in ["Total", "all", "", "razem", "__corpus__"] {
        for place in 0..=3 {
            let total = format!("{name},940\n");
            let mut rows = vec!["ox,610\n", "elk,240\n", "yak,90\n"];
            rows.insert(place, &total);
            let file = format!("word,count\n{}", rows.concat());
            refuse(file, place + 2, "may be the total");
        }
    }
    refuse("everything,940\na,610\nb,330\n", 1, "total");
    refuse("a,1\nb,2\nTotal,3\n", 3, "total");
    refuse("a,33.3%\nb,33.3%\nc,33.3%\nKaikki,100%\n", 4, "total");
    refuse("All,9000\na,70\nb,30\n", 1, "total");
    refuse("a,70\nb,30\nGesamtergebnis,9000\n", 3, "total");
    refuse(
        "set,word,n\na,x,7\na,y,3\na Total,,10\nb,z,40\n",
        4,
        "total",
    );
    refuse("Total words,9000\na,70\nb,30\n", 1, "total");
    refuse("a,7\nb,3\nSubtotal,10\nc,40\nd,2\n", 3, "total");
    refuse("  70 a.rs\n  30 b.rs\n 100 total\n", 3, "total");
}

#[test]
fn a_key_may_have_half_of_a_short_list() {
    check("a,3\nb,1\nc,8\nd,4\n", "a=3 b=1 c=8 d=4");
    check("a,50\nb,25\nc,15\nd,10\n", "a=50 b=25 c=15 d=10");
    check("a,100\nb,200\nc,300\n", "a=100 b=200 c=300");
    check("if,70\ntotal,4\nall,300\n", "if=70 total=4 all=300");
}

#[test]
fn a_name_that_is_no_count() {
    for name in [
        "Value",
        "rank",
        "FREQUENCY_RANKING",
        "rank by count",
        "usage code",
        "cumulative_count",
        "CumFreq",
        "running total",
        "log10(freq)",
        "Zipf",
    ] {
        let file = format!("Word,{name}\nox,3\nelk,9\n");
        refuse(file, 1, &format!("the column `{name}` may hold ranks"));
    }
    for name in [
        "weight",
        "Count",
        "code_count",
        "hits by rank",
        "login count",
    ] {
        check(format!("Word,{name}\nox,3\nelk,9\n"), "ox=3 elk=9");
    }
}

#[test]
fn numbers_that_run_as_counts_do_not() {
    let counts = || (1..=30).map(|rank| f64::from(60_000 / rank));
    let running_total = counts().scan(0.0, |sum, count| {
        *sum += count;
        Some(*sum)
    });
    let rounded = |value: f64| (value * 100.0).round() / 100.0;
    for (numbers, cause) in [
        (Vec::from_iter((1..=30).map(f64::from)), "ranks"),
        (
            Vec::from_iter((0..30).map(|n| f64::from(n * 7 % 30))),
            "ranks",
        ),
        (
            Vec::from_iter((0..30).map(|n| f64::from(n + 1 - i32::from(n % 7 == 2)))),
            "ranks",
        ),
        (running_total.collect(), "cumulative totals"),
        (
            Vec::from_iter(counts().map(f64::ln).map(rounded)),
            "logarithms",
        ),
    ] {
        refuse(list("", &numbers), 1, cause);
        refuse(list("word,frequency\n", &numbers), 2, cause);
        assert_eq!(
            parse(list("word,weight\n", &numbers).as_bytes())
                .unwrap()
                .len(),
            30
        );
    }
    refuse(
        list("Word,Number\n", &[20.0, 21.0, 25.0, 53.0, 80.0]),
        2,
        "only rise",
    );
    refuse(list("", &[6.0, 3.0, 5.0, 2.0, 1.0, 4.0]), 1, "ranks");
    refuse(
        "url,hit_rate,requests\na,0.9,7\nb,0.2,90\nc,0.5,31\n",
        1,
        "could be the weight",
    );
    for numbers in [
        counts().collect(),
        counts().rev().collect(),
        vec![10.0, 20.0, 30.0, 40.0, 50.0],
        vec![5.0, 4.0, 3.0, 2.0, 1.0],
        vec![1.0; 30],
        Vec::from_iter((0..30).map(|n| f64::from(n % 12))),
    ] {
        assert_eq!(
            parse(list("", &numbers).as_bytes()).unwrap().len(),
            numbers.len()
        );
    }
}

fn list(header: &str, numbers: &[f64]) -> String {
    let rows = numbers.iter().enumerate();
    rows.fold(header.to_owned(), |file, (index, number)| {
        file + &format!("k{index},{number}\n")
    })
}
