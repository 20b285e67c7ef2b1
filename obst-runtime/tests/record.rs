//! Recording, as a program sees it.
//!
//! Counts belong to the whole process and are saved when it exits, so each test runs its lookups
//! in a child process: this binary again, with just that test selected.
#![cfg(all(feature = "record", not(miri)))]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{self, Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use obst::static_search_tree;
use obst_runtime::record;
use obst_weights::Kind::{self, FirstGap, GapAfter, MissLength, Query};
use tempfile::TempDir;

static_search_tree! { static WORDS: Set<&str> = { "else", "if" }; }

const FILE: &str = "recorded-weights/record.WORDS.tsv";
const HEADER: &str = "key\tweight\tobst-kind\n";

#[test]
fn saves_hits_gaps_and_miss_lengths_at_exit() {
    let program = Program::new(|| {
        for word in ["if", "if", "and", "for", &"z".repeat(300)] {
            look_up(word, 1);
        }
    });
    assert_eq!(program.run(), "");
    program.assert_rows(&[
        (Query, b"if", 2),
        (FirstGap, b"", 1),
        (GapAfter, b"else", 1),
        (GapAfter, b"if", 1),
        (MissLength, b"255", 1),
        (MissLength, b"3", 2),
    ]);
}

#[test]
fn awkward_keys_survive_a_second_run() {
    static_search_tree! {
        static AWKWARD: Set<&[u8]> = {
            b"", b"\x01", b"\t", b"\n", b"\r", b" ", b" a ", b"\"", b"\"\"", b"\"a\"", b"#", b",", b"12",
            b"\\", b"\\\n", b"\\n", b"a\"b", b"caf\xc3\xa9", b"caf\xc3\xa9\n",
            b"key", b"\xef\xbb\xbf", b"\xff",
        };
    }
    let program = Program::new(|| {
        for key in AWKWARD.keys() {
            assert!(AWKWARD.contains(key) && !AWKWARD.contains(&[key, b"\0"].concat()[..]));
        }
    });
    assert_eq!(program.run() + &program.run(), "");
    let rows = obst_weights::read(&program.path("recorded-weights/record.AWKWARD.tsv")).unwrap();
    for kind in [Query, GapAfter] {
        let rows = rows.iter().filter(|row| row.kind == kind);
        let counts = BTreeMap::from_iter(rows.map(|row| (&row.key[..], row.weight)));
        assert_eq!(counts, AWKWARD.keys().map(|key| (key, 2.into())).collect());
    }
}

#[test]
fn adds_to_an_earlier_file_and_keeps_its_other_rows() {
    let program = Program::new(|| look_up("if", 1));
    let others = "\\xc3\\xa9\\n\t4\tescaped\n\t2\tfirst-gap\ngone\t1\tgap-after\n\
        \\t\t6\tgap-after escaped\n4\t9\tmiss-length\n";
    let earlier = format!("{HEADER}gone\t7\nif\t4\n{others}");
    for file in [
        format!("\u{FEFF}{}", earlier.replace('\n', "\r\n")),
        earlier,
    ] {
        program.write(&file);
        assert_eq!(program.run(), "");
        assert_eq!(
            program.read(FILE),
            format!("{HEADER}gone\t7\nif\t5\n{others}")
        );
    }
}

#[test]
fn leaves_alone_a_file_it_cannot_read_whole() {
    let program = Program::new(|| look_up("if", 1));
    for (contents, line) in [
        ("word,count\nif,3\n", 1),
        ("if\t3\n", 1),
        ("key\tweight\nif\t3\n<<<<<<< HEAD\n", 3),
        ("key\tweight\nif\t0.5\n", 2),
        ("key\tweight\nif\t3\ta remark\n", 2),
    ] {
        program.write(contents);
        let stderr = program.run();
        assert!(
            stderr.contains(&format!("WORDS.tsv: line {line} ")),
            "{stderr}"
        );
        assert_eq!(program.read(FILE), contents);
    }
}

#[test]
fn a_failed_save_keeps_its_counts_and_saves_the_other_tables() {
    static_search_tree! { static ZOO: Set<u8> = { 1 }; }
    let program = Program::new(|| {
        look_up("if", 1);
        assert!(ZOO.contains(1));
        assert!(record::save_to(Path::new(FILE).join("below-a-file")).is_err());
        assert!(record::save().is_err());
        assert!(Path::new("recorded-weights/record.ZOO.tsv").exists());
        fs::remove_file(FILE).unwrap();
    });
    program.write("not a recording");
    program.run();
    program.assert_rows(&[(Query, b"if", 1)]);
}

#[test]
fn threads_processes_and_repeated_saves_count_each_lookup_once() {
    let program = Program::new(|| {
        let look_up_and_save = || {
            for _ in 0..5 {
                look_up("else", 1000);
                record::save().unwrap();
            }
            look_up("else", 1);
        };
        thread::scope(|scope| (0..3).for_each(|_| _ = scope.spawn(look_up_and_save)));
    });
    let children: Vec<_> = (0..4).map(|_| program.spawn(None)).collect();
    assert_eq!(children.into_iter().map(finish).collect::<String>(), "");
    program.assert_rows(&[(Query, b"else", 4 * 3 * 5001)]);
}

