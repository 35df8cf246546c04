//! An orthonormal basis of polynomials, and the projection that removes them.

use crate::filter::quadratic::Pause;
use crate::linalg::reduce;
use crate::{Result, buffer};

/// The polynomials up to a degree, orthonormal over the samples that are present.
#[derive(Default)]
pub(crate) struct Basis {
    /// 1 for a sample that is present, 0 for a missing one.
    pub(super) present: Vec<f64>,
    /// One polynomial after another, continued through the missing samples.
    pub(super) columns: Vec<f64>,
    scratch: Vec<f64>,
}

impl Basis {
    /// Multiplies each polynomial by time and orthogonalises it against all before (Arnoldi).
    /// Unlike the three-term recurrence, that holds up at any degree below the sample count.
    pub(crate) fn build(
        &mut self,
        degree: usize,
        n: usize,
        missing: &[usize],
        pause: Pause,
    ) -> Result<()> {
        buffer::refill(&mut self.columns, buffer::area(n, degree + 1)?, 1.0)?;
        buffer::refill(&mut self.scratch, n, 0.0)?;
        buffer::refill(&mut self.present, n, 1.0)?;
        missing
            .iter()
            .for_each(|&sample| self.present[sample] = 0.0);
        for k in 0..=degree {
            pause()?;
            let (done, rest) = self.columns.split_at_mut(k * n);
            let column = &mut rest[..n];
            if let Some(previous) = done.rchunks_exact(n).next() {
                let middle = 0.5 * (n - 1) as f64;
                for (time, (value, before)) in column.iter_mut().zip(previous).enumerate() {
                    *value = (time as f64 - middle) * before;
                }
            }
            remove(done, &self.present, &mut self.scratch, column);
            let square = reduce::sum_pairs(column, &self.present, |x, weight| weight * x * x);
            let scale = 1.0 / square.sqrt();
            column.iter_mut().for_each(|value| *value *= scale);
        }
        Ok(())
    }

    /// `signal = H signal`. At a missing sample, it is the value there less the polynomial.
    pub(crate) fn detrend(&mut self, signal: &mut [f64]) {
        remove(&self.columns, &self.present, &mut self.scratch, signal);
    }

    /// Like [`detrend`](Self::detrend), but with 0 at the missing samples.
    pub(super) fn whiten(&mut self, signal: &mut [f64]) {
        self.detrend(signal);
        signal
            .iter_mut()
            .zip(&self.present)
            .for_each(|(value, weight)| *value *= weight);
    }

    /// The largest ‖H s‖ over unit steps s. Under unit white noise, that is the largest standard
    /// deviation of the gradient S'H y.
    pub(crate) fn largest_step_norm(&mut self) -> f64 {
        let n = self.present.len();
        let mut later = 0.0;
        for (square, weight) in self.scratch.iter_mut().zip(&self.present).rev() {
            later += weight;
            *square = later;
        }
        for column in self.columns.chunks_exact(n) {
            let mut later = 0.0;
            for sample in (0..n).rev() {
                later += self.present[sample] * column[sample];
                self.scratch[sample] -= later * later;
            }
        }
        reduce::largest(&self.scratch, |square| square)
            .max(0.0)
            .sqrt()
    }
}

/// Removes the span of `columns` from `signal`. Twice is enough (Kahan).
fn remove(columns: &[f64], present: &[f64], masked: &mut [f64], signal: &mut [f64]) {
    for _ in 0..2 {
        for ((masked, value), weight) in masked.iter_mut().zip(&*signal).zip(present) {
            *masked = value * weight;
        }
        for column in columns.chunks_exact(signal.len()) {
            reduce::add_scaled(signal, -reduce::dot(masked, column), column);
        }
    }
}

/// `z = S'e`: the sum of `e` after each sample.
pub(crate) fn sums_after(e: &[f64], z: &mut [f64]) {
    let mut later = 0.0;
    for (sample, value) in e.iter().enumerate().rev() {
        if let Some(sum) = z.get_mut(sample) {
            *sum = later;
        }
        later += value;
    }
}
