//! Finds the samples that the filter must not see.

use super::rows::Rows;
use crate::engine::Component::{Corrected, Pulses};
use crate::engine::Job;
use crate::engine::diagnostics::too_far;
use crate::filter::resample::mirrored;
use crate::signal::{held, missing};
use crate::stats::{NORMAL_MAD, median, size_quantile};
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
        buffer::clear_for(scratch, y.len())?;
        scratch.extend(missing::changes(y).filter(|&change| change != 0.0));
        let usual = size_quantile(scratch, 0.5);
        job.out.summary.sigma = usual / (NORMAL_MAD * SQRT_2);
        scratch.clear();
        scratch.extend(missing::present(y).step_by(missing::count_finite(y).div_ceil(PROBES)));
        let centre = median(scratch);
        if let Some(sample) = y
            .iter()
            .position(|y| (y - centre).abs() > ABSURD * usual && usual > 0.0)
        {
            job.out.fail(too_far(y, sample));
            return Ok(0);
        }

        let (usable, stuck) = (&mut self.usable[index], held::stuck_length(y, scratch)?);
        let mut done = 0;
        for run in y.chunk_by(|a, b| a == b) {
            usable[done..done + run.len()].fill(!run[0].is_nan() && run.len() < stuck);
            done += run.len();
        }
        let count = usable.iter().filter(|&&is| is).count();
        self.hide_glitches(index, &mut job.y.real, GLITCH * usual)
            .map(|()| count)
    }

    fn hide_glitches(&mut self, index: usize, y: &mut [f64], limit: f64) -> Result<()> {
        for t in 0..y.len() {
            let at = |offset: isize| y[mirrored(t as isize + offset, y.len())];
            if (y[t] - at(-1)).abs() > limit || (y[t] - at(1)).abs() > limit {
                let mut near = [-2, -1, 0, 1, 2].map(at);
                let level = if near.iter().any(|y| y.is_nan()) {
                    y[t]
                } else {
                    median(&mut near)
                };
                if (y[t] - level).abs() > limit {
                    buffer::push(&mut self.glitches, (index, t, y[t]))?;
                    y[t] = level;
                }
            }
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
