//! The user's C file, and compiling it inside the batch loops.

use std::fs::{self, File};
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow, ensure};
use exact::Subject;
use tempfile::TempDir;

use super::compiler::{self, outcome};
use super::function::Function;

const MAX_BYTES: u64 = 64 << 20;
const MAX_MESSAGE_LINES: usize = 40;
const PRELUDE: &str = include_str!("prelude.c");
const LOOPS: &str = include_str!("loops.c");

/// A C file as it was when it was read, with the way to compile it.
pub(super) struct CFile {
    path: PathBuf,
    text: Vec<u8>,
    cflags: Vec<String>,
    fma: bool,
    /// Covers the file and the headers that it includes, other than the system's.
    digest: String,
    sources: Vec<PathBuf>,
}

/// A shared library, which lasts as long as its folder.
pub(super) struct Compiled {
    pub(super) folder: TempDir,
    pub(super) path: PathBuf,
    pub(super) functions: Vec<Function>,
}

impl Compiled {
    /// Whether it seems to call `rand`, `random` or `drand48`, whose state all threads share.
    /// The library is stripped, so nearly the only names in it are those that it imports.
    pub(super) fn has_shared_generator(&self) -> Result<bool> {
        let bytes = fs::read(&self.path)?;
        let is_generator = |name: &[u8]| {
            ["rand", "random", "rand48"]
                .iter()
                .any(|end| name.ends_with(end.as_bytes()))
        };
        Ok(bytes.split(|&byte| byte == 0).any(is_generator))
    }
}

