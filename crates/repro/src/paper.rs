//! Comparing computed values with the cells that the paper prints, in `data/paper/`.

use anyhow::{Context, Result, ensure};

use crate::claim::{Basis, Claim};
use crate::files::Reference;
use crate::rule::Rule;
use crate::sheet::Sheet;

/// The paper's tables, and the list of their known misprints.
pub(crate) struct Paper<'a> {
    reference: &'a Reference,
    errata: Vec<Erratum>,
}

/// A cell that the paper gets wrong.
#[derive(Clone, Debug)]
pub(crate) struct Erratum {
    pub(crate) table: String,
    pub(crate) row: String,
    pub(crate) column: String,
    pub(crate) printed: String,
    pub(crate) computed: String,
    pub(crate) reason: String,
}

/// The errata of one column of one table that have one reason are one mistake.
pub(crate) fn mistakes<'a>(errata: impl IntoIterator<Item = &'a Erratum>) -> Vec<Vec<&'a Erratum>> {
    let kind = |e: &'a Erratum| [&e.table, &e.column, &e.reason];
    let mut mistakes: Vec<Vec<&Erratum>> = Vec::new();
    for erratum in errata {
        match mistakes
            .iter_mut()
            .find(|cells| kind(cells[0]) == kind(erratum))
        {
            Some(cells) => cells.push(erratum),
            None => mistakes.push(vec![erratum]),
        }
    }
    mistakes
}

#[derive(Debug)]
pub(crate) struct Comparison {
    /// Our value of each cell, and the paper's in brackets where it differs.
    pub(crate) shown: Vec<Vec<String>>,
    cells: usize,
    pub(crate) errata: Vec<Erratum>,
    pub(crate) mismatches: Vec<String>,
}

impl Comparison {
    /// The claim that the table is right as printed.
    pub(crate) fn claim(
        &self,
        id: &'static str,
        section: &'static str,
        claim: &'static str,
    ) -> Claim {
        let (errata, mismatches) = (self.errata.len(), self.mismatches.len());
        let matching = self.cells.saturating_sub(errata + mismatches);
        Claim {
            id,
            section,
            statement: claim.trim_start_matches("The cells of "),
            claim,
            paper: format!("{} cells", self.cells),
            measured: match mistakes(&self.errata).len() {
                0 => format!("{matching} match"),
                1 => format!("{matching} match; 1 mistake explains the rest"),
                count => format!("{matching} match; {count} mistakes explain the rest"),
            },
            basis: Basis::Exact,
            rule: Rule::printed(errata + mismatches == 0, mismatches == 0),
        }
    }
}

impl<'a> Paper<'a> {
    pub(crate) fn open(reference: &'a Reference) -> Result<Self> {
        let errata = read(reference, "errata")?;
        let expected = ["table", "row", "column", "printed", "right", "reason"];
        ensure!(
            errata.header == expected,
            "data/paper/errata.csv must have the columns {}",
            expected.join(",")
        );
        let erratum = |cells: Vec<String>| {
            let [table, row, column, printed, computed, reason] =
                cells.try_into().expect("`read` refuses ragged rows");
            Erratum {
                table,
                row,
                column,
                printed,
                computed,
                reason,
            }
        };
        let errata = errata.rows.into_iter().map(erratum).collect();
        Ok(Paper { reference, errata })
    }

    /// Compares `computed` with the printed table `name`, row by row and to each cell's last digit.
    ///
    /// A cell passes if it matches, or if an erratum lists both it and the value computed for it.
    pub(crate) fn compare(&self, name: &str, computed: &[Vec<f64>]) -> Result<Comparison> {
        let printed = read(self.reference, name)?;
        let mut comparison = Comparison {
            shown: Vec::new(),
            cells: printed.rows.len() * printed.header.len(),
            errata: Vec::new(),
            mismatches: Vec::new(),
        };
        let (theirs, ours) = (printed.rows.len(), computed.len());
        if theirs != ours {
            let mismatch = format!("{name}: the paper has {theirs} rows, and we compute {ours}");
            comparison.mismatches.push(mismatch);
        }
        for (cells, values) in printed.rows.iter().zip(computed) {
            ensure!(
                cells.len() == values.len(),
                "data/paper/{name}.csv must have {} columns",
                values.len()
            );
            let mut shown = Vec::new();
            for ((column, cell), &value) in printed.header.iter().zip(cells).zip(values) {
                let place = [name, &cells[0], column];
                shown.push(
                    self.compare_cell(place, cell, value, &mut comparison)
                        .with_context(|| {
                            format!("data/paper/{name}.csv, row {}, column {column}", cells[0])
                        })?,
                );
            }
            comparison.shown.push(shown);
        }
        Ok(comparison)
    }

