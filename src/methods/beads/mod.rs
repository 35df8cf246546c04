//! BEADS: the baseline and the peaks of a chromatogram (Ning, Selesnick and Duval 2014).

mod axis;
mod choice;
mod cutoff;
mod engine;
mod fit;
mod noise;
mod peaks;
mod review;
mod shape;
mod trials;
mod width;

use crate::engine::Component::{Baseline, Corrected, Denoised, Pulses, Residual};
use crate::engine::usual::{LAMBDA, SAMPLE_RATE, SIGMA, THREADS, TIMES, TOLERANCE};
use crate::engine::{Design, Entry, Feature, settings};
use crate::optimise::generalised_lasso::ITERATIONS;

pub(crate) const BEADS: Entry = Entry {
    name: "beads",
    number: 14,
    options: &[
        settings::CUTOFF.or_rule(
            "from PeakWidth, or else from each channel's peaks and the stretches between them",
        ),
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
        settings::PEAK_WIDTH.or_rule("none"),
        settings::MIN_SIZE.or(0.0),
        settings::MIN_AREA.or(0.0),
    ],
    components: &[Baseline, Pulses, Residual, Denoised, Corrected],
    terms: 3,
    features: &[Feature::Events, Feature::Errors, Feature::Peaks],
    build: engine::build,
};
