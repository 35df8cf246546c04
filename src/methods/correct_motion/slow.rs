//! Finds the motion in one group's slow changes, which hold the haemodynamic response too.

use super::rows::{Rows, mask, spread};
use super::wiener::{Wiener, gate, update};
use crate::filter::gaussian::Gaussian;
use crate::linalg::reduce;
use crate::{Result, buffer};

/// A Gaussian of this many seconds parts slow changes from quick ones. It is taken out twice, so that the quick ones hold
/// little of even a large response.
const SPLIT: f64 = 1.8;

/// The quick changes give the artifact's covariance, which is the same in a frame of this many changes. Those of the frame
/// itself have this weight, for the movement under way.
const FRAME: usize = 4;
const UNDER_WAY: f64 = 0.3;

/// Of that, each channel has this share more that is its own. It is then corrected less by channels with a response. More would
/// leak less, but take more of a response that rises during a movement.
const OWN: f64 = 0.1;

/// The slow approach and return have the same directions. For them a window adds the frames around, with this decay time in
/// seconds and this weight.
const DECAY: f64 = 6.0;
const AROUND: f64 = 0.6;

/// This share of a channel's steady quick power counts as background, so that a noisy one has little say.
const NOISE: f64 = 0.15;

/// A channel's waves are its corrected changes, smoothed over this many seconds. The gate takes the slower ones.
const WAVES: f64 = 1.0;
const SLOW_WAVES: f64 = 2.0;

/// In the second pass, a channel's background gains this many times its deviation times that of its waves, over this many
/// seconds. So one with a response has little say in the others' artifact.
const WARINESS: f64 = 28.0;
const WARY_SECONDS: f64 = 14.0;

/// Artifact is removed as far as its power, over `GATE_SECONDS`, is beyond that of `GATE` deviations of the slow waves. It is first
/// smoothed over `GATE_SMOOTHING` seconds. A lower gate removes more, and disturbs nearly still data more.
const GATE: f64 = 2.0;
const GATE_SECONDS: f64 = 12.0;
const GATE_SMOOTHING: f64 = 0.42;

/// The gate rises by this over the number of channels, as with few the filter takes more background too.
const FEW: f64 = 4.0;

/// It is also at least this share of the quick changes' deviation: steady noise is no motion.
const NOISE_GATE: f64 = 0.58;

#[derive(Default)]
pub(super) struct SlowStage {
    /// The artifact in each change, and the share of it to remove.
    pub artifact: Rows<f64>,
    pub share: Rows<f64>,
    slow: Rows<f64>,
    quick: Rows<f64>,
    sizes: Vec<f64>,
    noise: Vec<f64>,
    /// The variance that each channel's background gains at each time.
    wariness: Rows<f64>,
    /// For each frame, as triangles: the mean products of the quick changes, and the artifact's covariance.
    products: Rows<f64>,
    covariances: Rows<f64>,
    sum: Vec<f64>,
    column: Vec<f64>,
    wiener: Wiener,
    gaussian: Gaussian,
    scratch: Vec<f64>,
}

impl SlowStage {
    /// The `changes` come `rate` times a second, and are 0 where they were not `seen`.
    pub(super) fn run(&mut self, changes: &Rows<f64>, seen: &Rows<bool>, rate: f64) -> Result<()> {
        self.split(changes, seen, rate)?;
        self.find_covariances(rate)?;
        self.filter(changes, seen);
        for c in 0..changes.count() {
            let power = &mut self.wariness[c];
            waves(
                &changes[c],
                &self.artifact[c],
                &mut self.gaussian,
                WAVES * rate,
                power,
            )?;
            power.iter_mut().for_each(|x| *x *= *x);
            self.gaussian.smooth(power, WARY_SECONDS * rate)?;
            let gain = WARINESS * self.wiener.deviation(c);
            power.iter_mut().for_each(|x| *x = gain * x.sqrt());
        }
        self.filter(changes, seen);
        self.judge(changes, seen, rate)
    }

    fn split(&mut self, changes: &Rows<f64>, seen: &Rows<bool>, rate: f64) -> Result<()> {
        let count = changes.count();
        for rows in [
            &mut self.slow,
            &mut self.quick,
            &mut self.artifact,
            &mut self.share,
            &mut self.wariness,
        ] {
            rows.reset(count, changes.len())?;
        }
        for list in [&mut self.sizes, &mut self.noise, &mut self.column] {
            buffer::refill(list, count, 0.0)?;
        }
        for c in 0..count {
            split(
                &changes[c],
                &seen[c],
                rate,
                &mut self.gaussian,
                &mut self.slow[c],
                &mut self.quick[c],
            )?;
            self.sizes[c] = spread(&self.slow[c], &seen[c], &mut self.scratch)?;
            self.noise[c] = spread(&self.quick[c], &seen[c], &mut self.scratch)?;
        }
        self.wiener.learn(&self.slow, seen, &self.sizes, rate)?;
        (0..count).for_each(|c| self.wiener.add_noise(c, NOISE * self.noise[c].powi(2)));
        Ok(())
    }

