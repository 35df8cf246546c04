//! From a channel to a problem of total variation denoising, and back.

use super::concavity::Concavity;
use super::splitting::Splitting;
use crate::engine::Component::{Baseline, Corrected, Denoised, Residual, Steps};
use crate::engine::diagnostics;
use crate::engine::settings::{ALPHA, LAMBDA, LAMBDA_RULE, NONCONVEXITY, PENALTY, SIGMA};
use crate::engine::{Channel, Engine, Job, LambdaRule, Options, Summary, Tick};
use crate::methods::events::{Source, listed};
use crate::optimise::gap::Goal;
use crate::optimise::risk::{Pilot, SEARCHABLE};
use crate::prox::{MOREAU_FRACTION, Penalty, check_alpha, tv_lambda};
use crate::signal::colour::Colour;
use crate::signal::outliers::set_aside;
use crate::signal::{Noise, NoiseEstimator, Sampled, Units, bridge, missing};
use crate::{Result, buffer};

/// A normalised λ beyond this acts as an infinite one does, and its sums cannot overflow.
const LARGEST_LAMBDA: f64 = 1e100;

/// A normalised λ below this counts as 0, and α is held below its inverse, so that neither overflows.
const SMALLEST_LAMBDA: f64 = 1e-300;
const LARGEST_ALPHA: f64 = 1e300;

/// Beside a sample this many σ from the rest, their jumps are near the rounding of the range.
const WIDEST_RANGE: f64 = 1e11;

/// The fit of a trial λ needs only its levels and three digits of its residual.
const TRIAL: Goal = Goal {
    gap: 1e-6,
    iterations: 50,
};

/// The non-convexity that was asked for, which depends on λ.
#[derive(Clone, Copy)]
enum Form {
    /// With α, if that is given.
    Moreau(Option<f64>),
    /// With a, as a fraction of its bound.
    Separable(Penalty, f64),
}

impl Form {
    /// S for the normalised λ.
    fn concavity(self, lambda: f64, units: Units) -> Concavity {
        let over_lambda = if lambda > SMALLEST_LAMBDA {
            1.0 / lambda
        } else {
            0.0
        };
        match self {
            Self::Moreau(None) => Concavity::Moreau(MOREAU_FRACTION * over_lambda),
            Self::Moreau(Some(alpha)) => {
                Concavity::Moreau((alpha * units.scale).min(LARGEST_ALPHA))
            }
            // The whole stays convex up to a = 1/(4λ).
            Self::Separable(penalty, share) => {
                Concavity::Separable(penalty, 0.25 * share * over_lambda)
            }
        }
    }

    fn check_convex(self, lambda: f64) -> Result<()> {
        match self {
            Self::Moreau(Some(alpha)) => check_alpha("Alpha", alpha, lambda),
            Self::Moreau(None) | Self::Separable(..) => Ok(()),
        }
    }
}

struct TvEngine {
    form: Form,
    sigma: Option<f64>,
    lambda: Option<f64>,
    by_risk: bool,
    goal: Goal,
    estimator: NoiseEstimator,
    pilot: Pilot,
    tame: Vec<f64>,
    splitting: Splitting,
}

pub(super) fn separable(options: &Options) -> Result<Box<dyn Engine>> {
    build(
        Form::Separable(options.get(PENALTY), options.get(NONCONVEXITY)[0]),
        options,
    )
}

pub(crate) fn moreau(options: &Options) -> Result<Box<dyn Engine>> {
    build(Form::Moreau(options.given(ALPHA)), options)
}

fn build(form: Form, options: &Options) -> Result<Box<dyn Engine>> {
    let lambda = options.given(LAMBDA).map(|values| values[0]);
    form.check_convex(lambda.unwrap_or(0.0))?;
    let engine = TvEngine {
        form,
        sigma: options.given(SIGMA),
        lambda,
        goal: Goal::of(options),
        by_risk: lambda.is_none() && options.get(LAMBDA_RULE) == LambdaRule::Risk,
        estimator: NoiseEstimator::default(),
        pilot: Pilot::default(),
        tame: Vec::new(),
        splitting: Splitting::default(),
    };
    Ok(listed(engine, Source::Components, options))
}

