//! Motion artifact removal for fNIRS, a channel at a time.
//!
//! Events are found as outliers from an autoregressive background, fitted with no assumed shape,
//! and removed if they are abrupt and large against the slow waves. Nothing else is touched.

mod engine;
mod fit;
mod grid;
mod held;
mod judge;
mod measure;
mod render;
mod returns;
mod search;

pub(super) use grid::too_far;

use super::usual::THREADS;
use crate::engine::Component::{Corrected, Pulses, Steps};
use crate::engine::settings::SAMPLE_RATE;
use crate::engine::{Entry, Feature, Key, Range};

pub(super) const RATE: Key<f64> =
    SAMPLE_RATE.within(Range::new(engine::LOWEST_RATE, f64::MAX, "at least 1 Hz"));

pub(crate) const REMOVE_ARTIFACTS: Entry = Entry {
    name: "remove_artifacts",
    number: 11,
    options: &[
        RATE.required("remove_artifacts needs SampleRate, in Hz"),
        THREADS,
    ],
    components: &[Steps, Pulses, Corrected],
    terms: 0,
    features: &[Feature::Events],
    build: engine::build,
};
