//! Minimises a data term plus a list of penalty terms, to a certified gap.

use super::certificate::{Certifier, Fit};
use super::terms::{Term, Terms};
use crate::engine::{Summary, Tick};
use crate::filter::butterworth::Butterworth;
use crate::filter::higher_order::{OrderTerm, Orders, Point};
use crate::filter::quadratic::require_refined;
use crate::linalg::reduce;
use crate::linalg::simd::MAX_LANES;
use crate::optimise::gap::{self, Goal, relative_gap};
use crate::optimise::interior::{EXHAUSTED, Interior, SMALLEST_WEIGHT, WORTH_CERTIFYING};
use crate::signal::{Sampled, Units, bridge};
use crate::{Result, buffer};

/// The method needs 10 to 30 steps, and up to 60 where knots are far apart. After this many it is stuck.
const PATIENCE: usize = 200;

#[derive(Default)]
pub(crate) struct Optimiser {
    pub units: Units,
    /// Normalised, with stand-ins for its missing samples.
    y: Vec<f64>,
    term: OrderTerm,
    interior: Interior,
    certifier: Certifier,
    /// The best point at which every row is 0, and the multipliers of the highest order there.
    flat: Point,
    pulls: Vec<f64>,
    scratch: Vec<f64>,
    pub best: Fit,
    iterations: usize,
}

impl Optimiser {
    /// Takes a signal. With no filter its samples may have places, and weights of up to 1.
    pub(crate) fn load(
        &mut self,
        model: (Option<Butterworth>, Orders),
        signal: Sampled,
    ) -> Result<()> {
        let y = signal.y;
        let mut units = Units::spanning(y);
        if model.1 == Orders::UpToSecond {
            // Peaks that explain all of y are then positive, which is cheap.
            units.offset = reduce::bounds(y).0;
        }
        self.units = units;
        buffer::assign(&mut self.y, bridge::held(y).map(|y| units.normalise(y)))?;
        buffer::refill(&mut self.pulls, y.len(), 0.0)?;
        self.term
            .sweep
            .prepare(model, y, [signal.weights, signal.places])?;
        self.flatten()
    }

    fn flatten(&mut self) -> Result<()> {
        let sweep = &mut self.term.sweep;
        while !sweep.flatten((&self.y, &[]), &mut self.flat, &mut self.pulls)? {
            // Beyond double-double there is nothing to try.
            require_refined(f64::from(sweep.is_precise()))?;
            sweep.set_precise(true)?;
        }
        Ok(())
    }

    /// The normalised weight of a lone term from which all its rows are 0.
    pub(crate) fn largest_weight(&self) -> f64 {
        reduce::peak(&self.pulls)
    }

    /// Finds the `best` fit under these normalised terms.
    pub(crate) fn minimise(&mut self, terms: &[Term], goal: Goal, tick: Tick) -> Result<()> {
        let terms = Terms::new(terms, self.y.len());
        (self.best.gap, self.best.cost, self.iterations) = (f64::INFINITY, f64::INFINITY, 0);
        self.certifier
            .prepare(buffer::area(self.y.len(), terms.list().len())?)?;
        self.attempt(&terms, goal, tick)?;
        if self.best.gap > goal.gap
            && self.iterations < goal.iterations
            && !self.term.sweep.is_precise()
        {
            self.term.sweep.set_precise(true)?;
            self.flatten()?;
            self.attempt(&terms, goal, tick)?;
        }
        // No gap at all means that no point could even be evaluated.
        require_refined(0.0 * self.best.gap)
    }

    fn attempt(&mut self, terms: &Terms, goal: Goal, tick: Tick) -> Result<()> {
        let enough = (1.0 - 0.5 * goal.gap) * self.largest_weight();
        if matches!(terms.list(), [only] if only.upper >= enough) {
            let candidate = &mut self.certifier.candidate;
            candidate.point.copy(&self.flat)?;
            buffer::refill(&mut candidate.rows, self.y.len(), 0.0)?;
            let dual = (&self.flat.e[..], &self.pulls[..]);
            self.certifier
                .judge(terms, &mut self.term.sweep, dual, &mut self.best);
            return Ok(());
        }
        self.start(terms)?;
        for round in 1..=PATIENCE {
            self.certifier.note(&self.interior.iterate);
            self.interior.step(&mut self.term, [true; MAX_LANES])?;
            self.iterations += 1;
            let progress = self.interior.progress;
            let believed =
                relative_gap(progress.complementarity[0], progress.cost[0], self.y.len());
            let is_spent = self.iterations >= goal.iterations || round == PATIENCE;
            let is_last = is_spent || !(EXHAUSTED..f64::INFINITY).contains(&believed);
            if is_last || believed <= WORTH_CERTIFYING * goal.gap {
                self.certify(terms, true)?;
            }
            if self.best.gap <= goal.gap {
                break;
            }
            if is_last {
                // Far from the optimum it is not yet clear which rows are 0.
                return if is_spent {
                    self.certify(terms, false)
                } else {
                    Ok(())
                };
            }
            tick(gap::progress(believed, goal.gap))?;
        }
        Ok(())
    }

    fn certify(&mut self, terms: &Terms, is_sparse: bool) -> Result<()> {
        let (iterate, term) = (&self.interior.iterate, &mut self.term);
        if self
            .certifier
            .round((&self.y, terms), (iterate, term), is_sparse)?
        {
            let dual = (&term.point.e[..], iterate.multipliers());
            self.certifier
                .judge(terms, &mut term.sweep, dual, &mut self.best);
        }
        Ok(())
    }

    /// Starts with all of y in the component or with none, whichever costs less. The other start would leave
    /// rounding errors in the rows that are large beside their final values.
    fn start(&mut self, terms: &Terms) -> Result<()> {
        let (n, count) = (self.y.len(), terms.list().len());
        let rows = &mut self.certifier.candidate.rows;
        buffer::refill(rows, n * count, 0.0)?;
        buffer::assign(&mut self.scratch, self.y.iter().copied())?;
        terms.differentiate(&mut self.scratch, &self.term.sweep.places, rows);
        let (of_all, of_none) = (terms.penalty(rows), self.flat.misfit());
        if of_all < of_none {
            self.term.sweep.explain(&self.y, &mut self.term.point)?;
        } else {
            self.term.point.copy(&self.flat)?;
            rows.fill(0.0);
        }
        let iterate = &mut self.interior.iterate;
        iterate.prepare(n * count, 1)?;
        iterate.load(0, (0, 1), rows.iter().copied().zip(terms.weights()));
        self.interior
            .start([of_all.min(of_none).max(SMALLEST_WEIGHT); MAX_LANES]);
        Ok(())
    }

    /// Writes the signal less the best fit's residual, in the data's units.
    pub(crate) fn denoise(&self, denoised: &mut [f64]) {
        self.term.sweep.denoise(&self.y, &self.best.point, denoised);
        denoised
            .iter_mut()
            .for_each(|x| *x = self.units.restore(*x));
    }

    pub(crate) fn report(&self, goal: Goal, summary: &mut Summary) {
        summary.cost = self.units.restore_cost(self.best.cost);
        (summary.gap, summary.iterations) = (self.best.gap, self.iterations);
        summary.converged = self.best.gap <= goal.gap;
    }
}
