//! Recording, through the interface that generated code uses.
//!
//! Counts belong to the whole process and are saved when it exits, so each test runs its lookups
//! in a child process: this binary again, with just that test selected.
#![cfg(all(feature = "record", not(miri)))]

use std::path::{Path, PathBuf};
use std::process::{self, Child, Command, Stdio};
use std::sync::atomic::AtomicU64;
use std::time::Duration;
use std::{env, fs, thread};

use obst_runtime::record::{self, Recorder};
use obst_weights::Kind::{self, FirstGap, GapAfter, MissLength, Query};
use tempfile::TempDir;

const FILE: &str = "recorded-weights/app.WORDS.tsv";

#[test]
fn saves_hits_gaps_and_miss_lengths_at_exit() {
    let program = Program::new(|| {
        let words = words();
        words.count(Ok(1), Some(2));
        words.count(Ok(1), Some(2));
        words.count(Err(0), Some(3));
        words.count(Err(1), Some(3));
        words.count(Err(2), Some(usize::MAX));
        words.count(Err(2), None);
    });
    assert_eq!(program.run(), "");
    program.assert_rows(&[
        (Query, b"if", 2),
        (FirstGap, b"", 1),
        (GapAfter, b"else", 1),
        (GapAfter, b"if", 2),
        (MissLength, b"3", 2),
        (MissLength, b"255", 1),
    ]);
}

#[test]
fn awkward_keys_survive_a_second_run() {
    #[rustfmt::skip]
    const KEYS: &[&[u8]] = &[
        b"", b"\0", b"\t", b"\n", b"\r", b" ", b" a ", b"\"", b"\"\"", b"\"a\"", b"#", b",", b"12",
        b"\\", b"\\\n", b"\\n", b"a\"b", b"caf\xc3\xa9", b"caf\xc3\xa9\n",
        b"key", b"\xef\xbb\xbf", b"\xff",
    ];
    let program = Program::new(|| {
        let table = recorder("app::WORDS", KEYS.len(), |rank| KEYS[rank].to_vec());
        for rank in 0..KEYS.len() {
            table.count(Ok(rank), None);
            table.count(Err(rank + 1), None);
        }
    });
    assert_eq!(program.run() + &program.run(), "");
    let rows = |kind| KEYS.iter().map(move |&key| (kind, key, 2));
    program.assert_rows(&rows(Query).chain(rows(GapAfter)).collect::<Vec<_>>());

    let (file, mut rewritten) = (fs::read(program.path(FILE)).unwrap(), Vec::new());
    obst_weights::write(&mut rewritten, &obst_weights::parse(&file).unwrap()).unwrap();
    assert_eq!(String::from_utf8(rewritten), String::from_utf8(file));
}

#[test]
fn adds_to_a_recording_that_escapes_all_but_ascii() {
    let table = || recorder("app::WORDS", 1, |_| "é\n".into());
    let program = Program::new(|| table().count(Ok(0), None));
    program.write("key\tweight\tobst-kind\n\\xc3\\xa9\\n\t4\tescaped\n");
    program.run();
    program.assert_rows(&[(Query, "é\n".as_bytes(), 5)]);
}

#[test]
#[cfg(unix)]
#[allow(unsafe_code)]
fn forked_children_save_only_their_own_lookups_even_during_a_save() {
    unsafe extern "C" {
        fn fork() -> i32;
        safe fn alarm(seconds: u32) -> u32;
        safe fn wait(status: &mut i32) -> i32;
    }
    let program = Program::new(|| {
        let words = words();
        thread::spawn(|| {
            loop {
                record::save().unwrap();
                thread::sleep(Duration::from_micros(100));
            }
        });
        for _ in 0..40 {
            (0..1000).for_each(|_| words.count(Ok(0), None));
            // SAFETY: the child only counts and exits, and the C library makes allocation safe.
            if unsafe { fork() } == 0 {
                // Ends a child that hangs.
                alarm(60);
                words.count(Ok(1), None);
                process::exit(0);
            }
        }
        let mut status = 0;
        while wait(&mut status) > 0 {
            assert_eq!(status, 0);
        }
    });
    assert_eq!(program.run(), "");
    program.assert_rows(&[(Query, b"else", 40_000), (Query, b"if", 40)]);
}

#[test]
fn threads_processes_and_repeated_saves_count_each_lookup_once() {
    let program = Program::new(|| {
        let words = words();
        let look_up_and_save = || {
            for _ in 0..5 {
                (0..1000).for_each(|_| words.count(Ok(0), None));
                record::save().unwrap();
            }
            words.count(Ok(0), None);
        };
        thread::scope(|scope| (0..3).for_each(|_| _ = scope.spawn(look_up_and_save)));
    });
    let children: Vec<_> = (0..4).map(|_| program.spawn(None)).collect();
    assert_eq!(children.into_iter().map(finish).collect::<String>(), "");
    program.assert_rows(&[(Query, b"else", 4 * 3 * 5001)]);
}

