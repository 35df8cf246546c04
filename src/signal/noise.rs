//! The rules for a record's noise level.
//!
//! | Rule | Used by | Because |
//! |---|---|---|
//! | [`from_differences`] | The filter family, PATV and TV denoising | It is efficient, and ignores a slope |
//! | [`from_haar_details`] | The wavelet methods | It is their papers' rule, and takes images and complex data |
//! | [`Background`](super::background::Background) | `remove_artifacts` | Its noise is far from white |
//! | [`quantum`] | The same, as a floor | A converter's flicker is no event |

use super::missing::changes;
use super::record::Record;
use crate::linalg::reduce;
use crate::stats::{NORMAL_MAD, median, robust_deviation};
use crate::{Result, buffer};
use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

/// How often the smallest change must occur for it to be a converter's step, not an event.
const FLIPS: usize = 8;

/// A change below this many quanta is of one quantum, give or take its rounding.
pub(crate) const ONE_QUANTUM: f64 = 1.5;

/// Differences beyond this many deviations are taken for events.
const CUT: f64 = 3.5;

/// The variance of a standard normal variable within ±CUT.
const KEPT_VARIANCE: f64 = 0.993_888_5;

/// The deviation of white noise that would explain the first differences of `y`.
///
/// The median absolute deviation alone jumps about on a coarsely quantised signal, and is often 0.
/// So it only sets a cut, of at least one quantum, and the estimate is the RMS within that.
pub(crate) fn from_differences(y: &[f64], scratch: &mut Vec<f64>) -> Result<f64> {
    buffer::clear_for(scratch, y.len())?;
    scratch.extend(changes(y));
    let slope = median(scratch);
    scratch
        .iter_mut()
        .for_each(|change| *change = (*change - slope).abs());
    let spread = robust_deviation(scratch);
    let quantum = -reduce::largest(
        scratch,
        |change| if change > 0.0 { -change } else { f64::NAN },
    );
    let cut = (CUT * spread).max(ONE_QUANTUM * quantum);
    if !cut.is_finite() {
        return Ok(0.0);
    }
    let count = reduce::sum(scratch, |change| if change <= cut { 1.0 } else { 0.0 });
    let squares = reduce::sum(scratch, |change| {
        if change <= cut {
            (change / cut).powi(2)
        } else {
            0.0
        }
    });
    Ok(cut * (squares / (count * KEPT_VARIANCE)).sqrt() / SQRT_2)
}

/// The deviation of the noise, in each part if it is complex, from the finest Haar coefficients
/// (Sardy, Tseng and Bruce 2001, section III). It is 0 only for a constant signal.
pub(crate) fn from_haar_details(y: &Record, scratch: &mut Vec<f64>) -> Result<f64> {
    buffer::clear_for(scratch, y.len() + y.imaginary.len())?;
    for part in y.parts() {
        if y.rows >= part.len() {
            scratch.extend(
                part.chunks_exact(2)
                    .map(|y| FRAC_1_SQRT_2 * (y[0] - y[1]).abs()),
            );
            continue;
        }
        for columns in part.chunks_exact(2 * y.rows) {
            let (left, right) = columns.split_at(y.rows);
            let squares = left.chunks_exact(2).zip(right.chunks_exact(2));
            scratch.extend(squares.map(|(a, b)| 0.5 * ((a[0] - a[1]) - (b[0] - b[1])).abs()));
        }
    }
    scratch.retain(|detail| !detail.is_nan());
    let sigma = median(scratch) / NORMAL_MAD;
    if sigma > 0.0 {
        return Ok(sigma);
    }

    // Most details are 0, as in coarsely quantised data, or missing samples leave none. So take the root mean
    // square of all successive differences, cut at their median size apart from the zeros.
    scratch.clear();
    for part in y.parts() {
        scratch.extend(changes(part).map(f64::abs));
    }
    let count = scratch.len() as f64;
    scratch.retain(|&difference| difference > 0.0);
    let typical = median(scratch);
    let energy: f64 = scratch.iter().map(|d| (d / typical).min(1.0).powi(2)).sum();
    Ok(typical * (0.5 * energy / count).sqrt().abs())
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
