//! The entries of the registry.

mod historical;
mod sound;
mod words;

use crate::Entry;

/// Every model: the sound ones, then the historical samplers, then the generators of words.
pub fn entries() -> impl Iterator<Item = &'static Entry> {
    [sound::ENTRIES, historical::ENTRIES, words::ENTRIES]
        .into_iter()
        .flatten()
}

const ZIGGURAT_2000: &str = "Marsaglia and Tsang, J. Stat. Software 5(8), 2000 (rnorrexp.c)";
const MONTY_1998: &str = "Marsaglia and Tsang, ACM TOMS 24(3), 1998";
const LEONG_2005: &str = "Leong, Zhang, Lee, Luk and Villasenor, J. Stat. Software 12(7), 2005";
const DOORNIK_2005: &str = "Doornik, An improved ziggurat method, 2005";
const NADLER_2006: &str = "Nadler, arXiv math/0603058, 2006";
const MATLAB_5: &str = "MathWorks, Matlab 5 to 7.6; later called shr3cong or v5normal";
