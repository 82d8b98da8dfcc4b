//! The two types that a fill can write.

use vector::Lanes;

pub(super) trait Value: Copy {
    fn round(value: f64) -> Self;
    fn is_nan(self) -> bool;
    fn store<L: Lanes>(l: L, values: L::Reals, to: &mut [Self]);
}

impl Value for f64 {
    #[inline(always)]
    fn round(value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn is_nan(self) -> bool {
        self.is_nan()
    }

    #[inline(always)]
    fn store<L: Lanes>(l: L, values: L::Reals, to: &mut [f64]) {
        l.store_f64(values, to);
    }
}

impl Value for f32 {
    #[inline(always)]
    fn round(value: f64) -> f32 {
        value as f32
    }

    #[inline(always)]
    fn is_nan(self) -> bool {
        self.is_nan()
    }

    #[inline(always)]
    fn store<L: Lanes>(l: L, values: L::Reals, to: &mut [f32]) {
        l.store_f32(values, to);
    }
}
