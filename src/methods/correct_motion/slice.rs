//! Some minutes of the recording, with each live channel's slow changes.

use super::quiet::CLIP;
use super::rows::{Rows, are_all, mask, spread};
use crate::engine::{Job, Tick};
use crate::filter::gaussian::Gaussian;
use crate::filter::resample::Resampler;
use crate::linalg::reduce;
use crate::linalg::simd::vectorised;
use crate::signal::bridge;
use crate::stats::{median, robust_deviation};
use crate::{Result, buffer};
use std::ops::Range;

/// The slow stage's rate, in Hz. It holds the response and most motion, and little of the heartbeat.
pub(super) const SLOW_RATE: f64 = 2.0;

/// A Gaussian of this many seconds parts slow changes from quick ones. It is taken out twice, so that the quick ones hold
/// little of even a large response.
const SPLIT: f64 = 1.8;

/// The drift is the median change over this many seconds. Over fewer, a wave that rises slowly and falls
/// fast would pass for one, and the corrected signal would follow it.
const DRIFT_SECONDS: f64 = 20.0;

/// A slow change is at least this share of its channel's range, which is beyond rounding.
const ROUNDING: f64 = 1e-12;

/// At an end or a gap the heartbeat is cut off, and no longer averages out. It may then move the nearest slow changes by this many
/// of its deviations.
const AT_AN_EDGE: [f64; 7] = [1.0, 0.6, 0.3, 0.15, 0.08, 0.04, 0.02];

/// The channels that are corrected together.
#[derive(Clone, Copy)]
pub(super) struct Recording<'a> {
    pub jobs: &'a [Job],
    /// For each job, the samples that are neither missing nor stuck.
    pub usable: &'a Rows<bool>,
    pub rate: f64,
    /// A channel with fewer usable samples in a slice is left as it is there.
    pub least: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Live {
    pub job: usize,
    /// Its steady change from one sample to the next, which is no motion.
    drift: f64,
    /// The deviation of its slow changes.
    pub unit: f64,
    /// That of their quick part, in this unit.
    pub noise: f64,
}

#[derive(Default)]
pub(super) struct Slice {
    pub samples: Range<usize>,
    pub slow_rate: f64,
    pub live: Vec<Live>,
    /// For each live channel: its slow changes in its unit, whether each was seen, their slow and their quick part, and
    /// that cut off and of length 1.
    pub changes: Rows<f64>,
    pub seen: Rows<bool>,
    pub slow: Rows<f64>,
    pub quick: Rows<f64>,
    pub outline: Rows<f64>,
    pub down: Resampler,
    pub up: Resampler,
    gaussian: Gaussian,
    full: Vec<f64>,
    levels: Vec<f64>,
    scratch: Vec<f64>,
}

impl Live {
    /// Copies the usable `samples`, less the first and the drift, and draws lines through the rest.
    pub(super) fn fill<'a>(
        self,
        recording: Recording<'a>,
        samples: &Range<usize>,
        full: &mut [f64],
    ) -> &'a [bool] {
        let (y, usable) = (
            &recording.jobs[self.job].y.real[samples.clone()],
            &recording.usable[self.job][samples.clone()],
        );
        let [first, last] = [
            usable.iter().position(|&is| is),
            usable.iter().rposition(|&is| is),
        ]
        .map(|t| t.unwrap_or(0));
        let (terms, level) = (full.iter_mut().zip(y).enumerate(), y[first]);
        vectorised(
            #[inline(always)]
            move || {
                terms.for_each(|(t, (x, own))| *x = own - level - self.drift * f64::from(t as i32))
            },
        );
        let ends = [full[first], full[last]];
        full[..first].fill(ends[0]);
        full[last..].fill(ends[1]);
        if !are_all(usable) {
            bridge::short_lines(full, usable, usize::MAX);
        }
        usable
    }
}

/// Takes from the `changes` near each edge what a heartbeat of this deviation could explain.
fn soften_edges(changes: &mut [f64], seen: &[bool], heartbeat: f64) {
    let is_beyond = |j: usize| seen.get(j) != Some(&true);
    let is_whole = are_all(seen);
    for (j, change) in changes.iter_mut().enumerate() {
        if is_whole && j >= AT_AN_EDGE.len() && j + AT_AN_EDGE.len() < seen.len() {
            continue;
        }
        let is_edge = |&k: &usize| is_beyond(j + k + 1) || is_beyond(j.wrapping_sub(k + 1));
        if let Some(k) = (0..AT_AN_EDGE.len()).find(is_edge) {
            let most = AT_AN_EDGE[k] * heartbeat;
            *change -= change.clamp(-most, most);
        }
    }
}

