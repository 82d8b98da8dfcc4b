//! The two calls of `sbatch`. No shell stands between.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::flags::Args;
use super::options::{self, SbatchOptions};
use super::plan::SlurmPlan;
use super::queue::JobId;
use super::{scripts, variables};

/// The merge's memory in MiB: this much, and one more for every so many shards.
const MERGE_MIB: u32 = 256;
const SHARDS_PER_MIB: u32 = 4;

const CLUSTER_VARIABLES: [&str; 2] = ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"];
/// These would make the merge an array, make `sbatch` wait for the tasks, and give a task the
/// threads of the allocation from which it was submitted.
const UNWANTED_VARIABLES: [&str; 3] = ["SBATCH_ARRAY_INX", "SBATCH_WAIT", "SLURM_CPUS_PER_TASK"];

/// Ascending shards as Slurm writes them, such as `0-2,5`.
pub(super) fn ranges(shards: &[u32]) -> String {
    let runs = shards.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}

/// The jobs that a new one waits for.
#[derive(Default)]
pub(super) struct Earlier {
    pub(super) numbers: Vec<String>,
    /// A job can wait only for those of its own cluster. `None` is the local one.
    pub(super) cluster: Option<String>,
}

impl Earlier {
    pub(super) fn of(arrays: &[JobId]) -> Earlier {
        Earlier {
            numbers: arrays.iter().map(|id| id.number.to_string()).collect(),
            cluster: arrays.last().and_then(|id| id.cluster.clone()),
        }
    }

    /// However they end. A job that waited for their success could stay in the queue for ever.
    fn dependency(&self) -> Option<String> {
        (!self.numbers.is_empty()).then(|| format!("afterany:{}", self.numbers.join(":")))
    }
}

pub(super) struct Submission<'a> {
    args: &'a Args,
    plan: &'a SlurmPlan,
    /// The user's own, which may replace the name and the log.
    options: SbatchOptions,
    merge_options: SbatchOptions,
}

