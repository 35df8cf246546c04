//! Motion correction for fNIRS, from all channels together.
//!
//! Motion has power above 0.2 Hz, where a haemodynamic response has almost none. So the local covariance A
//! of the quick changes gives the directions and the strength of the motion. With Q the covariance of
//! quiet times, A (A + Q)⁻¹ takes that motion out of all changes, slow ones too. A second pass distrusts the channels
//! that have a response at that time, so that it does not leak into the others. docs/maintainers/motion.md has the steps.

mod audit;
mod corrector;
mod engine;
mod fast;
mod frames;
mod groups;
mod listing;
mod products;
mod quiet;
mod rows;
mod screen;
mod slice;
mod slow;

use crate::engine::Component::{Corrected, Pulses, Steps};
use crate::engine::usual::{FNIRS_RATE, THREADS, TIMES};
use crate::engine::{Entry, Feature};

pub(crate) const CORRECT_MOTION: Entry = Entry {
    name: "correct_motion",
    number: 13,
    options: &[
        FNIRS_RATE.required("correct_motion needs SampleRate, in Hz"),
        THREADS,
        TIMES,
    ],
    components: &[Steps, Pulses, Corrected],
    terms: 0,
    features: &[Feature::Events, Feature::Motion],
    build: engine::build,
};
