//! The wavelet methods.

mod bcr;
mod coarse;
mod common;
mod domain;
mod finish;
mod interior;
mod patch;
mod problem;
mod restricted;
mod robust;
mod shrink;
mod sweep;
mod threshold;
mod vector;
mod working_set;

use crate::engine::Component::{Corrected, Denoised, Pulses, Residual};
use crate::engine::settings::{
    self, ALGORITHM, CUTPOINT, DICTIONARY, LEVELS, SHRINKAGE, THRESHOLD, WAVELET,
};
use crate::engine::usual::{LAMBDA, SAMPLE_RATE, SIGMA, THREADS, TIMES, TOLERANCE};
use crate::engine::{Dictionary, Entry, Feature, OptionInfo};

const EDGES: OptionInfo = settings::EDGES
    .among(&["free", "periodic"], "")
    .or_choice("free");

/// An unpenalised coarse band lets the answer follow an offset.
const PENALISE_COARSE: OptionInfo = settings::PENALISE_COARSE.or(0.0);

/// The options of robust denoising. The wavelet, threshold and cutpoint are those of Table I of
/// Sardy, Tseng and Bruce (2001).
macro_rules! robust_options {
    ($dictionary:expr, $levels:expr $(, $times:expr)?) => {
        &[
            $dictionary,
            WAVELET.or_choice("sym4"),
            $levels,
            EDGES,
            SIGMA,
            LAMBDA,
            THRESHOLD.or_choice("minimax"),
            CUTPOINT.or(2.0),
            PENALISE_COARSE,
            ALGORITHM.or_choice("bcr"),
            TOLERANCE,
            robust::ITERATIONS,
            SAMPLE_RATE,
            THREADS,
            $($times)?
        ]
    };
}

pub(crate) const ROBUST_WAVELET: Entry = Entry {
    name: "robust_wavelet",
    number: 7,
    options: robust_options!(
        DICTIONARY.or_rule("'packet'; 'undecimated' below 512 samples"),
        LEVELS.or_rule("log2(N) - 4, from 3 to 8"),
        TIMES
    ),
    components: &[Pulses, Residual, Denoised, Corrected],
    terms: 1,
    features: &[Feature::Complex],
    build: robust::of_signals,
};

const IMAGE_DICTIONARY: OptionInfo = DICTIONARY
    .among(
        &["orthogonal", "packet", "undecimated"],
        "there are no cosines for an image",
    )
    .or_choice("undecimated");

pub(crate) const ROBUST_WAVELET2: Entry = Entry {
    name: "robust_wavelet2",
    number: 8,
    options: robust_options!(IMAGE_DICTIONARY, LEVELS.or_rule("3, or as many as fit")),
    features: &[Feature::Complex, Feature::Image],
    build: robust::of_images,
    ..ROBUST_WAVELET
};

const SHRINK_LEVELS: OptionInfo = LEVELS.or_rule("log2(N) - 4, from 3 to 10");

pub(crate) const WAVESHRINK: Entry = Entry {
    name: "waveshrink",
    number: 9,
    options: &[
        DICTIONARY
            .among(
                &["orthogonal", "undecimated"],
                "robust_wavelet with a Cutpoint of Inf takes the others",
            )
            .or_choice("orthogonal"),
        WAVELET.or_choice("sym4"),
        SHRINK_LEVELS,
        EDGES,
        SIGMA,
        LAMBDA,
        THRESHOLD.or_choice("minimax"),
        SHRINKAGE.or_choice("soft"),
        PENALISE_COARSE,
        SAMPLE_RATE,
        THREADS,
        TIMES,
    ],
    components: &[Residual, Denoised],
    terms: 1,
    features: &[],
    build: |options| shrink::build(options.get(DICTIONARY), [Denoised, Residual], options),
};

/// Its defaults are those of section III-E of the TARA paper.
pub(crate) const WATAR: Entry = Entry {
    name: "watar",
    number: 10,
    options: &[
        WAVELET.or_choice("haar"),
        SHRINK_LEVELS,
        EDGES,
        SIGMA,
        LAMBDA,
        THRESHOLD.or_choice("universal"),
        SHRINKAGE.or_choice("garrote"),
        SAMPLE_RATE,
        THREADS,
        TIMES,
    ],
    components: &[Pulses, Corrected],
    terms: 1,
    features: &[],
    build: |options| shrink::build(Dictionary::Undecimated, [Pulses, Corrected], options),
};
