//! `--check`: naming each difference between regenerated files and the committed ones.

use std::path::Path;

use report::Table;

use crate::files::{CLAIMS, Folders, REPORT, Snapshot};
use crate::sheet::Sheet;

/// The committed files, and the differences found so far.
pub(crate) struct Check {
    folders: Folders,
    committed: Snapshot,
    pub(crate) differences: Vec<String>,
}

impl Check {
    /// Starts with the strays: the committed files that are not among the `known` names.
    pub(crate) fn new(folders: Folders, mut committed: Snapshot, known: &[&str]) -> Check {
        for text in committed.values_mut() {
            *text = text.replace("\r\n", "\n");
        }
        let differences = committed
            .keys()
            .filter(|path| !known.iter().any(|name| folders.path(name) == **path))
            .map(|path| format!("{}: stray file, which no experiment makes", shown(path)))
            .collect();
        Check {
            folders,
            committed,
            differences,
        }
    }

    pub(crate) fn file(&mut self, name: &str, regenerated: &str) {
        let differences = match self.committed.get(&self.folders.path(name)) {
            None => vec!["the file is missing".to_owned()],
            Some(committed) if committed == regenerated => return,
            Some(committed) => match (Sheet::parse(committed), Sheet::parse(regenerated)) {
                (Ok(old), Ok(new)) if name.ends_with(".csv") && old != new => cells(&old, &new),
                _ => vec![first_line(committed, regenerated)],
            },
        };
        self.note(name, differences);
    }

    /// For a run of some experiments: compares their share of the files that all contribute to.
    pub(crate) fn share(&mut self, claims: &Table, sections: &[String]) {
        let find = |name| self.committed.get(&self.folders.path(name)).cloned();
        let (old_claims, old_report) = (find(CLAIMS), find(REPORT));
        if let Some(text) = old_claims {
            let old = Sheet::parse(&text).map_or(Vec::new(), |sheet| sheet.rows);
            for new in claims.rows() {
                let differences = match old.iter().position(|row| row[0] == new[0]) {
                    Some(index) => row(index + 1, claims.header(), &old[index], new),
                    None => vec![format!("the claim {} is missing", new[0])],
                };
                self.note(CLAIMS, differences);
            }
        }
        if let Some(report) = old_report {
            let stale = sections.iter().filter(|&section| !report.contains(section));
            let headings = stale.filter_map(|section| section.lines().next());
            let differences = headings.map(|heading| format!("the section `{heading}` is stale"));
            self.note(REPORT, differences.collect());
        }
    }

    fn note(&mut self, name: &str, differences: Vec<String>) {
        let file = shown(&self.folders.path(name));
        let named = differences.iter().map(|what| format!("{file}: {what}"));
        self.differences.extend(named);
    }
}

fn shown(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(here)
        .unwrap_or(path)
        .display()
        .to_string()
}

fn cells(old: &Sheet, new: &Sheet) -> Vec<String> {
    let mut differences = row(0, &new.header, &old.header, &new.header);
    for index in 0..old.rows.len().max(new.rows.len()) {
        let number = index + 1;
        differences.extend(match (old.rows.get(index), new.rows.get(index)) {
            (Some(old), Some(cells)) => row(number, &new.header, old, cells),
            (Some(old), None) => vec![format!("row {number} is stray: {}", old.join(","))],
            (None, _) => vec![format!(
                "row {number} is missing: {}",
                new.rows[index].join(",")
            )],
        });
    }
    differences
}

/// Rows are numbered from 1, after the header.
fn row(number: usize, header: &[String], old: &[String], new: &[String]) -> Vec<String> {
    let place = match number {
        0 => "header".to_owned(),
        _ => format!("row {number} ({} {})", header[0], new[0]),
    };
    let cell = |cells: &[String], column: usize| {
        cells
            .get(column)
            .map_or("nothing".to_owned(), |text| format!("`{text}`"))
    };
    (0..old.len().max(new.len()))
        .filter(|&column| old.get(column) != new.get(column))
        .map(|column| {
            let name = header.get(column).cloned();
            format!(
                "{place}, column {}: committed {}, regenerated {}",
                name.unwrap_or_else(|| (column + 1).to_string()),
                cell(old, column),
                cell(new, column)
            )
        })
        .collect()
}

/// The first line that differs. After it, the lines of a report or a plot are out of step.
fn first_line(old: &str, new: &str) -> String {
    let pairs = old.split_inclusive('\n').zip(new.split_inclusive('\n'));
    let same = pairs.take_while(|(old, new)| old == new).count();
    let line = |text: &str| match text.split_inclusive('\n').nth(same) {
        Some(line) => format!("{:?}", line.chars().take(200).collect::<String>()),
        None => "nothing".to_owned(),
    };
    let number = same + 1;
    format!(
        "line {number}: committed {}, regenerated {}",
        line(old),
        line(new)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn differences(committed: &[(&str, &str)]) -> Vec<String> {
        let files = committed
            .iter()
            .map(|&(path, text)| (path.into(), text.into()));
        let known = ["t.csv", "other.csv"];
        let mut check = Check::new(Folders::flat(Path::new("")), files.collect(), &known);
        check.file("t.csv", "n,x\n0,5\n1,6\n");
        check.differences
    }

    #[test]
    fn line_endings_and_other_experiments_are_no_difference() {
        let committed = [("t.csv", "n,x\r\n0,5\r\n1,6\r\n"), ("other.csv", "")];
        assert_eq!(differences(&committed), [""; 0]);
    }

    #[test]
    fn each_difference_is_named() {
        for (committed, expected) in [
            (
                "n,x\n0,5\n1,7\n",
                "row 2 (n 1), column x: committed `7`, regenerated `6`",
            ),
            (
                "n,x\n0,5\n1\n",
                "row 2 (n 1), column x: committed nothing, regenerated `6`",
            ),
            (
                "n,y\n0,5\n1,6\n",
                "header, column x: committed `y`, regenerated `x`",
            ),
            ("n,x\n0,5\n", "row 2 is missing: 1,6"),
            ("n,x\n0,5\n1,6\n2,7\n", "row 3 is stray: 2,7"),
            ("", r#"line 1: committed nothing, regenerated "n,x\n""#),
        ] {
            let expected = format!("t.csv: {expected}");
            assert_eq!(differences(&[("t.csv", committed)]), [expected]);
        }
        assert_eq!(
            differences(&[("old.csv", "")]),
            [
                "old.csv: stray file, which no experiment makes",
                "t.csv: the file is missing"
            ]
        );
    }
}
