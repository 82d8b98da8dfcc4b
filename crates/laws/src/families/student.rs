//! Student's t law.

use std::sync::Arc;

use crate::family::{Family, Made, USUAL_SHAPES, WHOLE_LINE, off_by_one, within};
use crate::law::Law;
use crate::split::Split;

/// `t:DF`, with from 1e-6 to 1e9 degrees of freedom.
pub static STUDENT: Family = Family {
    names: &["t", "student", "student-t", "studentt", "students-t"],
    parameters: ":DF",
    defaults: &[],
    make,
    misreadings: off_by_one,
    fit: |_, sd| (sd > 1.0).then(|| vec![2.0 * sd * sd / (sd * sd - 1.0)]),
};

struct Student {
    df: f64,
}

fn make(parameters: &[f64]) -> Made {
    let df = within("DF", parameters[0], USUAL_SHAPES)?;
    Ok(Arc::new(Student { df }))
}

impl Law for Student {
    fn name(&self) -> String {
        STUDENT.write(&[self.df])
    }

    fn support(&self) -> (f64, f64) {
        WHOLE_LINE
    }

    fn tails_within(&self, x: f64) -> Split {
        // The square would overflow, and out here the tail is a power of x to the last digit.
        const FAR: f64 = 1e100;
        let near = x.abs().min(FAR);
        let odds = near * near / self.df;
        let both = Split::continuous(stats::beta_tails_at_odds(0.5, 0.5 * self.df, odds)).above;
        let further = libm::pow(x.abs().max(FAR) / FAR, -self.df);
        Split::symmetric(x, 0.5 * both * further)
    }

    fn mean_and_sd(&self) -> Option<(f64, f64)> {
        (self.df > 2.0).then(|| (0.0, (self.df / (self.df - 2.0)).sqrt()))
    }
}
