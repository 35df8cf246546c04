//! The steps and pulses of a signal, with nothing given.

mod engine;
mod listing;

use super::events;
use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual, Steps};
use crate::engine::Design;
use crate::engine::usual::{SAMPLE_RATE, THREADS, TIMES, WEIGHTS};
use crate::engine::{Entry, Feature};

pub(crate) const DECOMPOSE: Entry = Entry {
    name: "decompose",
    number: 12,
    options: &[
        events::ALARMS,
        Design::CHOSEN_CUTOFF,
        SAMPLE_RATE,
        THREADS,
        WEIGHTS,
        TIMES,
    ],
    components: &[Baseline, Steps, Pulses, Residual, Denoised, Corrected],
    terms: 0,
    features: &[
        Feature::Events,
        Feature::Errors,
        Feature::Probabilities,
        Feature::UnevenTimes,
    ],
    build: engine::build,
};
