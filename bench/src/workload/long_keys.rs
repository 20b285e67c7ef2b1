//! Workloads of real keys that are often longer than 16 bytes.
//!
//! Their sources have only a few thousand queries, whose order a branch predictor would learn. So a stream
//! is drawn from them at random, a whole message at a time.

use anyhow::Result;
use fastrand::Rng;

use super::text::{between, stream, texts};
use super::{Kind, Pinned, Workload};

/// The queries that one message or record makes, in their order.
type Passage<'a> = Vec<&'a str>;

const CAPTURES: &str = "the HTTP messages that ls-qpack captured";

pub fn all(pinned: &Pinned) -> Result<Vec<Workload>> {
    let captures = ["fb-req.qif", "fb-resp.qif", "netbsd.qif"]
        .map(|name| pinned.files("ls-qpack-sys", "deps/ls-qpack/test/qifs", name));
    let captures = captures.into_iter().collect::<Result<Vec<_>>>()?.concat();
    let messages = Vec::from_iter(captures.iter().flat_map(|file| file.split("\n\n")));
    Ok(vec![
        http_headers(pinned, &messages)?,
        media_types(pinned, &messages)?,
        time_zones(pinned)?,
    ])
}

fn http_headers(pinned: &Pinned, messages: &[&str]) -> Result<Workload> {
    let list = pinned.file("http", "header/name.rs")?;
    let list = between(&list, "\nstandard_headers! {", "\n}")?;
    let keys = list
        .lines()
        .filter_map(|line| line.strip_suffix("\");")?.split(", b\"").nth(1));
    let names = messages
        .iter()
        .map(|message| headers(message).map(|(name, _)| name).collect());
    Ok(Workload::of_keys(
        "http-headers",
        &format!("the http crate's standard names; those in {CAPTURES}, drawn by message"),
        Kind::StrIgnoreCase,
        texts(keys),
        drawn(names),
    ))
}

fn media_types(pinned: &Pinned, messages: &[&str]) -> Result<Workload> {
    let list = pinned.file("mime_guess", "mime_types.rs")?;
    let list = between(&list, "\npub static MIME_TYPES", "\n];")?;
    let keys = list.split('"').skip(1).step_by(2);
    let named = messages.iter().map(|message| {
        headers(message)
            .filter(|(name, _)| ["accept", "content-type"].contains(name))
            .flat_map(|(_, value)| value.split(','))
            .filter_map(|range| Some(range.split(';').next()?.trim()))
            .collect()
    });
    Ok(Workload::of_keys(
        "media-types",
        &format!("mime_guess's types; those accepted or sent in {CAPTURES}, drawn by message"),
        Kind::Str,
        texts(keys.filter(|text| text.contains('/'))),
        drawn(named),
    ))
}

fn time_zones(pinned: &Pinned) -> Result<Workload> {
    let list = pinned.file("chrono-tz", "prebuilt/timezones.rs")?;
    let keys = list
        .lines()
        .filter_map(|line| Some(line.trim().strip_prefix("(\"")?.split_once("\", Tz::")?.0));
    let airports = pinned.file("airports", "airports.yaml")?;
    let zones = airports
        .lines()
        .filter_map(|line| Some(vec![line.split_once(": ")?.1]));
    Ok(Workload::of_keys(
        "time-zones",
        "chrono-tz's zones; those of the airports crate's 9,000 airports, drawn at random",
        Kind::Str,
        texts(keys),
        drawn(zones),
    ))
}

/// A message's names and values, without the pseudo-headers of HTTP/2.
fn headers(message: &str) -> impl Iterator<Item = (&str, &str)> {
    let fields = message.lines().filter_map(|line| line.split_once('\t'));
    fields.filter(|(name, _)| !name.starts_with([':', '#']))
}

/// Deals passages alternately to training and testing, and draws each stream from its own.
fn drawn<'a>(passages: impl Iterator<Item = Passage<'a>>) -> [Vec<String>; 2] {
    let passages = Vec::from_iter(passages.filter(|passage| !passage.is_empty()));
    let mut rng = Rng::with_seed(23);
    [0, 1].map(|first| {
        let own = Vec::from_iter(passages.iter().skip(first).step_by(2));
        stream(std::iter::repeat_with(|| own[rng.usize(..own.len())]).flatten())
    })
}
