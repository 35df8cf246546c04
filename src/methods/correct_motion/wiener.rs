//! The Wiener filter across a group of channels, for a background whose covariance is that of quiet times.

use super::rows::Rows;
use crate::filter::gaussian::Gaussian;
use crate::linalg::{dense, reduce};
use crate::stats::median;
use crate::{Result, buffer};

/// Values are cut off at this many deviations, so that one channel's artifacts stay out of a covariance.
pub(super) const CLIP: f64 = 3.0;

/// A time counts less if its power, over about `QUIET_SECONDS`, is above this many times the median.
const QUIET: f64 = 1.5;
const QUIET_SECONDS: f64 = 1.0;

/// The covariance moves this far towards its diagonal. Few samples then do, and no channel is relied on
/// wholly to explain another.
const SHRINK: f64 = 0.5;

/// A missing sample has this many times its quiet variance, so that no other channel relies on it.
const UNKNOWN: f64 = 1e6;

/// Raises the diagonal by this share, which keeps the sum positive definite beside a huge artifact.
const RIDGE: f64 = 1e-10;

#[derive(Default)]
pub(super) struct Wiener {
    /// The quiet covariance Q, whole, and the factors of A + Q.
    quiet: Vec<f64>,
    factors: Vec<f64>,
    solved: Vec<f64>,
    /// What Q has more on its diagonal at this time.
    gained: Vec<f64>,
    weights: Vec<f64>,
    clipped: Rows<f64>,
    scratch: Vec<f64>,
    gaussian: Gaussian,
}

impl Wiener {
    /// Finds Q from `x`, which has `rate` samples a second, the robust deviations `sizes`, and zeros where
    /// it was not `seen`.
    pub(super) fn learn(
        &mut self,
        x: &Rows<f64>,
        seen: &Rows<bool>,
        sizes: &[f64],
        rate: f64,
    ) -> Result<()> {
        let count = x.count();
        self.weigh_times(x, seen, sizes, rate)?;
        self.clipped.reset(count, x.len())?;
        for c in 0..count {
            let total = reduce::sum_pairs(&self.weights, &seen[c], |weight, seen| {
                weight * f64::from(seen)
            });
            let (limit, scale) = (CLIP * sizes[c], total.max(f64::MIN_POSITIVE).sqrt().recip());
            for ((to, x), weight) in self.clipped[c].iter_mut().zip(&x[c]).zip(&self.weights) {
                *to = x.clamp(-limit, limit) * scale * weight.sqrt();
            }
        }
        buffer::refill(&mut self.quiet, count * count, 0.0)?;
        buffer::refill(&mut self.factors, count * count, 0.0)?;
        buffer::refill(&mut self.solved, count, 0.0)?;
        buffer::refill(&mut self.gained, count, 0.0)?;
        for i in 0..count {
            for j in 0..i {
                let shrunk = (1.0 - SHRINK) * reduce::dot(&self.clipped[i], &self.clipped[j]);
                (self.quiet[i * count + j], self.quiet[j * count + i]) = (shrunk, shrunk);
            }
            self.quiet[i * count + i] =
                reduce::dot(&self.clipped[i], &self.clipped[i]) + RIDGE * sizes[i].powi(2);
        }
        Ok(())
    }

    fn weigh_times(
        &mut self,
        x: &Rows<f64>,
        seen: &Rows<bool>,
        sizes: &[f64],
        rate: f64,
    ) -> Result<()> {
        let (power, counts) = (&mut self.weights, &mut self.scratch);
        buffer::refill(power, x.len(), 0.0)?;
        buffer::refill(counts, x.len(), 0.0)?;
        for (c, size) in sizes.iter().enumerate() {
            let scale = size.recip();
            power
                .iter_mut()
                .zip(&x[c])
                .for_each(|(power, x)| *power += (x * scale).powi(2));
            counts
                .iter_mut()
                .zip(&seen[c])
                .for_each(|(count, &seen)| *count += f64::from(seen));
        }
        power
            .iter_mut()
            .zip(&*counts)
            .for_each(|(power, count)| *power /= count.max(1.0));
        self.gaussian.smooth(power, QUIET_SECONDS * rate)?;
        counts
            .iter_mut()
            .zip(&*power)
            .for_each(|(count, &power)| *count = if *count > 0.0 { power } else { f64::NAN });
        counts.retain(|power| !power.is_nan());
        let usual = QUIET * median(counts);
        power.iter_mut().for_each(|power| {
            *power = if *power > usual {
                (usual / *power).powi(2)
            } else {
                1.0
            }
        });
        Ok(())
    }

    /// Adds noise of this variance to a channel's background.
    pub(super) fn add_noise(&mut self, channel: usize, variance: f64) {
        self.quiet[channel * (self.solved.len() + 1)] += variance;
    }

    /// That of a channel's background.
    pub(super) fn deviation(&self, channel: usize) -> f64 {
        self.quiet[channel * (self.solved.len() + 1)].sqrt()
    }

    /// Takes the artifact's covariance A as its lower triangle, row by row. Each channel's background `gains` a
    /// variance, or none if it is missing.
    pub(super) fn set(&mut self, artifact: &[f64], gains: impl Fn(usize) -> Option<f64>) {
        let count = self.solved.len();
        for i in 0..count {
            let (row, own) = (i * count..=i * count + i, &artifact[i * (i + 1) / 2..]);
            for ((to, quiet), own) in self.factors[row.clone()]
                .iter_mut()
                .zip(&self.quiet[row])
                .zip(own)
            {
                *to = quiet + own;
            }
            self.gained[i] = gains(i).unwrap_or(UNKNOWN * self.quiet[i * count + i]);
            self.factors[i * count + i] =
                (1.0 + RIDGE) * self.factors[i * count + i] + self.gained[i];
        }
        dense::factor(&mut self.factors, count);
    }

    /// Replaces the channels' values at one time with their artifact, A (A + Q)⁻¹ x.
    pub(super) fn artifact_of(&mut self, x: &mut [f64]) {
        self.solved.copy_from_slice(x);
        dense::solve(&self.factors, &mut self.solved);
        for (c, row) in self.quiet.chunks_exact(self.solved.len()).enumerate() {
            x[c] -= dense::inner(row, &self.solved) + self.gained[c] * self.solved[c];
        }
    }
}

/// The share of a `power` that is beyond a background of 1.
pub(super) fn gate(power: f64) -> f64 {
    1.0 - 1.0 / power.max(1.0)
}

/// Adds `weight` x x' to a lower triangle.
#[inline]
pub(super) fn update(triangle: &mut [f64], weight: f64, x: &[f64]) {
    let mut rest = triangle;
    for (i, &own) in x.iter().enumerate() {
        let row;
        (row, rest) = rest.split_at_mut(i + 1);
        row.iter_mut()
            .zip(x)
            .for_each(|(entry, other)| *entry += weight * own * other);
    }
}
