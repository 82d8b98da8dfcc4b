//! The C compiler, and the flags that it is given.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};
use store::Job;
use vector::Isa;

/// The settings of a job that say how its C file is compiled.
pub(super) const CFLAGS: &str = "--cflags";
pub(super) const FMA: &str = "--fma";

/// Old generators overflow signed integers and pun types, and mean what the hardware then does.
/// Without `errno` to set, square roots vectorise and keep their values.
const FLAGS: [&str; 4] = ["-O3", "-fwrapv", "-fno-strict-aliasing", "-fno-math-errno"];
/// These only make it a library.
const LIBRARY_FLAGS: [&str; 2] = ["-fPIC", "-fvisibility=hidden"];

fn contraction(fma: bool) -> &'static str {
    match fma {
        true => "-ffp-contract=fast",
        false => "-ffp-contract=off",
    }
}

/// The flags of a job's C file, if it has one. Those of the instruction set are left out, since
/// they may differ from shard to shard.
pub(crate) fn reported_flags(job: &Job) -> Option<String> {
    let (cflags, fma) = (job.get(CFLAGS)?, job.get(FMA)? == "true");
    let flags = format!("{} {} {cflags}", FLAGS.join(" "), contraction(fma));
    Some(flags.trim_end().to_owned())
}

/// `$CC`, or else `cc`, with our flags.
pub(super) fn command(fma: bool) -> Result<Command> {
    let named = std::env::var("CC").unwrap_or_default();
    let words = if Path::new(&named).is_file() {
        Some(vec![named])
    } else {
        shlex::split(&named)
    };
    let mut words = words.context("CC has an unclosed quote")?.into_iter();
    let mut command = Command::new(words.next().unwrap_or("cc".to_owned()));
    command.args(words).args(FLAGS).args(LIBRARY_FLAGS);
    command.arg(contraction(fma)).args(isa_flags(fma));
    command.stdin(Stdio::null());
    Ok(command)
}

/// The instruction set that the rest of the program uses.
fn isa_flags(fma: bool) -> impl Iterator<Item = &'static str> {
    let flags = match Isa::current().name() {
        "avx512" => {
            "-mavx512f -mavx512dq -mavx512bw -mavx512vl -mprefer-vector-width=512 -mbmi -mbmi2"
        }
        "avx2" => "-mavx2 -mbmi -mbmi2",
        _ => "",
    };
    let fused = (fma && !flags.is_empty()).then_some("-mfma");
    flags.split_whitespace().chain(fused)
}

/// What a compiler with these predefined `macros` makes of `char` and `long`, if `source` has
/// either word.
pub(super) fn choices(source: &str, macros: &str) -> Vec<String> {
    let has = |word| (source.split(|c: char| !c.is_alphanumeric() && c != '_')).any(|w| w == word);
    let value = |name: &str| {
        let start = format!("#define {name} ");
        macros.lines().find_map(|line| line.strip_prefix(&start))
    };
    let sign = value("__CHAR_UNSIGNED__").map_or("signed", |_| "unsigned");
    let sign = has("char").then(|| format!("a plain char is {sign}"));
    let width = value("__SIZEOF_LONG__").filter(|_| has("long"));
    let width = width.map(|bytes| format!("a long has {bytes} bytes"));
    sign.into_iter().chain(width).collect()
}

/// What the compiler printed: its output if it succeeded, and its messages if not.
pub(super) fn outcome(compiler: &mut Command) -> Result<Result<String, String>> {
    let output = match compiler.output() {
        Ok(output) => output,
        Err(error) => bail!(
            "cannot run the C compiler `{}`: {error}; install gcc or clang, or name one in CC",
            compiler.get_program().display()
        ),
    };
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ok(match output.status {
        status if status.success() => Ok(text(&output.stdout)),
        status if output.stderr.is_empty() => Err(format!("the C compiler ended with {status}")),
        _ => Err(text(&output.stderr)),
    })
}
