//! The one rule for each kind of claim. Every verdict comes from here.

use std::fmt;

use report::Table;

/// One look at a stream rejects below this p-value.
pub(crate) const LEVEL: f64 = 0.01;
/// A sampled effect is beyond doubt below this p-value, or beyond so many standard errors.
pub(crate) const BEYOND_DOUBT: f64 = 1e-6;
pub(crate) const BEYOND_DOUBT_SIGMAS: f64 = 5.0;
/// A stream passes if no look at it has a smaller p-value. Every control must.
pub(crate) const PASSING: f64 = 1e-4;
/// A simulated figure equals a formula's if it is within so many standard errors.
pub(crate) const AGREEING_SIGMAS: f64 = 4.0;
/// The paper accepts a flaw that needs more draws than 2 to this power.
pub(crate) const LOG2_NEGLIGIBLE: f64 = 100.0;
/// Errors "almost cancel" if no more than this share of them is left.
pub(crate) const ALMOST_NONE: f64 = 0.01;
/// What a "high probability" is at least.
pub(crate) const HIGH_PROBABILITY: f64 = 0.75;

/// A rough figure is right within so many doublings, and beyond the second is another figure.
const RIGHT_DOUBLINGS: f64 = 2.0;
const NEAR_DOUBLINGS: f64 = 6.0;

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ruling {
    /// True as stated.
    Confirmed,
    /// Right in substance, but a figure or a detail is wrong.
    Corrected,
    Refuted,
}

/// The kind of a claim, with what was found. [`Rule::table`] states each rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rule {
    /// A printed number, table, formula or description.
    Printed {
        as_printed: bool,
        but_for_a_slip: bool,
    },
    /// "About so much", as powers of two. An estimate of draws is held to the paper's own N.
    Estimate { paper: f64, measured: f64 },
    /// "A test detects it after N draws", as powers of two. `onset` is infinite if none does.
    Detection { paper: f64, onset: f64 },
    /// An effect, or the lack of one, for which the paper gives no figure.
    Effect {
        as_stated: bool,
        with_a_condition: bool,
    },
    /// "This causes that": whether the effect arises from the cause alone, and without the cause.
    Cause { alone: bool, without: bool },
}

impl Rule {
    pub(crate) fn printed(as_printed: bool, but_for_a_slip: bool) -> Rule {
        Rule::Printed {
            as_printed,
            but_for_a_slip,
        }
    }

    pub(crate) fn effect(as_stated: bool, with_a_condition: bool) -> Rule {
        Rule::Effect {
            as_stated,
            with_a_condition,
        }
    }

    /// A flaw in an exact law, which a test sees after 2^`log2_draws` draws.
    pub(crate) fn flaw(log2_draws: f64) -> Rule {
        Rule::effect(log2_draws <= LOG2_NEGLIGIBLE, false)
    }

    pub(crate) fn ruling(self) -> Ruling {
        let (is_right, is_nearly) = match self {
            Rule::Printed {
                as_printed,
                but_for_a_slip,
            } => (as_printed, but_for_a_slip),
            Rule::Estimate { paper, measured }
            | Rule::Detection {
                paper,
                onset: measured,
            } => {
                let doublings = (measured - paper).abs();
                (doublings <= RIGHT_DOUBLINGS, doublings <= NEAR_DOUBLINGS)
            }
            Rule::Effect {
                as_stated,
                with_a_condition,
            } => (as_stated, with_a_condition),
            Rule::Cause { alone, without } => (alone && !without, alone),
        };
        match (is_right, is_nearly) {
            (true, _) => Ruling::Confirmed,
            (false, true) => Ruling::Corrected,
            (false, false) => Ruling::Refuted,
        }
    }

