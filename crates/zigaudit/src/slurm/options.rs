//! The user's options for `sbatch`, read far enough to know which job each one suits.

use anyhow::{Context, Result, bail, ensure};

/// The letters that are told apart here, and the options that they stand for.
const LETTERS: [(char, &str); 14] = [
    ('a', "array"),
    ('B', "extra-node-info"),
    ('c', "cpus-per-task"),
    ('d', "dependency"),
    ('e', "error"),
    ('G', "gpus"),
    ('L', "licenses"),
    ('M', "clusters"),
    ('N', "nodes"),
    ('n', "ntasks"),
    ('o', "output"),
    ('Q', "quiet"),
    ('S', "core-spec"),
    ('W', "wait"),
];
/// The letters that take no value, and so may have others behind them, as in `-Hc8`.
const SWITCHES: &str = "HOQsvW";

const MEMORY: &str = "mem mem-per-cpu mem-per-gpu";
/// The other options that say how much of the cluster a task takes.
const SIZES: &str = "core-spec cores-per-socket cpus-per-gpu cpus-per-task exclusive \
    extra-node-info gpu-bind gpu-freq gpus gpus-per-node gpus-per-socket gpus-per-task gres \
    gres-flags licenses mincpus nodes ntasks ntasks-per-core ntasks-per-gpu ntasks-per-node \
    ntasks-per-socket sockets-per-node thread-spec tmp tres-bind tres-per-task";

/// The variables that stand for the options of [`MEMORY`] and [`SIZES`], by how their names begin.
const MEMORY_VARIABLES: &str = "SBATCH_MEM_PER_";
const SIZE_VARIABLES: [&str; 7] = [
    "SBATCH_CORE_SPEC",
    "SBATCH_CPUS_PER_",
    "SBATCH_EXCLUSIVE",
    "SBATCH_GPU",
    "SBATCH_GRES",
    "SBATCH_THREAD_SPEC",
    "SBATCH_TRES_",
];

/// Options in the order in which they were given.
#[derive(Clone, Debug, Default)]
pub(super) struct SbatchOptions(Vec<SbatchOption>);

#[derive(Clone, Debug)]
struct SbatchOption {
    /// Its long name, or as much of it as was written. It is empty for a letter of no interest.
    name: String,
    value: Option<String>,
    words: Vec<String>,
}

impl SbatchOption {
    /// `sbatch` takes any start of a name that fits only one option, and refuses the others itself.
    fn is_one_of(&self, names: &str) -> bool {
        let is_meant = |name: &str| name.starts_with(&self.name);
        !self.name.is_empty() && names.split(' ').any(is_meant)
    }
}

impl SbatchOptions {
    /// Reads the values of `flag`, which is `--sbatch` or its like.
    pub(super) fn parse(flag: &str, values: &[String]) -> Result<SbatchOptions> {
        let mut options = SbatchOptions::default();
        for value in values {
            for word in
                words(value).with_context(|| format!("{flag} `{value}` has an open quote"))?
            {
                ensure!(
                    options.push(&word),
                    "{flag} takes options such as --time=30, not `{word}`"
                );
            }
        }
        for option in &options.0 {
            if option.is_one_of("wait") {
                bail!("give --wait to zigaudit slurm itself, not to {flag}");
            } else if option.is_one_of("array") {
                bail!("zigaudit slurm sets sbatch's --array itself; --max-running sets its limit");
            } else if option.is_one_of("wrap") {
                bail!("zigaudit slurm writes the scripts itself, so leave out --wrap");
            } else if option.is_one_of("quiet") {
                bail!("leave out sbatch's --quiet, which hides the id of the job");
            }
        }
        Ok(options)
    }

    /// Adds an option, or the value of the last one. Any other word would be taken for the script.
    fn push(&mut self, word: &str) -> bool {
        let (name, value) = match (word.strip_prefix("--"), word.strip_prefix('-')) {
            (Some(""), _) | (_, Some("")) => return false,
            (Some(long), _) => match long.split_once('=') {
                Some((name, value)) => (name, Some(value)),
                None => (long, None),
            },
            (None, Some(letters)) => {
                let mut rest = letters.chars();
                let (letter, rest) = (rest.next().unwrap_or_default(), rest.as_str());
                if SWITCHES.contains(letter) && !rest.is_empty() {
                    return self.push(&format!("-{letter}")) && self.push(&format!("-{rest}"));
                }
                let known = LETTERS.iter().find(|known| known.0 == letter);
                let is_complete = SWITCHES.contains(letter) || !rest.is_empty();
                (
                    known.map_or("", |known| known.1),
                    is_complete.then_some(rest),
                )
            }
            (None, None) => {
                let Some(last) = self.0.last_mut().filter(|last| last.value.is_none()) else {
                    return false;
                };
                last.value = Some(word.to_owned());
                last.words.push(word.to_owned());
                return true;
            }
        };
        self.0.push(SbatchOption {
            name: name.to_owned(),
            value: value.map(str::to_owned),
            words: vec![word.to_owned()],
        });
        true
    }

    /// The value that counts, which is the last.
    pub(super) fn value(&self, names: &str) -> Option<&str> {
        let option = self.0.iter().rfind(|option| option.is_one_of(names))?;
        option.value.as_deref()
    }

    pub(super) fn without(mut self, names: &str) -> SbatchOptions {
        self.0.retain(|option| !option.is_one_of(names));
        self
    }

    /// Those that suit a job of any size, such as the partition and the account.
    pub(super) fn without_sizes(self) -> SbatchOptions {
        self.without(MEMORY).without(SIZES)
    }

    pub(super) fn has_memory(&self) -> bool {
        self.value(MEMORY).is_some()
    }

    pub(super) fn into_words(self) -> impl Iterator<Item = String> {
        self.0.into_iter().flat_map(|option| option.words)
    }
}

pub(super) fn is_memory_variable(name: &str) -> bool {
    name.starts_with(MEMORY_VARIABLES)
}

pub(super) fn is_size_variable(name: &str) -> bool {
    is_memory_variable(name) || SIZE_VARIABLES.iter().any(|start| name.starts_with(start))
}

/// Splits as a shell would, but leaves a lone `--comment=two words` whole.
fn words(value: &str) -> Option<Vec<String>> {
    let first = value.split_whitespace().next().unwrap_or_default();
    match first.contains('=') && !value.contains(" -") && !value.contains(['\'', '"']) {
        true => Some(vec![value.trim_start().to_owned()]),
        false => shlex::split(value),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(value: &str) -> Result<SbatchOptions> {
        SbatchOptions::parse("--sbatch", &[value.to_owned()])
    }

    #[test]
    fn sizes_are_known_in_every_spelling() {
        let options = "-p short -c 8 -Hc8 --cpus-per-t=8 --mem 4G --exclusive --exclude=n1 -N2 \
            --mem-bind=local --time 5 --threads-per-core=1 --gres=gpu:1 --nodelist=n2";
        let kept = Vec::from_iter(parse(options).unwrap().without_sizes().into_words());
        assert_eq!(
            kept.join(" "),
            "-p short -H --exclude=n1 --mem-bind=local --time 5 --threads-per-core=1 --nodelist=n2"
        );
    }

    #[test]
    fn what_would_break_the_submission_is_refused_in_every_spelling() {
        for options in [
            "-a0-3", "--arr 1", "-vW", "-Q", "--wr=ls", "-p a b", "-H b", "--",
        ] {
            assert!(parse(options).is_err(), "{options}");
        }
        assert!(parse("--wait-all-nodes=1 -JWait --qos=a").is_ok());
    }
}
