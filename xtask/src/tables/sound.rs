//! Tables of the sound samplers, computed with 160 bits and rounded once.

mod density;
mod distance;
mod layout;

use std::fmt::Write;

use anyhow::Result;

use density::Density;
use distance::Distance;
use layout::Region;

const TABLES: [(Density, &str); 2] = [
    (
        Density::HalfNormal,
        "crates/samplers/src/sound/tables/normal.rs",
    ),
    (
        Density::Exponential,
        "crates/samplers/src/sound/tables/exponential.rs",
    ),
];

pub(super) fn generate() -> Result<Vec<super::generated::Generated>> {
    TABLES
        .into_iter()
        .map(|(density, path)| Ok((path, source(density, &layout::regions(density))?)))
        .collect()
}

fn source(density: Density, regions: &[Region]) -> Result<String> {
    let mut text = format!(
        "//! Written by `cargo xtask tables`: do not edit.\n\
         //!\n\
         //! How far ideal bits and this table are from the true law (see `docs/sampler.md`):\n\
         //!\n\
         //! | Cells | Total variation | Largest relative error | N |\n\
         //! |---|---|---|---|\n\
         //! {}\n\n\
         use crate::sound::region::{{Region, region}};\n\n\
         /// Each row is x, y, gap, threshold, alias.\n\
         #[rustfmt::skip]\n\
         pub(super) static REGIONS: [Region; {}] = [\n",
        Distance::of(density, regions),
        regions.len(),
    );
    for row in regions {
        let Region {
            x,
            y,
            gap,
            threshold,
            alias,
        } = row;
        writeln!(
            text,
            "    region({x:?}, {y:?}, {gap:e}, {threshold}, {alias}),"
        )?;
    }
    Ok(text + "];\n")
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn the_committed_tables_and_their_documented_distances_are_current() {
        let read = |path| fs::read_to_string(crate::workspace::root().join(path)).unwrap();
        let manual = read("docs/sampler.md");
        for (path, text) in generate().unwrap() {
            assert!(read(path).lines().eq(text.lines()), "{path} is stale");
            let row = text.lines().nth(6).unwrap().trim_start_matches("//! ");
            assert!(manual.contains(row), "docs/sampler.md lacks {row}");
        }
    }

    #[test]
    fn the_distance_sees_a_width_that_is_wrong_in_the_twelfth_digit() {
        let density = Density::HalfNormal;
        let mut regions = layout::regions(density);
        assert!(Distance::of(density, &regions).total_variation < 1e-15);
        regions[500].x *= 1.0 + 1e-11;
        let shifted = Distance::of(density, &regions).total_variation;
        assert!((1e-15..1e-13).contains(&shifted), "{shifted}");
    }
}
