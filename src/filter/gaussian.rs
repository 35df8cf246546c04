//! Smooths with a Gaussian window, with a mirror at each end.

use super::resample::mirrored;
use crate::linalg::reduce;
use crate::{Result, buffer};

/// The window is cut off at this many deviations.
const REACH: f64 = 4.0;

#[derive(Default)]
pub(crate) struct Gaussian {
    padded: Vec<f64>,
}

impl Gaussian {
    /// The window's standard deviation is in samples.
    pub(crate) fn smooth(&mut self, x: &mut [f64], deviation: f64) -> Result<()> {
        let reach = (REACH * deviation).round() as usize;
        let weight = |tap: usize| (-0.5 * (tap.abs_diff(reach) as f64 / deviation).powi(2)).exp();
        buffer::clear_for(&mut self.padded, x.len() + 2 * reach)?;
        let beyond = |place: isize| x[mirrored(place, x.len())];
        self.padded.extend((-(reach as isize)..0).map(beyond));
        self.padded.extend_from_slice(x);
        self.padded
            .extend((x.len() as isize..).take(reach).map(beyond));
        let total: f64 = (0..=2 * reach).map(weight).sum();
        x.fill(0.0);
        (0..=2 * reach)
            .for_each(|tap| reduce::add_scaled(x, weight(tap) / total, &self.padded[tap..]));
        Ok(())
    }
}
