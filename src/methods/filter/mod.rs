//! The zero-phase filter alone.

mod engine;
mod smoother;

pub(super) use smoother::{Smoother, restore_split};

use crate::engine::Component::{Baseline, Residual};
use crate::engine::usual::{SAMPLE_RATE, THREADS, TIMES};
use crate::engine::{Design, Entry};

pub(crate) const FILTER: Entry = Entry {
    name: "filter",
    number: 6,
    options: &[
        Design::CUTOFF,
        SAMPLE_RATE,
        Design::ORDER,
        Design::EDGES,
        THREADS,
        TIMES,
    ],
    components: &[Baseline, Residual],
    terms: 0,
    features: &[],
    build: engine::build,
};
