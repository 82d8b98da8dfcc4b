//! The command: choosing experiments, running them in turn, and storing or checking their files.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use ui::Outcome;

use crate::check::Check;
use crate::experiment::{Experiment, Lab, TICKS_PER_SECOND};
use crate::experiments::ALL;
use crate::files::{CLAIMS, Folders, REPORT, Reference};
use crate::findings::Findings;
use crate::paper::Paper;
use crate::results::{self, Finished};

/// What the program needs before any experiment starts, in MiB.
const BASE_MIB: u64 = 16;

/// Regenerate the paper's tables, figure and claims, and compare them with what it prints
#[derive(Clone, Debug, clap::Parser)]
#[command(after_help = format!(
    "Experiments: {}\n\n\
     Example:\n  zigaudit reproduce --only table1,table4 --out results\n\n\
     Exit code: 0 if all agrees, 1 for a difference, an unlisted mismatch or a failed control, 2 for an error.",
    names().join(", ")
))]
pub struct Options {
    /// Run only these experiments; claims.csv and results.md are then not written
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    /// Folder for every generated file; with --check, the folder to compare with [default: data]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write nothing, and name each difference from the committed results
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    threads: ui::Threads,
    #[command(flatten)]
    memory: ui::Memory,
}

/// Runs the experiments, prints what they find, and writes or checks their files.
///
/// # Errors
///
/// An unknown experiment, too little memory, or a file that cannot be read or written.
pub fn run(options: &Options, reference: &Reference) -> Result<Outcome> {
    run_these(&choose(&options.only)?, options, reference)
}

fn run_these(chosen: &[Experiment], options: &Options, reference: &Reference) -> Result<Outcome> {
    let threads = (chosen.iter())
        .map(|experiment| threads_within(options, experiment))
        .collect::<Result<Vec<_>>>()?;
    let paper = Paper::open(reference)?;
    let mut sink = Sink::open(options, reference, chosen)?;

    let seconds: u64 = chosen.iter().map(|experiment| experiment.cpu_seconds).sum();
    let bar = ui::Progress::new("Reproducing", seconds * TICKS_PER_SECOND);
    let start = Instant::now();
    let mut finished: Vec<Finished> = Vec::new();
    for (&experiment, threads) in chosen.iter().zip(threads) {
        let lab = Lab::new(&experiment, &paper, &bar);
        let findings = conduct(&experiment, &lab, threads)
            .with_context(|| format!("in {}", experiment.name))?;
        lab.finish();
        let done = (experiment, findings);
        bar.suspend(|| say(&results::section(&done).markdown()))?;
        if !done.1.failures.is_empty() {
            drop(bar);
            return stop(&done.1.failures);
        }
        finished.push(done);
    }
    drop(bar);

    let is_whole = chosen.len() == ALL.len();
    let contradictions = is_whole.then(|| results::contradictions(&finished));
    if let Some(contradictions) = contradictions.filter(|found| !found.is_empty()) {
        return stop(&contradictions);
    }
    for (name, text) in finished.iter().flat_map(|done| &done.1.files) {
        sink.take(name, text)?;
    }
    let claims = results::claims_table(&finished);
    if is_whole {
        sink.take(CLAIMS, &claims.csv())?;
        sink.take(REPORT, &results::document(&finished).markdown())?;
    } else if let Sink::Check(check) = &mut sink {
        let sections = finished
            .iter()
            .map(|done| results::section(done).markdown());
        check.share(&claims, &Vec::from_iter(sections));
    }
    say(&results::tally(&finished))?;
    conclude(&sink, start.elapsed().as_secs_f64())
}

fn names() -> Vec<&'static str> {
    ALL.iter().map(|experiment| experiment.name).collect()
}

fn choose(only: &[String]) -> Result<Vec<Experiment>> {
    let only: Vec<&str> = only.iter().map(|name| name.trim()).collect();
    if let Some(unknown) = only.iter().find(|name| !names().contains(name)) {
        let valid = names().join(", ");
        bail!("--only: there is no experiment `{unknown}`; the names are {valid}");
    }
    let mut chosen = ALL.to_vec();
    chosen.retain(|experiment| only.is_empty() || only.contains(&experiment.name));
    Ok(chosen)
}

/// As many of the threads asked for as `--memory` has room for.
fn threads_within(options: &Options, experiment: &Experiment) -> Result<usize> {
    let asked = options.threads.count();
    let Some(cap) = options.memory.cap() else {
        return Ok(asked);
    };
    let (shared, each) = (
        BASE_MIB + experiment.shared_mib,
        experiment.thread_mib.max(1),
    );
    let room = (cap >> 20).saturating_sub(shared) / each;
    ensure!(
        room > 0,
        "--memory is too small: {} needs {}M",
        experiment.name,
        shared + each
    );
    Ok(asked.min(room.try_into().unwrap_or(usize::MAX)))
}

