//! The noise level that the changes from sample to sample show.

use crate::linalg::reduce;
use crate::stats::{median, robust_deviation};
use std::f64::consts::SQRT_2;

/// How often the smallest change must occur for it to be a converter's step, not an event.
const FLIPS: usize = 8;

/// A change below this many quanta is of one quantum, give or take its rounding.
pub(crate) const ONE_QUANTUM: f64 = 1.5;

/// Changes beyond this many deviations are taken for events.
pub(super) const CUT: f64 = 3.5;

/// The variance of a standard normal variable within ±CUT.
pub(super) const KEPT_VARIANCE: f64 = 0.993_888_5;

/// An estimate under this share of another shows that the other has taken a slope for noise.
/// Chance and correlated noise lower it by far less.
pub(super) const MARKEDLY: f64 = 0.75;

/// What a series' changes are like.
#[derive(Clone, Copy)]
pub(super) struct Changes {
    /// Their median.
    pub slope: f64,
    /// Their robust deviation about that.
    pub spread: f64,
    /// The deviation of white noise that would explain them.
    pub sigma: f64,
}

pub(super) fn differences(values: &[f64]) -> impl ExactSizeIterator<Item = f64> + Clone {
    values.windows(2).map(|pair| pair[1] - pair[0])
}

impl Changes {
    /// `scratch` has room for the `changes`.
    ///
    /// The median absolute deviation alone jumps about on a coarsely quantised signal. So it only
    /// sets a cut, of at least one quantum, and the estimate is the RMS within that.
    pub(super) fn of(changes: impl Iterator<Item = f64>, scratch: &mut Vec<f64>) -> Self {
        scratch.clear();
        scratch.extend(changes);
        let slope = median(scratch);
        scratch
            .iter_mut()
            .for_each(|change| *change = (*change - slope).abs());
        let spread = robust_deviation(scratch);
        let quantum = -reduce::largest(scratch, |size| if size > 0.0 { -size } else { f64::NAN });
        let cut = (CUT * spread).max(ONE_QUANTUM * quantum);
        let count = reduce::sum(scratch, |size| if size <= cut { 1.0 } else { 0.0 });
        let squares = reduce::sum(scratch, |size| {
            if size <= cut {
                (size / cut).powi(2)
            } else {
                0.0
            }
        });
        let sigma = match cut.is_finite() {
            true => cut * (squares / (count * KEPT_VARIANCE)).sqrt() / SQRT_2,
            false => 0.0,
        };
        Self {
            slope,
            spread,
            sigma,
        }
    }

    /// How like each of `changes` is to the next, where neither is an event: 1 if they are equal, and
    /// below 0 for white noise. Every pair counts alike, so a few large ones cannot sway it.
    pub(super) fn likeness(self, changes: impl Iterator<Item = f64> + Clone) -> f64 {
        let scaled = changes.map(|change| (change - self.slope) / (CUT * self.spread));
        let pairs = scaled.clone().zip(scaled.skip(1));
        let quiet = pairs.filter(|(a, b)| a.abs() <= 1.0 && b.abs() <= 1.0);
        let each = quiet
            .map(|(a, b)| 2.0 * a * b / (a * a + b * b))
            .filter(|x| !x.is_nan());
        let (sum, count) = each.fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
        sum / count
    }
}

/// The step between the levels of a quantised signal, or 0.
pub(crate) fn quantum(y: &[f64]) -> f64 {
    let changes = || y.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let least = |a: f64, b: f64| if b > 0.0 && b < a { b } else { a };
    let smallest = changes().fold(f64::INFINITY, least);
    let is_flip = |change: f64| change > 0.0 && change < ONE_QUANTUM * smallest;
    // A noise-free ramp has equal changes too, but in a row.
    let pairs = changes().zip(changes().skip(1));
    let mut flips = pairs.filter(|&(before, change)| is_flip(change) && !is_flip(before));
    flips.nth(FLIPS - 1).map_or(0.0, |_| smallest)
}
