//! Finds the spikes and bursts in one group's detail, at the full rate. The heartbeat is in the quiet
//! covariance, so most of it stays.

use super::frames::Frames;
use super::quiet::{Quiet, gate};
use super::rows::{Rows, mask, spread};
use crate::filter::gaussian::Gaussian;
use crate::linalg::reduce;
use crate::linalg::simd::{MAX_LANES, vectorised};
use crate::{Result, buffer};
use std::ops::Range;

/// Detail is removed as far as its power, over `GATE_SECONDS`, is beyond that of this many deviations. A
/// steady heartbeat reaches about 1.4.
const GATE: f64 = 2.5;
const GATE_SECONDS: f64 = 0.2;

/// The seconds from one frame to the next. Each is twice as long, and has one covariance.
const HOP: f64 = 1.0;

/// The share of a frame's covariance that counts as artifact. More would take the heartbeat out of a burst.
const WEIGHT: f64 = 0.1;

#[derive(Default)]
pub(super) struct FastStage {
    pub spikes: Rows<f64>,
    share: Rows<f64>,
    sizes: Vec<f64>,
    /// The sum of the channels' shares at each time, and the middles of the frames in which that is not 0.
    open: Vec<f64>,
    centres: Vec<usize>,
    /// For each lane: the root of each time's weight in its frame's covariance.
    roots: Rows<f64>,
    quiet: Quiet,
    frames: Frames,
    gaussian: Gaussian,
    scratch: Vec<f64>,
}

impl FastStage {
    /// The `detail` is in units of a slow change, and is 0 where it is not `known`.
    pub(super) fn run(&mut self, detail: &Rows<f64>, known: &Rows<bool>, rate: f64) -> Result<()> {
        let (count, len) = (detail.count(), detail.len());
        self.spikes.reset(count, len)?;
        self.share.resize(count, len)?;
        buffer::refill(&mut self.sizes, count, 0.0)?;
        buffer::refill(&mut self.open, len, 0.0)?;
        for c in 0..count {
            self.sizes[c] = spread(&detail[c], &known[c], &mut self.scratch)?;
            let (scale, share) = (self.limit(c).recip(), &mut self.share[c]);
            share
                .iter_mut()
                .zip(&detail[c])
                .for_each(|(power, x)| *power = (x * scale).powi(2));
            self.gaussian.smooth(share, GATE_SECONDS * rate)?;
            vectorised(
                #[inline(always)]
                || share.iter_mut().for_each(|power| *power = gate(*power)),
            );
            mask(share, &known[c]);
            reduce::add_scaled(&mut self.open, 1.0, share);
        }
        self.quiet.learn(detail, known, &self.sizes, rate)?;
        self.filter(detail, known, (HOP * rate).round() as usize)?;
        for c in 0..count {
            let limit = self.limit(c);
            let terms = self.spikes[c]
                .iter_mut()
                .zip(&self.share[c])
                .zip(&detail[c]);
            // A spike is too brief to weigh much in its frame, so the filter alone would leave a third.
            vectorised(
                #[inline(always)]
                move || {
                    terms.for_each(|((spike, share), x)| {
                        *spike = share * (x - (x - *spike).clamp(-limit, limit))
                    })
                },
            );
        }
        Ok(())
    }

    /// At a low rate most samples equal their running median, so a deviation is at least one slow change.
    pub(super) fn limit(&self, channel: usize) -> f64 {
        GATE * self.sizes[channel].max(1.0)
    }

    fn filter(&mut self, detail: &Rows<f64>, known: &Rows<bool>, hop: usize) -> Result<()> {
        let (frames, quiet, len) = (&mut self.frames, &self.quiet.covariance, detail.len());
        let times = |centre: usize| -> Range<usize> {
            (centre + 1).saturating_sub(hop)..(centre + hop).min(len)
        };
        let is_open = |&centre: &usize| self.open[times(centre)].iter().any(|&share| share > 0.0);
        buffer::clear_for(&mut self.centres, len / hop + 2)?;
        self.centres
            .extend((0..len + hop - 1).step_by(hop).filter(is_open));
        let (count, known) = (detail.count(), known.if_lacking());
        frames.prepare(count, 2 * hop - 1)?;
        self.roots.resize(frames.lanes, 2 * hop - 1)?;
        for centres in self.centres.chunks(frames.lanes) {
            frames.clear();
            let mut scales = [0.0; MAX_LANES];
            for (lane, &centre) in centres.iter().enumerate() {
                let weights = times(centre).map(|t| 1.0 - t.abs_diff(centre) as f64 / hop as f64);
                scales[lane] = WEIGHT / weights.clone().sum::<f64>();
                let roots = &mut self.roots[lane];
                roots
                    .iter_mut()
                    .zip(weights)
                    .for_each(|(root, weight)| *root = (scales[lane] * weight).sqrt());
                frames.load(
                    lane,
                    (detail, known, times(centre)),
                    roots,
                    (quiet, |_| 0.0),
                );
            }
            frames.filter(quiet, None);
            for (lane, &centre) in centres.iter().enumerate() {
                // The artifact has one root in it already.
                self.roots[lane]
                    .iter_mut()
                    .for_each(|root| *root /= scales[lane]);
                for c in 0..count {
                    let found = frames.artifact(lane, c).zip(&self.roots[lane]);
                    for (spike, (artifact, weight)) in
                        self.spikes[c][times(centre)].iter_mut().zip(found)
                    {
                        *spike += weight * artifact;
                    }
                }
            }
        }
        Ok(())
    }
}
