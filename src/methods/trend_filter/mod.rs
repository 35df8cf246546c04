//! ℓ₁ trend filtering (Kim, Koh, Boyd and Gorinevsky 2009). Its engine also serves SASS, and TV denoising
//! with weights.

pub(super) mod engine;
mod weighting;

use super::events::{ALARMS, LISTS};
use crate::engine::Component::{Denoised, Residual};
use crate::engine::usual::{LAMBDA, SAMPLE_RATE, SIGMA, THREADS, TIMES, TOLERANCE, WEIGHTS};
use crate::engine::{Entry, Feature, Range, settings};
use crate::optimise::generalised_lasso::ITERATIONS;

pub(crate) const TREND_FILTER: Entry = Entry {
    name: "trend_filter",
    number: 16,
    options: &[
        settings::DEGREE
            .within(Range::new(0.0, 5.0, "from 0 to 5"))
            .or(1.0),
        SIGMA,
        LAMBDA,
        WEIGHTS,
        TOLERANCE,
        ITERATIONS,
        SAMPLE_RATE,
        THREADS,
        TIMES,
        LISTS,
        ALARMS,
    ],
    components: &[Residual, Denoised],
    terms: 1,
    features: &[Feature::Events, Feature::Corners, Feature::UnevenTimes],
    build: engine::trend,
};
