//! The loops that make rows of values, written once for every instruction set.
//!
//! A kernel makes a run of rows without a branch, flagging the values that it cannot finish. Those
//! are then patched in order from a ninth generator, so the length of a run cannot matter. Lanes
//! narrower than a row take several passes over the run.

use vector::{Isa, Kernel, Lanes, MAX_WIDTH, Table};

use super::bits::{Sfc64, unit};
use super::block::{Block, ROW, Row};
use super::flags::Flags;
use super::gamma::{Gamma, shrink};
use super::law::{Law, Method};
use super::value::Value;
use super::ziggurat::{Ziggurat, point};

/// Rows in a run, at most: their flags are 64 words, and one more word says which are not 0.
const RUN: usize = 512;
/// Rows in a run of gamma values, whose drafts must stay in the first-level cache.
const GAMMA_RUN: usize = 64;
/// Rows by which vector generators run ahead, so that a lookup never waits for a store.
const LEAD: usize = 8;

const _: () = assert!(ROW == MAX_WIDTH);

#[derive(Clone, Copy)]
#[repr(align(64))]
struct WordRows<const N: usize>([Row<u64>; N]);

/// Calls `make` with the number of each row and `N` words from each of the lanes from `first` on.
#[inline(always)]
fn for_each_row<L: Lanes, const N: usize>(
    l: L,
    lanes: &mut Sfc64<Row<u64>>,
    first: usize,
    rows: usize,
    mut make: impl FnMut(usize, &[Row<u64>; N]),
) {
    let mut generators = Sfc64 {
        a: l.load(&lanes.a[first..]),
        b: l.load(&lanes.b[first..]),
        c: l.load(&lanes.c[first..]),
        counter: l.splat(lanes.counter[first]),
    };
    if L::WIDTH == 1 {
        for row in 0..rows {
            let mut words = WordRows([[0; ROW]; N]);
            words.draw(l, &mut generators);
            make(row, &words.0);
        }
    } else {
        let mut ring = [WordRows([[0; ROW]; N]); LEAD];
        for words in ring.iter_mut().take(rows) {
            words.draw(l, &mut generators);
        }
        let drawn_ahead = rows.saturating_sub(LEAD);
        for row in 0..rows {
            make(row, &ring[row % LEAD].0);
            if row < drawn_ahead {
                ring[row % LEAD].draw(l, &mut generators);
            }
        }
    }
    l.store(generators.a, &mut lanes.a[first..]);
    l.store(generators.b, &mut lanes.b[first..]);
    l.store(generators.c, &mut lanes.c[first..]);
    l.store(generators.counter, &mut lanes.counter[first..]);
}

impl<const N: usize> WordRows<N> {
    #[inline(always)]
    fn draw<L: Lanes>(&mut self, l: L, generators: &mut Sfc64<L::Words>) {
        for row in &mut self.0 {
            l.store(generators.step(l), row);
        }
    }
}

/// Makes the next rows of a block.
pub(super) fn fill<T: Value>(block: &mut Block, law: &Law, out: &mut [Row<T>]) {
    match law.method {
        Method::Ziggurat(ziggurat) => {
            for out in out.chunks_mut(RUN) {
                ziggurat_run(block, ziggurat, law, out);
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
                Isa::current().run_kernel(GammaRun {
                    block,
                    gamma,
                    scale: law.scale,
                    drafts,
                    out,
                });
            }
        }
    }
}

fn ziggurat_run<T: Value>(block: &mut Block, ziggurat: Ziggurat, law: &Law, out: &mut [Row<T>]) {
    let Law {
        location, scale, ..
    } = *law;
    let (widths, flags) = (&ziggurat.tables().widths, &mut Flags::new());
    let lanes = &mut block.lanes;
    if (location, scale) == (0.0, 1.0) {
        Isa::current().run_kernel(LayerKernel::<T, false> {
            lanes,
            widths,
            law,
            flags,
            out,
        });
    } else {
        Isa::current().run_kernel(LayerKernel::<T, true> {
            lanes,
            widths,
            law,
            flags,
            out,
        });
    }

    let word = &mut || block.patches.word();
    flags.for_each(out.len(), |place| {
        let row = &mut out[place / ROW];
        let mut nans = 0_u8;
        for (lane, &value) in row.iter().enumerate() {
            nans |= u8::from(value.is_nan()) << lane;
        }
        while nans != 0 {
            let value = location + scale * ziggurat.left_over(word);
            row[nans.trailing_zeros() as usize] = T::round(value);
            nans &= nans - 1;
        }
    });
}

