//! Screens the channels, and corrects them together in overlapping slices of time.

use super::audit::Audit;
use super::corrector::Corrector;
use super::groups::Groups;
use super::listing;
use super::screen::Screen;
use super::slice::{Recording, Slice};
use crate::engine::settings::{SAMPLE_RATE, THREADS};
use crate::engine::{Engine, Job, Options, Tick};
use crate::methods::remove_artifacts::REMOVE_ARTIFACTS;
use crate::threads::{self, Threads};
use crate::{Result, buffer};
use std::ops::Range;

/// Slices last about this many seconds, and fade into each other over twice `FADE`.
const SLICE: f64 = 600.0;
const FADE: f64 = 20.0;

struct MotionEngine {
    rate: f64,
    /// For a recording with one live channel, which has no directions to tell motion by.
    alone: Box<dyn Engine>,
    screen: Screen,
    slice: Slice,
    groups: Groups,
    correctors: Vec<Corrector>,
    threads: Threads,
    audit: Audit,
    /// How much the slice counts at each of its samples.
    weights: Vec<f64>,
}

pub(super) fn build(options: &Options) -> Result<Box<dyn Engine>> {
    Ok(Box::new(MotionEngine {
        rate: options.get(SAMPLE_RATE),
        alone: (REMOVE_ARTIFACTS.build)(options)?,
        screen: Screen::default(),
        slice: Slice::default(),
        groups: Groups::default(),
        correctors: Vec::new(),
        threads: Threads::new(options.given(THREADS)),
        audit: Audit::default(),
        weights: Vec::new(),
    }))
}

impl MotionEngine {
    fn correct_slices(&mut self, jobs: &mut [Job], tick: Tick) -> Result<()> {
        let (len, fade) = (
            self.screen.usable.len(),
            (FADE * self.rate).round() as usize,
        );
        let count = ((len as f64 / self.rate / SLICE).round() as usize).max(1);
        for index in 0..count {
            let [start, end] = [index, index + 1]
                .map(|edge| (edge as f64 * len as f64 / count as f64).round() as usize);
            let weight = |t: usize| {
                let after = if index > 0 {
                    t as f64 + 0.5 - start as f64
                } else {
                    f64::INFINITY
                };
                let before = if index + 1 < count {
                    end as f64 - t as f64 - 0.5
                } else {
                    f64::INFINITY
                };
                (0.5 + after.min(before) / (2 * fade) as f64).min(1.0)
            };
            let samples = start.saturating_sub(fade)..(end + fade).min(len);
            buffer::assign(&mut self.weights, samples.clone().map(weight))?;
            self.correct(jobs, samples, &mut |done| {
                tick((index as f64 + done) / count as f64)
            })?;
        }
        Ok(())
    }

    fn correct(&mut self, jobs: &mut [Job], samples: Range<usize>, tick: Tick) -> Result<()> {
        let (usable, rate, least) = (&self.screen.usable, self.rate, self.alone.least());
        self.slice.load(
            Recording {
                jobs,
                usable,
                rate,
                least,
            },
            samples,
            tick,
        )?;
        if self.slice.live.is_empty() {
            return Ok(());
        }
        self.groups.find(&self.slice.outline, tick)?;
        let (slice, groups) = (&self.slice, &self.groups);
        let threads = self.threads.for_tasks(groups.count());
        let kept = self.correctors.len().max(threads);
        buffer::resize_with(&mut self.correctors, kept, Corrector::default)?;
        for first in (0..groups.count()).step_by(threads) {
            tick(first as f64 / groups.count() as f64)?;
            let correctors = &mut self.correctors[..threads.min(groups.count() - first)];
            let recording = Recording {
                jobs,
                usable,
                rate,
                least,
            };
            threads::in_parallel(correctors, &|k, corrector| {
                corrector.run(recording, slice, groups.members(first + k))
            })?;
            for (k, corrector) in correctors.iter().enumerate() {
                corrector.deliver(slice, groups.members(first + k), &self.weights, jobs);
            }
        }
        Ok(())
    }
}

impl Engine for MotionEngine {
    fn least(&self) -> usize {
        self.alone.least()
    }

    fn group(&self) -> usize {
        usize::MAX
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        self.alone.solve(job, tick)?;
        self.audit.run(&job.y.real, self.rate, &mut job.out)
    }

    fn solve_together(&mut self, jobs: &mut [Job], tick: Tick) -> Result<()> {
        if jobs.len() == 1 {
            return Ok(());
        }
        self.screen.start(jobs)?;
        let mut live = 0;
        for (index, job) in jobs
            .iter_mut()
            .enumerate()
            .filter(|(_, job)| job.out.error.is_none())
        {
            tick(0.0)?;
            live += usize::from(self.screen.admit(index, job)? >= self.least());
        }
        if live < 2 {
            self.screen.restore(jobs, false);
            return Ok(());
        }
        self.correct_slices(jobs, tick)?;
        self.screen.restore(jobs, true);
        for job in jobs.iter_mut().filter(|job| job.out.error.is_none()) {
            tick(1.0)?;
            listing::finish(&job.y.real, self.rate, &mut job.out)?;
            self.audit.run(&job.y.real, self.rate, &mut job.out)?;
            (job.out.summary.iterations, job.out.summary.converged) = (1, true);
        }
        Ok(())
    }
}
