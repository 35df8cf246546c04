//! Finds the motion in one group's slow changes, which hold the haemodynamic response too.

use super::frames::{Frames, triangle};
use super::groups::GROUP;
use super::quiet::{Quiet, gate};
use super::rows::{Rows, mask, spread};
use super::slice::Slice;
use crate::filter::gaussian::Gaussian;
use crate::linalg::reduce;
use crate::linalg::simd::{MAX_LANES, vectorised};
use crate::{Result, buffer};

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
    /// The members' rows of the slice.
    changes: Rows<f64>,
    seen: Rows<bool>,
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
    quiet: Quiet,
    frames: Frames,
    gaussian: Gaussian,
    scratch: Vec<f64>,
}

impl SlowStage {
    /// The `members` are among the slice's live channels.
    pub(super) fn run(&mut self, slice: &Slice, members: &[usize]) -> Result<()> {
        let rate = slice.slow_rate;
        self.load(slice, members)?;
        self.find_covariances(rate)?;
        self.filter()?;
        for c in 0..members.len() {
            let power = &mut self.wariness[c];
            waves(
                &self.changes[c],
                &self.artifact[c],
                &mut self.gaussian,
                WAVES * rate,
                power,
            )?;
            power.iter_mut().for_each(|x| *x *= *x);
            self.gaussian.smooth(power, WARY_SECONDS * rate)?;
            let gain = WARINESS * self.quiet.variance(c).sqrt();
            power.iter_mut().for_each(|x| *x = gain * x.sqrt());
        }
        self.filter()?;
        self.judge(rate)
    }

    fn load(&mut self, slice: &Slice, members: &[usize]) -> Result<()> {
        let (count, len) = (members.len(), slice.changes.len());
        self.changes.pick(&slice.changes, members)?;
        self.seen.pick(&slice.seen, members)?;
        self.slow.pick(&slice.slow, members)?;
        self.quick.pick(&slice.quick, members)?;
        self.artifact.resize(count, len)?;
        self.share.resize(count, len)?;
        self.wariness.reset(count, len)?;
        buffer::assign(
            &mut self.noise,
            members.iter().map(|&member| slice.live[member].noise),
        )?;
        buffer::refill(&mut self.sizes, count, 0.0)?;
        for c in 0..count {
            self.sizes[c] = spread(&self.slow[c], &self.seen[c], &mut self.scratch)?;
        }
        self.quiet
            .learn(&self.slow, &self.seen, &self.sizes, slice.slow_rate)?;
        (0..count).for_each(|c| *self.quiet.variance(c) += NOISE * self.noise[c].powi(2));
        Ok(())
    }

    /// Runs the window over the frames up to each, and then over those after it.
    fn find_covariances(&mut self, rate: f64) -> Result<()> {
        let (count, len) = (self.quick.count(), self.quick.len());
        let (frames, entries) = (len.div_ceil(FRAME), triangle(count));
        self.products.resize(frames, entries)?;
        // The last frames have lanes to spare.
        self.covariances.resize(frames + MAX_LANES, entries)?;
        (frames..frames + MAX_LANES).for_each(|frame| self.covariances[frame].fill(0.0));
        buffer::refill(&mut self.sum, entries, 0.0)?;
        let keep = (-(FRAME as f64) / (DECAY * rate)).exp();
        let weight = AROUND * (1.0 - keep) / (1.0 + keep);
        vectorised(
            #[inline(always)]
            || {
                for frame in 0..frames {
                    let (covariance, products) =
                        (&mut self.covariances[frame], &mut self.products[frame]);
                    mean_products(&self.quick, frame, products);
                    for ((entry, sum), own) in
                        covariance.iter_mut().zip(&mut self.sum).zip(&*products)
                    {
                        (*entry, *sum) = (
                            weight * *sum + (weight + UNDER_WAY) * own,
                            keep * (*sum + own),
                        );
                    }
                    for diagonal in (0..count).map(|c| triangle(c) + c) {
                        covariance[diagonal] += OWN * UNDER_WAY * products[diagonal];
                    }
                }
                self.sum.fill(0.0);
                for frame in (0..frames).rev() {
                    let (covariance, products) =
                        (&mut self.covariances[frame], &self.products[frame]);
                    for ((entry, sum), own) in
                        covariance.iter_mut().zip(&mut self.sum).zip(products)
                    {
                        (*entry, *sum) = (*entry + weight * *sum, keep * (*sum + own));
                    }
                }
            },
        );
        Ok(())
    }

    fn filter(&mut self) -> Result<()> {
        let (changes, seen) = (&self.changes, &self.seen);
        let (frames, quiet, len) = (&mut self.frames, &self.quiet.covariance, changes.len());
        frames.prepare(changes.count(), FRAME)?;
        let (count, lanes) = (len.div_ceil(FRAME), frames.lanes);
        let (channels, lacking) = (changes.count(), seen.if_lacking());
        let times = |frame: usize| frame * FRAME..len.min((frame + 1) * FRAME);
        for first in (0..count).step_by(lanes) {
            let own = (first..count.min(first + lanes)).map(times).enumerate();
            frames.clear();
            for (lane, times) in own.clone() {
                let middle = times.start + times.len() / 2;
                frames.load(
                    lane,
                    (changes, lacking, times),
                    &[1.0; FRAME],
                    (quiet, |c| self.wariness[c][middle]),
                );
            }
            frames.filter(quiet, Some(self.covariances.some(first..first + lanes)));
            for (lane, times) in own {
                for c in 0..channels {
                    let pairs = self.artifact[c][times.clone()]
                        .iter_mut()
                        .zip(frames.artifact(lane, c));
                    pairs.for_each(|(to, artifact)| *to = artifact);
                }
            }
        }
        (0..changes.count()).for_each(|c| mask(&mut self.artifact[c], &seen[c]));
        Ok(())
    }

    fn judge(&mut self, rate: f64) -> Result<()> {
        let (changes, seen) = (&self.changes, &self.seen);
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

/// Writes the mean of x x′ over a frame, as a lower triangle.
#[inline(always)]
fn mean_products(x: &Rows<f64>, frame: usize, products: &mut [f64]) {
    let mut columns = [[0.0; GROUP]; FRAME];
    for i in 0..x.count() {
        columns
            .iter_mut()
            .zip(&x[i][frame * FRAME..])
            .for_each(|(column, x)| column[i] = *x);
    }
    for i in 0..x.count() {
        let own = columns.each_ref().map(|column| column[i] / FRAME as f64);
        for (j, entry) in products[triangle(i)..][..=i]
            .iter_mut()
            .enumerate()
            .take(GROUP)
        {
            *entry = (own[0] * columns[0][j] + own[1] * columns[1][j])
                + (own[2] * columns[2][j] + own[3] * columns[3][j]);
        }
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
