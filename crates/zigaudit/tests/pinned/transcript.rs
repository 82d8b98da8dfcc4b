//! Runs cases, and writes down all that they print and write.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::inputs;

/// How a case is run, and how much of its output is spelled out. A checksum pins the rest.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// One run, spelled out.
    Once,
    /// One run, as a checksum.
    Sum,
    /// A run for each form that the command has (text with page and saved audit, JSON, CSV).
    /// The text is spelled out.
    Brief,
    /// The same runs, with the JSON, the CSV and the words of the page spelled out too.
    Whole,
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
        let mode = match mode {
            "once" => Mode::Once,
            "sum" => Mode::Sum,
            "brief" => Mode::Brief,
            "whole" => Mode::Whole,
            _ => panic!("`{case}` must begin with once, sum, brief or whole"),
        };
        let line = line.trim();
        if let Mode::Once | Mode::Sum = mode {
            self.run(line, mode == Mode::Once, false);
        } else {
            let saves = line.starts_with("check") && !line.contains("--save");
            let save = if saves { " --save saved" } else { "" };
            let is_whole = mode == Mode::Whole;
            self.run(&format!("{line} --report page.html{save}"), true, is_whole);
            self.run(&format!("{line} --json"), is_whole, false);
            if line.starts_with("exact") || line.contains(".shard") {
                self.run(&format!("{line} --csv"), is_whole, false);
            }
        }
        self.text.push('\n');
    }

    fn run(&mut self, line: &str, spells_stdout: bool, spells_page: bool) {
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
        self.record("stdout", &output.stdout, spells_stdout);
        self.record("stderr", &output.stderr, true);
        for name in written {
            match fs::read(self.folder.join(name)) {
                Ok(bytes) => self.record(name, &bytes, spells_page && name.ends_with(".html")),
                Err(_) => self.text += &format!("[{name} is not written]\n"),
            }
        }
        self.text += &format!("[{}]\n", output.status);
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
