//! Tables that give their seeds.

use readers::Matrix;

use crate::{assert_no_streams, draws, options, source, streams};

/// Five draws for each of four seeds, with the rows in a jumble.
fn jumbled(header: &str, row: &str) -> String {
    let line = |at: usize| {
        let (seed, draw) = (
            [9, 10, 300, u64::MAX][at / 5].to_string(),
            (at % 5).to_string(),
        );
        row.replace('S', &seed)
            .replace('D', &draw)
            .replace('X', &draws(20)[at].to_string())
            + "\n"
    };
    header.to_owned() + &String::from_iter((0..20).map(|i| line((7 * i + 11) % 20)))
}

#[test]
fn a_long_table_is_gathered_by_seed_and_sorted_by_position() {
    let rows = Vec::from_iter(draws(20).chunks(5).map(Vec::from));
    for (header, row, words) in [
        ("seed,draw,x\n", "S,D,X", ""),
        ("seed,draw,x\n-,-,mm\n", "S,D,X", ""),
        ("x;k;rng_seed\n", "X;D;S", ""),
        ("seed t y x\n", "S D 0.5 X", "column=x"),
        ("worker,i,x\n", "S,D,X", "seeds=worker"),
        ("", "S D X", "seeds=1"),
        ("", r#"{"seed": S, "i": D, "x": X}"#, ""),
        ("", "[S, D, X]", "seeds=1"),
    ] {
        let (found, seeds) = streams(jumbled(header, row), words).unwrap();
        assert_eq!(found, rows, "{row}");
        assert_eq!(seeds, "9 10 300 18446744073709551615");
    }
}

#[test]
fn without_a_position_the_rows_keep_their_order() {
    let text = "seed,x\n2,0.5\n1,0.25\n2,0.75\n1,0.125\n2,0.1\n";
    assert_eq!(streams(text, "").unwrap().0, [[0.25, 0.125], [0.5, 0.75]]);
    let mut matrix = Matrix::read(source(text), &options("")).unwrap();
    assert!(matrix.group_by_seed().unwrap() && matrix.has_seeds());
    assert!(matrix.warnings()[0].contains("seed \"1\" has only 2 rows"));
}

#[test]
fn a_column_that_may_be_seeds_must_be_settled() {
    for (header, row, cause) in [
        ("run,x\n", "S,X", "column \"run\" has only whole numbers"),
        ("", "S X", "column 1 of the values has only whole"),
        (
            "chain,x\n",
            "cS,X",
            "column \"chain\" puts the rows in groups",
        ),
    ] {
        assert_no_streams(jumbled(header, row), "", cause);
        assert_eq!(streams(jumbled(header, row), "seeds=1").unwrap().0.len(), 4);
        assert_eq!(
            streams(jumbled(header, row), "seeds=none").unwrap().0.len(),
            20
        );
    }
    assert_no_streams(
        jumbled("seed,x,y\n", "S,X,X"),
        "",
        "choose one with --column",
    );
    assert_no_streams(
        jumbled("seed,x\n", "S,X") + ",0.5\n",
        "",
        "line 22: the row has no seed",
    );
}

#[test]
fn a_bare_array_may_have_a_column_of_seeds() {
    let values = [5.0, 0.25, 3.0, 0.5, 5.0, 0.75, 3.0, 0.125f64].map(f64::to_le_bytes);
    let array = crate::writers::npy("<f8", "4, 2", values.as_flattened());
    let (rows, seeds) = streams(&array, "seeds=1").unwrap();
    assert_eq!(
        (rows.concat(), seeds.as_str()),
        (vec![0.5, 0.125, 0.25, 0.75], "3 5")
    );
    assert_no_streams(array, "seeds=3", "--seed-column must be");

    let values = [10.0, 20.0, 30.0, 40.0].into_iter().chain(draws(80));
    let array = crate::writers::npy(
        "<f8",
        "21, 4",
        &Vec::from_iter(values.flat_map(f64::to_le_bytes)),
    );
    assert_no_streams(array, "", "the first row has only whole numbers");
}

#[test]
fn distinct_whole_numbers_above_fractions_are_a_header() {
    let rows = String::from_iter(
        draws(90)
            .chunks(3)
            .map(|x| format!("{},{},{}\n", x[0], x[1], x[2])),
    );
    let names = |top: &str| {
        let matrix = Matrix::read(source(format!("{top}\n{rows}")), &options("")).unwrap();
        (matrix.column_names().join(" "), matrix.rows())
    };
    assert_eq!(names("10,20,7"), ("10 20 7".into(), 30));
    // A seed that gives only zeros is a fault, and must reach the tests.
    assert_eq!(names("0,0,0"), (String::new(), 31));
}
