//! What the tasks and the merge do.

use std::fs;

use crate::{Cluster, ZIGAUDIT};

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

#[test]
fn a_sampler_of_32_bit_states_is_taken_as_on_one_machine() {
    let cluster = Cluster::new();
    let source = "double sample(uint32_t s) { return s / 256.0; }";
    fs::write(cluster.home.join("f.c"), source).unwrap();
    let sweep = "exact bins --c f.c --dist uniform --bits 8 --details";
    let (_, merged, error) = cluster.run(&format!("slurm --shards 2 --wait -- {sweep}"), &[]);
    assert!(merged.contains("All 16 bins"), "{error}");
    assert_eq!(merged, cluster.run(sweep, &[]).1);
}
