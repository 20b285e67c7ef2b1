//! Turns `media-types.tsv` into a table. Its weights are made up.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use obst_codegen::TableBuilder;

const DATA: &str = "media-types.tsv";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={DATA}");
    let mut table = TableBuilder::map("MEDIA_TYPES", "&str", "&str");
    for (line, row) in (1..).zip(fs::read_to_string(DATA)?.lines()).skip(1) {
        let [extension, media_type, weight] = row.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("{DATA}:{line}: expected three columns").into());
        };
        // A key is data, but a value is Rust source: `{:?}` makes it a string literal.
        table.entry(extension, weight.parse::<u64>()?, format!("{media_type:?}"));
    }
    let code = table.other_misses(5).ignore_ascii_case().build()?;
    fs::write(
        Path::new(&env::var("OUT_DIR")?).join("media_types.rs"),
        code,
    )?;
    Ok(())
}
