//! Failures that may come from how the values were rounded, and not from the sampler.

use super::trial;
use crate::case::Case;
use crate::cause::Cause;
use crate::inference::Inquiry;
use crate::precision::{Basis, Precision, Told};
use crate::rounding::Rounding;
use crate::transform::{GRAIN, Recording};

/// The latest values show a rounding that is much coarser than the one that the audit went by.
pub(super) fn mistaken(case: Case) -> Option<Cause> {
    let stream = case.stream?;
    let used = stream.lens.recording();
    let seen = coarser_rounding(stream.inquiry, used, stream.latest)?;
    Some(match used.rounding.basis {
        Basis::Declared => Cause::CoarserThanDeclared { seen },
        _ => Cause::PrecisionChanges { seen },
    })
}

/// The name of the rounding that some `values` show, if it is much coarser than the `used` one.
pub(crate) fn coarser_rounding(
    inquiry: Inquiry,
    used: &Recording,
    values: &[f64],
) -> Option<String> {
    let told = Told {
        declared: None,
        ..inquiry.told
    };
    let recordings = Inquiry { told, ..inquiry }.recordings(values, true);
    let seen = recordings.first()?;
    let is_coarser = |&&x: &&f64| seen.probability(x) > 4.0 * used.probability(x) + GRAIN / 256.0;
    // A stream that sticks at a round value lies on a coarser grid too.
    let changes = values.windows(2).filter(|two| two[0] != two[1]).count();
    let is_telling =
        2 * values.iter().filter(is_coarser).count() > values.len() && 4 * changes > values.len();
    is_telling.then(|| seen.rounding.to_string())
}

/// For a failure that errors within the rounding would explain.
pub(super) fn unsettled(floor: Option<Precision>, misfit: Option<Cause>) -> Cause {
    Cause::Unsettled {
        floor,
        otherwise: misfit.map(Box::new),
    }
}

/// Whether an end of the law is at the edge of the cell of `value`, so that a tie may have gone there.
pub(super) fn is_just_outside(case: Case, value: f64) -> bool {
    let Some(used) = case.stream.map(|stream| stream.lens.recording().rounding) else {
        return false;
    };
    let ((least, most), (cell, is_on)) = (case.law.support(), used.place(value));
    let is_near = (least - value).max(value - most) < 0.75 * cell.width();
    used.basis != Basis::Declared && used.first.step().is_some() && is_on && is_near
}

/// The precision under which the draws fit their law, if they were cut down to their grid.
pub(super) fn fits_if_cut_down(case: Case) -> Option<Precision> {
    let used = case.stream?.lens.recording().rounding;
    let step = used.first.step().filter(|_| !used.is_floor)?;
    let cut_down = Rounding {
        is_floor: true,
        ..used
    };
    trial::fits_better(case, cut_down)?.then_some(Precision::Floor(step))
}