impl TvEngine {
    /// Loads the samples that are present, and records σ, λ and any doubts. Returns the normalised λ.
    fn calibrate(&mut self, job: &mut Job, tick: Tick) -> Result<(Units, Noise, f64)> {
        let y = &job.y.real;
        let recalled = job.recalled().map(|known| (known.sigma, known.lambda[0]));
        let noise = match recalled.map(|known| known.0).or(self.sigma) {
            Some(sigma) => Noise::white(sigma),
            None => self.estimator.by_changes(y)?,
        };
        let units = Units::spanning(y);
        let load = |y: &[f64], normalised: &mut Vec<f64>| {
            buffer::clear_for(normalised, y.len())?;
            normalised.extend(missing::present(y).map(|value| units.normalise(value)));
            Result::Ok(())
        };
        load(y, &mut self.splitting.y)?;
        if let Some((sigma, lambda)) = recalled {
            (job.out.summary.sigma, job.out.lambda[0]) = (sigma, lambda);
            return Ok((units, noise, (lambda / units.scale).min(LARGEST_LAMBDA)));
        }
        let mut lambda = self
            .lambda
            .unwrap_or(tv_lambda(self.splitting.y.len(), noise.in_sums()));
        if self.by_risk && SEARCHABLE.contains(&(noise.sigma / units.scale)) {
            if set_aside::<1>(y, |_| noise.sigma, &mut self.tame)? {
                load(&self.tame, &mut self.splitting.y)?;
            }
            lambda = units.scale
                * self.least_risk(lambda / units.scale, noise, units, &mut job.out, tick)?;
            load(y, &mut self.splitting.y)?;
        }
        if self.sigma.is_none() && self.lambda.is_none() {
            let loudest = Sampled::evenly(y).loudest(noise.sigma);
            job.out.warn(diagnostics::uneven_noise(loudest))?;
        }
        self.form.check_convex(lambda)?;
        (job.out.summary.sigma, job.out.lambda[0]) = (noise.sigma, lambda);
        job.out
            .warn(diagnostics::wild_sample(y, noise, WIDEST_RANGE))?;
        Ok((units, noise, (lambda / units.scale).min(LARGEST_LAMBDA)))
    }

    /// The normalised λ of least risk, given the `paper`'s.
    fn least_risk(
        &mut self,
        paper: f64,
        noise: Noise,
        units: Units,
        out: &mut Channel,
        tick: Tick,
    ) -> Result<f64> {
        let (y, noise) = (&self.splitting.y, noise.in_units(units));
        let (mut search, doubt) = self
            .pilot
            .survey(y, paper, noise, self.sigma.is_none(), tick)?;
        out.warn(doubt)?;
        let Form::Moreau(alpha) = self.form else {
            return Ok(search.lambda);
        };
        search.roughness = 1.0 / (1.0 - MOREAU_FRACTION);
        if let Some(alpha) = alpha {
            search.highest = search
                .highest
                .min(MOREAU_FRACTION / (alpha.abs() * units.scale));
        }
        search.run(|lambda| {
            let concavity = self.form.concavity(lambda, units);
            self.splitting
                .minimise(lambda, concavity, TRIAL, &mut |_| tick(0.0))?;
            self.splitting.trial(lambda, concavity, &self.pilot.fit)
        })
    }

    fn restore(&self, units: Units, summary: Summary, job: &mut Job) {
        let (y, x) = (&job.y.real, &self.splitting.x);
        let [baseline, steps, residual, denoised, corrected] = job
            .out
            .parts([Baseline, Steps, Residual, Denoised, Corrected]);
        baseline.fill(units.restore(x[0]));
        for (i, level) in bridge::held_between(y, x).enumerate() {
            (steps[i], denoised[i]) = (units.scale * (level - x[0]), units.restore(level));
            (residual[i], corrected[i]) = (y[i] - denoised[i], y[i] - steps[i]);
        }
        job.out.summary = Summary {
            cost: units.restore_cost(summary.cost),
            sigma: job.out.sigma(),
            ..summary
        };
    }
}

impl Engine for TvEngine {
    fn least(&self) -> usize {
        1
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let (units, noise, lambda) = self.calibrate(job, tick)?;
        let concavity = self.form.concavity(lambda, units);
        let summary = self
            .splitting
            .minimise(lambda, concavity, self.goal, tick)?;
        self.restore(units, summary, job);
        if job.recalled().is_some() {
            return Ok(());
        }
        if self.sigma.is_none() && self.by_risk {
            diagnostics::review_outliers(&mut job.out, |_| noise.sigma)?;
        } else if self.sigma.is_none() && self.lambda.is_none() {
            let [residual] = job.out.parts([Residual]);
            let doubt = diagnostics::correlated_noise(Colour::of(residual, noise, 0.0));
            job.out.warn(doubt)?;
        }
        Ok(())
    }
}
