//! Searching the doubles.

/// The least double from `low` to `high` for which the monotone `holds` is true, or else `high`.
///
/// It bisects the bit patterns, so that every scale takes at most 64 steps.
pub(crate) fn least((low, high): (f64, f64), holds: impl Fn(f64) -> bool) -> f64 {
    let ordered = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
    let double = |rank: i64| f64::from_bits(ordered(rank) as u64);
    if holds(low) {
        return low;
    }
    let [mut below, mut above] = [low, high].map(|end| ordered(end.to_bits() as i64));
    while below + 1 < above {
        let middle = below.midpoint(above);
        if holds(double(middle)) {
            above = middle;
        } else {
            below = middle;
        }
    }
    double(above)
}
