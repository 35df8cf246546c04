//! Sums of cosines of any length, by Bluestein's convolution with a chirp.
//!
//! A crate's planner would abort the host if it could not allocate a table of the signal's length.

use super::simd::vectorised;
use crate::{Result, buffer};
use std::f64::consts::PI;

/// The values in the widest vector.
const SHORT: usize = 8;

/// Complex numbers, with their two parts apart so that loops over them vectorise.
#[derive(Default)]
struct Split {
    re: Vec<f64>,
    im: Vec<f64>,
}

impl Split {
    fn fill(&mut self, len: usize, value: impl Fn(usize) -> (f64, f64)) -> Result<()> {
        buffer::refill(&mut self.re, len, 0.0)?;
        buffer::refill(&mut self.im, len, 0.0)?;
        (0..len).for_each(|j| (self.re[j], self.im[j]) = value(j));
        Ok(())
    }
}

/// The transforms of one length n. Below, θ is π/n.
#[derive(Default)]
pub(crate) struct Cosine {
    n: usize,
    /// cos(θj/2) for a whole turn.
    table: Vec<f64>,
    /// exp(−iθj²/2), and the same times exp(−iθj/2).
    chirp: Split,
    shifted: Split,
    /// From index h on, the h twiddle factors of the stage that joins halves of length h.
    twiddles: Split,
    /// The transform of the conjugate chirp, in scrambled order and scaled for the inverse.
    response: Split,
    work: Split,
    spare: Split,
}

impl Cosine {
    pub(crate) fn prepare(&mut self, n: usize) -> Result<()> {
        if std::mem::take(&mut self.n) != n {
            self.tabulate(n)?;
        }
        self.n = n;
        Ok(())
    }

    fn tabulate(&mut self, n: usize) -> Result<()> {
        let (turn, size) = (4 * n, (2 * n).next_power_of_two().max(SHORT * SHORT));
        buffer::refill(&mut self.table, turn, 0.0)?;
        for j in 0..=n {
            let value = (0.5 * PI * (n - j) as f64 / n as f64).sin();
            (self.table[j], self.table[(turn - j) % turn]) = (value, value);
            (self.table[2 * n - j], self.table[2 * n + j]) = (-value, -value);
        }
        let table = &self.table;
        let phase = |j: usize| (table[j % turn], table[(j + n) % turn]);
        self.chirp.fill(n, |j| phase(j * j))?;
        self.shifted.fill(n, |j| phase(j * j + j))?;

        self.twiddles.fill(size, |_| (0.0, 0.0))?;
        let Split { re, im } = &mut self.twiddles;
        for j in 0..size / 2 {
            (im[size / 2 + j], re[size / 2 + j]) = (-2.0 * PI * j as f64 / size as f64).sin_cos();
        }
        (1..size / 2)
            .rev()
            .for_each(|j| (re[j], im[j]) = (re[2 * j], im[2 * j]));

        let chirp = &self.chirp;
        self.response.fill(size, |j| match j.min(size - j) {
            lag if lag < n => (chirp.re[lag] / size as f64, -chirp.im[lag] / size as f64),
            _ => (0.0, 0.0),
        })?;
        self.spare.fill(size, |_| (0.0, 0.0))?;
        scramble(&mut self.response, &mut self.spare, &self.twiddles);
        self.work.fill(size, |_| (0.0, 0.0))
    }

    /// cos(θk(t + ½))
    #[inline]
    pub(crate) fn basis(&self, k: usize, t: usize) -> f64 {
        self.wave(k, t, 0)
    }

    /// The same, with θ/2 times `phase` added to its angle.
    #[inline]
    pub(crate) fn wave(&self, k: usize, t: usize, phase: usize) -> f64 {
        self.table[(k * (2 * t + 1) + phase) % self.table.len()]
    }

    /// Replaces x(t) with the sums over t of x(t) cos(θk(t + ½)).
    pub(crate) fn analyse(&mut self, x: &mut [f64]) {
        self.transform(x, false, true);
    }

    /// Replaces x(k) with the sums over k of x(k) cos(θk(t + ½)).
    pub(crate) fn synthesise(&mut self, x: &mut [f64]) {
        self.transform(x, true, false);
    }

    /// Replaces x(k) with the sums over k of x(k) cos(θkt).
    pub(crate) fn sum_by_lag(&mut self, x: &mut [f64]) {
        self.transform(x, false, false);
    }

    fn transform(&mut self, x: &mut [f64], shifts_input: bool, shifts_output: bool) {
        let (n, work) = (self.n, &mut self.work);
        let [before, after] = [shifts_input, shifts_output]
            .map(|shifts| if shifts { &self.shifted } else { &self.chirp });
        for (part, factors) in [(&mut work.re, &before.re), (&mut work.im, &before.im)] {
            part[n..].fill(0.0);
            for ((value, factor), x) in part.iter_mut().zip(factors).zip(&*x) {
                *value = factor * x;
            }
        }
        scramble(work, &mut self.spare, &self.twiddles);
        let values = work.re.iter_mut().zip(&mut work.im);
        for ((re, im), (a, b)) in values.zip(self.response.re.iter().zip(&self.response.im)) {
            (*re, *im) = (*re * a - *im * b, *re * b + *im * a);
        }
        unscramble(work, &mut self.spare, &self.twiddles);
        for j in 0..n {
            x[j] = work.re[j] * after.re[j] - work.im[j] * after.im[j];
        }
    }
}

