//! Motion artifact removal for fNIRS, a channel at a time.
//!
//! Events are found as outliers from an autoregressive background, fitted with no assumed shape,
//! and removed if they are abrupt and large against the slow waves. Nothing else is touched.

mod classify;
mod engine;
mod fit;
mod grid;
mod measure;
mod readings;
mod render;
mod returns;
mod search;

use crate::engine::Component::{Corrected, Pulses, Steps};
use crate::engine::usual::{FNIRS_RATE, THREADS, TIMES};
use crate::engine::{Entry, Feature};

pub(crate) const REMOVE_ARTIFACTS: Entry = Entry {
    name: "remove_artifacts",
    number: 11,
    options: &[
        FNIRS_RATE.required("remove_artifacts needs SampleRate, in Hz"),
        THREADS,
        TIMES,
    ],
    components: &[Steps, Pulses, Corrected],
    terms: 0,
    features: &[Feature::Events],
    build: engine::build,
};
