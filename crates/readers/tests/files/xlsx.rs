use crate::writers::workbook;
use crate::{assert_refused, fixture, read, source};

#[test]
fn a_sheet_is_a_table() {
    let book = fixture("book.xlsx");
    assert_refused(
        source(&book),
        "",
        "\"x & y\", \"more\"; choose one with --sheet",
    );
    assert_refused(source(&book), "sheet=1", "4 \"x\", 5 \"y\"; choose one");
    let (values, said) = read(&book, "sheet=1 column=y");
    assert_eq!(values, [-1.5, -2.0]);
    assert!(
        said.contains("index in column 1; words in column 2 \"day\", 3 \"note\""),
        "{said}"
    );
    assert_eq!(read(&book, "sheet=MORE").0, [3.0, 7.0]);
    assert_refused(source(book), "sheet=9", "there is no sheet \"9\"");
    assert_refused(source("0.5\n"), "sheet=1", "no sheets");
}

#[test]
fn a_cell_that_has_no_number_names_its_row() {
    let rows = |row: &str| {
        let around = r#"<row><c><v>0.5</v></c></row>"#.repeat(3);
        source(workbook(&[("a", &format!("{around}{row}{around}"))]))
    };
    for (row, cause) in [
        (
            r#"<row><c t="e"><v>#NUM!</v></c></row>"#,
            "line 4: \"#NUM!\"",
        ),
        (r#"<row><c t="b"><v>1</v></c></row>"#, "line 4: \"TRUE\""),
        (
            r#"<row><c><f>RAND()</f></c></row>"#,
            "line 4: \"formula with no saved value\"",
        ),
        (
            r#"<row r="5"><c><v>0.5</v></c></row>"#,
            "line 4: the cell in column 1 is empty",
        ),
        (
            r#"<row><c t="inlineStr"/></row>"#,
            "line 4: the cell in column 1 is empty",
        ),
        (r#"<row r="2"/>"#, "row 2 is out of place"),
        (r#"<row r="4000000000"/>"#, "out of place"),
        (r#"<row><c r="ZZZZ4"><v>1</v></c></row>"#, "out of place"),
        (r#"<row><c t="s"><v>7</v></c></row>"#, "unknown string"),
        ("<row><c></row>", "damaged in \"xl/0.xml\""),
        (&"<a>".repeat(70), "limit of 64 nested tags"),
        (&"7".repeat(1 << 20), "limit of 1 MiB"),
    ] {
        assert_refused(rows(row), "", cause);
    }
}

#[test]
fn a_chosen_column_may_have_notes_beside_it() {
    let rows = "<row><c><v>0.5</v></c></row>".repeat(5000);
    let book = workbook(&[(
        "a",
        &format!(r#"{rows}<row><c><v>0.5</v></c><c r="D5001"><v>7</v></c></row>"#),
    )]);
    assert_refused(source(&book), "", "line 5001: \"7\" in column 4");
    assert_eq!(read(book, "column=1").0, [0.5; 5001]);
}
