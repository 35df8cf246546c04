//! BEADS: the baseline and the peaks of a chromatogram (Ning, Selesnick and Duval 2014).

mod cutoff;
mod engine;
mod peaks;

use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual};
use crate::engine::usual::{LAMBDA, SAMPLE_RATE, SIGMA, THREADS, TIMES, TOLERANCE};
use crate::engine::{Design, Entry, Feature, settings};
use crate::optimise::generalised_lasso::ITERATIONS;

pub(crate) const BEADS: Entry = Entry {
    name: "beads",
    number: 14,
    options: &[
        settings::CUTOFF.or_rule("where each channel's baseline is steadiest"),
        SAMPLE_RATE,
        Design::ORDER,
        // The paper's.
        settings::ASYMMETRY.or(6.0),
        SIGMA,
        LAMBDA,
        TOLERANCE,
        ITERATIONS,
        THREADS,
        TIMES,
    ],
    components: &[Baseline, Pulses, Residual, Denoised, Corrected],
    terms: 3,
    features: &[Feature::Events],
    build: engine::build,
};
