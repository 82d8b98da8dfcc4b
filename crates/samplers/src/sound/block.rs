//! One block of a stream: its seeding, and the kernels that make its rows of eight values.
//!
//! A kernel makes a run of rows without a branch, flagging the values that it cannot finish. Those
//! are then patched in order from a ninth generator, so the length of a run cannot matter.

use vector::{Isa, Kernel, Lanes, MAX_WIDTH};

use super::bits::{Sfc64, philox, unit};
use super::gamma::{Gamma, shrink};
use super::law::{Law, Method};
use super::ziggurat::Ziggurat;

/// Values in a row, one from each generator.
pub(super) const ROW: usize = 8;
/// Values in a block.
pub(super) const BLOCK: usize = 8192;

/// Rows in a run, at most: their flags are 64 words, and one more word says which are not 0.
const RUN: usize = 512;
/// Rows in a run of gamma values, whose drafts must stay in the first-level cache.
const GAMMA_RUN: usize = 64;

const _: () = assert!(ROW == MAX_WIDTH);

pub(super) type Row<T> = [T; ROW];

/// What a kernel can write.
pub(super) trait Value: Copy {
    fn round(value: f64) -> Self;
    fn store<L: Lanes>(l: L, values: L::Reals, to: &mut [Self]);
}

impl Value for f64 {
    #[inline(always)]
    fn round(value: f64) -> f64 {
        value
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
    fn store<L: Lanes>(l: L, values: L::Reals, to: &mut [f32]) {
        l.store_f32(values, to);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Block {
    lanes: Sfc64<Row<u64>>,
    patches: Sfc64<u64>,
}

impl Block {
    pub(super) fn new(key: [u64; 2], tag: u64, number: u64) -> Block {
        let mut words = [[0; 4]; 7];
        for (j, four) in (0..).zip(&mut words) {
            *four = philox(key, [number, j, tag, 0]);
        }
        let (rows, rest) = words.as_flattened().as_chunks();
        Block {
            lanes: Sfc64 {
                a: rows[0],
                b: rows[1],
                c: rows[2],
                counter: [1; ROW],
            },
            patches: Sfc64 {
                a: rest[0],
                b: rest[1],
                c: rest[2],
                counter: 1,
            },
        }
    }

    /// Makes the next rows.
    pub(super) fn fill<T: Value>(&mut self, law: &Law, out: &mut [Row<T>]) {
        let isa = Isa::current();
        match law.method {
            Method::Ziggurat(ziggurat) => {
                for out in out.chunks_mut(RUN) {
                    isa.run_kernel(ZigguratRun {
                        block: self,
                        ziggurat,
                        law,
                        out,
                    });
                }
            }
            Method::Gamma(gamma) => {
                // Clearing the longer drafts would cost a short fill more than its values do.
                let drafts: &mut [Row<f64>] = if out.len() <= 4 {
                    &mut [[0.0; ROW]; 3 * 4]
                } else {
                    &mut [[0.0; ROW]; 3 * GAMMA_RUN]
                };
                for out in out.chunks_mut(drafts.len() / 3) {
                    isa.run_kernel(GammaRun {
                        block: self,
                        gamma,
                        scale: law.scale,
                        drafts,
                        out,
                    });
                }
            }
        }
    }

    /// The generators of the lanes from `first` on.
    #[inline(always)]
    fn load<L: Lanes>(&self, l: L, first: usize) -> Sfc64<L::Words> {
        Sfc64 {
            a: l.load(&self.lanes.a[first..]),
            b: l.load(&self.lanes.b[first..]),
            c: l.load(&self.lanes.c[first..]),
            // All are equal, and saying so frees a register.
            counter: l.splat(self.lanes.counter[first]),
        }
    }

    #[inline(always)]
    fn store<L: Lanes>(&mut self, l: L, first: usize, generators: Sfc64<L::Words>) {
        l.store(generators.a, &mut self.lanes.a[first..]);
        l.store(generators.b, &mut self.lanes.b[first..]);
        l.store(generators.c, &mut self.lanes.c[first..]);
        l.store(generators.counter, &mut self.lanes.counter[first..]);
    }
}

/// A byte for each row of a run, with a bit for each value that needs a patch.
struct Flags<const ROWS: usize>([u8; ROWS]);

impl<const ROWS: usize> Flags<ROWS> {
    #[inline(always)]
    fn raise<L: Lanes>(row: &mut u8, first: usize, mask: u8) {
        if L::WIDTH == ROW {
            *row = mask;
        } else if mask != 0 {
            *row |= mask << first;
        }
    }

    /// Calls `patch` with the place of each flagged value in the first `rows` rows, in order.
    #[inline(always)]
    fn for_each(&self, rows: usize, mut patch: impl FnMut(usize)) {
        let words = &self.0.as_chunks().0[..rows.div_ceil(8)];
        let mut busy = 0_u64;
        for (i, &word) in words.iter().enumerate() {
            busy |= u64::from(word != [0; 8]) << i;
        }
        while busy != 0 {
            let i = busy.trailing_zeros() as usize;
            busy &= busy - 1;
            let mut word = u64::from_le_bytes(words[i]);
            while word != 0 {
                patch(64 * i + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }
}

#[inline(always)]
fn nan_mask<L: Lanes>(l: L, values: L::Reals) -> u8 {
    l.not_greater(values, l.constant(f64::NEG_INFINITY))
}

struct ZigguratRun<'a, T> {
    block: &'a mut Block,
    ziggurat: Ziggurat,
    law: &'a Law,
    out: &'a mut [Row<T>],
}

impl<T: Value> Kernel for ZigguratRun<'_, T> {
    #[inline(always)]
    fn run<L: Lanes>(self, l: L) {
        if (self.law.location, self.law.scale) == (0.0, 1.0) {
            self.run_with::<L, false>(l);
        } else {
            self.run_with::<L, true>(l);
        }
    }
}

impl<T: Value> ZigguratRun<'_, T> {
    #[inline(always)]
    fn run_with<L: Lanes, const SCALED: bool>(self, l: L) {
        let ZigguratRun {
            block,
            ziggurat,
            law,
            out,
        } = self;
        let Law {
            location, scale, ..
        } = *law;
        let mut flags = Flags([0; RUN]);
        for first in (0..ROW).step_by(L::WIDTH) {
            let mut generators = block.load(l, first);
            for (row, flag) in out.iter_mut().zip(&mut flags.0) {
                let mut values = ziggurat.fast(l, generators.step(l));
                Flags::<RUN>::raise::<L>(flag, first, nan_mask(l, values));
                if SCALED {
                    values = l.add(l.constant(location), l.mul(l.constant(scale), values));
                }
                T::store(l, values, &mut row[first..]);
            }
            block.store(l, first, generators);
        }
        flags.for_each(
            out.len(),
            #[inline(always)]
            |i| {
                let value = ziggurat.left_over(&mut || block.patches.word());
                out.as_flattened_mut()[i] = T::round(location + scale * value);
            },
        );
    }
}

struct GammaRun<'a, T> {
    block: &'a mut Block,
    gamma: Gamma,
    scale: f64,
    /// Room for three times as many rows as `out` has.
    drafts: &'a mut [Row<f64>],
    out: &'a mut [Row<T>],
}

impl<T: Value> Kernel for GammaRun<'_, T> {
    #[inline(always)]
    fn run<L: Lanes>(self, l: L) {
        let GammaRun {
            block,
            gamma,
            scale,
            drafts,
            out,
        } = self;
        let rows = out.len().min(GAMMA_RUN);
        let (normals, drafts) = drafts.split_at_mut(rows);
        let (uniforms, drafts) = drafts.split_at_mut(rows);
        let exponentials = &mut drafts[..rows];
        let mut flags = Flags([0; GAMMA_RUN]);
        for first in (0..ROW).step_by(L::WIDTH) {
            let mut generators = block.load(l, first);
            for row in 0..rows {
                let x = Ziggurat::Normal.fast(l, generators.step(l));
                let u = unit(l, generators.step(l));
                l.store_f64(x, &mut normals[row][first..]);
                l.store_f64(u, &mut uniforms[row][first..]);
                let mut mask = gamma.in_doubt(l, x, u);
                if gamma.shrink_rate.is_some() {
                    let e = Ziggurat::Exponential.fast(l, generators.step(l));
                    l.store_f64(e, &mut exponentials[row][first..]);
                    mask |= nan_mask(l, e);
                }
                Flags::<GAMMA_RUN>::raise::<L>(&mut flags.0[row], first, mask);
            }
            block.store(l, first, generators);
        }

        let (normals, uniforms) = (normals.as_flattened_mut(), uniforms.as_flattened());
        let exponentials = exponentials.as_flattened_mut();
        let word = &mut || block.patches.word();
        flags.for_each(
            rows,
            #[inline(always)]
            |i| {
                normals[i] = gamma.settle(normals[i], uniforms[i], word);
                if exponentials[i].is_nan() {
                    exponentials[i] = Ziggurat::Exponential.left_over(word);
                }
            },
        );

        let pairs = out.as_flattened_mut().iter_mut().zip(normals);
        if let Some(rate) = gamma.shrink_rate {
            for ((value, x), e) in pairs.zip(exponentials) {
                *value = T::round(scale * shrink(gamma.value(*x), rate * *e));
            }
        } else {
            for (value, x) in pairs {
                *value = T::round(scale * gamma.value(*x));
            }
        }
    }
}
