//! A result, described once and shown as text, CSV, JSON or a web page.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::{Value, json};
use ui::plot::Chart;

const JSON_VERSION: u32 = 1;
const TEXT_WIDTH: usize = 100;

/// The flags that choose the form of a result.
#[derive(Debug, clap::Args)]
pub(crate) struct Presentation {
    /// Print only the main table, as CSV
    #[arg(long, conflicts_with = "json")]
    pub(crate) csv: bool,
    /// Print one versioned JSON object
    #[arg(long)]
    pub(crate) json: bool,
    /// Also write a self-contained web page
    #[arg(long, value_name = "FILE.html")]
    pub(crate) report: Option<PathBuf>,
}

impl Presentation {
    pub(super) fn show(&self, document: &Document) -> Result<()> {
        // Neither a closed pipe nor a full disk may cost the other copy of a long run's result.
        let reported = self
            .report
            .as_ref()
            .map_or(Ok(()), |path| ui::write_file(path, document.page().html()));
        let text = match (self.csv, self.json) {
            (true, _) => document.csv.join("\n"),
            (_, true) => format!("{:#}", document.json),
            _ => document.text(),
        };
        reported.and(ui::print(text + "\n"))
    }
}

pub(super) struct Document {
    title: String,
    blocks: Vec<Block>,
    /// How many of the first blocks are details.
    details: usize,
    csv: Vec<String>,
    json: Value,
}

enum Block {
    Heading(String),
    Paragraph(String),
    /// The first row holds the headers.
    Table(Vec<Vec<String>>),
    /// Only on the page.
    Figure(Chart, String),
}

impl Document {
    /// Starts the result of `exact <question>`. `fields` is a JSON object.
    pub(super) fn new(question: &str, subject: &str, title: String, fields: Value) -> Document {
        let mut json = fields;
        json["version"] = json!(JSON_VERSION);
        json["command"] = json!(format!("exact {question}"));
        json["subject"] = json!(subject);
        Document {
            title,
            blocks: Vec::new(),
            details: 0,
            csv: Vec::new(),
            json,
        }
    }

    pub(super) fn csv(&mut self, header: &str, rows: impl IntoIterator<Item = String>) {
        self.csv = [header.to_owned()].into_iter().chain(rows).collect();
    }

    pub(super) fn heading(&mut self, text: &str) {
        self.blocks.push(Block::Heading(text.to_owned()));
    }

    pub(super) fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub(super) fn table<const N: usize>(
        &mut self,
        headers: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let rows = [headers.map(str::to_owned)].into_iter().chain(rows);
        self.blocks
            .push(Block::Table(rows.map(Vec::from).collect()));
    }

    pub(super) fn figure(&mut self, chart: Chart, caption: &str) {
        self.blocks.push(Block::Figure(chart, caption.to_owned()));
    }

    /// Marks all so far as details. A terminal shows the end of a text, and a browser the start of
    /// a page, so they come first in one and last in the other.
    pub(super) fn end_details(&mut self) {
        self.details = self.blocks.len();
    }

    fn text(&self) -> String {
        let blocks = self.blocks.iter().filter_map(|block| match block {
            Block::Heading(text) => Some(format!("{text}\n{}", "-".repeat(text.len()))),
            Block::Paragraph(text) => Some(wrapped(text)),
            Block::Table(rows) => Some(aligned(rows)),
            Block::Figure(..) => None,
        });
        let parts: Vec<String> = [self.title.clone()].into_iter().chain(blocks).collect();
        parts.join("\n\n")
    }

    fn page(&self) -> report::Document {
        let mut page = report::Document::new(&self.title);
        let (details, summary) = self.blocks.split_at(self.details);
        for block in summary.iter().chain(details) {
            match block {
                Block::Heading(text) => page.heading(text),
                Block::Paragraph(text) => page.paragraph(text),
                Block::Table(rows) => {
                    let headers: Vec<&str> = rows[0].iter().map(String::as_str).collect();
                    page.table(report::Table::new(&headers, rows[1..].iter().cloned()));
                }
                Block::Figure(chart, caption) => page.figure(chart.clone(), caption),
            }
        }
        page
    }
}

fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < TEXT_WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

/// Columns of single numbers go to the right, and columns with phrases to the left.
fn aligned(rows: &[Vec<String>]) -> String {
    let mut lines = vec![String::new(); rows.len()];
    for column in 0..rows[0].len() {
        let cells = || rows.iter().map(|row| &row[column]);
        let width = cells().map(String::len).max().unwrap_or(0);
        let is_phrase = |cell: &String| {
            cell.contains(", ") || cell.contains(" ") && cell.starts_with(char::is_alphabetic)
        };
        let is_left = cells().skip(1).any(is_phrase);
        for (line, cell) in lines.iter_mut().zip(cells()) {
            *line += &if is_left {
                format!("  {cell:<width$}")
            } else {
                format!("  {cell:>width$}")
            };
        }
    }
    lines
        .iter()
        .map(|line| line.trim_end())
        .collect::<Vec<_>>()
        .join("\n")
}

/// The subject of a census, with a warning if only its low bits were kept.
pub(super) fn narrowed(subject: &str, bits: u32) -> String {
    match bits {
        32 => subject.to_owned(),
        _ => format!("{subject} modulo 2^{bits}"),
    }
}

/// A state, for a message.
pub(super) fn state(state: u64) -> String {
    format!("state {state} ({state:#x})")
}

/// An expected count: whole if it is large, and with three digits if not.
pub(super) fn expected(count: f64) -> String {
    match count {
        100.0.. => ui::grouped(count.round() as u64),
        0.01.. => format!("{count:.2}"),
        0.0 => "0".to_owned(),
        _ => format!("{count:.2e}"),
    }
}

/// A number of draws, with its binary logarithm.
pub(super) fn draws(count: f64) -> String {
    match count.max(1.0) {
        f64::INFINITY => "never".to_owned(),
        count => format!("{count:.2e} (2^{:.1})", libm::log2(count)),
    }
}
