//! The covariance Q of a group's background, from its quiet times.

use super::frames::RIDGE;
use super::products::multiply;
use super::rows::{Rows, are_all};
use crate::filter::gaussian::Gaussian;
use crate::linalg::reduce;
use crate::linalg::simd::vectorised;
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

#[derive(Default)]
pub(super) struct Quiet {
    /// Q, whole.
    pub covariance: Vec<f64>,
    weights: Vec<f64>,
    clipped: Rows<f64>,
    scratch: Vec<f64>,
    gaussian: Gaussian,
}

impl Quiet {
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
        self.clipped.resize(count, x.len())?;
        buffer::assign(
            &mut self.scratch,
            self.weights.iter().map(|weight| weight.sqrt()),
        )?;
        for c in 0..count {
            let total = reduce::sum_pairs(&self.weights, &seen[c], |weight, seen| {
                weight * f64::from(seen)
            });
            let (limit, scale) = (CLIP * sizes[c], total.max(f64::MIN_POSITIVE).sqrt().recip());
            let terms = self.clipped[c].iter_mut().zip(&x[c]).zip(&self.scratch);
            vectorised(
                #[inline(always)]
                move || {
                    terms.for_each(|((to, x), root)| *to = x.clamp(-limit, limit) * scale * root)
                },
            );
        }
        let covariance = &mut self.covariance;
        buffer::refill(covariance, count * count, 0.0)?;
        multiply(&self.clipped, 0..count, |i, j, product| {
            let entry = if i == j {
                product + RIDGE * sizes[i].powi(2)
            } else {
                (1.0 - SHRINK) * product
            };
            (covariance[i * count + j], covariance[j * count + i]) = (entry, entry);
        });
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
        let mut whole = 0.0;
        for (c, size) in sizes.iter().enumerate() {
            let scale = size.recip();
            power
                .iter_mut()
                .zip(&x[c])
                .for_each(|(power, x)| *power += (x * scale).powi(2));
            match are_all(&seen[c]) {
                true => whole += 1.0,
                false => counts
                    .iter_mut()
                    .zip(&seen[c])
                    .for_each(|(count, &seen)| *count += f64::from(seen)),
            }
        }
        counts.iter_mut().for_each(|count| *count += whole);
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

    /// That of a channel's background.
    pub(super) fn variance(&mut self, channel: usize) -> &mut f64 {
        &mut self.covariance[channel * (self.clipped.count() + 1)]
    }
}

/// The share of a `power` that is beyond a background of 1.
#[inline(always)]
pub(super) fn gate(power: f64) -> f64 {
    1.0 - 1.0 / power.max(1.0)
}
