//! The parts of a document.

use crate::plot::Plot;
use crate::table::Table;

/// Each is described at the method of [`Document`](crate::Document) that adds it.
#[derive(Clone, Debug)]
pub(crate) enum DocumentPart {
    Heading(String),
    Paragraph(String),
    Lines(String),
    Verdict {
        word: String,
        sentence: String,
    },
    List(Vec<String>),
    Facts(Vec<(String, String)>),
    Table(Table),
    Folded {
        title: String,
        table: Table,
        hint: String,
    },
    Figure {
        plot: Plot,
        caption: String,
        link: Option<String>,
    },
}
