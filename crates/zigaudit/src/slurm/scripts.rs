//! The two batch scripts. Whatever the user wrote enters them only through [`quote`].

use std::env;
use std::path::Path;

use anyhow::{Context, Result};

use super::plan::{SlurmPlan, TaskWork, has};

/// One task of the array. It exits with 0 once its shard is stored, whatever the shard shows.
pub(super) fn task(plan: &SlurmPlan) -> Result<String> {
    let mut job = format!("\"$zigaudit\" {}", join(&plan.task)?);
    if !has(&plan.task, "--threads") {
        job += " \\\n  --threads \"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}\"";
    }
    let shards = plan.shards;
    let body = match &plan.work {
        TaskWork::Sweep { .. } => format!(
            r#"{job} \
  --shard "$shard/{shards}" -o "$folder/$shard.shard" --checkpoint "$folder/$shard.checkpoint" || exit
rm -f "$folder/$shard.checkpoint"
"#
        ),
        TaskWork::Streams => format!(
            r#"{job} \
  --stream "$shard" --save "$folder/$shard.part"
(($? <= 1)) || exit 2
mv "$folder/$shard.part" "$folder/$shard.shard"
"#
        ),
        TaskWork::Piped(command) => format!(
            r#"command={}
sh -c "${{command//'{{shard}}'/$shard}}" </dev/null | {{
  {job} --save "$folder/$shard.part" -
  (($? <= 1)) || exit 2
  # If output is left, the audit stopped first, and the command may well die of the closed pipe.
  (($(head -c 1 | wc -c) == 0))
}}
statuses=("${{PIPESTATUS[@]}}")
if ((statuses[1] > 1 || (statuses[0] != 0 && statuses[1] == 0))); then
  echo "shard $shard is not stored: the command exited with ${{statuses[0]}}" >&2
  exit 2
fi
mv "$folder/$shard.part" "$folder/$shard.shard"
"#,
            quote(command)?
        ),
    };
    let start = preamble(plan, "One shard")?;
    Ok(format!("{start}shard=${{SLURM_ARRAY_TASK_ID:?}}\n{body}"))
}

/// The merge. It names every shard, so a missing one is an error, and exits as `merge` does.
pub(super) fn merge(plan: &SlurmPlan) -> Result<String> {
    let start = preamble(plan, "The merge")?;
    let (last, flags, result) = (
        plan.shards - 1,
        join(&plan.merge)?,
        quote_path(&plan.result)?,
    );
    Ok(format!(
        r#"{start}result={result}
"$zigaudit" merge "$folder"/{{0..{last}}}.shard {flags} >"$result.$$"
status=$?
if ((status <= 1)); then mv "$result.$$" "$result"; else rm -f "$result.$$"; fi
exit "$status"
"#
    ))
}

fn preamble(plan: &SlurmPlan, title: &str) -> Result<String> {
    let here = env::current_dir().context("cannot find the current folder")?;
    let (program, here) = (quote_path(&plan.program)?, quote_path(&here)?);
    let (id, folder) = (&plan.id, quote_path(&plan.folder)?);
    Ok(format!(
        "#!/bin/bash\n# {title} of zigaudit job {id}.\nzigaudit={program}\nfolder={folder}\ncd {here} || exit 2\n"
    ))
}

fn quote(word: &str) -> Result<String> {
    Ok(shlex::try_quote(word)?.into_owned())
}

fn quote_path(path: &Path) -> Result<String> {
    quote(
        path.to_str()
            .with_context(|| format!("the path {} is not UTF-8", path.display()))?,
    )
}

/// The words as a shell would read them back.
pub(super) fn join(words: &[String]) -> Result<String> {
    // Quoting only the value of `--flag=value` leaves the usual ones bare.
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '-';
    let quoted = words.iter().map(|word| match word.split_once('=') {
        Some((flag, value)) if flag.starts_with("--") && flag.chars().all(is_plain) => {
            Ok(format!("{flag}={}", quote(value)?))
        }
        _ => quote(word),
    });
    Ok(quoted.collect::<Result<Vec<_>>>()?.join(" "))
}
