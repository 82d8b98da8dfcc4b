//! A registry entry with its parameters and its generator.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use laws::{AnyLaw, Spelling};
use samplers::sound;

use crate::generators::Start;
use crate::method::AnySampler;
use crate::{Entry, Error, FirstOutputs, Kind, Register, Seed, Source};

/// A model that can be opened. It is parsed from, and printed as, `NAME[:PARAMETER,...]`.
#[derive(Clone)]
pub struct Model {
    entry: &'static Entry,
    parameters: Vec<f64>,
    law: AnyLaw,
    method: Option<Arc<dyn AnySampler>>,
    generator: Option<&'static Entry>,
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Model, Error> {
        let entry = Entry::named(text)?;
        let refuse = |reason| Error::Parameters {
            given: text.to_owned(),
            reason,
        };
        let spelling = Spelling::read(text).map_err(|error| refuse(error.to_string()))?;
        let parameters = spelling.parameters;
        let method = (entry.method)(&parameters).map_err(refuse)?;
        if let Start::Streams(sampler) = entry.generator.start {
            sampler(&parameters).map_err(refuse)?;
        }
        let law = AnyLaw::of(entry.law.family, &entry.law.parameters(&parameters));
        let law = law.map_err(|error| match error {
            laws::Error::Parameters { reason, .. } => refuse(format!(
                "{reason}; write {}{}",
                entry.name, entry.parameters
            )),
            error => refuse(error.to_string()),
        })?;
        Ok(Model {
            entry,
            parameters,
            law,
            method,
            generator: None,
        })
    }
}

impl Model {
    /// Puts the sampler over the words of another model, whose seeds it then takes.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownGenerator`], or [`Error::NoGenerator`] if this is not a sampler over words.
    pub fn with_generator(self, name: &str) -> Result<Model, Error> {
        if self.entry.kind == Kind::Words || self.method.is_none() {
            return Err(Error::NoGenerator(self.entry.name));
        }
        let generator = Entry::named(name)
            .ok()
            .filter(|entry| entry.kind == Kind::Words && !name.contains(':'))
            .ok_or_else(|| Error::UnknownGenerator(name.to_owned()))?;
        Ok(Model {
            generator: Some(generator),
            ..self
        })
    }

    /// What the registry says of the model.
    pub fn entry(&self) -> &'static Entry {
        self.entry
    }

    /// The name of the generator that [`Model::with_generator`] put under it.
    pub fn generator(&self) -> Option<&'static str> {
        self.generator.map(|entry| entry.name)
    }

    /// The law that the values should follow. Whole numbers below 2³² count as rounded from
    /// `uniform:-0.5,4294967295.5`.
    pub fn target(&self) -> &AnyLaw {
        &self.law
    }

    /// [`Model::target`] as text, without default parameters, such as `normal` or `gamma:2.5`.
    pub fn law(&self) -> String {
        let target = self.entry.law;
        Spelling::new(target.family.name(), &target.parameters(&self.parameters)).to_string()
    }

    /// A seed that the model takes: the one its program starts with, where there is one.
    pub fn example_seed(&self) -> Seed {
        let example = self.seeded().generator.example_seed;
        example.parse().expect("the example seeds are well formed")
    }

    /// Starts drawing. Only the sound models have streams other than 0; in stream 0, they read
    /// the seed `s:i` as stream `i` of the seed `s`.
    ///
    /// # Errors
    ///
    /// [`Error::UnfitSeed`] or [`Error::NoStreams`].
    pub fn open(&self, seed: &Seed, stream: u64) -> Result<Source, Error> {
        let Entry {
            name,
            kind,
            generator,
            ..
        } = self.seeded();
        if stream != 0 && *kind != Kind::Sound {
            return Err(Error::NoStreams(name));
        }
        let started = match generator.start {
            Start::Words(start) => start(seed)
                .zip(self.method.as_ref())
                .map(|((words, is_frozen), method)| (method.over(words), is_frozen)),
            Start::Values(start) => start(seed),
            Start::Streams(sampler) => {
                let pair = || seed.read().filter(|_| stream == 0);
                let key = seed.read().map(|[seed]| [seed, stream]).or_else(pair);
                sampler(self.law.parameters())
                    .ok()
                    .zip(key)
                    .map(|(law, [seed, stream])| {
                        (Box::new(sound::Sampler::new(law, seed, stream)) as _, false)
                    })
            }
        };
        let (values, is_frozen) = started.ok_or_else(|| Error::UnfitSeed {
            model: name,
            seed: seed.to_string(),
            meaning: generator.seed_meaning,
            example: generator.example_seed,
        })?;
        let warning = is_frozen.then(|| {
            format!(
                "seed {seed} freezes a register of {name}: the values are the historical ones, \
                 but they are far from random"
            )
        });
        Ok(Source::new(values, warning))
    }

    /// The output and transition maps of a generator of words with a 32-bit state.
    ///
    /// # Errors
    ///
    /// [`Error::NoRegister`] for any other model.
    pub fn register(&self) -> Result<Register, Error> {
        let register = self.entry.generator.register;
        register
            .filter(|_| self.entry.kind == Kind::Words)
            .ok_or_else(|| Error::NoRegister(self.to_string()))
    }

    /// The first value as a function of the state, if the words come from a 32-bit state.
    ///
    /// # Errors
    ///
    /// [`Error::NoFirstOutputs`] if they do not.
    pub fn first_outputs(&self) -> Result<FirstOutputs, Error> {
        let seeded = self.seeded();
        let parts = seeded.generator.register.zip(self.method.clone());
        parts
            .map(|(register, method)| FirstOutputs { register, method })
            .ok_or_else(|| Error::NoFirstOutputs(seeded.name.to_owned()))
    }

    /// The entry whose generator is used.
    fn seeded(&self) -> &'static Entry {
        self.generator.unwrap_or(self.entry)
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Spelling::new(self.entry.name, &self.parameters).to_string())
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Model")
            .field(&self.to_string())
            .field(&self.generator())
            .finish()
    }
}
