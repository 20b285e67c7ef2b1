//! Crates of their own, for what a test cannot do inside its binary.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Once;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Scratch {
    folder: PathBuf,
    rustflags: Option<String>,
}

impl Scratch {
    /// `manifest` follows the line `[dependencies]`. In it, `OBST` stands for this package.
    #[allow(dead_code)] // The oracle chooses its folder.
    pub fn new(name: &str, edition: u16, manifest: &str) -> Self {
        Self::at(temporary(name), name, edition, manifest)
    }

    pub fn at(folder: PathBuf, name: &str, edition: u16, manifest: &str) -> Self {
        let manifest = manifest.replace("OBST", &format!("package = 'obst', path = {ROOT:?}"));
        let scratch = Self {
            folder,
            rustflags: None,
        };
        scratch.write(
            "Cargo.toml",
            &format!(
                "[package]\nname = '{name}'\nedition = '{edition}'\n\n[workspace]\n\n\
                 [profile.dev]\ndebug = false\nincremental = false\n\n\
                 [dependencies]\n{manifest}\n"
            ),
        );
        // The tests' own build has not downloaded what the feature `record` needs.
        static FETCH: Once = Once::new();
        FETCH.call_once(|| {
            let mut cargo = Command::new(env!("CARGO"));
            _ = cargo.args(["fetch", "--locked"]).current_dir(ROOT).output();
        });
        // It pins the versions that this test was built with, so nothing else needs the network.
        let lock = fs::read_to_string(Path::new(ROOT).join("Cargo.lock")).unwrap();
        scratch.write("Cargo.lock", &lock);
        scratch
    }

    pub fn write(&self, path: &str, text: &str) -> &Self {
        let path = self.folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    #[allow(dead_code)] // Most of the tests that share this file have no use for it.
    pub fn with_rustflags(&self, flags: &str) -> Self {
        let rustflags = Some(format!(
            "{} {flags}",
            std::env::var("RUSTFLAGS").unwrap_or_default()
        ));
        Self {
            folder: self.folder.clone(),
            rustflags,
        }
    }

    /// The standard output of a cargo command, which must succeed.
    #[track_caller]
    pub fn cargo(&self, arguments: &str) -> String {
        let output = self.try_cargo(arguments);
        assert!(
            output.status.success(),
            "`cargo {arguments}` failed in {}:\n{}",
            self.folder.display(),
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn try_cargo(&self, arguments: &str) -> Output {
        Command::new(env!("CARGO"))
            .args(arguments.split(' '))
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", temporary("target"))
            .env("CARGO_NET_OFFLINE", "true")
            .envs(self.rustflags.iter().map(|flags| ("RUSTFLAGS", flags)))
            .output()
            .unwrap()
    }
}

pub fn temporary(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("scratch")
        .join(name)
}
