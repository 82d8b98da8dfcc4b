//! The readers on files that real programs wrote, on damaged ones, and on arbitrary bytes.

mod binary;
mod limits;
mod properties;
mod text;

use std::io::Cursor;
use std::path::PathBuf;

use readers::{Error, Options, Reader, Source};

fn fixture_path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/files/fixtures", name]
        .iter()
        .collect()
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(fixture_path(name)).unwrap()
}

fn source(bytes: impl AsRef<[u8]>) -> Source {
    Source::new(Cursor::new(bytes.as_ref().to_vec()))
}

/// Options written as `format=f32 column=2`.
fn options(words: &str) -> Options {
    let mut options = Options::default();
    for word in words.split_whitespace() {
        match word.split_once('=').unwrap() {
            ("format", name) => options.format = name.parse().unwrap(),
            ("column", name) => options.column = Some(name.into()),
            ("variable", name) => options.variable = Some(name.into()),
            _ => panic!("no such option: {word}"),
        }
    }
    options
}

/// All the values, read `batch` at a time, and all that the reader said about them.
fn read_in_batches(source: Source, words: &str, batch: usize) -> Result<(Vec<f64>, String), Error> {
    let mut reader = Reader::open(source, &options(words))?;
    let (mut values, mut block) = (Vec::new(), vec![0.0; batch]);
    loop {
        let count = reader.read(&mut block)?;
        values.extend(&block[..count]);
        if count < batch {
            let warnings = reader.warnings().join("; ");
            return Ok((values, format!("{}; {warnings}", reader.description())));
        }
    }
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>, words: &str) -> (Vec<f64>, String) {
    let shown = String::from_utf8_lossy(bytes.as_ref());
    read_in_batches(source(&bytes), words, 5)
        .unwrap_or_else(|error| panic!("{error} in {shown:.200}"))
}

#[track_caller]
fn assert_refused(source: Source, words: &str, cause: &str) {
    match read_in_batches(source, words, 5) {
        Ok((values, said)) => panic!(
            "expected {cause:?}, but read {} values: {said}",
            values.len()
        ),
        Err(error) => assert!(
            error.to_string().contains(cause),
            "{cause:?} is not in: {error}"
        ),
    }
}

/// Values spread over (-4, 4) with all 53 bits in use.
fn draws(count: usize) -> Vec<f64> {
    (1..=count).map(|i| 4.0 * ((i * i) as f64).sin()).collect()
}
