use std::sync::Arc;

use parquet::data_type::DoubleType;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use readers::Storage;

use crate::{assert_refused, fixture, read, source, storage, streams};

/// A file of optional doubles, in groups of `rows`.
pub(crate) fn write(fields: &str, columns: &[&[f64]], rows: usize) -> Vec<u8> {
    let schema = Arc::new(parse_message_type(&format!("message m {{ {fields} }}")).unwrap());
    let mut file = SerializedFileWriter::new(Vec::new(), schema, Arc::default()).unwrap();
    for start in (0..columns.first().map_or(0, |column| column.len())).step_by(rows) {
        let mut group = file.next_row_group().unwrap();
        for values in columns {
            let (values, mut column) = (
                &values[start..][..rows],
                group.next_column().unwrap().unwrap(),
            );
            column
                .typed::<DoubleType>()
                .write_batch(values, Some(&vec![1; rows]), None)
                .unwrap();
            column.close().unwrap();
        }
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

#[test]
fn each_type_gives_its_values_and_its_storage() {
    for codec in ["plain", "snappy", "gzip", "zstd", "lz4", "brotli"] {
        assert_eq!(
            read(fixture(&format!("{codec}.parquet")), "").0,
            [0.25, -1.5, 3.0].repeat(20)
        );
    }
    let file = fixture("types.parquet");
    for (name, expected) in [
        ("f4", Storage::Float32),
        ("f2", Storage::Float16),
        ("decimal", Storage::Decimals(2)),
        ("lists", Storage::Float64),
    ] {
        assert_eq!(read(&file, &format!("column={name}")).0[..2], [0.25, -1.5]);
        assert_eq!(storage(&file, &format!("column={name}")), Some(expected));
    }
    let (values, said) = read(&file, "column=seed");
    assert_eq!(values, [u64::MAX as f64, 3.0]);
    assert!(
        said.contains("whole numbers") && said.contains("rounded 1 integer"),
        "{said}"
    );
    let (rows, seeds) = streams(&file, "column=lists").unwrap();
    assert_eq!(
        (&rows[1][..], seeds.as_str()),
        (&[0.125, -2.0][..], "18446744073709551615 3")
    );
    assert_refused(
        source(&file),
        "column=gap",
        "row 2 of column \"gap\" is null",
    );
    assert_refused(source(&file), "column=day", "does not hold numbers");
    assert_refused(source(&file[..file.len() - 1]), "", "Parquet file is cut");
}

#[test]
fn several_columns_are_read_row_by_row_across_groups() {
    let fields = "optional double a; optional double b;";
    let file = write(fields, &[&[0.5, 0.1, 0.3, 0.9], &[0.6, 0.2, 0.4, 0.7]], 2);
    assert_refused(source(&file), "", "1 \"a\", 2 \"b\"; choose one");
    assert_eq!(
        read(&file, "column=all").0,
        [0.5, 0.6, 0.1, 0.2, 0.3, 0.4, 0.9, 0.7]
    );
    assert_eq!(streams(&file, "").unwrap().0[3], [0.9, 0.7]);
}

#[test]
fn a_deep_schema_is_refused() {
    let fields = format!(
        "{} optional double x; {}",
        "required group g {".repeat(70),
        "}".repeat(70)
    );
    assert_refused(
        source(write(&fields, &[], 1)),
        "",
        "limit of 64 nested groups",
    );
}
