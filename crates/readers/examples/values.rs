//! Prints the values of a file, one to a line, and on standard error what was understood.
//!
//! `cargo run -p zigaudit-readers --example values -- FILE [COLUMN]`

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use readers::{Options, Reader, Source};

fn main() -> ExitCode {
    print_values().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn print_values() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("name a file")?;
    let mut options = Options::default();
    options.column = arguments.next();
    let mut reader = Reader::open(Source::open(path)?, &options)?;
    eprintln!("{}", reader.description());

    let mut out = BufWriter::new(io::stdout().lock());
    let mut block = [0.0; 4096];
    while let count @ 1.. = reader.read(&mut block)? {
        for value in &block[..count] {
            writeln!(out, "{value:?}")?;
        }
    }
    for warning in reader.warnings() {
        eprintln!("warning: {warning}");
    }
    Ok(out.flush()?)
}
