//! Where the commands write and refuse to write, under each name that a shell has for a file.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

const INPUTS: &str = r#"
z draw normal --seed 1 -n 1000 -o draws
z draw normal --seed 2 -n 1000 -o other
z check draws --save saved >/dev/null
seq 4 >list
echo '#include "f.h"' >f.c
echo 'uint32_t map(uint32_t x) { return x; }' >f.h
ln draws hard; ln -s draws soft; ln -s . here; ln -s loop loop; ln -s new dangling
mkfifo fifo
mkdir job; cp f.h job/0.shard"#;

const DRAW: &str = "z draw normal --seed 1 -n 2";
const SWEEP: &str = "z exact preimages --model shr3 --bits 8";

struct Folder(TempDir);

impl Folder {
    fn new() -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        folder.output(INPUTS);
        folder
    }

    fn run(&self, script: &str) -> Output {
        Command::new("sh")
            .args(["-ec", &format!("z() {{ \"$0\" \"$@\"; }}\n{script}")])
            .arg(env!("CARGO_BIN_EXE_zigaudit"))
            .current_dir(self.0.path())
            .output()
            .unwrap()
    }

    fn output(&self, script: &str) -> String {
        let output = self.run(script);
        assert!(output.status.success(), "{script}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    fn contents(&self) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
        let paths = fs::read_dir(self.0.path()).unwrap();
        let read = |path: PathBuf| {
            (
                path.clone(),
                path.is_file().then(|| fs::read(path).unwrap()),
            )
        };
        paths.map(|entry| read(entry.unwrap().path())).collect()
    }

    fn assert_refused(&self, script: &str, reason: &str) {
        let before = self.contents();
        let output = self.run(script);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{script}: {message}");
        assert!(message.contains(reason), "{script}: {message}");
        assert!(self.contents() == before, "{script} changed a file");
    }
}

#[test]
fn no_name_of_an_input_is_written_to() {
    let folder = Folder::new();
    for name in ["draws", "hard", "soft", "here/draws", "job/../draws"] {
        for (script, reason) in [
            ("z check draws --report NAME", "the input draws"),
            ("z check NAME --save draws", "the input"),
            ("z check --report NAME <draws", "standard input"),
            (
                "z check /dev/fd/3 --save NAME 3<draws",
                "the input /dev/fd/3",
            ),
            ("z check draws --save /dev/fd/3 3>>NAME", "the input draws"),
            ("z check draws >>NAME", "to standard output"),
            ("z seeds other draws --report NAME", "the input draws"),
        ] {
            folder.assert_refused(&script.replace("NAME", name), reason);
        }
    }
}

#[test]
fn every_command_guards_each_of_its_inputs() {
    let folder = Folder::new();
    let (seeds, c_file) = ("z seeds -n 100", "exact preimages --bits 8 --c f.c");
    let command = "--seeds 1,2 --command 'cat <draws; echo {seed}'";
    let slurm = "z slurm --shards 2 --dry-run";
    for script in [
        format!("{DRAW} -o draws <draws"),
        format!("{seeds} --model normal --seeds @list --report list"),
        format!("{seeds} --model matlab-randn --seeds 1,2:@list --report list"),
        format!("{seeds} {command} --report draws"),
        "z check fifo --report fifo".into(),
        "z merge saved --report saved".into(),
        "z merge saved >>saved".into(),
        format!("z {c_file} --report f.h"),
        format!("z {c_file} --checkpoint f.c"),
        format!("z {c_file} --shard 0/2 -o here/f.c"),
        format!("z {c_file} --csv >>f.c"),
        format!("{slurm} -- {c_file} --report f.h"),
        format!("{slurm} --dir job -- exact preimages --c job/0.shard"),
        format!("{slurm} -- check --command 'cat draws {{shard}}' --report draws"),
        "ln -s ../draws job/table3.csv; z reproduce --only table3 --out job <draws".into(),
    ] {
        folder.assert_refused(&script, "another use");
    }
}

#[test]
fn two_outputs_cannot_share_a_file() {
    let folder = Folder::new();
    for outputs in [
        "--save new --report here/new",
        "--save new --report dangling",
        "--save fifo --report fifo",
        "--save /dev/stdout --report /dev/fd/1",
        "--report other >>other",
    ] {
        folder.assert_refused(&format!("z check draws {outputs}"), "another use");
    }
    let shard = format!("{SWEEP} --shard 0/2 -o new --checkpoint dangling");
    folder.assert_refused(&shard, "as the output dangling");
    folder.output("z check draws --save /dev/null --report /dev/null >/dev/null");
}

#[test]
fn a_place_that_cannot_be_written_is_refused() {
    let folder = Folder::new();
    for (place, reason) in [
        ("job", "a folder"),
        ("new/", "a folder"),
        ("new/.", "a folder"),
        ("no/folder", "No such file"),
        ("loop", "a loop"),
        ("/dev/fd/9 9>&-", "descriptor 9 is not open"),
        ("/dev/fd/3 3<draws", "descriptor 3 is not open"),
        ("/dev/stdin <draws", "descriptor 0 is not open"),
    ] {
        folder.assert_refused(&format!("{DRAW} -o {place}"), reason);
    }
    for place in ["fifo", "/dev/stdout", "/dev/null"] {
        folder.assert_refused(&format!("{SWEEP} --checkpoint {place}"), "a plain file");
    }
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    let folder = Folder::new();
    folder.output("ln -s /dev/stdout out");
    let mut names = vec!["/dev/stdout", "/dev/stderr", "/dev/fd/3", "out"];
    names.extend(cfg!(target_os = "linux").then_some("/proc/self/fd/3"));
    for command in [DRAW, &format!("{SWEEP} --shard 0/2")] {
        let alone = folder.output(&format!("{command} -o alone; cat alone"));
        for name in &names {
            let group = format!("{{ echo a; {command} -o {name}; echo b; }}");
            let script = format!("{group} >log 2>&1 3>&1; {group} >>log 2>&1 3>&1; cat log");
            assert_eq!(folder.output(&script), format!("a\n{alone}b\n").repeat(2));
        }
    }
}

#[test]
fn links_are_followed_and_pipes_are_fed() {
    let folder = Folder::new();
    for command in [DRAW, &format!("{SWEEP} --shard 0/2")] {
        let alone = folder.output(&format!("{command} -o alone; cat alone"));
        for script in [
            format!("rm -f new; {command} -o dangling; test -L dangling; cat new"),
            format!("ln -fs ../soft job/link; {command} -o job/link; test -L soft; cat draws"),
            format!("cat fifo & {command} -o fifo; wait; test -p fifo"),
        ] {
            assert_eq!(folder.output(&script), alone, "{script}");
        }
    }
}
