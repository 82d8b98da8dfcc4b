//! Seeds as people write them.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// Whole numbers joined by colons: `42`, `-7`, `1:65`. Each model says what they mean.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Seed(Vec<i128>);

impl Seed {
    /// The numbers, of which there is at least one.
    pub fn parts(&self) -> &[i128] {
        &self.0
    }

    /// The parts, if there are `N` of them and `T` holds each.
    pub(crate) fn read<T: TryFrom<i128> + Copy + Default, const N: usize>(&self) -> Option<[T; N]> {
        let parts: &[i128; N] = self.parts().try_into().ok()?;
        let mut values = [T::default(); N];
        for (value, &part) in values.iter_mut().zip(parts) {
            *value = part.try_into().ok()?;
        }
        Some(values)
    }
}

impl From<u64> for Seed {
    fn from(seed: u64) -> Seed {
        Seed(vec![seed.into()])
    }
}

impl FromStr for Seed {
    type Err = Error;

    fn from_str(text: &str) -> Result<Seed, Error> {
        let parts: Result<_, _> = text.split(':').map(|part| part.trim().parse()).collect();
        parts
            .map(Seed)
            .map_err(|_| Error::UnreadableSeed(text.to_owned()))
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts: Vec<_> = self.0.iter().map(i128::to_string).collect();
        f.pad(&parts.join(":"))
    }
}
