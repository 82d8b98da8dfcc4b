//! Every experiment. Each is one file, which defines `EXPERIMENT`.

mod appendix;
mod figure1;
mod gamma;
mod leong;
mod leong_values;
mod low_bits;
mod matlab_grid;
mod matlab_pairs;
mod matlab_pairs_from_normals;
mod matlab_tuples;
mod monty;
mod monty_cause;
mod multicarry;
mod mwc_orbits;
mod period_only_magnifies;
mod periods;
mod requirements;
mod shared_bits;
mod shr0;
mod slips;
mod table1;
mod table2;
mod table3;
mod table4;
mod table5;
mod ziggurat_mwc;

use crate::experiment::Experiment;

/// In the order in which they run and are reported.
pub(crate) const ALL: &[Experiment] = &[
    table1::EXPERIMENT,
    table2::EXPERIMENT,
    table3::EXPERIMENT,
    table4::EXPERIMENT,
    table5::EXPERIMENT,
    shared_bits::EXPERIMENT,
    low_bits::EXPERIMENT,
    periods::EXPERIMENT,
    mwc_orbits::EXPERIMENT,
    figure1::EXPERIMENT,
    leong::EXPERIMENT,
    leong_values::EXPERIMENT,
    period_only_magnifies::EXPERIMENT,
    shr0::EXPERIMENT,
    monty::EXPERIMENT,
    ziggurat_mwc::EXPERIMENT,
    monty_cause::EXPERIMENT,
    multicarry::EXPERIMENT,
    appendix::EXPERIMENT,
    gamma::EXPERIMENT,
    matlab_pairs::EXPERIMENT,
    matlab_pairs_from_normals::EXPERIMENT,
    matlab_grid::EXPERIMENT,
    matlab_tuples::EXPERIMENT,
    requirements::EXPERIMENT,
    slips::EXPERIMENT,
];

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn each_file_is_listed_once_under_its_own_name() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/experiments");
        let mut files: Vec<String> = (fs::read_dir(folder).unwrap())
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .filter(|file| file.ends_with(".rs") && !file.starts_with('.'))
            .collect();
        let file_of = |experiment: &Experiment| experiment.name.replace('-', "_") + ".rs";
        let mut listed: Vec<String> = ALL.iter().map(file_of).collect();
        files.sort();
        listed.sort();
        assert_eq!(listed, files);
    }
}
