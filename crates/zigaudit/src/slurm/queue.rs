//! Which tasks of the earlier arrays are still in the queue, according to `squeue`.

use std::collections::HashSet;
use std::fmt;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::variables;

/// The states that a task never leaves by itself. In any other, known or not, it may yet run.
const ENDED: [&str; 9] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "TIMEOUT",
];

/// What `squeue` says of a job that Slurm has forgotten.
const UNKNOWN_JOB: &str = "Invalid job id";

#[derive(Clone, Debug)]
pub(super) struct JobId {
    pub(super) number: u64,
    /// `None` is the local one. Each cluster numbers its own jobs.
    pub(super) cluster: Option<String>,
}

impl JobId {
    /// Reads `77` or `77;cluster`, as `sbatch --parsable` prints them.
    pub(super) fn parse(line: &str) -> Option<JobId> {
        let (number, cluster) = line.trim().split_once(';').unwrap_or((line.trim(), ""));
        Some(JobId {
            number: number.parse().ok()?,
            cluster: (!cluster.is_empty()).then(|| cluster.to_owned()),
        })
    }

    fn line(&self) -> String {
        match &self.cluster {
            Some(cluster) => format!("{};{cluster}\n", self.number),
            None => format!("{}\n", self.number),
        }
    }
}

impl fmt::Display for JobId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "job {}", self.number)?;
        (self.cluster.iter()).try_for_each(|cluster| write!(f, " on the cluster {cluster}"))
    }
}

/// The arrays that have tasks in the queue, and the file that lists them from one run to the next.
pub(super) struct Queue {
    list: PathBuf,
    pub(super) arrays: Vec<JobId>,
    /// Those that were in the queue when it was read.
    pub(super) tasks: HashSet<u32>,
}

impl Queue {
    /// Asks about each array in `list`. It fails rather than guess that one is gone.
    pub(super) fn read(list: &Path) -> Result<Queue> {
        let name = list.display();
        let text = match fs::read_to_string(list) {
            Err(error) if error.kind() == ErrorKind::NotFound => String::new(),
            text => text.with_context(|| format!("cannot read {name}"))?,
        };
        let (mut arrays, mut tasks) = (Vec::new(), HashSet::new());
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            let array =
                JobId::parse(line).with_context(|| format!("{name}: `{line}` is no job"))?;
            let queued = queued_tasks(&array).with_context(|| {
                format!(
                    "nothing is submitted, since {array} may still be in the queue (try again, or \
                     remove it from {name} if you know that it has ended)"
                )
            })?;
            arrays.extend((!queued.is_empty()).then_some(array));
            tasks.extend(queued);
        }
        let list = list.to_owned();
        Ok(Queue {
            list,
            arrays,
            tasks,
        })
    }

    /// Notes a new array. Those that have ended drop out of the list, as Slurm reuses numbers.
    pub(super) fn add(&mut self, array: JobId) -> Result<()> {
        self.arrays.push(array);
        ui::write_file(
            &self.list,
            String::from_iter(self.arrays.iter().map(JobId::line)),
        )
    }

    /// Notes that every array has ended.
    pub(super) fn clear(self) -> Result<()> {
        ui::write_file(&self.list, "")
    }
}

fn queued_tasks(array: &JobId) -> Result<Vec<u32>> {
    let mut squeue = Command::new("squeue");
    // These would filter the list, or send the question to another cluster.
    for name in variables(|name| name.starts_with("SQUEUE_") || name == "SLURM_CLUSTERS") {
        squeue.env_remove(name);
    }
    // `--all` takes in hidden partitions.
    (squeue.args([
        "--noheader",
        "--array",
        "--all",
        "--states=all",
        "--format=%K %T",
    ]))
    .arg(format!("--jobs={}", array.number))
    .args(
        array
            .cluster
            .iter()
            .map(|name| format!("--clusters={name}")),
    );
    let output = squeue.stdin(Stdio::null()).output();
    let output = output.context("cannot run squeue")?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        let (status, complaint) = (output.status, complaint.trim());
        ensure!(
            complaint.contains(UNKNOWN_JOB),
            "squeue failed ({status}): {complaint}"
        );
        return Ok(Vec::new());
    }
    let mut tasks = Vec::new();
    for line in String::from_utf8_lossy(&output.stdout)
        .lines()
        .map(str::trim)
    {
        let (task, state) = line.split_once(' ').unwrap_or((line, ""));
        // The other lines name the cluster, or are a site's notice.
        if task.starts_with(|c: char| c.is_ascii_digit()) && !ENDED.contains(&state.trim()) {
            let task = task.parse().ok();
            tasks.push(task.with_context(|| format!("squeue printed `{line}` for a task"))?);
        }
    }
    Ok(tasks)
}
