//! `zigaudit slurm`: a sharded run as a job array, and a merge that waits for it.

mod flags;
mod plan;
mod scheduler;
mod scripts;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use ui::Outcome;

pub(crate) use flags::Args;
use plan::SlurmPlan;
use scheduler::Submission;

/// The job is checked against `grammar`, which is that of the whole command. The scripts call
/// `program`, or else this process's executable.
pub(crate) fn run(args: Args, grammar: &clap::Command, program: Option<&Path>) -> Result<Outcome> {
    let plan = SlurmPlan::new(&args, grammar, program)?;
    let options = scheduler::options(&args.sbatch)?;
    let submission = Submission {
        plan: &plan,
        options: &options,
    };
    if args.dry_run {
        ui::print(dry_run(&submission, &plan.missing_shards()?)?)?;
        return Ok(Outcome::Success);
    }

    // A task that leaves the queue has written its shard, so the queue is read first.
    let (mut arrays, queued) = scheduler::still_queued(&plan);
    let mut due = plan.missing_shards()?;
    let folder = plan.folder.display();
    fs::create_dir_all(&plan.folder).with_context(|| format!("cannot create {folder}"))?;
    ui::write_file(&plan.task_script(), scripts::task(&plan)?)?;
    ui::write_file(&plan.merge_script(), scripts::merge(&plan)?)?;
    if plan.result.exists() {
        fs::remove_file(&plan.result).context("cannot remove the last result")?;
    }

    let done = plan.shards as usize - due.len();
    due.retain(|shard| !queued.contains(shard));
    let waiting = plan.shards as usize - done - due.len();
    ui::note(format_args!(
        "{folder}: {done} of {} shards are done, {waiting} queued or running",
        plan.shards
    ));
    if !due.is_empty() {
        let array = submission.submit_array(&due)?;
        ui::note(format_args!(
            "submitted shards {} as job {array}",
            scheduler::ranges(&due)
        ));
        arrays.push(array);
    }

    let (merge, status) = submission.submit_merge(&arrays, args.wait)?;
    if !args.wait {
        ui::note(format_args!(
            "submitted the merge as job {merge}; it will write {}",
            plan.result.display()
        ));
        return Ok(Outcome::Success);
    }
    let Ok(result) = fs::read(&plan.result) else {
        match &plan.missing_shards()?[..] {
            [] => bail!("the merge failed; see {folder}/merge-{merge}.log"),
            missing => bail!(
                "shards {} did not finish; see their logs in {folder}, and submit again to run only them",
                scheduler::ranges(missing)
            ),
        }
    };
    ensure!(
        matches!(status, Some(0 | 1)),
        "the merge failed; see {folder}/merge-{merge}.log"
    );
    ui::print(result)?;
    Ok(if status == Some(0) {
        Outcome::Success
    } else {
        Outcome::Failure
    })
}

fn dry_run(submission: &Submission, missing: &[u32]) -> Result<String> {
    let plan = submission.plan;
    let section = |arguments: Vec<String>, script: String| -> Result<String> {
        // A line break in a quoted argument must not end the comment.
        let command = scripts::join(&arguments)?.replace('\n', "\n# ");
        Ok(format!("# sbatch {command}\n{script}"))
    };
    let (mut sections, mut arrays) = (Vec::new(), Vec::new());
    if !missing.is_empty() {
        sections.push(section(
            submission.array_arguments(missing),
            scripts::task(plan)?,
        )?);
        arrays.push("ARRAY_JOB_ID".to_owned());
    }
    sections.push(section(
        submission.merge_arguments(&arrays),
        scripts::merge(plan)?,
    )?);
    Ok(sections.join("\n"))
}
