//! The steps of a signal that is a series of levels, and the segments between them.

mod engine;
mod levels;
mod segments;

use super::events;
use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual, Steps};
use crate::engine::Feature::{Errors, Events, Probabilities, Segments, UnevenTimes};
use crate::engine::settings::{MIN_LENGTH, MIN_SIZE};
use crate::engine::usual::{SAMPLE_RATE, THREADS, TIMES, WEIGHTS};
use crate::engine::{Design, Entry};

pub(crate) const FIND_STEPS: Entry = Entry {
    name: "find_steps",
    number: 17,
    options: &[
        MIN_SIZE.or(0.0),
        MIN_LENGTH.or(3.0),
        events::ALARMS,
        WEIGHTS,
        TIMES,
        Design::CHOSEN_CUTOFF,
        SAMPLE_RATE,
        THREADS,
    ],
    components: &[Baseline, Steps, Pulses, Residual, Denoised, Corrected],
    terms: 0,
    features: &[Events, Errors, Probabilities, Segments, UnevenTimes],
    build: engine::build,
};