/// The fast path of a ziggurat. To save time its flags name only the row of a NaN.
struct LayerKernel<'a, T, const SCALED: bool> {
    lanes: &'a mut Sfc64<Row<u64>>,
    widths: &'a Table,
    law: &'a Law,
    flags: &'a mut Flags<RUN>,
    out: &'a mut [Row<T>],
}

impl<T: Value, const SCALED: bool> Kernel for LayerKernel<'_, T, SCALED> {
    #[inline(always)]
    fn run<L: Lanes>(self, l: L) {
        let LayerKernel {
            lanes,
            widths,
            law,
            flags,
            out,
        } = self;
        let (location, scale) = (l.constant(law.location), l.constant(law.scale));
        for first in (0..ROW).step_by(L::WIDTH) {
            for_each_row(
                l,
                lanes,
                first,
                out.len().min(RUN),
                #[inline(always)]
                |row, [words]| {
                    let mut values = point(l, widths, words);
                    flags.raise::<L>(row, first, l.any_nan(values));
                    if SCALED {
                        values = l.add(location, l.mul(scale, values));
                    }
                    T::store(l, values, &mut out[row][first..]);
                },
            );
        }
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
        match self.gamma.shrink_rate {
            None => self.run_with::<L, 2>(l, 0.0),
            Some(rate) => self.run_with::<L, 3>(l, rate),
        }
    }
}

impl<T: Value> GammaRun<'_, T> {
    /// A value takes `N` words: a normal, a uniform and, if it is to be shrunk, an exponential.
    #[inline(always)]
    fn run_with<L: Lanes, const N: usize>(self, l: L, shrink_rate: f64) {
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
        let mut flags = Flags::<GAMMA_RUN>::new();
        for first in (0..ROW).step_by(L::WIDTH) {
            for_each_row::<L, N>(
                l,
                &mut block.lanes,
                first,
                rows,
                #[inline(always)]
                |row, words| {
                    let x = point(l, &Ziggurat::Normal.tables().widths, &words[0]);
                    let u = unit(l, l.load(&words[1]));
                    l.store_f64(x, &mut normals[row][first..]);
                    l.store_f64(u, &mut uniforms[row][first..]);
                    let mut mask = gamma.in_doubt(l, x, u);
                    if let Some(words) = words.get(2) {
                        let e = point(l, &Ziggurat::Exponential.tables().widths, words);
                        l.store_f64(e, &mut exponentials[row][first..]);
                        mask |= l.not_greater(e, l.constant(0.0));
                    }
                    flags.raise::<L>(row, first, mask);
                },
            );
        }

        let (normals, uniforms) = (normals.as_flattened_mut(), uniforms.as_flattened());
        let exponentials = exponentials.as_flattened_mut();
        let word = &mut || block.patches.word();
        flags.for_each(
            rows,
            #[inline(always)]
            |i| {
                normals[i] = gamma.settle(normals[i], uniforms[i], word);
                if N == 3 && exponentials[i].is_nan() {
                    exponentials[i] = Ziggurat::Exponential.left_over(word);
                }
            },
        );

        let drafts = normals.iter().zip(exponentials);
        for (to, (&x, &mut e)) in out.as_flattened_mut().iter_mut().zip(drafts) {
            let value = gamma.value(x);
            *to = T::round(
                scale
                    * if N == 3 {
                        shrink(value, shrink_rate * e)
                    } else {
                        value
                    },
            );
        }
    }
}
