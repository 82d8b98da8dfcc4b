//! `zigaudit seeds`, as a user runs it.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use samplers::sound::{Law, Sampler};
use serde_json::Value;

/// Gives the exit code, standard output and standard error.
fn seeds(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zigaudit"));
    let output = command
        .current_dir(folder)
        .arg("seeds")
        .args(arguments)
        .output()
        .unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

fn json(folder: &Path, arguments: &str) -> Value {
    let arguments: Vec<&str> = arguments.split(' ').chain(["--json"]).collect();
    let (code, out, err) = seeds(folder, &arguments);
    let report: Value = serde_json::from_str(&out).expect(&err);
    assert_eq!(code, i32::from(report["verdict"] == "fail"));
    report
}

fn lines(rows: impl Iterator<Item = Vec<f64>>) -> String {
    let line = |row: Vec<f64>| row.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n";
    rows.map(line).collect()
}

/// Eight sound streams of 100, but the seventh is the third from its draw 21.
fn streams_with_a_copy() -> Vec<Vec<f64>> {
    let stream = |seed: u64| {
        let mut sampler = Sampler::new(Law::STANDARD_NORMAL, if seed == 6 { 2 } else { seed }, 0);
        sampler.seek(if seed == 6 { 20 } else { 0 });
        let mut values = vec![0.0; 100];
        sampler.fill(&mut values);
        values
    };
    (0..8).map(stream).collect()
}

#[test]
fn matlabs_grid_fails_at_distance_64() {
    let report = json(
        Path::new("."),
        "--model matlab-randn --seeds 1..256:1..256 --draws 4",
    );
    let finding = &report["findings"][0];
    assert_eq!(
        (&finding["test"], &finding["distance"]),
        (&"distance".into(), &64.into())
    );
    assert_eq!(finding["seeds"], serde_json::json!(["1:1", "65:1"]));
}

#[test]
fn matlabs_consecutive_seeds_are_related_only_at_the_start() {
    let study = "--model matlab-randn --seeds 42..106 --draws 64";
    assert_eq!(json(Path::new("."), study)["verdict"], "fail");
    assert_eq!(
        json(Path::new("."), &format!("{study} --skip 1000"))["verdict"],
        "pass"
    );
}

#[test]
fn the_sound_sampler_passes_on_any_number_of_threads() {
    let run = |threads| {
        json(
            Path::new("."),
            &format!("--model exponential --seeds 0..299 -n 70 --threads {threads}"),
        )
    };
    let report = run(1);
    assert_eq!(
        (&report["verdict"], &report["draws"]),
        (&"pass".into(), &21_000.into())
    );
    assert_eq!(report, run(3));
}

#[test]
fn version_1_of_the_json_still_reads_and_keeps_its_fields() {
    let fixture = include_str!("fixtures/seeds-v1.json");
    let old: audit::seeds::Report = serde_json::from_str(fixture).unwrap();
    assert_eq!(old.verdict, audit::Verdict::Fail);
    let old: Value = serde_json::from_str(fixture).unwrap();
    let new = json(Path::new("."), "--model cong --seeds 1..3 --draws 128");
    for pointer in ["", "/findings/0", "/tests/0", "/distances/0"] {
        for (key, value) in old.pointer(pointer).unwrap().as_object().unwrap() {
            let kind = new
                .pointer(&format!("{pointer}/{key}"))
                .map(std::mem::discriminant);
            assert_eq!(kind, Some(std::mem::discriminant(value)), "{pointer}/{key}");
        }
    }
    assert_eq!(
        (&new["version"], &new["draws"]),
        (&old["version"], &old["draws"])
    );
}

#[test]
fn every_form_of_input_gives_the_same_finding() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| fs::write(folder.path().join(name), bytes).unwrap();
    let streams = streams_with_a_copy();
    let columns = (0..100).map(|draw| streams.iter().map(|stream| stream[draw]).collect());
    let seeded = streams
        .iter()
        .zip(0..)
        .map(|(row, at)| [&[f64::from(10 * at)], &row[..]].concat());
    write(
        "seeded.csv",
        format!("seed{}\n{}", ",x".repeat(100), lines(seeded)).as_bytes(),
    );
    write("rows.csv", lines(streams.iter().cloned()).as_bytes());
    write(
        "columns.csv",
        format!("a,b,<i>c,d,e,f,g,h\n{}", lines(columns)).as_bytes(),
    );
    write(
        "raw",
        &streams
            .concat()
            .iter()
            .flat_map(|x| x.to_le_bytes())
            .collect::<Vec<u8>>(),
    );
    for (seed, stream) in streams.iter().enumerate() {
        write(
            &seed.to_string(),
            lines(stream.iter().map(|&x| vec![x])).as_bytes(),
        );
    }
    let mut forms = vec![
        ("rows.csv", ["3", "7"]),
        ("rows.csv --skip 5 --draws 90", ["3", "7"]),
        ("0 1 2 3 4 5 6 7 --skip 5", ["2", "6"]),
        ("seeded.csv", ["20", "60"]),
        ("rows.csv --seeds -4..3", ["-2", "2"]),
        ("columns.csv --by-column --report page.html", ["<i>c", "g"]),
        ("raw --format f64 --draws 100", ["3", "7"]),
        ("raw --format f64 --seeds 11..18", ["13", "17"]),
        ("0 1 2 3 4 5 6 7", ["2", "6"]),
    ];
    forms.extend(cfg!(unix).then_some(("--command cat<{seed} --seeds 0..7", ["2", "6"])));
    for (arguments, seeds) in forms {
        let finding = &json(folder.path(), arguments)["findings"][0];
        assert_eq!(finding["seeds"], serde_json::json!(seeds), "{arguments}");
        assert_eq!(
            (&finding["shift"], &finding["draw"]),
            (&20.into(), &1.into())
        );
    }
    let page = fs::read_to_string(folder.path().join("page.html")).unwrap();
    assert!(page.contains("&lt;i&gt;c") && !page.contains("<i>c") && page.contains("<svg"));

    for (arguments, complaint) in [
        (&["rows.csv", "--seeds", "1..100"][..], "give --by-column"),
        (&["rows.csv", "--draws", "101"], "each row has 100 values"),
        (
            &["raw", "--format", "f64", "--seeds", "1..7"],
            "do not divide among 7 seeds",
        ),
        (&["0", "1"], "from 256 to 2^26 values"),
        (
            &["--model", "normal", "--seeds", "1..2^20", "-n", "1e9"],
            "to 2^26 values",
        ),
        (
            &["--model", "normal", "--seeds", "1,2,1"],
            "seed 1 is listed twice",
        ),
        (
            &["--command", "echo 1", "--seeds", "1..9"],
            "must contain {seed}",
        ),
    ] {
        let (code, _, error) = seeds(folder.path(), arguments);
        assert!(
            code == 2 && error.contains(complaint),
            "{arguments:?}: {error}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_child_that_goes_wrong_is_named_by_its_seed() {
    let folder = tempfile::tempdir().unwrap();
    let values = streams_with_a_copy()[0]
        .iter()
        .map(|&x| vec![x])
        .collect::<Vec<_>>();
    fs::write(folder.path().join("values"), lines(values.into_iter())).unwrap();
    for (fault, draws, complaint) in [
        ("exit 3", "-n90", "failed (exit status: 3)"),
        ("cat values; exit 3", "-n90", "failed (exit status: 3)"),
        ("sleep 600 | cat", "--timeout=1", "did not finish in 1s"),
        (
            "cat values; exec >&-; sleep 600",
            "--timeout=1",
            "did not finish in 1s",
        ),
        ("head -n 80 values", "-n90", "too little: 80 values"),
        ("head -n 80 values", "--threads=1", "too little: 80 values"),
        ("cat values; echo oops", "-n101", "oops"),
    ] {
        let command =
            format!("if [ {{seed}} = 5 ]; then {fault}; else cat values values | head -n 101; fi");
        // The children share standard error, so this returns only when they are all gone.
        let (code, _, error) = seeds(
            folder.path(),
            &["--command", &command, "--seeds", "1..8", draws],
        );
        assert!(
            code == 2 && error.starts_with("error: seed 5"),
            "{fault}: {error}"
        );
        assert!(error.contains(complaint), "{fault}: {error}");
    }
    let endless = [
        "--command",
        "yes 0.{seed}",
        "--seeds",
        "1..4",
        "--draws",
        "64",
    ];
    assert_eq!(seeds(folder.path(), &endless).0, 1);
}

#[test]
fn a_warning_that_nobody_reads_does_not_hide_a_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    // The second seed freezes a register, which gets a warning.
    let line = "seeds --model r-multicarry-rnorm --seeds 1,500990680 --draws 256";
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_zigaudit"));
    let output = command.args(line.split(' ')).stderr(writer).output();
    assert_eq!(output.unwrap().status.code(), Some(1));
}
