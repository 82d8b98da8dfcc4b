//! The constants of the two ziggurats.

mod exponential;
mod normal;

use vector::Table;

use super::region::Region;

#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Tables {
    /// The signed width of each slot's layer, or NaN for a slot that has none.
    pub(super) widths: Table,
    /// As many as there are slots, or half as many for a law with two sides.
    pub(super) regions: &'static [Region],
}

pub(super) static NORMAL: Tables = Tables::new(&normal::REGIONS);
pub(super) static EXPONENTIAL: Tables = Tables::new(&exponential::REGIONS);

impl Tables {
    const fn new(regions: &'static [Region]) -> Tables {
        let mut widths = [f64::NAN; 2048];
        let mut slot = 0;
        while slot < widths.len() {
            let x = regions[slot % regions.len()].x;
            if x > 0.0 {
                widths[slot] = if slot < regions.len() { x } else { -x };
            }
            slot += 1;
        }
        Tables { widths, regions }
    }
}