    fn compare_cell(
        &self,
        place: [&str; 3],
        printed: &str,
        value: f64,
        comparison: &mut Comparison,
    ) -> Result<String> {
        let [table, row, column] = place;
        let listed = (self.errata.iter()).find(|e| [&e.table, &e.row, &e.column] == place);
        let (computed, matches) = round_like(printed, value)?;
        match listed {
            None if matches => return Ok(computed),
            Some(listed) if !matches && listed.printed == printed => {
                if let (computed, true) = round_like(&listed.computed, value)? {
                    comparison.errata.push(Erratum {
                        computed: computed.clone(),
                        ..listed.clone()
                    });
                    return Ok(format!("{computed} (printed {printed})"));
                }
            }
            _ => {}
        }
        let note = listed.map_or(String::new(), |listed| {
            format!(
                "; errata.csv corrects {} to {}",
                listed.printed, listed.computed
            )
        });
        comparison.mismatches.push(format!(
            "{table}, row {row}, column {column}: the paper prints {printed}, \
             and we compute {computed}{note}"
        ));
        Ok(format!("{computed} (MISMATCH: printed {printed})"))
    }
}

fn read(reference: &Reference, name: &str) -> Result<Sheet> {
    let parse = || {
        let table = Sheet::parse(&reference.paper(&format!("{name}.csv"))?)?;
        let ragged = table
            .rows
            .iter()
            .position(|row| row.len() != table.header.len());
        ensure!(
            ragged.is_none(),
            "row {} does not have {} cells",
            ragged.unwrap_or(0) + 1,
            table.header.len()
        );
        Ok(table)
    };
    parse().with_context(|| format!("cannot read data/paper/{name}.csv"))
}

/// Writes `value` with as many digits as `printed` has, and says whether they are the same number.
fn round_like(printed: &str, value: f64) -> Result<(String, bool)> {
    let number: f64 = printed
        .parse()
        .with_context(|| format!("`{printed}` is not a number"))?;
    let mantissa = printed.split(['e', 'E']).next().unwrap_or(printed);
    let decimals = mantissa.split_once('.').map_or(0, |(_, tail)| tail.len());
    ensure!(decimals <= 20, "`{printed}` has more than 20 decimals");
    let rounded = match mantissa == printed {
        true => format!("{value:.decimals$}"),
        false => format!("{value:.decimals$e}"),
    };
    let matches = rounded.parse() == Ok(number);
    Ok((rounded, matches))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compare(computed: [f64; 2]) -> Comparison {
        let reference = Reference::Embedded(&[
            ("data/paper/toy.csv", "n,x\n1,0.250\n2,7.22e-003\n"),
            (
                "data/paper/errata.csv",
                "table,row,column,printed,right,reason\ntoy,2,x,7.22e-003,7.22e-4,a slip\n",
            ),
        ]);
        let rows = [vec![1.0, computed[0]], vec![2.0, computed[1]]];
        Paper::open(&reference)
            .unwrap()
            .compare("toy", &rows)
            .unwrap()
    }

    #[test]
    fn a_cell_matches_to_its_last_digit_or_is_a_listed_erratum() {
        let comparison = compare([0.2504, 7.2249e-4]);
        assert_eq!(comparison.mismatches, [""; 0]);
        assert_eq!(comparison.errata[0].computed, "7.22e-4");
        assert_eq!(
            compare([0.2506, 7.22e-4]).mismatches,
            ["toy, row 1, column x: the paper prints 0.250, and we compute 0.251"]
        );
    }

    #[test]
    fn a_table_with_a_false_cell_is_refuted() {
        use crate::rule::Ruling::{Corrected, Refuted};
        let verdict = |cells| compare(cells).claim("toy", "1", "toy").verdict();
        assert_eq!(
            [[0.25, 7.22e-4], [0.26, 7.22e-4]].map(verdict),
            [Corrected, Refuted]
        );
    }

    #[test]
    fn an_erratum_excuses_only_the_value_that_it_lists() {
        for other in [7.23e-4, 7.22e-3, f64::NAN] {
            assert_eq!(compare([0.25, other]).mismatches.len(), 1, "{other}");
        }
    }
}
