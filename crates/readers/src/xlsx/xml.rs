//! One XML part of a workbook, read within limits.

use std::io::{Read, Take};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::archive::Archive;
use crate::words::{quoted, size};
use crate::{Error, Result, Source, limits};

/// Bytes in a tag, or in the text between two. Excel's longest cell has 32,767 letters.
const PIECE: u64 = 1 << 20;
/// Bytes that are kept of the text of an element.
const KEPT: usize = 256;

pub(super) enum Piece<'a> {
    Open(Tag<'a>),
    /// With the name of the element.
    Close(&'a str),
    End,
}

pub(super) struct Tag<'a>(BytesStart<'a>);

impl Tag<'_> {
    pub(super) fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub(super) fn get(&self, name: &str) -> Option<std::borrow::Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        let mut attributes = attributes.with_checks(false).map_while(|found| found.ok());
        let found = attributes.find(|found| found.key.local_name().into_inner() == name)?;
        found.normalized_value(XmlVersion::Implicit1_0).ok()
    }
}

pub(super) struct Part {
    name: String,
    reader: Reader<Take<Source>>,
    buffer: Vec<u8>,
    depth: usize,
    /// What stood in front of the last tag.
    text: String,
}

impl Part {
    pub(super) fn open(archive: &Archive, name: &str) -> Result<Part> {
        let member = archive.find(name);
        let member = member.ok_or_else(|| damaged(name, "it is missing"))?;
        limits::check_expansion(member.unpacked, member.packed)?;
        limits::check("an unpacked sheet", member.unpacked, limits::UNPACKED)?;
        let mut reader = Reader::from_reader(archive.open(member)?.take(PIECE));
        reader.config_mut().expand_empty_elements = true;
        Ok(Part {
            name: name.to_owned(),
            reader,
            buffer: Vec::new(),
            depth: 0,
            text: String::new(),
        })
    }

    /// Unpacked bytes that have been read.
    pub(super) fn position(&self) -> u64 {
        self.reader.buffer_position()
    }

    pub(super) fn damage(&self, problem: &str) -> Error {
        damaged(&self.name, problem)
    }

    /// Hands the next tag to `take`, with the text in front of it.
    pub(super) fn next<T>(&mut self, take: impl FnOnce(Piece, &str) -> T) -> Result<T> {
        self.text.clear();
        self.reader.get_mut().set_limit(PIECE);
        loop {
            self.buffer.clear();
            let event = self.reader.read_event_into(&mut self.buffer);
            if self.reader.get_ref().limit() == 0 {
                let limit = size(PIECE);
                return Err(Error::Limit(format!(
                    "a cell or a tag is over the limit of {limit}"
                )));
            }
            let mut letter = [0; 4];
            let event = event.map_err(|error| damaged(&self.name, &error.to_string()))?;
            let text: &str = match &event {
                Event::Start(_) if self.depth == limits::NESTING => {
                    let limit = limits::NESTING;
                    return Err(Error::Limit(format!(
                        "the XML is over the limit of {limit} nested tags"
                    )));
                }
                Event::Start(tag) => {
                    self.depth += 1;
                    return Ok(take(Piece::Open(Tag(tag.borrow())), &self.text));
                }
                Event::End(tag) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(take(
                        Piece::Close(tag.local_name().into_inner()),
                        &self.text,
                    ));
                }
                Event::Eof if self.depth > 0 => return Err(damaged(&self.name, "it is cut short")),
                Event::Eof => return Ok(take(Piece::End, "")),
                Event::Text(text) => text,
                Event::CData(text) => text,
                Event::GeneralRef(name) => match name.resolve_char_ref() {
                    Ok(Some(found)) => found.encode_utf8(&mut letter),
                    _ => quick_xml::escape::resolve_xml_entity(name).unwrap_or("?"),
                },
                _ => "",
            };
            append(&mut self.text, text);
        }
    }
}

/// Appends as much as is kept. What is cut ends in a mark, so that it is no number.
pub(super) fn append(kept: &mut String, more: &str) {
    if kept.len() + more.len() <= KEPT {
        kept.push_str(more);
    } else if kept.len() <= KEPT {
        kept.push_str(&more[..more.floor_char_boundary(KEPT - kept.len())]);
        kept.push_str(" (cut)");
    }
}

fn damaged(part: &str, problem: &str) -> Error {
    let problem: String = problem
        .chars()
        .filter(|c| !c.is_control())
        .take(120)
        .collect();
    Error::Form(format!(
        "the workbook is damaged in {}: {problem}",
        quoted(part)
    ))
}
