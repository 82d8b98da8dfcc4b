//! `zigaudit slurm`: a sharded run as a job array, and a merge that waits for it.

mod flags;
mod options;
mod plan;
mod queue;
mod scripts;
mod submission;

use std::path::Path;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use ui::Outcome;

pub(crate) use flags::Args;
use plan::SlurmPlan;
use queue::Queue;
use submission::{Earlier, Sbatch, Submission, ranges};

/// The job is checked against `grammar`, which is that of the whole command. The scripts call
/// `program`, or else this process's executable.
pub(crate) fn run(args: Args, grammar: &clap::Command, program: Option<&Path>) -> Result<Outcome> {
    let plan = SlurmPlan::new(&args, grammar, program)?;
    let submission = Submission::new(&args, &plan)?;
    if args.dry_run {
        ui::print(dry_run(&plan, &submission)?)?;
        return Ok(Outcome::Success);
    }

    let queue = submit_tasks(&plan, &submission)?;
    if plan.result.exists() {
        fs::remove_file(&plan.result).context("cannot remove the last result")?;
    }
    let (merge, status) = (submission.merge(&Earlier::of(&queue.arrays)).run())
        .context("cannot submit the merge; any tasks go on, and the same command will find them")?;
    if !args.wait {
        let result = plan.result.display();
        ui::note(format_args!(
            "submitted the merge as {merge}; it will write {result}"
        ));
        return Ok(Outcome::Success);
    }
    // The code is 1 also for a merge that was killed, but that leaves no result.
    let (Ok(result), Some(code @ (0 | 1))) = (fs::read(&plan.result), status) else {
        match &plan.missing_shards()?[..] {
            [] => bail!("the merge failed; see {}", submission.log(Some(&merge))),
            missing => bail!(
                "shards {} did not finish; see {}, and submit again to run only them",
                ranges(missing),
                submission.log(None)
            ),
        }
    };
    ui::print(result)?;
    queue.clear()?;
    Ok(match code {
        0 => Outcome::Success,
        _ => Outcome::Failure,
    })
}

/// Writes the scripts, and submits the shards that are neither done nor in the queue.
fn submit_tasks(plan: &SlurmPlan, submission: &Submission) -> Result<Queue> {
    // A task that leaves the queue has written its shard, so the queue is read first.
    let mut queue = Queue::read(&plan.job_list())?;
    (queue.arrays.iter()).try_for_each(|array| submission.ensure_can_join(array))?;
    let missing = plan.missing_shards()?;
    let folder = plan.folder.display();
    fs::create_dir_all(&plan.folder).with_context(|| format!("cannot create {folder}"))?;
    ui::write_file(&plan.task_script(), scripts::task(plan)?)?;
    ui::write_file(&plan.merge_script(), scripts::merge(plan)?)?;

    let done = plan.shards as usize - missing.len();
    let (waiting, due): (Vec<u32>, Vec<u32>) = missing
        .iter()
        .partition(|shard| queue.tasks.contains(shard));
    ui::note(format_args!(
        "{folder}: {done} of {} shards are done, {} queued or running",
        plan.shards,
        waiting.len()
    ));
    if !due.is_empty() {
        let (array, _) = submission.array(&due, &Earlier::of(&queue.arrays)).run()?;
        ui::note(format_args!("submitted shards {} as {array}", ranges(&due)));
        queue.add(array)?;
    }
    Ok(queue)
}

/// What would be submitted if the queue were empty.
fn dry_run(plan: &SlurmPlan, submission: &Submission) -> Result<String> {
    let section = |call: Sbatch, script: String| -> Result<String> {
        // A line break in a quoted argument must not end the comment.
        Ok(format!(
            "# {}\n{script}",
            call.line()?.replace('\n', "\n# ")
        ))
    };
    let (missing, mut earlier) = (plan.missing_shards()?, Earlier::default());
    let mut sections = Vec::new();
    if !missing.is_empty() {
        let array = submission.array(&missing, &earlier);
        sections.push(section(array, scripts::task(plan)?)?);
        earlier = submission.imagined_array();
    }
    sections.push(section(submission.merge(&earlier), scripts::merge(plan)?)?);
    Ok(sections.join("\n"))
}

/// The names of the environment's variables that `is_wanted` picks.
fn variables(is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
    let names = env::vars_os().filter_map(|(name, _)| name.into_string().ok());
    names.filter(|name| is_wanted(name)).collect()
}
