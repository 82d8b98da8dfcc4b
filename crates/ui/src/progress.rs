//! A progress bar with a time estimate, drawn only when standard error is a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Progress through one piece of work. Threads may share it; dropping it clears the line.
#[derive(Debug)]
pub struct Progress(ProgressBar);

impl Progress {
    /// Starts a bar for `total` units of work.
    pub fn new(label: &str, total: u64) -> Progress {
        let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent:>3}%, {eta} left")
            .expect("the template is well formed")
            .progress_chars("=> ");
        let bar = ProgressBar::new(total).with_style(style);
        Progress(
            bar.with_message(label.to_owned())
                .with_finish(ProgressFinish::AndClear),
        )
    }

    /// Records `units` more as done.
    pub fn advance(&self, units: u64) {
        self.0.inc(units);
    }

    /// Hides the bar while `print` writes to the terminal.
    pub fn suspend<R>(&self, print: impl FnOnce() -> R) -> R {
        self.0.suspend(print)
    }
}