    pub(crate) fn kind(self) -> &'static str {
        match self {
            Rule::Printed { .. } => "printed",
            Rule::Estimate { .. } => "estimate",
            Rule::Detection { .. } => "detection",
            Rule::Effect { .. } => "effect",
            Rule::Cause { .. } => "cause",
        }
    }

    /// The rules in words.
    pub(crate) fn table() -> Table {
        let [right, near] = [RIGHT_DOUBLINGS, NEAR_DOUBLINGS].map(libm::exp2);
        let header = ["Kind", "The paper gives", "Confirmed if", "Corrected if"];
        let rows = [
            row![
                "printed",
                "A number, table, formula or description",
                "It is right to its last digit",
                "One slip, which we name, explains each difference"
            ],
            row![
                "estimate",
                "A rough size, such as an N from its formula",
                format!("Ours is within a factor of {right}. For draws, ours is the paper's N."),
                format!("Ours is within a factor of {near}")
            ],
            row![
                "detection",
                "The draws after which a test detects a flaw",
                format!("The onset is within a factor of {right}"),
                format!("It is within a factor of {near}")
            ],
            row![
                "effect",
                "A flaw or its absence, with no figure",
                "We find it as stated",
                "We find it only under a condition that the paper leaves out"
            ],
            row![
                "cause",
                "An explanation",
                "The cause alone gives the effect, and without it the effect is gone",
                "The cause alone gives the effect, but the effect also arises without it"
            ],
        ];
        Table::new(&header, rows)
    }

    /// What the words of [`Rule::table`] mean in numbers.
    pub(crate) fn thresholds() -> Vec<String> {
        vec![
            format!(
                "A sampled flaw is found if it has p < {BEYOND_DOUBT:e} on every stream, or exceeds \
                 {BEYOND_DOUBT_SIGMAS} standard errors. It is absent if no look has p < {PASSING:e}."
            ),
            format!(
                "A flaw in an exact law is found if the N for a test is at most 2^{LOG2_NEGLIGIBLE}, \
                 which is the paper's own threshold."
            ),
            format!(
                "A formula agrees with a simulation if it is within {AGREEING_SIGMAS} standard errors."
            ),
            format!(
                "Errors cancel if under {}% of them is left. A high probability is {}% or more.",
                100.0 * ALMOST_NONE,
                100.0 * HIGH_PROBABILITY
            ),
        ]
    }
}

impl fmt::Display for Ruling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Ruling::Confirmed => "confirmed",
            Ruling::Corrected => "corrected",
            Ruling::Refuted => "refuted",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::detection::ExactLaw;

    const EACH: [Ruling; 3] = [Ruling::Confirmed, Ruling::Corrected, Ruling::Refuted];

    #[test]
    fn a_false_number_of_draws_is_corrected_or_refuted() {
        // ε is 2^-10 in both bins, so the paper's N is 2^21.
        let law = ExactLaw::against_uniform(vec![1025, 1023]);
        let measured = law.detection().unwrap().paper;
        for claimed in [[22.5, 24.0, 28.0], [19.5, 16.0, 14.0]] {
            let estimates = claimed.map(|paper| Rule::Estimate { paper, measured });
            assert_eq!(estimates.map(Rule::ruling), EACH);
            let detections = claimed.map(|paper| Rule::Detection {
                paper,
                onset: measured,
            });
            assert_eq!(detections.map(Rule::ruling), EACH);
        }
    }

    #[test]
    fn a_flaw_that_is_not_there_is_refuted() {
        let sound = ExactLaw::against_uniform(vec![1024; 2])
            .detection()
            .unwrap();
        assert_eq!(Rule::flaw(sound.test).ruling(), Ruling::Refuted);
        for onset in [f64::INFINITY, f64::NAN] {
            assert_eq!(
                Rule::Detection { paper: 30.0, onset }.ruling(),
                Ruling::Refuted
            );
        }
    }

    #[test]
    fn the_other_kinds_reach_each_verdict() {
        let found = [(true, false), (false, true), (false, false)];
        assert_eq!(found.map(|(a, b)| Rule::printed(a, b).ruling()), EACH);
        assert_eq!(found.map(|(a, b)| Rule::effect(a, b).ruling()), EACH);
        let found = [(true, false), (true, true), (false, true)];
        let causes = found.map(|(alone, without)| Rule::Cause { alone, without });
        assert_eq!(causes.map(Rule::ruling), EACH);
    }
}
