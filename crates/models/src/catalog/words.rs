//! The generators of words.

use prng_cores::{Cong, Kiss99, KissLeong, KissShr0, Mwc, Mwc99, PlusShift, RegisterW, RegisterZ};
use prng_cores::{Shr0, Shr0Cong, Shr3, Shr99};

use super::citations::{
    DOORNIK_2005, LEONG_2005, MATLAB_5, MONTY_1998, NADLER_2006, ZIGGURAT_2000,
};
use crate::Status::{Reconstruction, Verified};
use crate::entry::Target;
use crate::generators::{DOORNIK, Observed, PairDifference, Swapped};
use crate::generators::{kiss, matlab_state, one_register, two_carries, xored};
use crate::method::{Word, spending};
use crate::{Entry, Kind};

const POSTING_1999: &str = "Marsaglia, posting to sci.stat.math, January 1999";
const MISSES_WORDS: &str = "x + T(x) never gives 36% of all words, and gives others up to 12 times \
    too often. Over a long period, a count of repeated words shows that within about 2^20 draws.";
const NEVER_REPEATS: &str = "No word comes twice in a period of about 2^32, which a count of \
    repeated words shows within about 2^19 draws.";
const LINEAR_SEED: &str =
    "Nothing scrambles the seed, so related seeds are dependent from the first draw.";
const UNEVEN_Z: &str = "On each orbit of z the top 7 bits are uneven. The paper's estimate is 2^28 draws; \
    chi-square on one stream fails by 2^32.";
const UNEVEN_W: &str =
    "On each orbit of w the low 7 bits are uneven: the paper's formula gives 2^26 draws.";

const SHR3: Entry = Entry {
    name: "shr3",
    parameters: "",
    kind: Kind::Words,
    summary: "j + T(j), for the 13-17-5 shift register T",
    origin: ZIGGURAT_2000,
    status: Verified("rnorrexp.c"),
    flaws: &[
        "It never gives 36% of all words, gives others up to 12 times in a period, and \
        repeats after 2^32 - 1 draws.",
    ],
    law: Target {
        family: &laws::families::UNIFORM,
        fixed: &[-0.5, u32::MAX as f64 + 0.5],
    },
    generator: xored::<Shr3>(),
    method: spending::<Word, 1>,
};

const POSTED: Entry = Entry {
    origin: POSTING_1999,
    status: Verified("the posting's check value and its definitions, compiled"),
    ..SHR3
};

const FIGURE_1: Entry = Entry {
    origin: NADLER_2006,
    status: Reconstruction("the one reading of the paper's Figure 1 that fails where it says"),
    flaws: &[MISSES_WORDS],
    ..SHR3
};

const CARRY_REGISTER: Entry = Entry {
    origin: MONTY_1998,
    status: Verified("the article's listing and R, as half of mwc"),
    ..SHR3
};