#[test]
fn recorders_of_one_name_share_a_file() {
    let program = Program::new(|| {
        words().count(Ok(0), None);
        words().count(Ok(0), None);
        assert_eq!(record::save().unwrap(), [Path::new(FILE)]);
        assert!(record::save().unwrap().is_empty());
    });
    program.run();
    program.assert_rows(&[(Query, b"else", 2)]);
}

#[test]
fn adds_to_a_crlf_file_and_keeps_its_other_rows() {
    let program = Program::new(|| words().count(Ok(1), None));
    program.write("\u{FEFF}key\tweight\tobst-kind\r\nif\t4\r\ngone\t7\r\ngone\t1\tgap-after\r\n");
    program.run();
    program.assert_rows(&[
        (Query, b"gone", 7),
        (Query, b"if", 5),
        (GapAfter, b"gone", 1),
    ]);
}

#[test]
fn leaves_alone_a_file_it_cannot_read_whole() {
    let program = Program::new(|| words().count(Ok(1), None));
    for (contents, line) in [
        ("word,count\nif,3\n", 1),
        ("key\tweight\nif\t3\n<<<<<<< HEAD\n", 3),
        ("key\tweight\nif\t0.5\n", 2),
        ("key\tweight\n\"\"\"\"\t5\n", 2),
        ("key\tweight\tobst-kind\nif\t3\tnew-kind\n", 2),
    ] {
        program.write(contents);
        let stderr = program.run();
        assert!(
            stderr.contains(&format!("WORDS.tsv: line {line} ")),
            "{stderr}"
        );
        assert_eq!(fs::read_to_string(program.path(FILE)).unwrap(), contents);
    }
}

#[test]
fn a_failed_save_keeps_its_counts_and_saves_the_other_tables() {
    let program = Program::new(|| {
        words().count(Ok(1), None);
        recorder("app::ZOO", 0, |_| unreachable!()).count(Err(0), None);
        assert!(record::save_to(Path::new(FILE).join("below-a-file")).is_err());
        assert!(record::save().is_err());
        assert!(Path::new("recorded-weights/app.ZOO.tsv").exists());
        fs::remove_file(FILE).unwrap();
    });
    program.write("not a recording");
    assert_eq!(program.run(), "");
    program.assert_rows(&[(Query, b"if", 1)]);
}

#[test]
fn file_names_are_safe_and_the_environment_chooses_the_folder() {
    let program = Program::new(|| {
        let long = |end| &*format!("{}::{end}", "é".repeat(200)).leak();
        for name in ["app::<T as ../x>::r#in", long("A"), long("B")] {
            recorder(name, 0, |_| unreachable!()).count(Err(0), None);
        }
    });
    assert_eq!(finish(program.spawn(Some("deep/er"))), "");
    assert!(program.path("deep/er/app._T_as____x_.r_in.tsv").exists());
    let names = fs::read_dir(program.path("deep/er")).unwrap();
    let names = names.map(|entry| entry.unwrap().file_name());
    assert_eq!(names.filter(|name| name != ".lock").count(), 3);
}

#[test]
fn names_that_differ_only_in_case_keep_their_own_files_on_any_disk() {
    let program = Program::new(|| {
        words().count(Ok(0), None);
        recorder("app::Words", 0, |_| unreachable!()).count(Err(0), None);
    });
    program.run();
    program.run();
    program.assert_rows(&[(Query, b"else", 2)]);
    let files = fs::read_dir(program.path("recorded-weights")).unwrap();
    let names = files.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let others = Vec::from_iter(names.filter(|name| name.starts_with("app.Words-")));
    let [other] = &others[..] else {
        panic!("{others:?}")
    };
    let rows = obst_weights::read(&program.path("recorded-weights").join(other)).unwrap();
    assert_eq!(rows[0].weight, 2.into());
}

#[test]
fn saves_in_the_background() {
    let program = Program::new(|| {
        words().count(Ok(1), None);
        record::save_every(Duration::ZERO);
        while !Path::new(FILE).exists() {
            thread::sleep(Duration::from_millis(5));
        }
    });
    assert_eq!(program.run(), "");
    program.assert_rows(&[(Query, b"if", 1)]);
}

fn words() -> &'static Recorder {
    recorder("app::WORDS", 2, |rank| ["else", "if"][rank].into())
}

fn recorder(name: &'static str, keys: usize, text: fn(usize) -> Vec<u8>) -> &'static Recorder {
    let counts: Vec<_> = (0..=2 * keys).map(|_| AtomicU64::new(0)).collect();
    Box::leak(Box::new(Recorder::new(name, counts.leak(), text)))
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
