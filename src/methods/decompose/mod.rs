//! The steps and pulses of any signal, with nothing given.

mod engine;

use super::events;
use super::filter::Design;
use super::usual::{SAMPLE_RATE, THREADS};
use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual, Steps};
use crate::engine::settings::FALSE_ALARMS;
use crate::engine::{Entry, Feature};

pub(crate) const DECOMPOSE: Entry = Entry {
    name: "decompose",
    number: 12,
    options: &[
        FALSE_ALARMS.or(events::FALSE_ALARMS),
        Design::CHOSEN_CUTOFF,
        SAMPLE_RATE,
        THREADS,
    ],
    components: &[Baseline, Steps, Pulses, Residual, Denoised, Corrected],
    terms: 0,
    features: &[Feature::Events, Feature::Errors],
    build: engine::build,
};