/// The Fourier transform, in a scrambled order, which a convolution need not undo.
///
/// The stages that join fewer than `SHORT` values would not fill a vector. So the blocks of that many
/// are turned side by side before them.
fn scramble(x: &mut Split, spare: &mut Split, twiddles: &Split) {
    let butterfly = |a: Complex, b: Complex, w: Complex| {
        let d = (a.0 - b.0, a.1 - b.1);
        (
            (a.0 + b.0, a.1 + b.1),
            (d.0 * w.0 - d.1 * w.1, d.0 * w.1 + d.1 * w.0),
        )
    };
    let levels = (0..x.re.len().ilog2()).rev();
    run_stages(
        x,
        twiddles,
        levels.clone().filter(|&level| 1 << level >= SHORT),
        butterfly,
    );
    for (from, to) in [(&x.re, &mut spare.re), (&x.im, &mut spare.im)] {
        for (row, to) in to.chunks_exact_mut(from.len() / SHORT).enumerate() {
            to.iter_mut()
                .zip(from.chunks_exact(SHORT))
                .for_each(|(to, block)| *to = block[row]);
        }
    }
    std::mem::swap(x, spare);
    run_stages(
        x,
        twiddles,
        levels.filter(|&level| 1 << level < SHORT),
        butterfly,
    );
}

/// The inverse of [`scramble`], times the length.
fn unscramble(x: &mut Split, spare: &mut Split, twiddles: &Split) {
    let butterfly = |a: Complex, b: Complex, w: Complex| {
        let d = (b.0 * w.0 + b.1 * w.1, b.1 * w.0 - b.0 * w.1);
        ((a.0 + d.0, a.1 + d.1), (a.0 - d.0, a.1 - d.1))
    };
    let levels = 0..x.re.len().ilog2();
    run_stages(
        x,
        twiddles,
        levels.clone().filter(|&level| 1 << level < SHORT),
        butterfly,
    );
    for (from, to) in [(&x.re, &mut spare.re), (&x.im, &mut spare.im)] {
        for (row, from) in from.chunks_exact(to.len() / SHORT).enumerate() {
            to.chunks_exact_mut(SHORT)
                .zip(from)
                .for_each(|(block, from)| block[row] = *from);
        }
    }
    std::mem::swap(x, spare);
    run_stages(
        x,
        twiddles,
        levels.filter(|&level| 1 << level >= SHORT),
        butterfly,
    );
}

type Complex = (f64, f64);
type Run = [f64; SHORT];

fn run_stages(
    x: &mut Split,
    twiddles: &Split,
    levels: impl Iterator<Item = u32>,
    butterfly: impl Fn(Complex, Complex, Complex) -> (Complex, Complex),
) {
    let (re, im) = (
        x.re.as_chunks_mut::<SHORT>().0,
        x.im.as_chunks_mut::<SHORT>().0,
    );
    let (w_re, w_im) = (
        twiddles.re.as_chunks::<SHORT>().0,
        twiddles.im.as_chunks::<SHORT>().0,
    );
    let row = re.len() / SHORT;
    vectorised(
        #[inline(always)]
        || {
            for half in levels.map(|level| 1 << level) {
                let apart = if half < SHORT {
                    half * row
                } else {
                    half / SHORT
                };
                for (re, im) in re
                    .chunks_exact_mut(2 * apart)
                    .zip(im.chunks_exact_mut(2 * apart))
                {
                    let ((a_re, b_re), (a_im, b_im)) =
                        (re.split_at_mut(apart), im.split_at_mut(apart));
                    for j in 0..apart {
                        let w: [Run; 2] = match half < SHORT {
                            true => {
                                [w_re[0], w_im[0]].map(|w| [w[half + (j >> row.ilog2())]; SHORT])
                            }
                            false => [w_re[apart + j], w_im[apart + j]],
                        };
                        let (mut a, mut b) = ([a_re[j], a_im[j]], [b_re[j], b_im[j]]);
                        for k in 0..SHORT {
                            ((a[0][k], a[1][k]), (b[0][k], b[1][k])) = butterfly(
                                (a[0][k], a[1][k]),
                                (b[0][k], b[1][k]),
                                (w[0][k], w[1][k]),
                            );
                        }
                        ([a_re[j], a_im[j]], [b_re[j], b_im[j]]) = (a, b);
                    }
                }
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    type Transform = fn(&mut Cosine, &mut [f64]);

    #[test]
    fn each_transform_is_its_sum() {
        let kinds: [(Transform, f64, f64); 3] = [
            (Cosine::analyse, 0.5, 0.0),
            (Cosine::synthesise, 0.0, 0.5),
            (Cosine::sum_by_lag, 0.0, 0.0),
        ];
        let mut cosine = Cosine::default();
        for n in [1, 2, 3, 64, 101] {
            cosine.prepare(n).unwrap();
            let x: Vec<f64> = (0..n).map(|j| ((j * j + 1) as f64).sin()).collect();
            for (transform, input, output) in kinds {
                let mut got = x.clone();
                transform(&mut cosine, &mut got);
                for i in 0..n {
                    let angle = |j: usize| PI * (i as f64 + output) * (j as f64 + input) / n as f64;
                    let want: f64 = (0..n).map(|j| x[j] * angle(j).cos()).sum();
                    assert!((got[i] - want).abs() < 1e-12, "n {n}, entry {i}");
                }
            }
        }
    }
}
