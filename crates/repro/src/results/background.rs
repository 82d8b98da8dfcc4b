//! The parts of the report that no run changes.

use report::{Document, Table};

use crate::rule::{LEVEL, PASSING, Rule};

pub(super) fn generators(results: &mut Document) {
    results.heading("The generators");
    results.paragraph(
        "A *word* is a whole number of 32 bits, and all sums of words are modulo 2^32. A generator \
         keeps its state in *registers*. Its *period* is the number of steps until the state comes \
         again, and the states on the way are an *orbit*.",
    );
    let generators = [
        row![
            "T",
            "A step of a shift register x: `x ^= x << 13; x ^= x >> 17; x ^= x << 5`. It visits \
             every state but 0."
        ],
        row![
            "SHR3",
            "Steps by T and emits x + Tx. It was published with the Ziggurat."
        ],
        row!["SHR0", "Steps by T and emits Tx, the new state."],
        row![
            "CONG",
            "Steps by R, where Rc = R₀c + 1234567 and R₀c = 69069c, and emits the new state."
        ],
        row![
            "SHR0 + CONG",
            "The sum of those two, which is the generator of Matlab's old `randn`."
        ],
        row![
            "MWC",
            "Two registers, z and w. Each steps to its low half times 36969 or 18000, plus its high \
             half. The word joins their low halves, z's on top. It was published with Monty Python."
        ],
        row![
            "KISS",
            "MWC xor CONG, plus a shift register's word. Leong et al. use SHR3 there. The version of \
             1999, `kiss99`, has a register with other shifts, `shr99`."
        ],
        row![
            "MWC8222",
            "A multiply-with-carry generator of 256 words, which serves as a sound one."
        ],
    ];
    results.table(Table::new(&["Name", "Definition"], generators));
    results.paragraph(
        "The **Ziggurat** covers the normal density with horizontal *layers* of equal area. One word \
         chooses a layer and a point in it. Nearly always the point is plainly under the density, and \
         is the result: this is the *fast path*. Otherwise it lies in the layer's *wedge* or in the \
         *tail*, and more words decide: \
         those are the *slow paths*. RNOR is Marsaglia and Tsang's program, with 128 layers. \
         Matlab's has 64.",
    );
    results.paragraph(
        "**Monty Python** folds the density into a rectangle. One word gives a point's x, and about \
         half of the time the next word must give its y.",
    );
    results.paragraph(
        "The paper has three *requirements* for a generator. Its words must be uniform (1), and so must \
         its successive pairs (2). Related seeds must give unrelated words (3).",
    );
    results.paragraph(
        "Names in `this type`, such as `rnor-mwc`, are models that `zigaudit draw` can run. `normal` \
         is this project's sound sampler.",
    );
}

pub(super) fn method(results: &mut Document) {
    results.heading("Method");
    results.paragraph(
        "Where a generator has few enough states we visit them all, as the paper does, and the result \
         is *exact*. Otherwise it is *sampled* from fixed seeds, or *proved* by an argument. The \
         paper's printed values are only compared with.",
    );
    results.paragraph(
        "Most tests count draws in k bins, and compare the counts with the law by χ². A bin should \
         have the probability p, and has q. Its relative error is ε = q/p − 1. Outer bins are pooled \
         until they expect 10 draws. Three numbers of draws describe a flaw:",
    );
    results.list([
        "*The paper's N* is √(2k) / Σpε². So many independent draws lift the mean of χ² by one \
         standard deviation."
            .to_owned(),
        format!(
            "*The N for a test* is the number of independent draws at which χ² rejects at level \
             {LEVEL} nine times in ten."
        ),
        "*The onset* is measured on running streams, which get a test, or *look*, at each doubling of \
         their length. It is the length from which on most seeds are rejected at that level."
            .to_owned(),
    ]);
    results.paragraph(
        "A stream that repeats after M draws does not draw independently. Its whole laps add their \
         counts with no noise, and the other r = N mod M of its N draws are a sample without \
         replacement. So a bin's count has the variance r q (1 − q) (M − r) / (M − 1), where q is now \
         its share of one lap. Adding the square of each count's bias gives *the formula for a finite \
         period*:",
    );
    results.lines(
        "```text\nmean of χ²  =  N Σpε²  +  (r / N) ((M − r) / (M − 1)) (k − 1 + Σε − Σpε²)\n```",
    );
    results.paragraph(
        "As M grows, this becomes the formula of the paper's appendix. For a short period, the noise \
         fades as the bias grows, so χ² stays level for about a lap and only then rises.",
    );
    results.paragraph(
        "The plots show χ² less its degrees of freedom. A sound stream seldom leaves the *band* below \
         the grey line, which is three standard deviations up.",
    );
    results.paragraph(format!(
        "Each sampled experiment has a sound *control*. If any look at a control has p < {PASSING:e}, \
         or it misses its own bound, the run stops and replaces no file."
    ));
    results.paragraph(
        "Each claim is of one of five kinds, and each kind has one rule. A claim that meets neither \
         part of its rule is refuted. A sentence that is tested in several ways gets the worst verdict.",
    );
    results.table(Rule::table());
    results.list(Rule::thresholds());
}

