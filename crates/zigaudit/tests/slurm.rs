//! `zigaudit slurm` against an `sbatch` that runs each job at once. `.ci/slurm.sh` uses a real one.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use assert_cmd::Command;

const ZIGAUDIT: &str = env!("CARGO_BIN_EXE_zigaudit");

/// Notes its arguments, a line each, and runs the script for each task that `--array` lists.
const SBATCH: &str = r#"#!/bin/bash
printf '%s\n' "$@" >>submitted
tasks=0
for word; do [[ $word == --array=* ]] && tasks=${word#*=}; done
echo '77;cluster'
for run in ${tasks//,/ }; do
  for task in $(seq "${run%-*}" "${run#*-}"); do SLURM_ARRAY_TASK_ID=$task bash "${!#}" >&2; done
done
"#;

struct Cluster {
    tools: tempfile::TempDir,
    home: PathBuf,
}

impl Cluster {
    fn new() -> Cluster {
        let tools = tempfile::tempdir().unwrap();
        for (name, script) in [("sbatch.sh", SBATCH), ("squeue.sh", "#!/bin/sh\nexit 1\n")] {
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
        let path = format!(
            "{}:{}",
            self.tools.path().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new(ZIGAUDIT);
        command
            .current_dir(&self.home)
            .env("PATH", path)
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

#[test]
fn a_second_submission_runs_only_missing_and_damaged_shards() {
    let cluster = Cluster::new();
    let job = "slurm --shards 5 --dir d --wait --sbatch=--time=5 -- check --model normal --seed 1 --max-draws 4096 --json";
    let (code, result, error) = cluster.run(job, &[]);
    assert_eq!(code, 0, "{error}");
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&result).unwrap()["draws"],
        5 * 4096
    );
    let submitted = cluster.submitted();
    for (argument, times) in [
        ("--array=0-4", 1),
        ("--dependency=afterany:77", 1),
        ("--time=5", 2),
    ] {
        assert_eq!(
            submitted.iter().filter(|word| *word == argument).count(),
            times,
            "{argument}"
        );
    }

    fs::remove_file(cluster.home.join("d/0.shard")).unwrap();
    fs::remove_file(cluster.home.join("d/3.shard")).unwrap();
    fs::write(cluster.home.join("d/4.shard"), "zigaudit-store 1").unwrap();
    assert_eq!(cluster.run(job, &[]).1, result);
    assert!(cluster.submitted().contains(&"--array=0,3-4".to_owned()));
    assert_eq!(cluster.run(job, &[]).1, result);
    assert!(!cluster.submitted().concat().contains("--array"));

    let (code, _, error) = cluster.run(&job.replace("--seed 1", "--seed 2"), &[]);
    assert!(code == 2 && error.contains("holds another job"), "{error}");
}

#[test]
fn a_sweep_of_an_oddly_named_file_merges_to_the_unsharded_result() {
    let cluster = Cluster::new();
    let name = "a 'b' $(touch x);\n#SBATCH *.c";
    let source =
        "#include <stdint.h>\ndouble sample(uint64_t s) { return s * s / 4294967296.0; }\n";
    fs::write(cluster.home.join(name), source).unwrap();
    let sweep = "exact bins --dist uniform --bits 16 --csv --c";
    let (code, merged, error) =
        cluster.run(&format!("slurm --shards 2 --wait -- {sweep}"), &[name]);
    assert_eq!(
        (code, merged),
        (0, cluster.run(sweep, &[name]).1),
        "{error}"
    );
    assert!(!cluster.home.join("x").exists());
}

#[test]
fn a_command_that_dies_leaves_no_shard_but_one_that_is_stopped_does() {
    let cluster = Cluster::new();
    let draw = format!("'{ZIGAUDIT}' draw normal --seed 1 --stream {{shard}} --format f64");
    let job = "slurm --shards 2 --wait -- check --format f64 --max-draws 4096 --command";
    let (code, _, error) = cluster.run(job, &[&format!("{draw} -n 2000; exit {{shard}}")]);
    assert!(
        code == 2 && error.contains("shards 1 did not finish"),
        "{error}"
    );
    let (code, _, error) = cluster.run(job, &[&format!("{draw}; exit 1")]);
    assert_eq!(code, 0, "{error}");
}

#[test]
fn a_dry_run_and_a_mistake_leave_nothing_behind() {
    let cluster = Cluster::new();
    let job = "check --model normal --seed 1 --max-draws 1e9";
    let (code, scripts, _) = cluster.run(&format!("slurm --shards 9 --dry-run -- {job}"), &[]);
    assert!(code == 0 && scripts.contains("--array=0-8") && scripts.contains("{0..8}.shard"));
    for (words, complaint) in [
        (format!("--sbatch=--array=1 -- {job}"), "--array itself"),
        (format!("--sbatch=short -- {job}"), "takes options"),
        (format!("-- {job} --stream 2"), "leave out --stream"),
        (format!("-- {job} --nonsense"), "--nonsense"),
        (format!("-- {}", job.replace("normal", "rnor")), "stream"),
        (
            "-- check data.npy".to_owned(),
            "either --model or --command",
        ),
        ("-- check --command prog".to_owned(), "must contain {shard}"),
        ("-- exact orbits --model shr0".to_owned(), "orbits"),
        ("-- draw normal".to_owned(), "`exact` or `check`"),
    ] {
        let (code, _, error) = cluster.run(&format!("slurm --shards 9 {words}"), &[]);
        assert!(code == 2 && error.contains(complaint), "{words}: {error}");
    }
    assert_eq!(fs::read_dir(&cluster.home).unwrap().count(), 0);
}
