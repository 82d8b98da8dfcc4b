//! One part of a job that is split.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// Part I of N, counting from 0, written `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Shard {
    index: u32,
    count: u32,
}

#[derive(Deserialize)]
struct Unchecked {
    index: u32,
    count: u32,
}

/// Two numbers, or some text, that name no part of a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "write I/N, such as 0/8, with I from 0 to N - 1 and N at most {}",
    Shard::MAX_COUNT
)]
#[non_exhaustive]
pub struct NotAShard;

impl Shard {
    /// The only part of a job that is not split.
    pub const WHOLE: Shard = Shard { index: 0, count: 1 };
    /// The most parts that a job can have.
    pub const MAX_COUNT: u32 = 1 << 20;

    /// Part `index` of `count`.
    pub fn new(index: u32, count: u32) -> Result<Shard, NotAShard> {
        let is_valid = index < count && count <= Shard::MAX_COUNT;
        is_valid.then_some(Shard { index, count }).ok_or(NotAShard)
    }

    /// Which part this is, from 0.
    pub fn index(self) -> u32 {
        self.index
    }

    /// How many parts the job has.
    pub fn count(self) -> u32 {
        self.count
    }

    /// Every part of the same job, in order.
    pub fn all(self) -> impl Iterator<Item = Shard> {
        (0..self.count).map(move |index| Shard { index, ..self })
    }
}

impl TryFrom<Unchecked> for Shard {
    type Error = NotAShard;

    fn try_from(shard: Unchecked) -> Result<Shard, NotAShard> {
        Shard::new(shard.index, shard.count)
    }
}

impl FromStr for Shard {
    type Err = NotAShard;

    fn from_str(text: &str) -> Result<Shard, NotAShard> {
        let (index, count) = text.split_once('/').ok_or(NotAShard)?;
        let number = |text: &str| text.trim().parse().map_err(|_| NotAShard);
        Shard::new(number(index)?, number(count)?)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
