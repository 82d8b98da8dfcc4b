//! Pieces of descriptions and messages.

/// Text from a file, short enough for a message and with nothing in it that steers a terminal.
pub(crate) fn quoted(text: impl AsRef<[u8]>) -> String {
    const SHOWN: usize = 60;
    let text = text.as_ref();
    let text = String::from_utf8_lossy(&text[..text.len().min(4 * SHOWN + 4)]);
    let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
    let mut letters = text.chars().map(printable);
    let shown: String = letters.by_ref().take(SHOWN).collect();
    let more = if letters.next().is_some() { "..." } else { "" };
    format!("\"{shown}{more}\"")
}

/// The first few items, and how many more there are.
pub(crate) fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(12).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A size that is a whole number of its unit.
pub(crate) fn size(bytes: u64) -> String {
    match bytes.ilog2() {
        30.. => format!("{} GiB", bytes >> 30),
        20.. => format!("{} MiB", bytes >> 20),
        _ => format!("{} KiB", bytes >> 10),
    }
}

pub(crate) fn shape(lengths: &[u64]) -> String {
    match lengths {
        [] => counted(1, "value"),
        [length] => counted(*length, "value"),
        _ => {
            let lengths: Vec<_> = lengths.iter().map(u64::to_string).collect();
            lengths.join(" x ")
        }
    }
}
