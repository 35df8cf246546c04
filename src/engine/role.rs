//! What a solve is for: a record by itself, or one of the two parts of a stream's work.

use super::value::MAX_TERMS;

/// The parameters of the background against which events are tested.
const BACKGROUND: usize = 7;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Role {
    #[default]
    Record,
    /// A stream's recent past, from which to learn what was not given.
    Calibration {
        /// Whether to learn the background too, which is costly.
        is_thorough: bool,
        /// A lower cut-off would need more samples than a window has.
        lowest_cutoff: f64,
    },
    /// A stream's latest samples, to be solved as calibrated.
    Window {
        /// The samples between which an event must end to be wanted.
        wanted: [usize; 2],
    },
}

/// What a stream has learnt of a channel.
#[derive(Clone, Copy, Default)]
pub(crate) struct Calibration {
    /// These three are as the calibration's result has them.
    pub sigma: f64,
    pub cutoff: f64,
    pub lambda: [f64; MAX_TERMS],
    /// The engine writes and reads this.
    pub background: [f64; BACKGROUND],
}
