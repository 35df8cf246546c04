//! SASS: trend filtering beside a low-pass filter (Selesnick 2015).

use super::events::{ALARMS, LISTS};
use super::trend_filter::{TREND_FILTER, engine};
use crate::engine::usual::{LAMBDA, SAMPLE_RATE, SIGMA, THREADS, TIMES, TOLERANCE};
use crate::engine::{Design, Entry, Feature, Range, settings};
use crate::optimise::generalised_lasso::ITERATIONS;

pub(crate) const SASS: Entry = Entry {
    name: "sass",
    number: 15,
    options: &[
        Design::CUTOFF,
        SAMPLE_RATE,
        Design::ORDER,
        settings::DEGREE
            .within(Range::new(0.0, 11.0, "from 0 to twice Order less 1"))
            .or(1.0),
        SIGMA,
        LAMBDA,
        settings::LAMBDA_RULE
            .among(&["paper", "risk"], "")
            .or_choice("risk"),
        TOLERANCE,
        ITERATIONS,
        THREADS,
        TIMES,
        LISTS,
        ALARMS,
    ],
    features: &[Feature::Events, Feature::Corners],
    build: engine::sass,
    ..TREND_FILTER
};
