//! The products of each pair of channels.

use super::rows::Rows;
use crate::linalg::dense;
use crate::linalg::simd::{Floats, Isa, Kernel, Vector, dispatch};
use std::ops::Range;

/// So many rows are multiplied with as many others at once, in registers.
const BLOCK: usize = 3;

/// Gives `take` the product of each of the rows `some` with itself and with each later row. A pair's product
/// does not depend on where the two are.
pub(super) fn multiply(rows: &Rows<f64>, some: Range<usize>, take: impl FnMut(usize, usize, f64)) {
    dispatch(Multiply(rows, some, take));
}

struct Multiply<'a, F>(&'a Rows<f64>, Range<usize>, F);

impl<F: FnMut(usize, usize, f64)> Kernel for Multiply<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<I: Isa>(self) {
        let Self(rows, some, mut take) = self;
        let (count, vectors) = (rows.count(), rows.len() / I::Wide::COUNT);
        let block = |first: usize| [0, 1, 2].map(|k| &rows[(first + k).min(count - 1)]);
        for i in (some.start..count).step_by(BLOCK) {
            for j in (some.start..some.end.min(i + 1)).step_by(BLOCK) {
                let (ours, theirs) = (block(i), block(j));
                let [a, b] =
                    [ours, theirs].map(|block| block.map(|row| &I::Wide::view(row)[..vectors]));
                let mut sums = [[I::Wide::splat(0.0); BLOCK]; BLOCK];
                for t in 0..vectors {
                    for k in 0..BLOCK * BLOCK {
                        sums[k / BLOCK][k % BLOCK] =
                            a[k / BLOCK][t].mul_add(b[k % BLOCK][t], sums[k / BLOCK][k % BLOCK]);
                    }
                }
                for (k, sum) in sums.as_flattened().iter().enumerate() {
                    let (own, other, rest) = (k / BLOCK, k % BLOCK, vectors * I::Wide::COUNT..);
                    if i + own < count && j + other < some.end.min(i + own + 1) {
                        let rest = dense::inner(&ours[own][rest.clone()], &theirs[other][rest]);
                        take(i + own, j + other, rest + sum.unpack().iter().sum::<f64>());
                    }
                }
            }
        }
    }
}
