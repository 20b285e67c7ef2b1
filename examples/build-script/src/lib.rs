//! Media types by file extension, from a table that `build.rs` writes.
#![no_std]

include!(concat!(env!("OUT_DIR"), "/media_types.rs"));

/// The media type that a file's extension stands for, in any case.
pub fn media_type(file: &str) -> Option<&'static str> {
    let (_, extension) = file.rsplit_once('.')?;
    MEDIA_TYPES.get(extension).copied()
}

#[test]
fn finds_the_types_of_the_data_file() {
    assert_eq!(media_type("index.html"), Some("text/html"));
    assert_eq!(media_type("holiday.2024.JPG"), Some("image/jpeg"));
    assert_eq!(media_type("notes.odt"), None);
    assert_eq!(MEDIA_TYPES.len(), 12);
}
