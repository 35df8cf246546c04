//! A place that TV denoising writes and never reads.

use std::mem::MaybeUninit;

/// An entry of the solution. A C caller's buffer need not be initialised.
pub(crate) trait Slot: Copy {
    fn of(value: f64) -> Self;
}

impl Slot for f64 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }
}

impl Slot for MaybeUninit<f64> {
    #[inline(always)]
    fn of(value: f64) -> Self {
        Self::new(value)
    }
}