#[test]
fn the_folder_is_found_from_where_the_process_started() {
    let program = Program::new(|| {
        fs::create_dir_all("elsewhere").unwrap();
        env::set_current_dir("elsewhere").unwrap();
        look_up("if", 1);
    });
    assert_eq!(program.run() + &finish(program.spawn(Some("deep/er"))), "");
    program.assert_rows(&[(Query, b"if", 1)]);
    assert_eq!(program.read("deep/er/record.WORDS.tsv"), program.read(FILE));
}

#[test]
fn a_killed_process_has_saved_by_itself() {
    let program = Program::new(|| {
        look_up("if", 3);
        thread::sleep(Duration::from_secs(60));
    });
    let mut child = program.spawn(None);
    wait_for(&program.path(FILE));
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    program.assert_rows(&[(Query, b"if", 3)]);
}

#[test]
fn a_save_that_is_asked_for_has_all_lookups_since_the_last_such() {
    let program = Program::new(|| {
        look_up("if", 3);
        wait_for(FILE.as_ref());
        look_up("if", 1);
        assert_eq!(record::save_to("first").unwrap().len(), 1);
        fs::remove_file(FILE).unwrap();

        look_up("else", 2);
        wait_for(FILE.as_ref());
        assert_eq!(
            record::save_to("first/../recorded-weights").unwrap().len(),
            1
        );
        assert!(record::save().unwrap().is_empty());
    });
    assert_eq!(program.run(), "");
    assert_eq!(
        program.read("first/record.WORDS.tsv"),
        format!("{HEADER}if\t4\n")
    );
    program.assert_rows(&[(Query, b"else", 2)]);
}

#[test]
fn save_every_saves_more_often() {
    let program = Program::new(|| {
        record::save_every(Duration::ZERO);
        let start = Instant::now();
        for _ in 0..10 {
            look_up("if", 1);
            wait_for(FILE.as_ref());
            fs::remove_file(FILE).unwrap();
        }
        assert!(start.elapsed() < Duration::from_secs(9));
    });
    assert_eq!(program.run(), "");
}

#[cfg(unix)]
#[test]
fn forked_children_save_only_their_own_lookups_even_during_a_save() {
    let program = Program::new(|| {
        thread::spawn(|| {
            loop {
                record::save().unwrap();
                thread::sleep(Duration::from_micros(100));
            }
        });
        let children = Vec::from_iter((0..40).map(|_| {
            look_up("else", 1000);
            fork(|| look_up("if", 1))
        }));
        assert_eq!(Vec::from_iter(children.into_iter().map(status_of)), [0; 40]);
    });
    assert_eq!(program.run(), "");
    program.assert_rows(&[(Query, b"else", 40_000), (Query, b"if", 40)]);
}

/// The child has no other thread, so a signal that the saver did not block would end it at once.
#[cfg(unix)]
#[allow(unsafe_code)]
#[test]
fn a_forked_child_saves_by_itself_and_keeps_its_signals() {
    let serve = || {
        look_up("if", 2);
        // SAFETY: the set is filled before it is read.
        unsafe {
            let mut signals = std::mem::zeroed();
            libc::sigemptyset(&mut signals);
            libc::sigaddset(&mut signals, libc::SIGUSR1);
            libc::pthread_sigmask(libc::SIG_BLOCK, &signals, std::ptr::null_mut());
            libc::kill(libc::getpid(), libc::SIGUSR1);
            wait_for(FILE.as_ref());
            libc::raise(libc::SIGTERM);
        }
    };
    let program = Program::new(|| {
        look_up("else", 1);
        record::save_to("parent").unwrap();
        assert_eq!(libc::WTERMSIG(status_of(fork(serve))), libc::SIGTERM);
    });
    assert_eq!(program.run(), "");
    program.assert_rows(&[(Query, b"if", 2)]);
}

#[test]
fn tables_of_one_name_keep_their_files_whichever_a_run_uses() {
    static_search_tree! { static TABLE: Set<u8> = { 1 }; }
    struct Parser;
    impl Parser {
        fn port() -> bool {
            static_search_tree! { static TABLE: Set<&str> = { "ssh" }; }
            TABLE.contains("ssh")
        }
    }
    let program = Program::new(|| match Path::new("recorded-weights").exists() {
        false => assert!(TABLE.contains(1)),
        true => assert!(Parser::port()),
    });
    assert_eq!(program.run() + &program.run() + &program.run(), "");
    let start = "record.TABLE-tables_of_one_name_keep_their_files_whichever_a_run_uses";
    let expected = [(".Parser.port", "ssh\t2\n"), ("", "1\t1\n")];
    let expected = expected.map(|(end, rows)| (format!("{start}{end}.tsv"), rows.to_owned()));
    assert_eq!(program.files(), expected);
}

