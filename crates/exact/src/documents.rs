//! Findings in words, tables and plots. Nothing is judged here.

mod answer;
mod bins;
mod orbits;
mod phrases;
mod preimages;

use report::Document;

use crate::findings::SweepFindings;

impl SweepFindings {
    /// What `zigaudit exact` shows for the code called `subject`. It opens with the answer, a flaw
    /// or none. Its CSV is the main table, and [`Document::unfold`] puts the long tables into its text.
    ///
    /// ```
    /// use exact::{States, SweepFindings};
    ///
    /// let found = exact::preimages::of(|x| x / 2, States::of_bits(8))?;
    /// let document = SweepFindings::Preimages(found).document("halving");
    /// assert_eq!(document.csv(), "sources,outputs\n0,128\n1,0\n2,128\n");
    /// assert!(document.markdown().starts_with("# Preimages of halving"));
    /// # Ok::<(), exact::Error>(())
    /// ```
    pub fn document(&self, subject: &str) -> Document {
        match self {
            SweepFindings::Preimages(found) => preimages::document(found, subject),
            SweepFindings::Bins(found) => bins::document(found, subject),
            SweepFindings::Orbits(found) => orbits::document(found, subject),
        }
    }
}
