//! Finds the missing samples of a record, which are NaN.

use crate::linalg::reduce;
use crate::{Result, buffer};
use std::ops::Range;

/// The samples that are not missing.
pub(crate) fn present(y: &[f64]) -> impl Iterator<Item = f64> + Clone {
    y.iter().copied().filter(|value| !value.is_nan())
}

/// The change from each sample that is present to the next such.
pub(crate) fn changes(y: &[f64]) -> impl Iterator<Item = f64> {
    let pairs = present(y).zip(present(y).skip(1));
    pairs.map(|(value, next)| next - value)
}

/// The number of samples that are neither missing nor infinite.
pub(crate) fn count_finite(y: &[f64]) -> usize {
    // Not `is_finite`, whose vector comparison Valgrind gets wrong for NaN.
    reduce::sum(y, |value| f64::from(0.0 * value == 0.0)) as usize
}

/// Lists the missing samples of `y`, which has no infinite ones.
pub(crate) fn list(y: &[f64], missing: &mut Vec<usize>) -> Result<()> {
    let count = y.len() - count_finite(y);
    buffer::clear_for(missing, count)?;
    missing.extend((0..y.len()).filter(|&n| y[n].is_nan()).take(count));
    Ok(())
}

/// Whether two signals lack the same samples.
pub(crate) fn coincide(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.is_nan() == b.is_nan())
}

/// The longest ranges over which `flags` is `wanted`.
pub(crate) fn runs(flags: &[bool], wanted: bool) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    flags.chunk_by(|a, b| a == b).filter_map(move |run| {
        end += run.len();
        (run[0] == wanted).then(|| end - run.len()..end)
    })
}
