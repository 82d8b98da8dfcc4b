//! The flags that say how to read a file or a pipe, and reading by them.

use std::io::{self, IsTerminal, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use audit::Precision;
use readers::{Format, Matrix, Options, Reader, Source, Storage};

/// `--format`, and the flags that choose a part of the input.
#[derive(Clone, Debug, Default, clap::Args)]
#[group(id = "input_flags")]
pub(crate) struct InputFlags {
    /// Form of the input: text, f64, f32, f64be, f32be, fortran, npy, npz, mat, parquet or xlsx
    /// [default: found from the first bytes; raw bytes are f64]
    #[arg(long, value_name = "F")]
    format: Option<Format>,
    /// Column or field to read: its name, its number from 1, or `all`
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// Variable to read from a .npz, .mat or Octave file
    #[arg(long, value_name = "NAME")]
    variable: Option<String>,
    /// Sheet to read from an .xlsx workbook: its name, or its number from 1
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Decimal mark of a table of text, for lines such as 3,4 [default: found from the first lines]
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum DecimalMark {
    Point,
    Comma,
}

impl InputFlags {
    /// Whether any of the flags was given.
    pub(crate) fn is_set(&self) -> bool {
        let names = [&self.column, &self.variable, &self.sheet];
        self.format.is_some() || self.decimal.is_some() || names.iter().any(|name| name.is_some())
    }

    /// The values of a file as one stream. No path, or `-`, means standard input.
    pub(crate) fn draws(&self, path: Option<&Path>) -> Result<Draws> {
        let (name, source) = open(path)?;
        Draws::open(name, source, &self.options())
    }

    /// The values of a stream that messages call `name`.
    pub(crate) fn draws_from(
        &self,
        name: &str,
        stream: impl Read + Send + 'static,
    ) -> Result<Draws> {
        Draws::open(name.to_owned(), Source::new(stream), &self.options())
    }

    /// All of a table, and whether it was a long one, which now has a row for each seed.
    /// No path, or `-`, means standard input.
    pub(crate) fn matrix(
        &self,
        path: Option<&Path>,
        seed_column: Option<&str>,
    ) -> Result<(Matrix, bool)> {
        let (name, source) = open(path)?;
        let mut options = self.options();
        options.seed_column = seed_column.map(str::to_owned);
        let mut matrix = Matrix::read(source, &options).with_context(|| name.clone())?;
        let is_long = matrix.group_by_seed().with_context(|| name.clone())?;
        warn(&name, matrix.warnings());
        Ok((matrix, is_long))
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.format = self.format.unwrap_or_default();
        options.column.clone_from(&self.column);
        options.variable.clone_from(&self.variable);
        options.sheet.clone_from(&self.sheet);
        options.decimal_comma = self.decimal.map(|mark| mark == DecimalMark::Comma);
        options
    }
}

fn open(path: Option<&Path>) -> Result<(String, Source)> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        ensure!(
            !io::stdin().is_terminal(),
            "there is nothing to read: name a file, pipe values in, or give --model"
        );
        return Ok(("standard input".to_owned(), Source::new(io::stdin())));
    };
    let name = path.display().to_string().replace(char::is_control, " ");
    let source = Source::open(path).with_context(|| format!("cannot open {name}"))?;
    Ok((name, source))
}

fn warn(name: &str, warnings: Vec<String>) {
    for warning in warnings {
        ui::warn(format_args!("{name}: {warning}"));
    }
}

/// What a reader knows of its values, in the audit's terms. Neither crate depends on the other.
pub(crate) fn precision(storage: Option<Storage>) -> Option<Precision> {
    Some(match storage? {
        Storage::Float64 => Precision::Float64,
        Storage::Float32 => Precision::Float32,
        Storage::Float16 => Precision::Float16,
        Storage::Decimals(count) => Precision::Decimals(count),
        Storage::Digits(count) => Precision::Digits(count),
        _ => return None,
    })
}

/// A stream of values. When it is dropped, it warns of whatever it had to pass over.
#[derive(Debug)]
pub(crate) struct Draws {
    name: String,
    description: String,
    reader: Reader,
}

impl Draws {
    fn open(name: String, source: Source, options: &Options) -> Result<Draws> {
        let reader = Reader::open(source, options).with_context(|| name.clone())?;
        Ok(Draws {
            description: format!("{name}: {}", reader.description()),
            name,
            reader,
        })
    }

    /// Fills `values` and says how many it filled, which is fewer only at the end of the input.
    pub(crate) fn read(&mut self, values: &mut [f64]) -> Result<usize> {
        self.reader.read(values).with_context(|| self.name.clone())
    }

    /// Passes over `skip` values, and reads until there are `most` or the input ends.
    pub(crate) fn read_up_to(&mut self, mut skip: u64, most: usize) -> Result<Vec<f64>> {
        while skip > 0 {
            let batch = skip.min(1 << 16);
            let is_whole = self.read_up_to(0, batch as usize)?.len() as u64 == batch;
            ensure!(is_whole, "{} ends within --skip", self.name());
            skip -= batch;
        }
        let mut values = Vec::new();
        loop {
            let start = values.len();
            values.resize(most.min(2 * start + 256), 0.0);
            let end = start + self.read(&mut values[start..])?;
            if end < values.len() || end == most {
                values.truncate(end);
                return Ok(values);
            }
        }
    }

    pub(crate) fn precision(&self) -> Option<Precision> {
        precision(self.reader.storage())
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The name and what was understood, on one line.
    pub(crate) fn description(&self) -> &str {
        &self.description
    }
}

impl Drop for Draws {
    fn drop(&mut self) {
        warn(&self.name, self.reader.warnings());
    }
}
