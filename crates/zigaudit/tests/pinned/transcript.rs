//! Runs cases, and writes down all that they print and write.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::inputs;

/// How much of a run's output is spelled out, besides standard error. Checksums pin the rest.
#[derive(Clone, Copy, PartialEq)]
enum Spelled {
    Nothing,
    Stdout,
    /// Standard output, and the page but for its charts and style.
    Page,
}

/// The flags whose value is a file that the command writes.
const OUTPUT_FLAGS: [&str; 4] = ["--report", "--save", "--checkpoint", "-o"];

pub(crate) struct Transcript {
    binary: PathBuf,
    folder: PathBuf,
    runs: usize,
    text: String,
}

impl Transcript {
    /// Empties `folder`, in which the commands will run.
    pub(crate) fn new(binary: PathBuf, folder: PathBuf) -> Transcript {
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        fs::create_dir_all(folder.join("kept")).unwrap();
        Transcript {
            binary,
            folder,
            runs: 0,
            text: String::new(),
        }
    }

    pub(crate) fn into_text(self) -> String {
        self.text
    }

    pub(crate) fn add(&mut self, case: &str) {
        let (mode, line) = case.split_once(' ').unwrap_or((case, ""));
        match mode {
            "once" => _ = self.run(line, Spelled::Stdout),
            "sum" => _ = self.run(line, Spelled::Nothing),
            "brief" => _ = self.run_forms(line, Spelled::Stdout, Spelled::Nothing),
            "whole" => _ = self.run_forms(line, Spelled::Page, Spelled::Stdout),
            "same" => {
                let (first, second) = line.split_once(" == ").expect(case);
                let first = self.run_forms(first, Spelled::Stdout, Spelled::Nothing);
                let second = self.run_forms(second, Spelled::Nothing, Spelled::Nothing);
                assert_eq!(first, second, "{case}");
            }
            _ => panic!("`{case}` must begin with once, sum, brief, whole or same"),
        }
        self.text.push('\n');
    }

    /// Runs a command once for each form of its output, and gives what each run printed.
    fn run_forms(&mut self, line: &str, of_text: Spelled, of_data: Spelled) -> Vec<String> {
        let saves = line.starts_with("check") && !line.contains("--save");
        let save = if saves { " --save saved" } else { "" };
        let mut printed = vec![
            self.run(&format!("{line} --report page.html{save}"), of_text),
            self.run(&format!("{line} --json"), of_data),
        ];
        if line.starts_with("exact") || line.contains(".shard") {
            printed.push(self.run(&format!("{line} --csv"), of_data));
        }
        printed
    }

    fn run(&mut self, line: &str, spelled: Spelled) -> String {
        let mut words = shlex::split(line).expect(line);
        (words.iter()).for_each(|word| inputs::provide(word, &self.folder));
        let stdin = match words.iter().position(|word| word == "<") {
            Some(at) => {
                let name = words.drain(at..at + 2).nth(1).unwrap();
                File::open(self.folder.join(name)).unwrap().into()
            }
            None => Stdio::null(),
        };
        let written: Vec<&String> = (words.windows(2))
            .filter(|pair| OUTPUT_FLAGS.contains(&&*pair[0]))
            .map(|pair| &pair[1])
            .collect();
        // An earlier case's files must not stand in for those that this one fails to write.
        for name in ["page.html", "saved"] {
            let _ = fs::remove_file(self.folder.join(name));
        }

        let mut command = Command::new(&self.binary);
        command.args(&words).current_dir(&self.folder).stdin(stdin);
        let output = command.env("ZIGAUDIT", &self.binary).output().unwrap();
        self.runs += 1;
        self.text += &format!("$ zigaudit {line}\n");
        self.record("stdout", &output.stdout, spelled != Spelled::Nothing);
        self.record("stderr", &output.stderr, true);
        for name in written {
            let is_spelled = spelled == Spelled::Page && name.ends_with(".html");
            match fs::read(self.folder.join(name)) {
                Ok(bytes) => self.record(name, &bytes, is_spelled),
                Err(_) => self.text += &format!("[{name} is not written]\n"),
            }
        }
        self.text += &format!("[{}]\n", output.status);
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    fn record(&mut self, name: &str, bytes: &[u8], is_spelled: bool) {
        if bytes.is_empty() {
            return;
        }
        let file_name = Path::new(name).file_name().unwrap().display();
        let kept = format!("kept/{:03}-{file_name}", self.runs);
        fs::write(self.folder.join(kept), bytes).unwrap();
        if !is_spelled {
            self.text += &format!("[{name}: {}]\n", checksum(bytes));
            return;
        }
        if name != "stdout" {
            self.text += &format!("[{name}]\n");
        }
        let text = str::from_utf8(bytes).unwrap();
        self.text += &fold(&fold(text, "svg"), "style");
        if !text.ends_with('\n') {
            self.text += "[no newline]\n";
        }
    }
}

fn checksum(bytes: &[u8]) -> String {
    format!("{} bytes, crc {:08x}", bytes.len(), crc32fast::hash(bytes))
}

/// Replaces each element `tag`, which is long and unreadable, by its checksum.
fn fold(mut page: &str, tag: &str) -> String {
    let (open, close) = (format!("<{tag}"), format!("</{tag}>"));
    let mut folded = String::new();
    while let Some((before, rest)) = page.split_once(&open) {
        let (inside, after) = rest.split_once(&close).expect("an element is not closed");
        folded += &format!("{before}[{tag}: {}]", checksum(inside.as_bytes()));
        page = after;
    }
    folded + page
}
