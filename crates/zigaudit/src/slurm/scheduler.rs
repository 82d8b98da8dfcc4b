//! Talking to `sbatch` and `squeue`. No shell stands between.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use super::plan::SlurmPlan;

/// Splits the values of `--sbatch` into arguments.
pub(super) fn options(values: &[String]) -> Result<Vec<String>> {
    let mut options = Vec::new();
    for value in values {
        let has_value = value
            .split_whitespace()
            .next()
            .is_some_and(|word| word.contains('='));
        if has_value && !value.contains(" -") && !value.contains(['\'', '"']) {
            options.push(value.clone());
        } else {
            let words = shlex::split(value);
            options.extend(words.with_context(|| format!("--sbatch `{value}` has an open quote"))?);
        }
        ensure!(
            value.trim_start().starts_with('-'),
            "--sbatch takes options such as --time=30, not `{value}`"
        );
    }
    for option in &options {
        match option.split('=').next() {
            Some("--wait" | "-W") => bail!("give --wait to zigaudit slurm itself, not to --sbatch"),
            Some(name @ ("--array" | "-a" | "--wrap")) => {
                bail!("zigaudit slurm sets sbatch's {name} itself")
            }
            _ => {}
        }
    }
    Ok(options)
}

/// Ascending shards as Slurm writes them, such as `0-2,5`.
pub(super) fn ranges(shards: &[u32]) -> String {
    let runs = shards.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}

pub(super) struct Submission<'a> {
    pub(super) plan: &'a SlurmPlan,
    /// The user's own, which go to both jobs and may replace the name and the log.
    pub(super) options: &'a [String],
}

impl Submission<'_> {
    pub(super) fn array_arguments(&self, shards: &[u32]) -> Vec<String> {
        let array = format!("--array={}", ranges(shards));
        self.arguments("shard", "%a-%A", Some(array), self.plan.task_script())
    }

    /// The merge runs however the tasks end. It then names what is missing, where a job that
    /// waited for their success would stay in the queue for ever.
    pub(super) fn merge_arguments(&self, arrays: &[String]) -> Vec<String> {
        let dependency = format!("--dependency=afterany:{}", arrays.join(":"));
        let dependency = (!arrays.is_empty()).then_some(dependency);
        self.arguments("merge", "%j", dependency, self.plan.merge_script())
    }

    fn arguments(
        &self,
        name: &str,
        log: &str,
        last: Option<String>,
        script: PathBuf,
    ) -> Vec<String> {
        let folder = self.plan.folder.to_string_lossy().replace('%', "%%");
        let defaults = [
            "--parsable".to_owned(),
            format!("--job-name=zigaudit-{name}"),
            format!("--output={folder}/{name}-{log}.log"),
        ];
        let options = defaults
            .into_iter()
            .chain(self.options.iter().cloned())
            .chain(last);
        options
            .chain([script.to_string_lossy().into_owned()])
            .collect()
    }

    /// Gives the job's id, and notes it for [`still_queued`].
    pub(super) fn submit_array(&self, shards: &[u32]) -> Result<String> {
        let (id, _) = sbatch(self.array_arguments(shards))?;
        let earlier = fs::read_to_string(self.plan.job_list()).unwrap_or_default();
        ui::write_file(&self.plan.job_list(), format!("{earlier}{id}\n"))?;
        Ok(id)
    }

    /// Gives the job's id and, after waiting, its exit code.
    pub(super) fn submit_merge(
        &self,
        arrays: &[String],
        wait: bool,
    ) -> Result<(String, Option<i32>)> {
        let wait = wait.then(|| "--wait".to_owned());
        sbatch(
            wait.into_iter()
                .chain(self.merge_arguments(arrays))
                .collect(),
        )
    }
}

fn sbatch(arguments: Vec<String>) -> Result<(String, Option<i32>)> {
    let mut command = Command::new("sbatch");
    let output = command
        .args(arguments)
        .stdin(Stdio::null())
        .stderr(Stdio::inherit())
        .output();
    let output =
        output.context("cannot run sbatch; use --dry-run to see the scripts without Slurm")?;
    // Some sites print a notice first. The id may be followed by `;cluster`.
    let text = String::from_utf8_lossy(&output.stdout);
    let mut ids = text
        .lines()
        .filter_map(|line| line.split(';').next()?.trim().parse::<u64>().ok());
    let id = ids
        .next_back()
        .with_context(|| format!("sbatch submitted no job ({})", output.status))?;
    Ok((id.to_string(), output.status.code()))
}

/// The earlier arrays that still have tasks in the queue, and those tasks.
pub(super) fn still_queued(plan: &SlurmPlan) -> (Vec<String>, HashSet<u32>) {
    let (mut arrays, mut tasks) = (Vec::new(), HashSet::new());
    for id in fs::read_to_string(plan.job_list())
        .unwrap_or_default()
        .lines()
    {
        let output = Command::new("squeue")
            .args([
                "--noheader",
                "--array",
                "--format=%K",
                &format!("--jobs={id}"),
            ])
            .arg("--states=PENDING,CONFIGURING,RUNNING,SUSPENDED")
            .output();
        // squeue fails for a job that Slurm has forgotten. At worst, a shard is computed twice.
        let text = output.map(|output| output.stdout).unwrap_or_default();
        let text = String::from_utf8_lossy(&text);
        let queued: Vec<u32> = text
            .lines()
            .filter_map(|line| line.trim().parse().ok())
            .collect();
        if !queued.is_empty() {
            arrays.push(id.to_owned());
            tasks.extend(queued);
        }
    }
    (arrays, tasks)
}
