//! Total variation denoising: plain, or with a separable non-convex penalty. Its engine also serves MTVD.

mod concavity;
pub(super) mod engine;
mod splitting;
mod weighted;

use super::events::{ALARMS, LISTS};
use crate::engine::Component::{Baseline, Corrected, Denoised, Residual, Steps};
use crate::engine::settings::{LAMBDA_RULE, MAX_ITERATIONS, NONCONVEXITY, PENALTY};
use crate::engine::usual::{LAMBDA, SAMPLE_RATE, SIGMA, THREADS, TIMES, TOLERANCE, WEIGHTS};
use crate::engine::{Entry, Feature, OptionInfo, settings};

pub(super) const RULE: OptionInfo = LAMBDA_RULE.among(&["paper", "risk"], "").or_choice("risk");

/// An iteration is cheap, and thousands are needed where the objective is barely convex.
pub(super) const PATIENCE: OptionInfo = MAX_ITERATIONS.or(100_000.0);

pub(crate) const TVD: Entry = Entry {
    name: "tvd",
    number: 4,
    options: &[
        SIGMA,
        LAMBDA,
        RULE,
        PENALTY.or_choice("l1"),
        // The whole objective is still convex at the bound.
        NONCONVEXITY.or(1.0),
        TOLERANCE,
        PATIENCE,
        SAMPLE_RATE,
        THREADS,
        WEIGHTS,
        TIMES,
        LISTS,
        ALARMS,
    ],
    components: &[Baseline, Steps, Residual, Denoised, Corrected],
    terms: 1,
    features: &[Feature::Events, Feature::Errors, Feature::UnevenTimes],
    build: |options| match options.given(settings::WEIGHTS) {
        Some(_) => weighted::build(options),
        None => engine::separable(options),
    },
};
