//! What the sheets of a workbook share: their list, their strings, and their formats of numbers.

use std::collections::HashMap;

use super::xml::{Part, Piece, Tag, append};
use crate::archive::Archive;
use crate::{Error, Result, limits, variables};

/// Bytes of the strings that the sheets share, with four more for each.
const STRINGS: u64 = 64 << 20;

pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) part: String,
}

#[derive(Default)]
pub(super) struct Shared {
    letters: String,
    /// Where each string ends in `letters`.
    ends: Vec<u32>,
    /// For each style, whether it shows its number as a date or a time.
    are_dates: Vec<bool>,
}

impl Shared {
    pub(super) fn string(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)? as usize;
        let start = index
            .checked_sub(1)
            .map_or(0, |before| self.ends[before] as usize);
        Some(&self.letters[start..end])
    }

    pub(super) fn is_date(&self, style: usize) -> bool {
        self.are_dates.get(style) == Some(&true)
    }
}

pub(super) fn read(archive: &Archive, workbook: &str) -> Result<(Vec<Sheet>, Shared)> {
    let (mut parts, mut shared) = (HashMap::new(), Shared::default());
    let mut others = HashMap::new();
    each_tag(Part::open(archive, "xl/_rels/workbook.xml.rels")?, |tag| {
        if let [Some(id), Some(kind), Some(target)] = ["Id", "Type", "Target"].map(|n| tag.get(n)) {
            let part = target
                .strip_prefix('/')
                .map_or_else(|| format!("xl/{target}"), String::from);
            limits::check(
                "the name of a part",
                (id.len() + part.len()) as u64,
                1 << 10,
            )?;
            match kind.rsplit('/').next() {
                Some("worksheet") => parts.insert(id.into_owned(), part),
                Some("sharedStrings") => others.insert("strings", part),
                Some("styles") => others.insert("styles", part),
                _ => None,
            };
        }
        variables::check_count(parts.len())
    })?;
    let mut sheets = Vec::new();
    each_tag(Part::open(archive, workbook)?, |tag| {
        if let ("sheet", Some(title), Some(id)) = (tag.name(), tag.get("name"), tag.get("id"))
            && let Some(part) = parts.remove(&*id)
        {
            let mut name = String::new();
            append(&mut name, &title);
            sheets.push(Sheet { name, part });
        }
        Ok(())
    })?;
    if sheets.is_empty() {
        return Err(Error::Form("the workbook has no sheet of cells".into()));
    }
    let present = |kind| others.get(kind).filter(|part| archive.find(part).is_some());
    if let Some(part) = present("strings") {
        read_strings(Part::open(archive, part)?, &mut shared)?;
    }
    if let Some(part) = present("styles") {
        shared.are_dates = date_styles(Part::open(archive, part)?)?;
    }
    Ok((sheets, shared))
}

fn each_tag(mut part: Part, mut take: impl FnMut(&Tag) -> Result<()>) -> Result<()> {
    while part.next(|piece, _| match piece {
        Piece::Open(tag) => take(&tag).map(|()| true),
        Piece::Close(_) => Ok(true),
        Piece::End => Ok(false),
    })?? {}
    Ok(())
}

fn read_strings(mut part: Part, shared: &mut Shared) -> Result<()> {
    let (mut string, mut is_phonetic) = (String::new(), false);
    while part.next(|piece, text| {
        match piece {
            Piece::Open(tag) => is_phonetic |= tag.name() == "rPh",
            Piece::Close("t") if !is_phonetic => append(&mut string, text),
            Piece::Close("si") => {
                shared.letters += &std::mem::take(&mut string);
                shared.ends.push(shared.letters.len() as u32);
                is_phonetic = false;
            }
            Piece::Close(_) => {}
            Piece::End => return false,
        }
        true
    })? {
        let bytes = shared.letters.len() + 4 * shared.ends.len();
        limits::check("the text of the workbook", bytes as u64, STRINGS)?;
    }
    Ok(())
}

fn date_styles(part: Part) -> Result<Vec<bool>> {
    let (mut custom, mut are_dates, mut is_of_cells) = (HashMap::new(), Vec::new(), false);
    each_tag(part, |tag| {
        let id = tag.get("numFmtId").and_then(|id| id.parse::<u16>().ok());
        match (tag.name(), id) {
            ("numFmt", Some(id)) => {
                custom.insert(
                    id,
                    tag.get("formatCode").is_some_and(|code| shows_date(&code)),
                );
            }
            ("cellXfs" | "cellStyleXfs", _) => is_of_cells = tag.name() == "cellXfs",
            ("xf", id) if is_of_cells && are_dates.len() < limits::LABELS => {
                let id = id.unwrap_or(0);
                let is_built_in = matches!(id, 14..=22 | 27..=36 | 45..=47 | 50..=58);
                are_dates.push(custom.get(&id).copied().unwrap_or(is_built_in));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(are_dates)
}

/// Whether a format has a day, month, year, hour or second, outside its quotes and brackets.
fn shows_date(code: &str) -> bool {
    let mut letters = code.chars();
    while let Some(letter) = letters.next() {
        match letter.to_ascii_lowercase() {
            '"' => drop(letters.find(|&end| end == '"')),
            '[' => drop(letters.find(|&end| end == ']')),
            '\\' | '_' | '*' => drop(letters.next()),
            'd' | 'm' | 'y' | 'h' | 's' => return true,
            _ => {}
        }
    }
    false
}