pub(super) fn closing(results: &mut Document) {
    results.heading("Limitations");
    results.list([
        "Figure 1's generators are reconstructions. The original figure was not available, and the \
         text can be read in several ways. We took the reading that fails where the paper says, so \
         the agreement shows only that such generators exist. Our prediction for them is not fitted.",
        "The paper does not give its 16 bins for Monty Python, its seeds, or a simulation for its \
         grid of seeds. We chose them.",
        "The experiments on causes hold at the numbers of draws that they state. A cause that does \
         nothing there may show in a longer run.",
        "The binning of Leong et al. is inferred from their figure. Their program and seeds are unknown.",
        "An onset is known only to a doubling, and from a few seeds. The rules' thresholds are ours, \
         and were set after the first measurements.",
        "The formula for a finite period takes a lap to be in random order. It is tested on three \
         streams, and is not proved for any.",
        "No Matlab was run. Our `randn` is checked against values that Matlab printed in public code.",
    ]);
    results.heading("Who is still affected");
    results.paragraph(
        "Anyone who reruns or relies on work done with these programs. The generators also still ship \
         in the places below, as far as stored copies of their code and manuals show. Check the version \
         that you use.",
    );
    results.list([
        "R offers MWC as `Marsaglia-Multicarry`, with a warning. It is not R's default, but the test \
         suites of the package RUnit select it by default.",
        "RNOR over SHR3 is in Netlib's `ziggurat.f90`, in Burkardt's ZIGGURAT, and in RcppZiggurat as \
         `zrnormMT`.",
        "Matlab keeps its old `randn` as the stream `shr3cong`. It is not the default.",
    ]);
    results.paragraph(
        "The errors in the law of one stream need millions to billions of draws to show. The errors \
         between seeds show in the first draw. [models.md](models.md) explains how to tell whether a \
         study was at risk.",
    );
    results.heading("References");
    results.list([
        "B. Nadler, Design flaws in the implementation of the Ziggurat and Monty Python methods (and \
         some remarks on Matlab randn), arXiv math/0603058, 2006.",
        "G. Marsaglia and W. W. Tsang, The Monty Python method for generating random variables, ACM \
         Transactions on Mathematical Software 24(3), 1998.",
        "G. Marsaglia and W. W. Tsang, The Ziggurat method for generating random variables, Journal of \
         Statistical Software 5(8), 2000.",
        "G. Marsaglia and W. W. Tsang, A simple method for generating gamma variables, ACM Transactions \
         on Mathematical Software 26(3), 2000.",
        "P. H. W. Leong, G. Zhang, D.-U. Lee, W. Luk and J. D. Villasenor, A comment on the \
         implementation of the Ziggurat method, Journal of Statistical Software 12(7), 2005.",
    ]);
}
