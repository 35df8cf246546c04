//! PATV: LPF/TVD with a polynomial in place of the filter (Selesnick 2013).

use super::events::{ALARMS, LISTS};
use super::lpftvd::LPFTVD;
use super::tara::{ITERATIONS, NONCONVEXITY, PENALTY, engine};
use crate::engine::usual::{LAMBDA, SAMPLE_RATE, SIGMA, THREADS, TIMES, TOLERANCE};
use crate::engine::{Entry, settings};

pub(crate) const PATV: Entry = Entry {
    name: "patv",
    number: 3,
    options: &[
        // The least that can bend.
        settings::DEGREE.or(2.0),
        SIGMA,
        LAMBDA,
        settings::LAMBDA_RULE
            .among(&["paper", "noise", "risk"], "")
            .or_choice("risk"),
        PENALTY,
        NONCONVEXITY,
        TOLERANCE,
        ITERATIONS,
        SAMPLE_RATE,
        THREADS,
        TIMES,
        LISTS,
        ALARMS,
    ],
    build: engine::polynomial,
    ..LPFTVD
};
