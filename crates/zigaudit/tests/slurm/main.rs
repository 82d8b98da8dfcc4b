//! `zigaudit slurm` against stand-ins for `sbatch` and `squeue`. `.ci/slurm.sh` uses real ones.
#![cfg(unix)]

mod jobs;
mod queue;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use assert_cmd::Command;

const ZIGAUDIT: &str = env!("CARGO_BIN_EXE_zigaudit");

/// Notes its arguments, a line each, and Slurm's variables. Unless `$HOLD` is set, it runs the
/// script for each task that `--array` lists. Jobs go to the last cluster that is named.
const SBATCH: &str = r#"#!/bin/bash
printf '%s\n' "$@" $(env | grep '^SBATCH_\|^SLURM_') >>submitted
tasks=0 cluster=$SLURM_CLUSTERS
for word; do
  [[ $word == --array=* ]] && tasks=${word#*=}
  [[ $word == --clusters=* ]] && cluster=${word##*[=,]}
done
echo 'Mind the quota.'
echo "${ID:-77}${cluster:+;$cluster}"
[[ $HOLD ]] || for run in ${tasks//,/ }; do
  for task in $(seq "${run%-*}" "${run#*-}"); do SLURM_ARRAY_TASK_ID=$task bash "${!#}" >&2; done
done
"#;

/// Lists `$QUEUE` for job 77 on the cluster `$AT`, and knows no other job. Any variable of its own
/// filters out all. With `$COMPLAINT` it fails.
const SQUEUE: &str = r#"#!/bin/bash
cluster=$SLURM_CLUSTERS
for word; do [[ $word == --clusters=* ]] && cluster=${word#*=}; done
[[ $QUEUE && $cluster == "$AT" && " $* " == *" --jobs=77 "* ]] || : "${COMPLAINT:=Invalid job id specified}"
[[ $COMPLAINT ]] && echo "slurm_load_jobs error: $COMPLAINT" >&2 && exit 1
[[ $cluster ]] && echo "CLUSTER: $cluster"
env | grep -q ^SQUEUE_ || echo "$QUEUE"
"#;

struct Cluster {
    tools: tempfile::TempDir,
    home: PathBuf,
}

impl Cluster {
    fn new() -> Cluster {
        let tools = tempfile::tempdir().unwrap();
        for (name, script) in [("sbatch.sh", SBATCH), ("squeue.sh", SQUEUE)] {
            // A file that this process wrote may be open in a fork, and so not yet executable.
            fs::write(tools.path().join(name), script).unwrap();
            let tool = tools.path().join(name).with_extension("");
            Command::new("cp")
                .arg(tools.path().join(name))
                .arg(&tool)
                .assert()
                .success();
            fs::set_permissions(tool, fs::Permissions::from_mode(0o755)).unwrap();
        }
        let home = tools.path().join("it's \"$(odd)\" `here`");
        fs::create_dir(&home).unwrap();
        Cluster { tools, home }
    }

    /// Runs zigaudit with `words`, split at spaces, and then `more` as they are.
    fn run(&self, words: &str, more: &[&str]) -> (i32, String, String) {
        self.run_with(&[], words, more)
    }

    fn run_with(
        &self,
        variables: &[(&str, &str)],
        words: &str,
        more: &[&str],
    ) -> (i32, String, String) {
        let path = format!(
            "{}:{}",
            self.tools.path().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new(ZIGAUDIT);
        command
            .current_dir(&self.home)
            .env("PATH", path)
            .envs(variables.iter().copied())
            .args(words.split(' '))
            .args(more);
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        (output.status.code().unwrap(), out, err)
    }

    /// What `sbatch` was given since the last call.
    fn submitted(&self) -> Vec<String> {
        let text = fs::read_to_string(self.home.join("submitted")).unwrap_or_default();
        fs::write(self.home.join("submitted"), "").unwrap();
        text.lines().map(str::to_owned).collect()
    }
}
