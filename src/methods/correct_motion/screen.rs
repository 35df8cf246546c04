//! Finds the samples that the filter must not see.

use super::rows::Rows;
use crate::engine::Component::{Corrected, Pulses};
use crate::engine::Job;
use crate::engine::diagnostics::too_far;
use crate::filter::resample::mirrored;
use crate::linalg::reduce;
use crate::signal::{held, missing};
use crate::stats::{NORMAL_MAD, median, median_of_five, size_quantile};
use crate::{Result, buffer};
use std::f64::consts::SQRT_2;

/// A sample this many usual changes from the median is no measurement, and would swamp the arithmetic.
const ABSURD: f64 = 1e9;

/// So many samples, evenly spaced, give that median well enough.
const PROBES: usize = 256;

/// A sample this many usual changes from the median of the five around it is a glitch. Left in, it would
/// ring for seconds at the slow rate.
const GLITCH: f64 = 50.0;

#[derive(Default)]
pub(super) struct Screen {
    /// For each job, the samples that are neither missing nor stuck.
    pub usable: Rows<bool>,
    /// The job, the sample and the true value of each glitch that is hidden.
    glitches: Vec<(usize, usize, f64)>,
    scratch: Vec<f64>,
}

impl Screen {
    pub(super) fn start(&mut self, jobs: &[Job]) -> Result<()> {
        buffer::start_list(&mut self.glitches, jobs.len() * jobs[0].y.len())?;
        self.usable.reset(jobs.len(), jobs[0].y.len())
    }

    /// Notes a channel's noise and hides its glitches, or fails it. Returns the number of usable samples.
    pub(super) fn admit(&mut self, index: usize, job: &mut Job) -> Result<usize> {
        let (y, scratch) = (&job.y.real, &mut self.scratch);
        let mut last = f64::NAN;
        let change = |&y: &f64| {
            let change = y - last;
            last = if y.is_nan() { last } else { y };
            (change, change.abs() > 0.0)
        };
        buffer::assign_wanted(scratch, y.iter().map(change))?;
        let usual = size_quantile(scratch, 0.5);
        job.out.summary.sigma = usual / (NORMAL_MAD * SQRT_2);
        let count = missing::count_finite(y);
        scratch.clear();
        match count == y.len() {
            true => scratch.extend(y.iter().step_by(count.div_ceil(PROBES))),
            false => scratch.extend(missing::present(y).step_by(count.div_ceil(PROBES))),
        }
        let (centre, most) = (median(scratch), ABSURD * usual);
        if usual > 0.0
            && reduce::largest(y, |y| (y - centre).abs()) > most
            && let Some(sample) = y.iter().position(|y| (y - centre).abs() > most)
        {
            job.out.fail(too_far(y, sample));
            return Ok(0);
        }

        let (usable, stuck) = (&mut self.usable[index], held::stuck_length(y, scratch)?);
        usable
            .iter_mut()
            .zip(y)
            .for_each(|(usable, y)| *usable = !y.is_nan());
        let (mut count, mut done) = (count, 0);
        // A stuck run spans a whole block of half its least length.
        for (start, block) in (0..).step_by(stuck / 2).zip(y.chunks_exact(stuck / 2)) {
            if start >= done && block[0] == block[block.len() - 1] {
                let is_same = |own: &&f64| **own == block[0];
                let first = start - y[..start].iter().rev().take_while(is_same).count();
                done = start + y[start..].iter().take_while(is_same).count();
                if done - first >= stuck {
                    usable[first..done].fill(false);
                    count -= done - first;
                }
            }
        }
        self.hide_glitches(index, &mut job.y.real, GLITCH * usual)
            .map(|()| count)
    }

    fn hide_glitches(&mut self, index: usize, y: &mut [f64], limit: f64) -> Result<()> {
        let mut before = y[0];
        for t in 0..y.len() {
            let after = y.get(t + 1).unwrap_or(&y[t]);
            if ((y[t] - before).abs() > limit) | ((y[t] - after).abs() > limit) {
                let at = |offset: isize| y[mirrored(t as isize + offset, y.len())];
                let near = [-2, -1, 0, 1, 2].map(at);
                let level = if near.iter().any(|y| y.is_nan()) {
                    y[t]
                } else {
                    median_of_five(near)
                };
                if (y[t] - level).abs() > limit {
                    buffer::push(&mut self.glitches, (index, t, y[t]))?;
                    y[t] = level;
                }
            }
            before = y[t];
        }
        Ok(())
    }

    /// Puts the glitches back. If the rest was corrected, they become plain spikes.
    pub(super) fn restore(&self, jobs: &mut [Job], was_corrected: bool) {
        for &(index, t, value) in &self.glitches {
            let level = std::mem::replace(&mut jobs[index].y.real[t], value);
            if was_corrected {
                let [spikes, plainness] = jobs[index].out.parts([Pulses, Corrected]);
                (spikes[t], plainness[t]) = (spikes[t] + value - level, f64::INFINITY);
            }
        }
    }
}
