//! Solves a long record by overlapping windows, which share the vector lanes and need little memory.
//!
//! The optimum at a sample hardly depends on those beyond the filter's horizon. So the windows' middles are
//! joined, both their points and their dual points. The whole is then certified like any other candidate.

use super::plan::{Baseline, Plan};
use super::weighted::{MODEST_LENGTH, Weighted};
use crate::engine::Tick;
use crate::optimise::gap::Goal;
use crate::signal::missing::count_finite;
use crate::{ErrorKind, Result};
use std::ops::Range;

/// A window has a margin at each end of one horizon, or at least this many samples, and is this many margins long.
const LEAST_MARGIN: usize = 256;
const MARGINS: usize = 16;

/// With fewer windows than vector lanes they would take as much memory as the whole.
const FEWEST: usize = 8;

/// Two windows' dual points differ by up to the root of their gaps, and the worst seam sets the gap of the whole. So a window's is
/// this share of the goal.
const SEAMLESS: f64 = 1e-7;

pub(super) struct Windows {
    weighted: Weighted,
    margin: usize,
}

impl Windows {
    pub(super) fn new(plan: &Plan) -> Self {
        Self {
            weighted: Weighted::new(plan),
            margin: 0,
        }
    }

    /// Says whether `n` samples are worth cutting up, and then takes on the plan's present filter.
    pub(super) fn suit(&mut self, plan: &Plan, n: usize) -> bool {
        let Baseline::LowPass(design) = plan.baseline else {
            return false;
        };
        if n <= MODEST_LENGTH || !plan.is_one_problem() || !plan.has_lanes(n) {
            return false;
        }
        self.weighted.retune(design);
        self.margin = self.weighted.routes.term.horizon().max(LEAST_MARGIN);
        self.margin <= n / (MARGINS * FEWEST)
    }

    /// Offers a point to the first problem of `whole`, whose data are `y`. It offers none if a window cannot be solved.
    pub(super) fn solve(
        &mut self,
        whole: &mut Weighted,
        y: &[f64],
        plan: &Plan,
        tick: Tick,
    ) -> Result<()> {
        let (n, len) = (y.len(), MARGINS * self.margin);
        let stride = len - 2 * self.margin;
        let (count, start_of) = ((n - len).div_ceil(stride) + 1, |k: usize| {
            (k * stride).min(n - len)
        });
        let problem = &whole.problems[0];
        let lambda = problem.lambda.map(|lambda| lambda * problem.units.scale);
        let goal = Goal {
            gap: SEAMLESS * plan.goal.gap,
            ..plan.goal
        };
        let lanes = match whole.missing.is_empty() {
            true => self.weighted.problems.len(),
            false => 1,
        };
        whole.convex.certifier.prepare(n)?;
        let mut joined = 0;
        for first in (0..count).step_by(lanes) {
            let (members, weighted) = (first..count.min(first + lanes), &mut self.weighted);
            let mut tick = |_| tick(first as f64 / count as f64);
            let window = |k: usize| &y[start_of(k)..][..len];
            if count_finite(window(first)) < self.margin {
                return Ok(());
            }
            weighted.prepare(window(first), lanes, &mut tick)?;
            for (problem, k) in weighted.problems.iter_mut().zip(members.clone()) {
                problem.load(plan.model, window(k))?;
                problem.set_lambda(lambda)?;
            }
            match weighted.solve_lanes(members.len(), lanes, goal, &mut tick) {
                Err(error) if error.kind() == ErrorKind::IllConditioned => return Ok(()),
                outcome => outcome?,
            }
            for (lane, k) in members.enumerate() {
                let end = if k + 1 == count {
                    n
                } else {
                    start_of(k) + len - self.margin
                };
                self.join(lane, start_of(k), joined..end, whole);
                joined = end;
            }
        }
        let term = whole.routes.term.as_mut();
        whole
            .convex
            .certifier
            .judge(&mut whole.problems[0], term, 0);
        Ok(())
    }

    /// Gives the `samples` of the whole's candidate and dual point those of a lane, whose window begins at `start`.
    fn join(&mut self, lane: usize, start: usize, samples: Range<usize>, whole: &mut Weighted) {
        let (own, dual) = (
            &self.weighted.problems[lane],
            &mut self.weighted.convex.certifier,
        );
        let (problem, joined) = (&mut whole.problems[0], &mut whole.convex.certifier);
        let (scale, point) = (own.units.scale / problem.units.scale, &mut joined.candidate);
        problem.iterations = problem.iterations.max(own.iterations);
        self.weighted
            .routes
            .term
            .dual(lane, &mut dual.e, &mut dual.scratch);
        let (pulses, steps) = (&own.best.pulses, &own.best.steps);
        for n in samples {
            let k = n - start;
            (joined.e[n], point.pulses[n]) = (scale * dual.e[k], scale * pulses[k]);
            if n > 0 {
                point.steps[n] = point.steps[n - 1] + scale * (steps[k] - steps[k - 1]);
                // A pulse that is flat across a seam stays exactly so.
                if pulses[k] == pulses[k - 1] && pulses[k] * point.pulses[n - 1] > 0.0 {
                    point.pulses[n] = point.pulses[n - 1];
                }
            }
        }
    }
}
