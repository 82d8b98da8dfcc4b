//! Text that Octave saves, and matrices as consoles show them.

use readers::Storage;

use crate::{assert_refused, fixture, read, source, storage, streams};

#[test]
fn octave_text_has_variables() {
    let (values, said) = read(fixture("octave.txt"), "");
    assert_eq!(values, read(fixture("octave.mat"), "").0);
    assert!(said.contains("variable \"x\" (one of 3)"), "{said}");
    assert_eq!(read(fixture("octave.txt"), "variable=n").0, [3.0]);
    assert_refused(
        source(fixture("octave.txt")),
        "variable=t",
        "not an array of real",
    );
    let cube = "# name: z\n# type: matrix\n# ndims: 3\n 1 1 2\n 0.5\n oops\n 0.25\n";
    assert_refused(source(cube), "", "line 6: \"oops\"");
}

#[test]
fn a_matrix_of_integers_is_stored_by_column() {
    let text = "# name: k\n# type: int32 matrix\n# ndims: 2\n 2 3\n 5\n 1\n -4\n 9\n 7\n 0\n";
    assert_eq!(read(text, "").0, [5.0, 1.0, -4.0, 9.0, 7.0, 0.0]);
    assert_eq!(
        streams(text, "").unwrap().0,
        [[5.0, -4.0, 7.0], [1.0, 9.0, 0.0]]
    );
    assert_refused(
        source(&text[..text.len() - 3]),
        "",
        "ends after 5 of its 6 values",
    );
    assert_refused(
        source(format!("{text} 8\n")),
        "",
        "line 5: the variable that starts here has more",
    );
}

#[test]
fn parts_do_not_hide_variables() {
    let scalar = |name: &str, value: u32| format!("# name: {name}\n# type: scalar\n{value}\n\n");
    let text = [
        &scalar("x", 1),
        "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 3\n",
        &scalar("x", 2),
        "# name: note\n# type: string\n# elements: 1\n# length: 11\na\n# name: x\n\n",
        "# name: c\n# type: cell\n# rows: 1\n# columns: 1\n",
        &scalar("<cell-element>", 3),
        &scalar("y", 4),
        "# Created by Octave 7.3.0\n",
        &scalar("y", 5),
    ]
    .concat();
    for (name, value) in [("x", 1.0), ("s.x", 2.0), ("s.c{1}", 3.0), ("y", 5.0)] {
        assert_eq!(read(&text, &format!("variable={name}")).0, [value]);
    }
}

#[test]
fn a_display_has_a_factor_and_blocks() {
    let text = "x =\n\n   1.0e+03 *\n\n  Columns 1 through 2\n\n    0.2500   -1.5001\n   \
                -2.0000    0.0013\n\n  Column 3\n\n    3.0000\n         0\n";
    assert_eq!(
        read(text, "").0,
        [250.0, -2000.0, -1500.1, 1.3, 3000.0, 0.0]
    );
    assert_eq!(streams(text, "").unwrap().0[1], [-2000.0, 1.3, 0.0]);
    assert_eq!(storage(text, ""), Some(Storage::Decimals(1)));
    assert_eq!(storage(text.replace("+03", "+05"), ""), None);
    assert_refused(
        source(text.replace("Column 3", "Column 4")),
        "",
        "column 3 should come",
    );
    assert_refused(source(text.replace("         0\n", "")), "", "it has 1 row");

    for top in ["x =\n\n", "2×2 Matrix{Float64}:\n"] {
        let text = format!("{top}   0.5   0.25\n   1.5   0.75\n");
        assert_eq!(read(text, "").0, [0.5, 1.5, 0.25, 0.75]);
    }
}
