//! Breaking a paragraph into lines.
//!
//! `textwrap` cannot let a line run long to keep a word off the start of the next one, which
//! Markdown needs.

const WIDTH: usize = 100;

/// Writes `text` after `prefix`, in lines of at most 100 characters that all start below its
/// first word. A word is never split, however long it is.
///
/// ```
/// let lines = report::hanging("flaw: ", &"stuck ".repeat(17));
/// assert!(lines.starts_with("flaw: stuck") && lines.ends_with("stuck\n      stuck stuck"));
/// ```
pub fn hanging(prefix: &str, text: &str) -> String {
    wrap(prefix, text, |_| true)
}

/// As [`hanging`], but a line runs long rather than break before a word that may not start one.
pub(crate) fn wrap(prefix: &str, text: &str, may_start_line: fn(&str) -> bool) -> String {
    let indent = width(prefix);
    let (mut lines, mut column) = (prefix.to_owned(), indent);
    for word in text.split_whitespace() {
        if column > indent {
            if column + 1 + width(word) > WIDTH && may_start_line(word) {
                lines.extend(["\n", &" ".repeat(indent)]);
                column = indent;
            } else {
                lines.push(' ');
                column += 1;
            }
        }
        lines.push_str(word);
        column += width(word);
    }
    lines
}

/// The columns that `text` takes, counted as `format!` counts them when it pads.
pub(crate) fn width(text: &str) -> usize {
    text.chars().count()
}
