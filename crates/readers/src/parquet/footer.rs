//! The end of a Parquet file, which has its schema and the places of its columns.

use std::collections::HashSet;
use std::fs::File;

use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};

use super::guard::{damaged, guarded};
use crate::binary::element::Order;
use crate::{Error, Result, Source, limits};

/// Bytes in the footer.
const FOOTER: u64 = 64 << 20;

pub(super) fn read(file: &File) -> Result<ParquetMetaData> {
    let missing = || damaged("its footer is missing");
    let end = file.metadata()?.len().checked_sub(8).ok_or_else(missing)?;
    let tail = Source::part(file, end, 8)?.bytes(8, "its footer")?;
    let length = match tail.split_at(4) {
        (length, b"PAR1") => Order::Little.unsigned(length),
        _ => return Err(missing()),
    };
    limits::check("the footer of the Parquet file", length, FOOTER)?;
    let start = end.checked_sub(length).ok_or_else(missing)?;
    let bytes = Source::part(file, start, length)?.bytes(length as usize, "its footer")?;
    check_schema(&mut Thrift(&bytes))
        .unwrap_or_else(|| Err(damaged("its schema does not decode")))?;
    guarded(|| ParquetMetaDataReader::decode_metadata(&bytes))
}

/// The names of the columns in which pandas keeps its index.
pub(super) fn pandas_indices(metadata: &ParquetMetaData) -> HashSet<String> {
    let names = || {
        let pairs = metadata.file_metadata().key_value_metadata()?;
        let text = pairs
            .iter()
            .find(|pair| pair.key == "pandas")?
            .value
            .as_ref()?;
        let described: serde_json::Value = serde_json::from_str(text).ok()?;
        let columns = described.get("index_columns")?.as_array()?;
        Some(
            columns
                .iter()
                .filter_map(|name| name.as_str().map(str::to_owned))
                .collect(),
        )
    };
    names().unwrap_or_default()
}

/// Holds the schema to the limits, since the `parquet` crate recurses on it without any.
///
/// It is field 2 of the footer: a list of structs, in which field 5 is the number of children.
fn check_schema(footer: &mut Thrift) -> Option<Result<()>> {
    let mut id = 0;
    loop {
        match (footer.field(&mut id)?, id) {
            (0, _) => return None,
            (_, 2) => break,
            (kind, _) => footer.skip(kind, 0)?,
        }
    }
    let over = |what: String| {
        Some(Err(Error::Limit(format!(
            "the schema is over the limit of {what}"
        ))))
    };
    let (elements, _) = footer.list()?;
    if elements > limits::FIELDS as u64 {
        return over(format!("{} columns", limits::FIELDS));
    }
    let mut children_left: Vec<u64> = Vec::new();
    for _ in 0..elements {
        while children_left.pop_if(|left| *left == 0).is_some() {}
        if let Some(left) = children_left.last_mut() {
            *left -= 1;
        }
        let (mut id, mut children) = (0, 0);
        while let kind @ 1.. = footer.field(&mut id)? {
            match id {
                5 => children = footer.varint()? >> 1,
                _ => footer.skip(kind, 0)?,
            }
        }
        children_left.push(children);
        if children_left.len() > limits::NESTING {
            return over(format!("{} nested groups", limits::NESTING));
        }
    }
    Some(Ok(()))
}

/// Just enough of Thrift's compact protocol to walk a schema.
struct Thrift<'a>(&'a [u8]);

impl Thrift<'_> {
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn varint(&mut self) -> Option<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    /// The type of the next field, which is 0 at the end of a struct. Its number replaces `id`.
    fn field(&mut self, id: &mut u64) -> Option<u8> {
        let byte = self.byte()?;
        *id = match byte >> 4 {
            0 if byte != 0 => self.varint()? >> 1,
            step => *id + u64::from(step),
        };
        Some(byte & 0xf)
    }

    /// The length of a list, and the type of its items.
    fn list(&mut self) -> Option<(u64, u8)> {
        let byte = self.byte()?;
        let length = if byte >> 4 == 15 {
            self.varint()?
        } else {
            u64::from(byte >> 4)
        };
        Some((length, byte & 0xf))
    }

    /// Passes over a truth value, an integer, a string or a struct. A schema has no other type.
    fn skip(&mut self, kind: u8, depth: usize) -> Option<()> {
        match kind {
            1 | 2 => {}
            3 => drop(self.byte()?),
            4..=6 => drop(self.varint()?),
            8 => {
                let length = usize::try_from(self.varint()?).ok()?;
                self.0 = self.0.get(length..)?;
            }
            12 if depth < limits::NESTING => {
                while let kind @ 1.. = self.field(&mut 0)? {
                    self.skip(kind, depth + 1)?;
                }
            }
            _ => return None,
        }
        Some(())
    }
}