impl Slice {
    pub(super) fn load(
        &mut self,
        recording: Recording,
        samples: Range<usize>,
        tick: Tick,
    ) -> Result<()> {
        let len = samples.len();
        let slow_len = ((len as f64 * SLOW_RATE / recording.rate).round() as usize).min(len);
        self.slow_rate = recording.rate * slow_len as f64 / len as f64;
        self.down.prepare(len, slow_len)?;
        self.up.prepare(slow_len, len)?;
        buffer::refill(&mut self.full, len, 0.0)?;
        buffer::refill(&mut self.levels, slow_len, 0.0)?;

        let is_live = |&job: &usize| {
            let usable = recording.usable[job][samples.clone()].iter();
            usable.filter(|&&is| is).nth(recording.least - 1).is_some()
        };
        buffer::clear_for(&mut self.live, recording.jobs.len())?;
        self.live
            .extend((0..recording.jobs.len()).filter(is_live).map(|job| Live {
                job,
                drift: 0.0,
                unit: 0.0,
                noise: 0.0,
            }));
        self.samples = samples;
        for rows in [
            &mut self.changes,
            &mut self.slow,
            &mut self.quick,
            &mut self.outline,
        ] {
            rows.resize(self.live.len(), slow_len - 1)?;
        }
        self.seen.resize(self.live.len(), slow_len - 1)?;
        for channel in 0..self.live.len() {
            tick(0.0)?;
            self.live[channel].drift = self.drift(recording, self.live[channel].job)?;
            self.find_changes(recording, channel)?;
            self.split(channel)?;
        }
        Ok(())
    }

    fn drift(&mut self, recording: Recording, job: usize) -> Result<f64> {
        let (y, usable, lag) = (
            &recording.jobs[job].y.real,
            &recording.usable[job],
            ((DRIFT_SECONDS * recording.rate) as usize).min(self.samples.len() / 8),
        );
        let ends = self.samples.clone().skip(lag).step_by(lag.div_ceil(16));
        buffer::clear_for(&mut self.scratch, ends.len())?;
        self.scratch.extend(
            ends.filter(|&t| usable[t] && usable[t - lag])
                .map(|t| y[t] - y[t - lag]),
        );
        Ok(median(&mut self.scratch) / lag as f64)
    }

    fn find_changes(&mut self, recording: Recording, channel: usize) -> Result<()> {
        let usable = self.live[channel].fill(recording, &self.samples, &mut self.full);
        self.down.apply(&self.full, &mut self.levels);
        let (changes, seen) = (&mut self.changes[channel], &mut self.seen[channel]);
        seen.fill(true);
        if !are_all(usable) {
            let edge = |j: usize| j * usable.len() / self.levels.len();
            for (j, seen) in seen.iter_mut().enumerate() {
                let near = &usable[edge(j)..edge(j + 2)];
                *seen = 2 * near.iter().filter(|&&is| is).count() >= near.len();
            }
        }
        // They are taken against the range first, so that none is too small to square.
        let range = reduce::largest(&self.full, f64::abs).max(f64::MIN_POSITIVE);
        changes
            .iter_mut()
            .zip(self.levels.windows(2))
            .for_each(|(change, pair)| *change = (pair[1] - pair[0]) / range);
        let centre = |j: usize| (2 * j + 1) * usable.len() / (2 * self.levels.len());
        buffer::assign(
            &mut self.scratch,
            self.levels
                .iter()
                .enumerate()
                .map(|(j, level)| (self.full[centre(j)] - level) / range),
        )?;
        soften_edges(changes, seen, robust_deviation(&mut self.scratch));
        mask(changes, seen);
        let size = spread(changes, seen, &mut self.scratch)? + ROUNDING;
        changes.iter_mut().for_each(|change| *change /= size);
        self.live[channel].unit = (size * range).max(f64::MIN_POSITIVE);
        Ok(())
    }

    /// Parts a channel's changes into slow and quick ones. Both are 0 where it was not seen.
    fn split(&mut self, channel: usize) -> Result<()> {
        let (changes, seen) = (&self.changes[channel], &self.seen[channel]);
        let (slow, quick) = (&mut self.slow[channel], &mut self.quick[channel]);
        slow.copy_from_slice(changes);
        self.gaussian.smooth(slow, SPLIT * self.slow_rate)?;
        mask(slow, seen);
        quick.copy_from_slice(slow);
        self.gaussian.smooth(quick, SPLIT * self.slow_rate)?;
        mask(quick, seen);
        reduce::add_scaled(quick, -2.0, slow);
        reduce::add_scaled(quick, 1.0, changes);

        let (noise, outline) = (
            spread(quick, seen, &mut self.scratch)?,
            &mut self.outline[channel],
        );
        let scale = noise.recip();
        outline
            .iter_mut()
            .zip(quick)
            .for_each(|(to, x)| *to = (*x * scale).clamp(-CLIP, CLIP));
        let scale = reduce::dot(outline, outline)
            .sqrt()
            .max(f64::MIN_POSITIVE)
            .recip();
        outline.iter_mut().for_each(|x| *x *= scale);
        self.live[channel].noise = noise;
        Ok(())
    }
}
