//! Finds the spikes and bursts in one group's detail, at the full rate. The heartbeat is in the quiet
//! covariance, so most of it stays.

use super::rows::{Rows, mask, spread};
use super::wiener::{Wiener, gate, update};
use crate::filter::gaussian::Gaussian;
use crate::{Result, buffer};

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
    covariance: Vec<f64>,
    column: Vec<f64>,
    wiener: Wiener,
    gaussian: Gaussian,
    scratch: Vec<f64>,
}

impl FastStage {
    /// The `detail` is in units of a slow change, and is 0 where it is not `known`.
    pub(super) fn run(&mut self, detail: &Rows<f64>, known: &Rows<bool>, rate: f64) -> Result<()> {
        let (count, len) = (detail.count(), detail.len());
        self.spikes.reset(count, len)?;
        self.share.reset(count, len)?;
        buffer::refill(&mut self.sizes, count, 0.0)?;
        buffer::refill(&mut self.column, count, 0.0)?;
        for c in 0..count {
            self.sizes[c] = spread(&detail[c], &known[c], &mut self.scratch)?;
            let (limit, share) = (self.limit(c), &mut self.share[c]);
            share
                .iter_mut()
                .zip(&detail[c])
                .for_each(|(power, x)| *power = (x / limit).powi(2));
            self.gaussian.smooth(share, GATE_SECONDS * rate)?;
            share.iter_mut().for_each(|power| *power = gate(*power));
            mask(share, &known[c]);
        }
        self.wiener.learn(detail, known, &self.sizes, rate)?;
        let hop = (HOP * rate).round() as usize;
        for centre in (0..len + hop - 1).step_by(hop) {
            self.filter_frame(detail, known, centre, hop)?;
        }
        for c in 0..count {
            let limit = self.limit(c);
            for ((spike, share), x) in self.spikes[c]
                .iter_mut()
                .zip(&self.share[c])
                .zip(&detail[c])
            {
                // A spike is too brief to weigh much in its frame, so the filter alone would leave a third.
                *spike = share * (x - (x - *spike).clamp(-limit, limit));
            }
        }
        Ok(())
    }

    /// At a low rate most samples equal their running median, so a deviation is at least one slow change.
    pub(super) fn limit(&self, channel: usize) -> f64 {
        GATE * self.sizes[channel].max(1.0)
    }

    fn filter_frame(
        &mut self,
        detail: &Rows<f64>,
        known: &Rows<bool>,
        centre: usize,
        hop: usize,
    ) -> Result<()> {
        let (count, frame) = (
            detail.count(),
            (centre + 1).saturating_sub(hop)..(centre + hop).min(detail.len()),
        );
        let is_open = |t: &usize| (0..count).any(|c| self.share[c][*t] > 0.0);
        if !frame.clone().any(|t| is_open(&t)) {
            return Ok(());
        }
        let weight = |t: usize| 1.0 - t.abs_diff(centre) as f64 / hop as f64;
        let scale = WEIGHT / frame.clone().map(weight).sum::<f64>();
        buffer::refill(&mut self.covariance, count * (count + 1) / 2, 0.0)?;
        for t in frame.clone() {
            (0..count).for_each(|c| self.column[c] = detail[c][t]);
            update(&mut self.covariance, scale * weight(t), &self.column);
        }
        self.wiener.set(&self.covariance, |c| {
            (!known[c][frame.clone()].contains(&false)).then_some(0.0)
        });
        for t in frame.filter(is_open) {
            (0..count).for_each(|c| self.column[c] = detail[c][t]);
            self.wiener.artifact_of(&mut self.column);
            (0..count).for_each(|c| self.spikes[c][t] += weight(t) * self.column[c]);
        }
        Ok(())
    }
}
