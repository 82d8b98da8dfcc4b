//! Numbers as people read them.

/// Writes a count with commas between groups of three digits.
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_keep_their_zeros() {
        let written = [0, 999, 1000, 1_002_030, u64::MAX].map(grouped);
        let greatest = "18,446,744,073,709,551,615";
        assert_eq!(written, ["0", "999", "1,000", "1,002,030", greatest]);
    }
}
