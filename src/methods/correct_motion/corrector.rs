//! Finds the artifact of one group of channels in one slice: first the slow part, then the spikes.

use super::fast::FastStage;
use super::rows::{Rows, mask};
use super::slice::{Recording, SLOW_RATE, Slice};
use super::slow::SlowStage;
use crate::engine::Component::{Corrected, Pulses, Steps};
use crate::engine::Job;
use crate::filter::resample::mirrored;
use crate::linalg::reduce;
use crate::linalg::simd::vectorised;
use crate::stats::median_of_five;
use crate::{Result, buffer};

/// Spikes stand out from a running median of this many slow samples, which is 2.5 s, or of three at 1 Hz.
const BASELINE: f64 = 5.0;

/// The slow artifact is plain where it moves by this many of the channel's usual slow changes.
const PLAIN_MOVE: f64 = 2.0;

/// Each thread has one.
#[derive(Default)]
pub(super) struct Corrector {
    slow: SlowStage,
    /// At the full rate: the slow artifact's changes, and the samples less that and their baseline.
    moves: Rows<f64>,
    detail: Rows<f64>,
    known: Rows<bool>,
    fast: FastStage,
    full: Vec<f64>,
    levels: Vec<f64>,
    baseline: Vec<f64>,
}

impl Corrector {
    /// The `members` are among the slice's live channels.
    pub(super) fn run(
        &mut self,
        recording: Recording,
        slice: &Slice,
        members: &[usize],
    ) -> Result<()> {
        let (count, len) = (members.len(), slice.samples.len());
        self.slow.run(slice, members)?;

        self.moves.reset(count, len)?;
        self.detail.resize(count, len)?;
        self.known.resize(count, len)?;
        buffer::refill(&mut self.full, len, 0.0)?;
        buffer::refill(&mut self.levels, slice.changes.len() + 1, 0.0)?;
        buffer::refill(&mut self.baseline, self.levels.len(), 0.0)?;
        for (own, &member) in members.iter().enumerate() {
            let live = slice.live[member];
            self.known[own].copy_from_slice(live.fill(
                recording,
                &slice.samples,
                &mut self.detail[own],
            ));
            self.find_moves(slice, own);
            let (per_unit, mut removed) = (live.unit.recip(), 0.0);
            for (x, change) in self.detail[own].iter_mut().zip(&self.moves[own]) {
                removed += change;
                *x = *x * per_unit - removed;
            }
            self.remove_baseline(slice, own);
        }
        self.fast.run(&self.detail, &self.known, recording.rate)
    }

    /// Brings the slow artifact up to the full rate, and keeps its share of each change.
    fn find_moves(&mut self, slice: &Slice, own: usize) {
        let (changes, shares, levels) = (
            &self.slow.artifact[own],
            &self.slow.share[own],
            &mut self.levels,
        );
        levels[0] = 0.0;
        (0..changes.len()).for_each(|j| levels[j + 1] = levels[j] + changes[j]);
        slice.up.apply(levels, &mut self.full);
        let (moves, artifact) = (&mut self.moves[own], &self.full);
        let (ratio, last) = (moves.len() as f64 / levels.len() as f64, shares.len() - 1);
        // Slow change j lies at the edge after slow sample j.
        let (per_sample, mut end) = (ratio.recip(), 1);
        for j in 0..=shares.len() {
            let start = std::mem::replace(&mut end, ((j + 1) * moves.len()).div_ceil(levels.len()));
            let (from, to) = (shares[j.saturating_sub(1)], shares[j.min(last)]);
            if from > 0.0 || to > 0.0 {
                for t in start..end {
                    let share = from + (f64::from(t as i32) * per_sample - j as f64) * (to - from);
                    moves[t] = share * (artifact[t] - artifact[t - 1]);
                }
            }
        }
    }

    fn remove_baseline(&mut self, slice: &Slice, own: usize) {
        let (levels, detail) = (&mut self.levels, &mut self.detail[own]);
        slice.down.apply(detail, levels);
        let reach = (BASELINE * slice.slow_rate / SLOW_RATE / 2.0) as isize;
        for (j, baseline) in self.baseline.iter_mut().enumerate() {
            // With its outer two repeated, the median of five is that of three.
            let at =
                |tap: isize| levels[mirrored(j as isize + tap.clamp(-reach, reach), levels.len())];
            *baseline = median_of_five([at(-2), at(-1), at(0), at(1), at(2)]);
        }
        slice.up.apply(&self.baseline, &mut self.full);
        reduce::add_scaled(detail, -1.0, &self.full);
        mask(detail, &self.known[own]);
    }

    /// Adds what was found, times the `weights`, to the members' components. `steps` gets the slow artifact's
    /// changes, `pulses` the spikes, and `corrected` a number that is above 1 where either is plain.
    pub(super) fn deliver(
        &self,
        slice: &Slice,
        members: &[usize],
        weights: &[f64],
        jobs: &mut [Job],
    ) {
        let per_move = slice.samples.len() as f64 / self.levels.len() as f64 / PLAIN_MOVE;
        for (own, live) in members.iter().map(|&member| slice.live[member]).enumerate() {
            let parts = jobs[live.job].out.parts([Steps, Pulses, Corrected]);
            let [moves, spikes, plainness] = parts.map(|part| &mut part[slice.samples.clone()]);
            let per_spike = self.fast.limit(own).recip();
            let (changes, found) = (&self.moves[own], &self.fast.spikes[own]);
            let terms = moves
                .iter_mut()
                .zip(spikes)
                .zip(plainness)
                .zip(changes.iter().zip(found).zip(weights));
            vectorised(
                #[inline(always)]
                move || {
                    for (((moves, spikes), plainness), ((change, spike), weight)) in terms {
                        *moves += weight * live.unit * change;
                        *spikes += weight * live.unit * spike;
                        *plainness += weight * (per_move * change.abs() + per_spike * spike.abs());
                    }
                },
            );
        }
    }
}
