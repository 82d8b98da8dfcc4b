//! The committed curve of the inferred recipe, against Figure 1 of Leong, Zhang, Lee, Luk and
//! Villasenor, J. Stat. Software 12(7), 2005. Its points are read from the drawing to about 0.4.

use std::{env, fs};

/// Names a CSV file with all 40 points: billions of draws, and χ².
const ALL_POINTS: &str = "ZIGAUDIT_LEONG_FIGURE";

fn statistics(path: &str) -> Vec<f64> {
    let last_cell = |line: &str| line.rsplit(',').next().unwrap().parse().unwrap();
    fs::read_to_string(path)
        .unwrap()
        .lines()
        .skip(1)
        .map(last_cell)
        .collect()
}

#[test]
fn the_recipe_gives_the_published_curve() {
    let ours = statistics(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../data/leong_curve.csv"
    ));
    for (billions, drawn) in [(5, 210.1), (16, 786.0), (20, 1122.6)] {
        let found = ours[2 * billions - 1];
        assert!((found - drawn).abs() < 1.5, "{billions}: {found}");
    }
    if let Ok(path) = env::var(ALL_POINTS) {
        let theirs = statistics(&path);
        assert_eq!(ours.len(), theirs.len());
        let squares: f64 = ours
            .iter()
            .zip(theirs)
            .map(|(a, b)| (a - b) * (a - b))
            .sum();
        let error = (squares / ours.len() as f64).sqrt();
        assert!(error < 0.6, "the root mean square of the errors is {error}");
    }
}