    /// Runs the window over the frames up to each, and then over those after it.
    fn find_covariances(&mut self, rate: f64) -> Result<()> {
        let (count, len) = (self.quick.count(), self.quick.len());
        let (frames, entries) = (len.div_ceil(FRAME), count * (count + 1) / 2);
        self.products.reset(frames, entries)?;
        for t in 0..len {
            (0..count).for_each(|c| self.column[c] = self.quick[c][t]);
            update(
                &mut self.products[t / FRAME],
                (FRAME as f64).recip(),
                &self.column,
            );
        }
        let keep = (-(FRAME as f64) / (DECAY * rate)).exp();
        let weight = AROUND * (1.0 - keep) / (1.0 + keep);
        let take_in = |sum: &mut [f64], products: &[f64]| {
            sum.iter_mut()
                .zip(products)
                .for_each(|(sum, own)| *sum = keep * (*sum + own));
        };
        self.covariances.reset(frames, entries)?;
        buffer::refill(&mut self.sum, entries, 0.0)?;
        for frame in 0..frames {
            let (covariance, products) = (&mut self.covariances[frame], &self.products[frame]);
            reduce::add_scaled(covariance, weight, &self.sum);
            reduce::add_scaled(covariance, weight + UNDER_WAY, products);
            for diagonal in (0..count).map(|c| c * (c + 3) / 2) {
                covariance[diagonal] += OWN * UNDER_WAY * products[diagonal];
            }
            take_in(&mut self.sum, products);
        }
        self.sum.fill(0.0);
        for frame in (0..frames).rev() {
            reduce::add_scaled(&mut self.covariances[frame], weight, &self.sum);
            take_in(&mut self.sum, &self.products[frame]);
        }
        Ok(())
    }

    fn filter(&mut self, changes: &Rows<f64>, seen: &Rows<bool>) {
        let count = changes.count();
        for first in (0..changes.len()).step_by(FRAME) {
            let times = first..changes.len().min(first + FRAME);
            self.wiener.set(&self.covariances[first / FRAME], |c| {
                (!seen[c][times.clone()].contains(&false))
                    .then_some(self.wariness[c][first + times.len() / 2])
            });
            for t in times {
                (0..count).for_each(|c| self.column[c] = changes[c][t]);
                self.wiener.artifact_of(&mut self.column);
                (0..count).for_each(|c| {
                    self.artifact[c][t] = if seen[c][t] { self.column[c] } else { 0.0 }
                });
            }
        }
    }

    fn judge(&mut self, changes: &Rows<f64>, seen: &Rows<bool>, rate: f64) -> Result<()> {
        let units = GATE * (1.0 + FEW / changes.count() as f64);
        for c in 0..changes.count() {
            let (x, artifact) = (&mut self.share[c], &self.artifact[c]);
            waves(
                &changes[c],
                artifact,
                &mut self.gaussian,
                SLOW_WAVES * rate,
                x,
            )?;
            let limit =
                (units * spread(x, &seen[c], &mut self.scratch)?).max(NOISE_GATE * self.noise[c]);
            x.copy_from_slice(artifact);
            self.gaussian.smooth(x, GATE_SMOOTHING * rate)?;
            x.iter_mut().for_each(|x| *x = (*x / limit).powi(2));
            self.gaussian.smooth(x, GATE_SECONDS * rate)?;
            x.iter_mut().for_each(|x| *x = gate(*x));
        }
        Ok(())
    }
}

/// Writes one channel's corrected changes, smoothed over so many `samples`.
fn waves(
    changes: &[f64],
    artifact: &[f64],
    gaussian: &mut Gaussian,
    samples: f64,
    to: &mut [f64],
) -> Result<()> {
    to.copy_from_slice(changes);
    reduce::add_scaled(to, -1.0, artifact);
    gaussian.smooth(to, samples)
}

/// Parts one channel's changes into slow and quick ones. Both are 0 where it was not `seen`.
pub(super) fn split(
    changes: &[f64],
    seen: &[bool],
    rate: f64,
    gaussian: &mut Gaussian,
    slow: &mut [f64],
    quick: &mut [f64],
) -> Result<()> {
    slow.copy_from_slice(changes);
    gaussian.smooth(slow, SPLIT * rate)?;
    mask(slow, seen);
    quick.copy_from_slice(slow);
    gaussian.smooth(quick, SPLIT * rate)?;
    mask(quick, seen);
    reduce::add_scaled(quick, -2.0, slow);
    reduce::add_scaled(quick, 1.0, changes);
    Ok(())
}
