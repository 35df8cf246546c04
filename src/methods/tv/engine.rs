//! From a channel to a problem of total variation denoising, and back.

use super::concavity::Concavity;
use super::splitting::Splitting;
use crate::engine::Component::{Baseline, Corrected, Denoised, Residual, Steps};
use crate::engine::settings::{
    ALPHA, LAMBDA, MAX_ITERATIONS, NONCONVEXITY, PENALTY, SIGMA, TOLERANCE,
};
use crate::engine::{Engine, Job, Options, Summary, Tick};
use crate::methods::gap::Goal;
use crate::prox::{MOREAU_FRACTION, Penalty, check_alpha, tv_lambda};
use crate::signal::{Units, bridge, missing, noise};
use crate::{Result, buffer};

/// A normalised λ beyond this acts as an infinite one does, and its sums cannot overflow.
const LARGEST_LAMBDA: f64 = 1e100;

/// A normalised λ below this counts as 0, and α is held below its inverse, so that neither overflows.
const SMALLEST_LAMBDA: f64 = 1e-300;
const LARGEST_ALPHA: f64 = 1e300;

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
    goal: Goal,
    splitting: Splitting,
}

pub(super) fn separable(options: &Options) -> Result<Box<dyn Engine>> {
    build(
        Form::Separable(options.get(PENALTY), options.get(NONCONVEXITY)[0]),
        options,
    )
}

pub(super) fn moreau(options: &Options) -> Result<Box<dyn Engine>> {
    build(Form::Moreau(options.given(ALPHA)), options)
}

fn build(form: Form, options: &Options) -> Result<Box<dyn Engine>> {
    let lambda = options.given(LAMBDA).map(|values| values[0]);
    form.check_convex(lambda.unwrap_or(0.0))?;
    Ok(Box::new(TvEngine {
        form,
        sigma: options.given(SIGMA),
        lambda,
        goal: Goal {
            gap: options.get(TOLERANCE),
            iterations: options.get(MAX_ITERATIONS),
        },
        splitting: Splitting::default(),
    }))
}

impl TvEngine {
    /// Loads the samples that are present, and records σ and λ. Returns the normalised λ.
    fn calibrate(&mut self, job: &mut Job) -> Result<(Units, f64)> {
        let (y, normalised) = (&job.y.real, &mut self.splitting.y);
        let sigma = self
            .sigma
            .map_or_else(|| noise::from_differences(y, normalised), Ok)?;
        let units = Units::spanning(y);
        buffer::clear_for(normalised, y.len())?;
        normalised.extend(missing::present(y).map(|value| units.normalise(value)));
        let lambda = self.lambda.unwrap_or(tv_lambda(normalised.len(), sigma));
        self.form.check_convex(lambda)?;
        (job.out.summary.sigma, job.out.lambda[0]) = (sigma, lambda);
        Ok((units, (lambda / units.scale).min(LARGEST_LAMBDA)))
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
        let (units, lambda) = self.calibrate(job)?;
        let concavity = self.form.concavity(lambda, units);
        let summary = self
            .splitting
            .minimise(lambda, concavity, self.goal, tick)?;
        self.restore(units, summary, job);
        Ok(())
    }
}