#[test]
fn the_tables_of_one_macro_call_have_a_file_each() {
    macro_rules! look_up_in_each {
        ($($key:literal $times:literal),*) => {$({
            static_search_tree! { static ALIKE: Set<u8> = { $key }; }
            (0..$times).for_each(|_| assert!(ALIKE.contains($key)));
            (0..$times).for_each(|_| obst::search_match!(#[tree(slack = 0)] match $key + 0_u8 { $key => (), _ => () }));
        })*};
    }
    let program = Program::new(|| {
        look_up_in_each!(7 1, 7 2, 8 3);
    });
    assert_eq!(program.run() + &program.run(), "");
    let mut rows = Vec::from_iter(program.files().into_iter().map(|(_, rows)| rows));
    rows.sort();
    assert_eq!(
        rows,
        ["7\t2\n", "7\t2\n", "7\t4\n", "7\t4\n", "8\t6\n", "8\t6\n"]
    );
}

#[test]
fn file_names_are_safe_on_any_disk() {
    macro_rules! look_up_in {
        ($($name:expr),*) => {$({
            obst_runtime::__private::tally!(record, $name, &[u8], 1, |_| (0, true), |_| "if");
            record(b"if");
        })*};
    }
    macro_rules! long {
        ($end:literal) => { long!(@ "éééééééééééééééééééééééééééééééééééééééé", $end) };
        (@ $part:literal, $end:literal) => { concat!($part, $part, $part, $part, $end) };
    }
    let program = Program::new(|| {
        look_up_in!("CASE", "Case", "r#in", long!("A"), long!("B"));
    });
    assert_eq!(program.run() + &program.run(), "");
    let (names, rows): (Vec<_>, Vec<_>) = program.files().into_iter().unzip();
    assert_eq!(rows, ["if\t2\n"; 5]);
    assert_eq!(
        names[..3],
        [
            "record.CASE.tsv",
            "record.Case-25d97f942453ebb5.tsv",
            "record.r_in.tsv"
        ]
    );
}

fn look_up(word: &str, times: usize) {
    (0..times).for_each(|_| _ = WORDS.contains(word));
}

fn wait_for(file: &Path) {
    let start = Instant::now();
    while !file.exists() {
        assert!(
            start.elapsed() < Duration::from_secs(30),
            "nothing was saved"
        );
        thread::sleep(Duration::from_millis(5));
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn fork(main: impl FnOnce()) -> libc::pid_t {
    // SAFETY: the child only counts and exits, and the C library makes allocation safe.
    unsafe {
        let child = libc::fork();
        if child == 0 {
            // Ends a child that hangs.
            libc::alarm(60);
            main();
            process::exit(0);
        }
        child
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn status_of(child: libc::pid_t) -> i32 {
    let mut status = 0;
    // SAFETY: `status` outlives the call.
    assert_eq!(unsafe { libc::waitpid(child, &mut status, 0) }, child);
    status
}

/// A child process's code, and the directory in which it runs.
struct Program(TempDir);

impl Program {
    const IS_CHILD: &str = "OBST_TEST_IS_CHILD";

    /// In the child, runs `main` and exits.
    fn new(main: impl FnOnce()) -> Program {
        if env::var_os(Self::IS_CHILD).is_some() {
            main();
            if cfg!(windows) {
                // There, `process::exit` skips exit handlers.
                let _ = record::save().inspect_err(|error| eprintln!("{error}"));
            }
            process::exit(0);
        }
        Program(TempDir::new().unwrap())
    }

    fn spawn(&self, record_dir: Option<&str>) -> Child {
        Command::new(env::current_exe().unwrap())
            .args(["--exact", "--nocapture", thread::current().name().unwrap()])
            .env(Self::IS_CHILD, "1")
            .env("OBST_RECORD_DIR", record_dir.unwrap_or_default())
            .current_dir(&self.0)
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }

    fn run(&self) -> String {
        finish(self.spawn(None))
    }

    fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    /// The name and the rows of each recording, in order.
    fn files(&self) -> Vec<(String, String)> {
        let entries = fs::read_dir(self.path("recorded-weights")).unwrap();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let file = |name: String| {
            let text = self.read(&format!("recorded-weights/{name}"));
            (name, text.strip_prefix(HEADER).unwrap().to_owned())
        };
        let mut files = Vec::from_iter(names.filter(|name| name != ".lock").map(file));
        files.sort();
        files
    }

    fn write(&self, contents: &str) {
        fs::create_dir_all(self.path("recorded-weights")).unwrap();
        fs::write(self.path(FILE), contents).unwrap();
    }

    #[track_caller]
    fn assert_rows(&self, expected: &[(Kind, &[u8], u64)]) {
        let rows = obst_weights::read(&self.path(FILE)).unwrap();
        let actual = rows.iter().map(|row| (row.kind, &row.key[..], row.weight));
        let expected = expected
            .iter()
            .map(|&(kind, key, count)| (kind, key, count.into()));
        assert_eq!(actual.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
    }
}

/// Waits for a clean exit, and returns the child's standard error.
fn finish(child: Child) -> String {
    let output = child.wait_with_output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{stderr}");
    stderr
}