impl<'a> Submission<'a> {
    pub(super) fn new(args: &'a Args, plan: &'a SlurmPlan) -> Result<Submission<'a>> {
        let options = SbatchOptions::parse("--sbatch", &args.sbatch)?;
        let merge_options = SbatchOptions::parse("--merge-sbatch", &args.merge_sbatch)?;
        ensure!(
            merge_options.value("clusters dependency").is_none(),
            "the merge follows the tasks, so give --clusters and --dependency to --sbatch"
        );
        ensure!(
            options.value("output").is_some() || !plan.folder.to_string_lossy().contains('\\'),
            "Slurm cannot write logs into a path with a backslash, such as {}; choose another --dir",
            plan.folder.display()
        );
        Ok(Submission {
            args,
            plan,
            options,
            merge_options,
        })
    }

    /// Fails if the user asks for other clusters than the one on which `array` still has tasks.
    pub(super) fn ensure_can_join(&self, array: &JobId) -> Result<()> {
        let Some(asked) = self.options.value("clusters") else {
            return Ok(());
        };
        let fits = |name| name == "all" || Some(name) == array.cluster.as_deref();
        ensure!(
            asked.split(',').any(fits),
            "{array} is still in the queue, and a merge on {asked} could not wait for it; leave \
             out --clusters, or cancel that job"
        );
        Ok(())
    }

    pub(super) fn array(&self, shards: &[u32], earlier: &Earlier) -> Sbatch {
        let mut own = vec![format!("--array={}", ranges(shards))];
        let mut options = self.options.clone();
        if let Some(limit) = self.args.max_running {
            own[0] += &format!("%{limit}");
            // The limit holds for each array, so two must not run side by side.
            if let Some(mut dependency) = earlier.dependency() {
                dependency.extend(
                    options
                        .value("dependency")
                        .map(|theirs| format!(",{theirs}")),
                );
                options = options.without("dependency");
                own.push(format!("--dependency={dependency}"));
            }
        }
        let script = self.plan.task_script();
        self.call("shard", "%a-%A", options, own, earlier, &script)
    }

    /// The merge uses one CPU. If the tasks ask for memory, the site may require it to as well.
    pub(super) fn merge(&self, earlier: &Earlier) -> Sbatch {
        let mut own = vec!["--cpus-per-task=1".to_owned()];
        let has_memory =
            self.options.has_memory() || !variables(options::is_memory_variable).is_empty();
        if has_memory && !self.merge_options.has_memory() {
            own.push(format!(
                "--mem={}M",
                MERGE_MIB + self.plan.shards / SHARDS_PER_MIB
            ));
        }
        own.extend(self.merge_options.clone().into_words());
        own.extend(
            earlier
                .dependency()
                .map(|after| format!("--dependency={after}")),
        );
        own.extend(self.args.wait.then(|| "--wait".to_owned()));
        let (options, script) = (
            self.options.clone().without_sizes(),
            self.plan.merge_script(),
        );
        let mut call = self.call("merge", "%j", options, own, earlier, &script);
        call.unset.extend(variables(options::is_size_variable));
        call
    }

    /// Where to look for the messages of the merge, or else of the tasks.
    pub(super) fn log(&self, merge: Option<&JobId>) -> String {
        let has_own = |options: &SbatchOptions| options.value("output error").is_some();
        let is_moved = has_own(&self.options) || env::var_os("SBATCH_ERROR").is_some();
        let folder = self.plan.folder.display();
        match merge {
            Some(id) if is_moved || has_own(&self.merge_options) => format!("the log of {id}"),
            Some(id) => format!("{folder}/merge-{}.log", id.number),
            None if is_moved => "their logs".to_owned(),
            None => format!("their logs in {folder}"),
        }
    }

    /// Of an option that is given twice, `sbatch` takes the last: so `own` overrides `options`.
    fn call(
        &self,
        name: &str,
        log: &str,
        mut options: SbatchOptions,
        mut own: Vec<String>,
        earlier: &Earlier,
        script: &Path,
    ) -> Sbatch {
        let mut unset = variables(|name| UNWANTED_VARIABLES.contains(&name));
        if !earlier.numbers.is_empty() {
            options = options.without("clusters");
            own.extend(
                earlier
                    .cluster
                    .iter()
                    .map(|name| format!("--clusters={name}")),
            );
            unset.extend(variables(|name| CLUSTER_VARIABLES.contains(&name)));
        }
        let folder = self.plan.folder.to_string_lossy().replace('%', "%%");
        let mut arguments = vec![
            "--parsable".to_owned(),
            format!("--job-name=zigaudit-{name}"),
            format!("--output={folder}/{name}-{log}.log"),
        ];
        arguments.extend(options.into_words().chain(own));
        arguments.push(script.to_string_lossy().into_owned());
        Sbatch { arguments, unset }
    }

    /// Stands for the array in a dry run.
    pub(super) fn imagined_array(&self) -> Earlier {
        let is_remote = self.options.value("clusters").is_some()
            || !variables(|name| CLUSTER_VARIABLES.contains(&name)).is_empty();
        Earlier {
            numbers: vec!["ARRAY_JOB_ID".to_owned()],
            cluster: is_remote.then(|| "ARRAY_CLUSTER".to_owned()),
        }
    }
}

/// One call of `sbatch`.
pub(super) struct Sbatch {
    arguments: Vec<String>,
    /// The variables that it must not see.
    unset: Vec<String>,
}

impl Sbatch {
    /// The same call for a shell.
    pub(super) fn line(&self) -> Result<String> {
        let unset = self.unset.iter().flat_map(|name| ["-u", name]);
        let env = self.unset.first().map(|_| "env").into_iter().chain(unset);
        let words = env.chain(["sbatch"]).map(str::to_owned);
        scripts::join(&Vec::from_iter(words.chain(self.arguments.clone())))
    }

    /// Gives the job and the exit code of `sbatch`, which after `--wait` is that of the job.
    pub(super) fn run(&self) -> Result<(JobId, Option<i32>)> {
        let mut sbatch = Command::new("sbatch");
        for name in &self.unset {
            sbatch.env_remove(name);
        }
        sbatch.args(&self.arguments).stdin(Stdio::null());
        let output = (sbatch.stderr(Stdio::inherit()).output())
            .context("cannot run sbatch; use --dry-run to see the scripts without Slurm")?;
        // Some sites print a notice first.
        let text = String::from_utf8_lossy(&output.stdout);
        let id = text.lines().rev().find_map(JobId::parse).with_context(|| {
            format!(
                "sbatch named no job ({}); if it timed out, look in squeue before you submit again",
                output.status
            )
        })?;
        Ok((id, output.status.code()))
    }
}
