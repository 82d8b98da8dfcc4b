//! A document as plain text.

use crate::part::DocumentPart;
use crate::table::Table;
use crate::wrap::{hanging, width};

pub(crate) fn write(title: Option<&str>, parts: &[DocumentPart]) -> String {
    let mut text = title.map(|title| format!("{title}\n")).unwrap_or_default();
    for part in parts {
        let Some(lines) = lines(part) else { continue };
        // A list stays with the line that introduces it.
        if !text.is_empty() && !matches!(part, DocumentPart::List(_)) {
            text.push('\n');
        }
        text.extend([&lines, "\n"]);
    }
    text
}

fn lines(part: &DocumentPart) -> Option<String> {
    Some(match part {
        DocumentPart::Heading(text) => format!("{text}\n{}", "-".repeat(width(text))),
        DocumentPart::Paragraph(text) | DocumentPart::Folded { hint: text, .. } => {
            hanging("", text)
        }
        DocumentPart::Lines(text) => text.clone(),
        DocumentPart::Verdict { word, sentence } => hanging(&format!("{word}: "), sentence),
        DocumentPart::List(items) => format!("- {}", items.join("\n- ")),
        DocumentPart::Facts(facts) => {
            let widest = facts.iter().map(|(name, _)| width(name)).max()?;
            let line = |(name, value): &(String, String)| format!("{name:widest$}  {value}");
            Vec::from_iter(facts.iter().map(line)).join("\n")
        }
        DocumentPart::Table(table) => aligned(table),
        DocumentPart::Figure { .. } => return None,
    })
}

/// Columns of single numbers go to the right, and columns with phrases to the left.
fn aligned(table: &Table) -> String {
    let mut lines = vec![String::new(); 1 + table.rows().len()];
    for column in 0..table.header().len() {
        let cells = || table.lines().map(|row| row[column].as_str());
        let widest = cells().map(width).max().unwrap_or(0);
        let is_left = cells().skip(1).any(is_phrase);
        for (line, cell) in lines.iter_mut().zip(cells()) {
            *line += &match is_left {
                true => format!("  {cell:<widest$}"),
                false => format!("  {cell:>widest$}"),
            };
        }
    }
    Vec::from_iter(lines.iter().map(|line| line.trim_end())).join("\n")
}

fn is_phrase(cell: &str) -> bool {
    cell.contains(", ") || cell.contains(' ') && cell.starts_with(char::is_alphabetic)
}
