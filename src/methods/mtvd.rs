//! Moreau-enhanced total variation denoising (Selesnick 2017).

use super::events::{ALARMS, LISTS};
use super::tvd::{PATIENCE, RULE, TVD, engine};
use crate::engine::Entry;
use crate::engine::settings::ALPHA;
use crate::engine::usual::{LAMBDA, SAMPLE_RATE, SIGMA, THREADS, TIMES, TOLERANCE};

pub(crate) const MTVD: Entry = Entry {
    name: "mtvd",
    number: 5,
    options: &[
        SIGMA,
        LAMBDA,
        RULE,
        ALPHA.or_rule("0.7/Lambda"),
        TOLERANCE,
        PATIENCE,
        SAMPLE_RATE,
        THREADS,
        TIMES,
        LISTS,
        ALARMS,
    ],
    build: engine::moreau,
    ..TVD
};
