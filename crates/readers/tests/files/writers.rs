//! Small writers of the binary forms.

use std::io::{Cursor, Write};

use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

pub(crate) type Pack = fn(&[u8]) -> Vec<u8>;

/// The codecs of this build that can pack too.
pub(crate) const PACKERS: &[Pack] = &[
    gzip,
    #[cfg(feature = "zstd")]
    |bytes| ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest),
    #[cfg(feature = "bzip2")]
    |bytes| {
        let mut packed = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
        packed.write_all(bytes).unwrap();
        packed.finish().unwrap()
    },
];

pub(crate) fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(crate) fn npy(kind: &str, shape: &str, values: &[u8]) -> Vec<u8> {
    let text = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}\n");
    [
        b"\x93NUMPY\x01\x00",
        &[text.len() as u8, 0][..],
        text.as_bytes(),
        values,
    ]
    .concat()
}

/// A workbook of sheets with these names and this XML for their rows.
pub(crate) fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let (mut list, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, rows)) in sheets.iter().enumerate() {
        list += &format!(r#"<sheet name="{name}" r:id="{id}"/>"#);
        links += &format!(r#"<Relationship Id="{id}" Type="a/worksheet" Target="{id}.xml"/>"#);
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/{id}.xml"), sheet));
    }
    parts.push(("xl/workbook.xml".into(), format!("<sheets>{list}</sheets>")));
    parts.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<a>{links}</a>"),
    ));
    zip(&Vec::from_iter(
        parts
            .iter()
            .map(|(name, text)| (name.as_str(), text.as_bytes())),
    ))
}

/// How a compiler writes Fortran's records.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Records {
    pub(crate) has_long_markers: bool,
    pub(crate) is_big_endian: bool,
    pub(crate) is_split: bool,
}

impl Records {
    /// Takes the little-endian bytes of a number.
    pub(crate) fn ordered(self, bytes: &[u8]) -> Vec<u8> {
        match self.is_big_endian {
            true => bytes.iter().rev().copied().collect(),
            false => bytes.to_vec(),
        }
    }

    pub(crate) fn write(self, records: &[Vec<u8>]) -> Vec<u8> {
        let marker = |length: usize, is_negative: bool| {
            let length = if is_negative {
                -(length as i64)
            } else {
                length as i64
            };
            self.ordered(&length.to_le_bytes()[..if self.has_long_markers { 8 } else { 4 }])
        };
        let mut file = Vec::new();
        for record in records {
            let parts = record.chunks(if self.is_split { 999 } else { usize::MAX });
            let count = parts.len();
            for (at, part) in parts.enumerate() {
                file.extend(marker(part.len(), at + 1 < count));
                file.extend(part);
                file.extend(marker(part.len(), at > 0));
            }
        }
        file
    }
}
