//! What is submitted while earlier tasks are in the queue, and what each job asks for.

use std::fs;

use crate::Cluster;

impl Cluster {
    /// Submits six tasks that do not start. Gives the exit code, the messages, and what each call
    /// of `sbatch` got, with a space around every word.
    fn submit(&self, flags: &str, variables: &[(&str, &str)]) -> (i32, String, Vec<String>) {
        let words = format!("slurm --shards 6 --dir d {flags}-- check --model normal --seed 1");
        let (code, _, messages) =
            self.run_with(&[&[("HOLD", "1")], variables].concat(), &words, &[]);
        let all = self.submitted().join(" ") + " ";
        let calls = all.split("--parsable").skip(1).map(str::to_owned);
        (code, messages, calls.collect())
    }
}

#[track_caller]
fn assert_has(call: &str, wanted: &[&str], unwanted: &[&str]) {
    assert!(
        wanted
            .iter()
            .all(|word| call.contains(&format!(" {word} "))),
        "{call}"
    );
    assert!(!unwanted.iter().any(|text| call.contains(text)), "{call}");
}

#[test]
fn only_a_job_that_slurm_does_not_know_is_gone() {
    let cluster = Cluster::new();
    cluster.submit("", &[]);
    let timeout = "Socket timed out on send/recv operation";
    let (code, messages, calls) = cluster.submit("", &[("COMPLAINT", timeout)]);
    assert!(
        code == 2 && messages.contains(timeout) && calls.is_empty(),
        "{messages}"
    );
    let (code, _, calls) = cluster.submit("", &[("QUEUE", "0-5%2 PENDING")]);
    assert!(code == 2 && calls.is_empty());

    let (_, _, calls) = cluster.submit("", &[("ID", "78")]);
    assert_has(&calls[0], &["--array=0-5"], &[]);
    assert_has(&calls[1], &["--dependency=afterany:78"], &[]);
    assert_eq!(
        fs::read_to_string(cluster.home.join("d/arrays.txt")).unwrap(),
        "78\n"
    );
}

#[test]
fn a_task_is_queued_in_every_state_but_those_that_end_it() {
    let cluster = Cluster::new();
    cluster.submit("", &[]);
    let queue = "0 REQUEUE_HOLD\n1 TIMEOUT\n2 STOPPED\n3 A_NEW_STATE\n4 CANCELLED\n5 REQUEUED";
    let hiding = [("SQUEUE_PARTITION", "other"), ("SLURM_CLUSTERS", "other")];
    let variables = [&hiding[..], &[("QUEUE", queue), ("ID", "78")]].concat();
    let (_, messages, calls) = cluster.submit("", &variables);
    assert!(messages.contains("4 queued or running"), "{messages}");
    assert_has(
        &calls[0],
        &["--array=1,4"],
        &["--dependency", "SLURM_CLUSTERS"],
    );
    assert_has(
        &calls[1],
        &["--dependency=afterany:77:78"],
        &["SLURM_CLUSTERS"],
    );
}

#[test]
fn the_merge_and_later_tasks_follow_the_array_to_its_cluster() {
    let cluster = Cluster::new();
    let (_, messages, calls) = cluster.submit("--sbatch=--clusters=north,south ", &[]);
    assert!(
        messages.contains("job 77 on the cluster south"),
        "{messages}"
    );
    assert_has(&calls[1], &["--clusters=south"], &["north"]);

    let running = [("AT", "south"), ("QUEUE", "0 RUNNING"), ("ID", "78")];
    let (code, messages, calls) = cluster.submit("--sbatch=-Mnorth ", &running);
    assert!(
        code == 2 && messages.contains("could not wait") && calls.is_empty(),
        "{messages}"
    );
    let (_, _, calls) = cluster.submit("", &running);
    assert_has(&calls[0], &["--array=1-5", "--clusters=south"], &[]);
    assert_has(
        &calls[1],
        &["--dependency=afterany:77:78", "--clusters=south"],
        &[],
    );
}

#[test]
fn the_limit_on_running_tasks_holds_across_submissions() {
    let cluster = Cluster::new();
    let flags = "--max-running 2 --sbatch=-dafterok:5 ";
    assert_has(
        &cluster.submit(flags, &[]).2[0],
        &["--array=0-5%2", "-dafterok:5"],
        &["afterany"],
    );
    let (_, _, calls) = cluster.submit(flags, &[("QUEUE", "0 RUNNING")]);
    assert_has(
        &calls[0],
        &["--array=1-5%2", "--dependency=afterany:77,afterok:5"],
        &[],
    );
}

#[test]
fn the_merge_asks_for_one_cpu_and_little_memory() {
    let cluster = Cluster::new();
    let flags = "--sbatch=-c32 --sbatch=--mem-per-cpu=4G --sbatch=-Aphysics --merge-sbatch=-t5 ";
    let variables = [
        "SBATCH_EXCLUSIVE",
        "SBATCH_QOS",
        "SBATCH_WAIT",
        "SBATCH_ARRAY_INX",
    ];
    let (_, _, calls) = cluster.submit(flags, &variables.map(|name| (name, "1")));
    let of_tasks = ["-c32", "--mem-per-cpu=4G", "SBATCH_EXCLUSIVE=1"];
    let of_merge = ["--cpus-per-task=1", "--mem=257M", "-t5"];
    assert_has(&calls[0], &of_tasks, &of_merge);
    assert_has(&calls[1], &of_merge, &of_tasks);
    for call in &calls {
        assert_has(call, &["-Aphysics", "SBATCH_QOS=1"], &variables[2..]);
    }
    for flags in ["", "--sbatch=--mem=9G --merge-sbatch=--mem-per-cpu=1G "] {
        assert_has(&cluster.submit(flags, &[]).2[1], &[], &["--mem="]);
    }
}