fn conduct(experiment: &Experiment, lab: &Lab, threads: usize) -> Result<Findings> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.context("cannot start the worker threads; try a smaller --threads")?;
    let findings = pool.install(|| (experiment.run)(lab))?;
    let mut made: Vec<&str> = findings.files.iter().map(|file| file.0).collect();
    let mut declared = experiment.files.to_vec();
    made.sort_unstable();
    declared.sort_unstable();
    ensure!(
        made == declared,
        "it makes {made:?}, but declares {declared:?}"
    );
    Ok(findings)
}

/// Where regenerated files go.
enum Sink {
    Write(Folders),
    Check(Check),
}

impl Sink {
    fn open(options: &Options, reference: &Reference, chosen: &[Experiment]) -> Result<Sink> {
        let files_of = |experiments: &[Experiment]| {
            let own = experiments.iter().flat_map(|experiment| experiment.files);
            Vec::from_iter(own.copied().chain([CLAIMS, REPORT]))
        };
        let folders = match (&options.out, reference) {
            (Some(folder), _) => Folders::flat(folder),
            (None, Reference::Workspace(root)) => Folders::workspace(root),
            (None, Reference::Embedded(files)) if options.check => {
                let folders = Folders::workspace(Path::new(""));
                let results = files
                    .iter()
                    .filter(|file| !file.0.starts_with("data/paper/"));
                let committed = results.map(|&(path, text)| (path.into(), text.into()));
                let check = Check::new(folders, committed.collect(), &files_of(ALL));
                return Ok(Sink::Check(check));
            }
            (None, Reference::Embedded(_)) => Folders::flat(Path::new("data")),
        };
        let files = ui::Files::default().reads(reference.paper_files());
        let mut names = files_of(chosen);
        if options.check {
            let paths = names.iter().map(|name| folders.path(name));
            files.reads(paths).check()?;
            let committed = folders.snapshot(&names)?;
            return Ok(Sink::Check(Check::new(folders, committed, &files_of(ALL))));
        }
        names.retain(|name| chosen.len() == ALL.len() || ![CLAIMS, REPORT].contains(name));
        files.writes(folders.prepare(&names)?).check()?;
        Ok(Sink::Write(folders))
    }

    fn take(&mut self, name: &str, text: &str) -> Result<()> {
        match self {
            Sink::Write(folders) => folders.write(name, text)?,
            Sink::Check(check) => check.file(name, text),
        }
        Ok(())
    }
}

fn stop(failures: &[String]) -> Result<Outcome> {
    for failure in failures {
        say(&format!("FAILED: {failure}"))?;
    }
    say("The run has stopped, and no file was replaced.")?;
    Ok(Outcome::Failure)
}

fn conclude(sink: &Sink, seconds: f64) -> Result<Outcome> {
    let (differences, ending) = match sink {
        Sink::Write(folders) => (&[][..], format!("Wrote {}", folders.path("").display())),
        Sink::Check(check) if check.differences.is_empty() => (&[][..], "No differences".into()),
        Sink::Check(check) => (
            &check.differences[..],
            "The files above differ; running without --check regenerates them".into(),
        ),
    };
    for difference in differences {
        say(difference)?;
    }
    say(&format!("{ending} ({seconds:.1} s)."))?;
    Ok(match differences.is_empty() {
        true => Outcome::Success,
        false => Outcome::Failure,
    })
}

fn say(line: &str) -> Result<()> {
    ui::print(format!("{line}\n"))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use clap::Parser;
    use report::Table;

    use super::*;

    fn findings(file: &'static str, is_control_sound: bool) -> Result<Findings> {
        let mut findings = Findings::default();
        findings.csv(file, &Table::empty(&["new"]));
        findings.require(is_control_sound, "the control fails");
        Ok(findings)
    }

    const SOUND: Experiment = Experiment {
        files: &["first.csv"],
        run: |_| findings("first.csv", true),
        ..ALL[0]
    };
    const UNSOUND: Experiment = Experiment {
        files: &["second.csv"],
        run: |_| findings("second.csv", false),
        ..SOUND
    };
    const NEVER: Experiment = Experiment {
        files: &["third.csv"],
        run: |_| panic!("the run went on"),
        ..SOUND
    };

    #[test]
    fn a_control_that_fails_stops_the_run_before_any_file_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let (first, out) = (
            folder.path().join("first.csv"),
            folder.path().to_str().unwrap(),
        );
        fs::write(&first, "old\n").unwrap();
        let options = Options::parse_from(["reproduce", "--out", out]);
        let errata = (
            "data/paper/errata.csv",
            "table,row,column,printed,right,reason\n",
        );
        let reference = Reference::Embedded(Vec::leak(vec![errata]));

        let outcome = run_these(&[SOUND, UNSOUND, NEVER], &options, &reference).unwrap();
        assert_eq!(outcome, Outcome::Failure);
        assert_eq!(fs::read_to_string(&first).unwrap(), "old\n");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);

        assert_eq!(
            run_these(&[SOUND], &options, &reference).unwrap(),
            Outcome::Success
        );
        assert_eq!(fs::read_to_string(&first).unwrap(), "new\n");
    }
}
