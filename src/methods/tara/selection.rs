//! PATV's λ of least risk.

use super::plan::Plan;
use super::weighted::Weighted;
use crate::engine::{Doubt, Tick};
use crate::linalg::reduce::squared_distance;
use crate::optimise::gap::Goal;
use crate::optimise::risk::{Pilot, Trial, count_levels};
use crate::signal::outliers::set_aside;
use crate::signal::{Noise, bridge, missing};
use crate::{Result, buffer};

/// The fit of a trial λ needs only its levels and three digits of its residual.
const TRIAL: Goal = Goal {
    gap: 1e-6,
    iterations: 100,
};

/// The pilot's polynomial and levels are fitted in turn this many times. With one step, each time
/// leaves about three quarters of the error; with many, the levels take it up at once.
const REFITS: usize = 16;

#[derive(Default)]
pub(super) struct Selection {
    pilot: Pilot,
    tame: Vec<f64>,
    signal: Vec<f64>,
    /// These are for the samples that are present.
    residual: Vec<f64>,
    detrended: Vec<f64>,
    pilot_residual: Vec<f64>,
}

impl Selection {
    /// The λ for the first problem, which is loaded from `y` with the paper's. If the noise is estimated, its
    /// colour is checked too.
    pub(super) fn least_risk(
        &mut self,
        weighted: &mut Weighted,
        plan: &Plan,
        y: &[f64],
        noise: Noise,
        tick: Tick,
    ) -> Result<(f64, Option<Doubt>)> {
        let (mut tame, is_estimated) = (std::mem::take(&mut self.tame), plan.sigma.is_none());
        let paper = weighted.problems[0].lambda[2] * weighted.problems[0].units.scale;
        let load = |weighted: &mut Weighted, y: &[f64], tick: Tick| {
            weighted.prepare(y, 1, tick)?;
            weighted.problems[0].load(plan.model, y)
        };
        let has_outliers = set_aside::<1>(y, |_| noise.sigma, &mut tame)?
            && missing::count_finite(&tame) > plan.least();
        if has_outliers {
            load(weighted, &tame, tick)?;
        }
        let (units, used) = (
            weighted.problems[0].units,
            if has_outliers { &tame } else { y },
        );
        let start = (paper / units.scale, noise.in_units(units));
        let (lambda, doubt) = self.search(weighted, used, start, is_estimated, tick)?;
        if has_outliers {
            load(weighted, y, tick)?;
        }
        self.tame = tame;
        Ok((lambda * units.scale, doubt))
    }

    /// The same in normalised units.
    fn search(
        &mut self,
        weighted: &mut Weighted,
        y: &[f64],
        (paper, noise): (f64, Noise),
        is_estimated: bool,
        tick: Tick,
    ) -> Result<(f64, Option<Doubt>)> {
        self.pilot_residual.clear();
        self.fit(weighted, y, paper, tick)?;
        let steps = weighted.problems[0]
            .best
            .steps
            .iter()
            .zip(y)
            .filter(|(_, y)| !y.is_nan());
        buffer::clear_for(&mut self.detrended, y.len())?;
        self.detrended
            .extend(steps.zip(&self.residual).map(|((step, _), r)| step + r));
        let (search, doubt) =
            self.pilot
                .survey(&self.detrended, paper, noise, is_estimated, tick)?;
        self.refit_pilot(weighted, y, tick)?;
        let lambda = search.run(|lambda| self.fit(weighted, y, lambda, tick))?;
        weighted.problems[0].iterations = 0;
        Ok((lambda, doubt))
    }

    /// Frees the pilot of the shrinkage that the first fit's polynomial took up.
    fn refit_pilot(&mut self, weighted: &mut Weighted, y: &[f64], tick: Tick) -> Result<()> {
        for _ in 0..REFITS {
            tick(0.0)?;
            self.signal.clear();
            self.signal.extend(bridge::held_between(y, &self.pilot.fit));
            self.find_residual(weighted, y)?;
            for (n, value) in self.detrended.iter_mut().enumerate() {
                *value = self.pilot.fit[n] + self.residual[n];
            }
            self.pilot.refit(&self.detrended)?;
        }
        let rest = self
            .detrended
            .iter()
            .zip(&self.pilot.fit)
            .map(|(y, fit)| y - fit);
        buffer::assign(&mut self.pilot_residual, rest)
    }

    /// The residual for the steps in `signal`.
    fn find_residual(&mut self, weighted: &mut Weighted, y: &[f64]) -> Result<()> {
        let normalised = &weighted.problems[0].y;
        self.signal
            .iter_mut()
            .zip(normalised)
            .for_each(|(step, y)| *step = y - *step);
        weighted.routes.term.whiten(&mut self.signal)?;
        weighted
            .missing
            .iter()
            .for_each(|&n| self.signal[n] = f64::NAN);
        buffer::clear_for(&mut self.residual, y.len())?;
        self.residual.extend(missing::present(&self.signal));
        Ok(())
    }

    fn fit(
        &mut self,
        weighted: &mut Weighted,
        y: &[f64],
        lambda: f64,
        tick: Tick,
    ) -> Result<Trial> {
        let problem = &mut weighted.problems[0];
        problem.iterations = 0;
        problem.set_lambda([0.0, 0.0, lambda * problem.units.scale])?;
        weighted.solve_alone(TRIAL, &mut |_| tick(0.0))?;
        let best = &weighted.problems[0].best;
        // A jump among missing samples is spread over them all, but is one.
        let spread = |&&n: &&usize| n > 0 && best.steps[n] != best.steps[n - 1];
        let extra = weighted.missing.iter().filter(spread).count() as f64;
        let (squares, freedom) = (2.0 * best.misfit, count_levels(&best.steps) - extra);
        buffer::assign(&mut self.signal, best.steps.iter().copied())?;
        self.find_residual(weighted, y)?;
        let from_pilot = squared_distance(&self.pilot_residual, &self.residual);
        Ok(Trial {
            squares,
            freedom,
            from_pilot,
        })
    }
}