pub(super) const ENTRIES: &[Entry] = &[
    SHR3,
    Entry {
        name: "shr0",
        summary: "T(j), the shift register of shr3 itself",
        origin: NADLER_2006,
        status: Verified("Matlab, as a part of matlab-randn"),
        flaws: &["Each word determines the next, linearly.", NEVER_REPEATS],
        generator: xored::<Shr0>(),
        ..SHR3
    },
    Entry {
        name: "shr99",
        summary: "the 17-13-5 shift register, which the 1999 posting calls SHR3",
        flaws: &[
            "Its period is not maximal: every seed repeats within 306,706,140 draws, and \
            some far sooner.",
        ],
        generator: one_register::<Shr99>("123456789"),
        ..POSTED
    },
    Entry {
        name: "cong",
        summary: "69069 c + 1234567",
        flaws: &["The low k bits repeat every 2^k draws.", NEVER_REPEATS],
        generator: one_register::<Cong>("380116160"),
        ..POSTED
    },
    Entry {
        name: "mwc",
        summary: "two 16-bit multiply-with-carry registers, (z << 16) + (w mod 2^16)",
        origin: MONTY_1998,
        status: Verified("the article's listing, compiled, and R"),
        flaws: &[
            UNEVEN_Z,
            UNEVEN_W,
            "Triples lie on a lattice, which shows at about 2^20 draws.",
        ],
        generator: two_carries::<Mwc>(),
        ..SHR3
    },
    Entry {
        name: "mwc99",
        summary: "the registers of mwc, with the output (z << 16) + w",
        flaws: &[UNEVEN_W],
        generator: two_carries::<Mwc99>(),
        ..POSTED
    },
    Entry {
        name: "mwc-z",
        summary: "register z of mwc alone, halves swapped so that the 16 bits it gives are on top",
        flaws: &[
            UNEVEN_Z,
            "The low half of the word is the carry, which stays below 36969.",
        ],
        generator: one_register::<Swapped<RegisterZ>>("362436069"),
        ..CARRY_REGISTER
    },
    Entry {
        name: "mwc-w",
        summary: "register w of mwc alone, halves swapped so that the 16 bits it gives are on top",
        flaws: &[
            "On each orbit the 16 bits are uneven: for their low 7 the paper's formula gives 2^26 draws.",
            "The low half of the word is the carry, which stays below 18000.",
        ],
        generator: one_register::<Swapped<RegisterW>>("521288629"),
        ..CARRY_REGISTER
    },
    Entry {
        name: "kiss99",
        summary: "(mwc99 xor cong) + shr99",
        flaws: &[
            "It holds shr99, so its period is about 2^117 and not 2^123; on the orbit of the \
             published seed its low bits are uneven, which would take 2^76 draws to show.",
            LINEAR_SEED,
        ],
        generator: kiss::<Kiss99>(),
        ..POSTED
    },
    Entry {
        name: "kiss-leong",
        summary: "(mwc99 xor cong) + shr3",
        origin: LEONG_2005,
        status: Verified("RcppZiggurat 0.1.8, as a part of leong"),
        flaws: &[LINEAR_SEED],
        generator: kiss::<KissLeong>(),
        ..SHR3
    },
    Entry {
        name: "kiss-shr0",
        summary: "KISS with shr0 as its shift register: the x of kiss-xtx",
        flaws: &[LINEAR_SEED],
        generator: kiss::<KissShr0>(),
        ..FIGURE_1
    },
    Entry {
        name: "kiss-xtx",
        summary: "x + T(x), for each word x of kiss-shr0",
        generator: kiss::<PlusShift<KissShr0>>(),
        ..FIGURE_1
    },
    Entry {
        name: "shr0-cong",
        summary: "shr0 + cong, the words under matlab-randn",
        origin: MATLAB_5,
        status: Verified("Matlab, as a part of matlab-randn"),
        flaws: &[
            "37% of all pairs of consecutive words never occur. Chi-square on matlab-pair shows the \
             dependence at about 2^23 draws.",
        ],
        generator: matlab_state::<Shr0Cong>(),
        ..SHR3
    },
    Entry {
        name: "cong-xtx",
        summary: "x + T(x), for each word x of shr0-cong",
        generator: matlab_state::<PlusShift<Shr0Cong>>(),
        ..FIGURE_1
    },
    Entry {
        name: "matlab-pair",
        summary: "T(j) - 69069 j, which is y2 - cong(y1) for consecutive words of shr0-cong",
        origin: NADLER_2006,
        status: Verified("the counts of the paper's Table 5"),
        flaws: &["It never gives 37% of all words, and gives others up to 13 times in a period."],
        generator: one_register::<Observed<Shr0, PairDifference>>("521288629"),
        ..SHR3
    },
    Entry {
        name: "mwc8222",
        summary: "Marsaglia's lag-256 multiply-with-carry generator",
        origin: DOORNIK_2005,
        status: Verified("Doornik's program"),
        flaws: &["Seeding is linear: seeds 2^31 apart share their first word."],
        generator: DOORNIK,
        ..SHR3
    },
];
