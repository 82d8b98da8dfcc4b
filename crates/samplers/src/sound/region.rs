//! One row of the table of a ziggurat.

/// What the layers leave over: region 0 is the tail, and region `j` the wedge between the corners
/// `j` and `j - 1`. The last wedge is the cap, and the regions after it are empty.
#[derive(Debug)]
pub(super) struct Region {
    /// The left edge, which is also the width of layer `j`; 0 where there is no such layer.
    pub(super) x: f64,
    /// The density at `x`, scaled to be 1 at 0.
    pub(super) y: f64,
    /// The density is within this fraction of the wedge's height from its chord.
    pub(super) gap: f32,
    /// Column `j` of the alias table picks region `j` if 53 bits are below this...
    pub(super) threshold: u64,
    /// ...and otherwise this region.
    pub(super) alias: u16,
}

pub(super) const fn region(x: f64, y: f64, gap: f32, threshold: u64, alias: u16) -> Region {
    Region {
        x,
        y,
        gap,
        threshold,
        alias,
    }
}