impl CFile {
    pub(super) fn read(path: &Path, cflags: Option<&str>, fma: bool) -> Result<CFile> {
        let mut text = Vec::new();
        let read =
            File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut text));
        let length = read.with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(
            length as u64 <= MAX_BYTES,
            "{} is larger than {} MiB",
            path.display(),
            MAX_BYTES >> 20
        );
        let mut file = CFile {
            path: path.to_owned(),
            text: text
                .strip_prefix("\u{feff}".as_bytes())
                .unwrap_or(&text)
                .to_vec(),
            cflags: shlex::split(cflags.unwrap_or_default())
                .context("--cflags has an unclosed quote")?,
            fma,
            digest: String::new(),
            sources: vec![path.to_owned()],
        };
        let headers = file.headers()?;
        let texts: Vec<Vec<u8>> = headers.iter().flat_map(fs::read).collect();
        let (mut checksum, mut bytes) = (crc32fast::Hasher::new(), 0);
        for text in texts.iter().chain([&file.text]) {
            checksum.update(text);
            bytes += text.len();
        }
        file.digest = format!("{bytes} bytes with checksum {:08x}", checksum.finalize());
        file.sources.extend(headers);
        file.sources.extend(file.cflags.iter().map(PathBuf::from));
        Ok(file)
    }

    /// The file, its headers, and each word of `--cflags`, since one may name an object or a library.
    pub(super) fn sources(&self) -> &[PathBuf] {
        &self.sources
    }

    pub(super) fn name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string()
    }

    /// A job is the file's contents and the way to compile it, whatever its name.
    pub(super) fn subject(&self) -> Subject {
        let (cflags, fma) = (self.cflags.join(" "), self.fma.to_string());
        let settings = [
            ("C source", &*self.digest),
            (compiler::CFLAGS, &cflags),
            (compiler::FMA, &fma),
        ];
        Subject::with_settings(&self.name(), &settings)
    }

    /// Compiles the loops for `function`, and for `output` too if it goes with `next`.
    pub(super) fn compile(&self, function: Function, states: &Range<u64>) -> Result<Compiled> {
        let is_wide = states.end > 1 << 32;
        let folder = new_folder()?;
        let mut functions = vec![function];
        if function == Function::Next && self.defines(&folder, Function::Output)? {
            functions.push(Function::Output);
        }
        let mut loops = format!("#define ZIGAUDIT_WIDE {}\n{LOOPS}", u8::from(is_wide));
        for function in &functions {
            let kind = if *function == Function::Sample {
                "VALUES"
            } else {
                "WORDS"
            };
            loops += &format!("ZIGAUDIT_{kind}({function})\n");
        }
        let path = folder.path().join("code.so");
        let mut compiler = self.compiler(&folder, &loops)?;
        let Err(messages) = outcome(compiler.args(["-shared", "-s", "-o"]).arg(&path).arg("-lm"))?
        else {
            self.note_choices(&folder)?;
            return Ok(Compiled {
                folder,
                path,
                functions,
            });
        };

        let name = self.path.display();
        if let Err(messages) = outcome(self.compiler(&folder, "")?.arg("-fsyntax-only"))? {
            let mut as_old_c = self.compiler(&folder, "")?;
            let error = self.compile_error(&messages);
            return Err(
                match outcome(as_old_c.args(["-std=gnu89", "-fsyntax-only"]))? {
                    Ok(_) => anyhow!("{error}\nIt is valid as old C: add -std=gnu89 to --cflags."),
                    Err(_) => error,
                },
            );
        }
        for function in functions {
            let declaration = function.declaration();
            ensure!(
                self.defines(&folder, function)?,
                "{name} is missing the function `{function}`: define `{declaration}`"
            );
            ensure!(
                !messages.contains(&format!("{function} has the wrong type")),
                "in {name}, the function `{function}` has the wrong type: define `{declaration}`"
            );
        }
        Err(self.compile_error(&messages))
    }

    /// They belong to this machine and not to the job, so they stay out of the result.
    fn note_choices(&self, folder: &TempDir) -> Result<()> {
        if let Ok(macros) = outcome(self.compiler(folder, "")?.args(["-E", "-dM"]))? {
            let choices = compiler::choices(&String::from_utf8_lossy(&self.text), &macros);
            if !choices.is_empty() {
                ui::note(format_args!(
                    "note: as compiled here, {}",
                    choices.join(", and ")
                ));
            }
        }
        Ok(())
    }

    fn compile_error(&self, messages: &str) -> anyhow::Error {
        let lines: Vec<&str> = messages.lines().take(MAX_MESSAGE_LINES).collect();
        anyhow!(
            "cannot compile {}:\n{}",
            self.path.display(),
            lines.join("\n")
        )
    }

    fn defines(&self, folder: &TempDir, function: Function) -> Result<bool> {
        let mention = format!("enum {{ zigaudit_size = sizeof &{function} }};\n");
        Ok(outcome(self.compiler(folder, &mention)?.arg("-fsyntax-only"))?.is_ok())
    }

    /// The user's own headers.
    fn headers(&self) -> Result<Vec<PathBuf>> {
        let folder = new_folder()?;
        let rule = outcome(self.compiler(&folder, "")?.arg("-MM"))?;
        let rule = rule.map_err(|messages| self.compile_error(&messages))?;
        // The compiler writes a rule for make, with make's escapes.
        let rule = rule
            .replace("\\\n", " ")
            .replace("\\ ", "\0")
            .replace("\\#", "#")
            .replace("$$", "$");
        let paths = rule
            .split_ascii_whitespace()
            .skip(2)
            .map(|word| word.replace('\0', " "));
        Ok(paths.map(PathBuf::from).collect())
    }

    /// The command that compiles the file with `epilogue` after it.
    fn compiler(&self, folder: &TempDir, epilogue: &str) -> Result<Command> {
        let name = self
            .path
            .display()
            .to_string()
            .replace(['\\', '"', '\n', '\r'], "_");
        let before = format!("{PRELUDE}#line 1 \"{name}\"\n");
        let after = format!("\n\n#line 1 \"<batch loops>\"\n{epilogue}");
        let unit = folder.path().join("zigaudit-unit.c");
        fs::write(
            &unit,
            [before.as_bytes(), &self.text, after.as_bytes()].concat(),
        )
        .with_context(|| format!("cannot write {}", unit.display()))?;

        let home = self.path.parent().filter(|home| *home != Path::new(""));
        let mut command = compiler::command(self.fma)?;
        command.arg("-iquote").arg(home.unwrap_or(Path::new(".")));
        command.arg(unit).args(&self.cflags);
        Ok(command)
    }
}

fn new_folder() -> Result<TempDir> {
    tempfile::tempdir().context("cannot make a temporary folder; TMPDIR names where")
}
