//! The products of each pair of channels.

use super::rows::Rows;
use crate::linalg::dense;
use crate::linalg::simd::{Floats, Isa, Kernel, Vector, dispatch};
use std::ops::Range;

/// So many rows are multiplied with as many others at once, in registers.
const BLOCK: usize = 3;

/// So many rows stay in the second cache while all the others pass them. Of those, this many values stay in the first.
pub(super) const TILE: usize = 11 * BLOCK;
const STRETCH: usize = 384;

/// Gives `take` the product of each of the rows `some`, which fit a tile, with itself and with each later row. A pair's
/// product does not depend on where the two are.
pub(super) fn multiply(rows: &Rows<f64>, some: Range<usize>, take: impl FnMut(usize, usize, f64)) {
    dispatch(Multiply(rows, some, take));
}

struct Multiply<'a, F>(&'a Rows<f64>, Range<usize>, F);

impl<F: FnMut(usize, usize, f64)> Kernel for Multiply<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self(rows, some, mut take) = self;
        let (count, whole) = (rows.count(), rows.len() / I::Wide::COUNT * I::Wide::COUNT);
        let row = |index: usize| &rows[index.min(count - 1)];
        for i in (some.start..count).step_by(BLOCK) {
            let others = (some.start..some.end.min(i + 1)).step_by(BLOCK);
            let mut tile = [[I::Wide::splat(0.0); BLOCK * BLOCK]; TILE / BLOCK];
            for start in (0..whole).step_by(STRETCH) {
                let len = STRETCH.min(whole - start);
                let block = |first: usize| [0, 1, 2].map(|k| &row(first + k)[start..][..len]);
                for (index, j) in others.clone().enumerate() {
                    add_products(&mut tile[index], block(i), block(j));
                }
            }
            for (sums, j) in tile.iter().zip(others) {
                for (k, sum) in sums.iter().enumerate() {
                    let (own, other) = (i + k / BLOCK, j + k % BLOCK);
                    if own < count && other < some.end.min(own + 1) {
                        let rest = dense::inner(&rows[own][whole..], &rows[other][whole..]);
                        take(own, other, rest + sum.unpack().iter().sum::<f64>());
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn add_products<V: Vector>(to: &mut [V; BLOCK * BLOCK], a: [&[f64]; BLOCK], b: [&[f64]; BLOCK]) {
    let (mut sums, len) = (*to, a[0].len() / V::COUNT);
    let [a, b] =
        [a, b].map(|[x, y, z]| [&V::view(x)[..len], &V::view(y)[..len], &V::view(z)[..len]]);
    for t in 0..len {
        for k in 0..BLOCK * BLOCK {
            sums[k] = a[k / BLOCK][t].mul_add(b[k % BLOCK][t], sums[k]);
        }
    }
    *to = sums;
}
