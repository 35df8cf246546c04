//! What a solve is for: a whole record, or one of the two parts of a stream's work.

use super::value::MAX_TERMS;

/// The most parameters of any method's model of the background and the events.
const MODEL: usize = 60;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Role {
    #[default]
    Record,
    /// A stream's recent past, from which to learn what was not given.
    Calibration {
        /// Whether to learn what is costly, too.
        is_thorough: bool,
        /// A lower cut-off would need more samples than a window has.
        lowest_cutoff: f64,
    },
    /// A stream's latest samples, to be solved as calibrated.
    Window {
        /// The samples between which an event must end to be wanted.
        wanted: [usize; 2],
        /// The samples that `FalseAlarms` is for.
        record: usize,
    },
}

/// What a stream has learnt of a channel.
#[derive(Clone, Copy)]
pub(crate) struct Calibration {
    /// These three are as the calibration's result has them.
    pub sigma: f64,
    pub cutoff: f64,
    pub lambda: [f64; MAX_TERMS],
    /// The engine writes and reads these.
    pub model: [f64; MODEL],
}

impl Default for Calibration {
    fn default() -> Self {
        Self {
            sigma: f64::NAN,
            cutoff: f64::NAN,
            lambda: [f64::NAN; _],
            model: [0.0; _],
        }
    }
}
