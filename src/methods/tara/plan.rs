//! What the options mean for LPF/TVD, LPF/CSD, TARA and PATV.

use crate::engine::Design;
use crate::engine::settings::{
    BETA, LAMBDA, LAMBDA_RULE, MAX_ITERATIONS, NONCONVEXITY, PENALTY, SIGMA, THETA, TOLERANCE,
};
use crate::engine::{LambdaRule, OptionInfo, Options};
use crate::filter::quadratic::Model;
use crate::filter::sweep::SweepTerm;
use crate::methods::events::FEWEST;
use crate::optimise::gap::Goal;
use crate::prox::Penalty;
use crate::{Error, ErrorKind, Result, check};

/// The default limits on the iterations: for one ℓ₁ problem, which needs 10 to 30 and may be tried
/// twice, and for a series of them.
const PATIENCE: [usize; 2] = [500, 20_000];
pub(crate) const ITERATIONS: OptionInfo =
    MAX_ITERATIONS.or_rule("500; 20000 with a non-convex penalty or the noise rule");

/// The most samples times squared degree, which is about twice the multiplications of an iteration.
const MOST_WORK: f64 = 1e10;

/// What H removes.
#[derive(Clone, Copy)]
pub(super) enum Baseline {
    LowPass(Design),
    Polynomial(usize),
}

pub(super) struct Plan {
    pub model: Model,
    pub baseline: Baseline,
    /// This and `nonconvexity` are by TARA's three terms.
    pub lambda: Option<[f64; 3]>,
    pub sigma: Option<f64>,
    pub theta: f64,
    pub beta: f64,
    pub matches_noise: bool,
    pub by_risk: bool,
    pub by_spectrum: bool,
    pub penalty: Penalty,
    pub nonconvexity: [f64; 3],
    pub goal: Goal,
}

impl Plan {
    pub(super) fn new(model: Model, baseline: Baseline, options: &Options) -> Result<Self> {
        let lambda = options.given(LAMBDA).map(|values| model.by_term(&values));
        let sigma = options.given(SIGMA);
        let rule = match baseline {
            Baseline::LowPass(design) => {
                options
                    .given(LAMBDA_RULE)
                    .unwrap_or(match design.is_given || sigma.is_some() {
                        true => LambdaRule::Paper,
                        false => LambdaRule::Spectrum,
                    })
            }
            Baseline::Polynomial(_) => options.get(LAMBDA_RULE),
        };
        if rule == LambdaRule::Spectrum && sigma.is_some() {
            let message = "LambdaRule is 'spectrum', so Sigma would have no effect";
            return Err(Error::argument(message));
        }
        let matches_noise = rule == LambdaRule::Noise;
        let has_shape = options.given(THETA).or(options.given(BETA)).is_some();
        if lambda.is_some() && (matches_noise || has_shape) {
            let message = "Lambda is given, so LambdaRule, Theta and Beta would have no effect";
            return Err(Error::argument(message));
        }
        let penalty = options.get(PENALTY);
        let holds = !matches_noise || penalty == Penalty::L1;
        check::that(holds, "Penalty", penalty, "'l1' when LambdaRule is 'noise'")?;
        let is_nested = matches_noise || penalty != Penalty::L1;
        Ok(Self {
            model,
            baseline,
            lambda,
            sigma,
            theta: if model.pulses {
                options.get(THETA)
            } else {
                0.0
            },
            beta: if model == Model::BOTH {
                options.get(BETA)
            } else {
                1.0
            },
            matches_noise,
            by_risk: lambda.is_none() && rule == LambdaRule::Risk,
            by_spectrum: lambda.is_none() && rule == LambdaRule::Spectrum,
            penalty,
            nonconvexity: model.by_term(&options.get(NONCONVEXITY)),
            goal: Goal {
                gap: options.get(TOLERANCE),
                iterations: options
                    .given(MAX_ITERATIONS)
                    .unwrap_or(PATIENCE[usize::from(is_nested)]),
            },
        })
    }

    pub(super) fn least(&self) -> usize {
        match self.baseline {
            Baseline::LowPass(design) if self.by_spectrum || !design.is_given => {
                design.least().max(FEWEST)
            }
            Baseline::LowPass(design) => design.least(),
            Baseline::Polynomial(degree) => degree.saturating_add(2),
        }
    }

    /// Refuses a polynomial so large that one iteration would take many seconds.
    pub(super) fn check_work(&self, samples: usize) -> Result<()> {
        let Baseline::Polynomial(degree) = self.baseline else {
            return Ok(());
        };
        let most = (MOST_WORK / samples as f64).sqrt() as usize;
        if degree <= most {
            return Ok(());
        }
        let message = format!(
            "Degree is {degree}, but must be at most {most} for {samples} samples; \
             lpftvd follows a baseline with more detail"
        );
        Err(Error::new(ErrorKind::TooLarge, message))
    }

    /// Whether a channel is one ℓ₁ problem, and not a series of them.
    pub(super) fn is_one_problem(&self) -> bool {
        self.penalty == Penalty::L1 && !self.matches_noise && !self.by_risk
    }

    /// Whether the route for `n` samples has vector lanes.
    pub(super) fn has_lanes(&self, n: usize) -> bool {
        matches!(self.baseline, Baseline::LowPass(design) if design.has_sweep(n) && SweepTerm::runs_abreast(design.filter))
    }

    /// Whether channels of `n` samples are also one problem but for their data and weights.
    pub(super) fn runs_abreast(&self, n: usize) -> bool {
        let is_given = matches!(self.baseline, Baseline::LowPass(design) if design.is_given);
        self.is_one_problem() && is_given && !self.by_spectrum && self.has_lanes(n)
    }
}
