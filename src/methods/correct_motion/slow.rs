//! Finds the motion in one group's slow changes, which hold the haemodynamic response too.

use super::rows::{Rows, mask, spread};
use super::wiener::{Wiener, gate, update};
use crate::filter::gaussian::Gaussian;
use crate::linalg::reduce;
use crate::{Result, buffer};

/// A Gaussian of this many seconds parts slow changes from quick ones. It is taken out twice, so that the quick ones hold
/// little of even a large response.
const SPLIT: f64 = 1.8;

/// The quick changes give the artifact's covariance, over a window with this decay time in seconds, and with this weight.
const DECAY: f64 = 6.0;
const WEIGHT: f64 = 0.7;

/// That window is so long that this many changes, which make a frame, can share one covariance.
const FRAME: usize = 4;

/// This share of a channel's steady quick power counts as background, so that a noisy one has little say.
const NOISE: f64 = 0.15;

/// A channel's waves are its corrected changes, smoothed over this many seconds. The gate takes the slower ones.
const WAVES: f64 = 1.0;
const SLOW_WAVES: f64 = 2.0;

/// In the second pass, a channel's background gains this many times its deviation times that of its waves, over this many
/// seconds. So one with a response has little say in the others' artifact.
const WARINESS: f64 = 28.0;
const WARY_SECONDS: f64 = 14.0;

/// Artifact is removed as far as its power, over `GATE_SECONDS`, is beyond that of the slow waves. It is first
/// smoothed over `GATE_SMOOTHING` seconds. A lower gate removes more, and disturbs nearly still data more.
const GATE_SECONDS: f64 = 12.0;
const GATE_SMOOTHING: f64 = 0.42;

/// The gate rises by this over the number of channels, as with few the filter takes more background too.
const FEW: f64 = 4.0;

/// It is also at least this share of the quick changes' deviation: steady noise is no motion.
const NOISE_GATE: f64 = 0.55;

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
    /// The artifact's covariance in each frame, as a triangle.
    covariances: Rows<f64>,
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

    /// Sums the products of the quick changes in each frame, and then smooths them both ways with a decaying window.
    fn find_covariances(&mut self, rate: f64) -> Result<()> {
        let (count, len) = (self.quick.count(), self.quick.len());
        let (frames, keep) = (
            len.div_ceil(FRAME),
            (-(FRAME as f64) / (DECAY * rate)).exp(),
        );
        let weight = WEIGHT * (1.0 - keep).powi(2) / FRAME as f64;
        self.covariances.reset(frames, count * (count + 1) / 2)?;
        for frame in 0..frames {
            let (earlier, own) = self
                .covariances
                .with_neighbour(frame, frame.wrapping_sub(1));
            earlier.inspect(|earlier| reduce::add_scaled(own, keep, earlier));
            for t in frame * FRAME..len.min((frame + 1) * FRAME) {
                (0..count).for_each(|c| self.column[c] = self.quick[c][t]);
                update(own, weight, &self.column);
            }
        }
        for frame in (0..frames).rev() {
            match self.covariances.with_neighbour(frame, frame + 1) {
                (Some(later), own) => reduce::add_scaled(own, keep, later),
                // The forward sum would go on decaying beyond the end.
                (None, own) => own.iter_mut().for_each(|entry| *entry /= 1.0 - keep * keep),
            }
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
        let units = 1.0 + FEW / changes.count() as f64;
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
