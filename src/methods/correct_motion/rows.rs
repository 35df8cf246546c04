//! A row of values for each channel, and robust sizes of those that were seen.

use crate::linalg::reduce;
use crate::stats::centre_and_deviation;
use crate::{Result, buffer};
use std::ops::{Index, IndexMut, Range};

#[derive(Default)]
pub(super) struct Rows<T> {
    values: Vec<T>,
    len: usize,
}

impl<T: Clone + Default> Rows<T> {
    pub(super) fn reset(&mut self, count: usize, len: usize) -> Result<()> {
        self.len = len;
        buffer::refill(&mut self.values, buffer::area(count, len)?, T::default())
    }

    /// Likewise, but the values are left for the caller to overwrite.
    pub(super) fn resize(&mut self, count: usize, len: usize) -> Result<()> {
        self.len = len;
        buffer::resize_with(&mut self.values, buffer::area(count, len)?, T::default)
    }

    /// The length of a row.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn count(&self) -> usize {
        self.values.len() / self.len
    }

    /// These rows, one after another.
    pub(super) fn some(&self, rows: Range<usize>) -> &[T] {
        &self.values[rows.start * self.len..rows.end * self.len]
    }

    /// Becomes a copy of some rows of `all`.
    pub(super) fn pick(&mut self, all: &Self, rows: &[usize]) -> Result<()> {
        self.resize(rows.len(), all.len)?;
        rows.iter()
            .enumerate()
            .for_each(|(own, &row)| self[own].clone_from_slice(&all[row]));
        Ok(())
    }
}

impl Rows<bool> {
    /// These, unless all are true.
    pub(super) fn if_lacking(&self) -> Option<&Self> {
        (!are_all(&self.values)).then_some(self)
    }
}

impl<T> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.values[row * self.len..][..self.len]
    }
}

impl<T> IndexMut<usize> for Rows<T> {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.values[row * self.len..][..self.len]
    }
}

/// Where most values are equal, the deviation is this share of the mean one. It is never below `TINY`.
const LEAST_SHARE: f64 = 1e-6;
const TINY: f64 = 1e-100;

/// The standard deviation of the values that were `seen`, whatever their outliers. It is positive.
pub(super) fn spread(x: &[f64], seen: &[bool], scratch: &mut Vec<f64>) -> Result<f64> {
    match are_all(seen) {
        true => buffer::assign(scratch, x.iter().copied())?,
        false => buffer::assign_wanted(scratch, x.iter().copied().zip(seen.iter().copied()))?,
    }
    let deviation = centre_and_deviation(scratch).1;
    let mean = reduce::sum(scratch, |distance| distance) / x.len() as f64;
    Ok(deviation.max(LEAST_SHARE * mean + TINY))
}

/// Unlike `all`, it does not stop early, and so takes many at a time.
pub(super) fn are_all(seen: &[bool]) -> bool {
    seen.iter().fold(true, |all, &seen| all & seen)
}

/// Sets to 0 the values that were not `seen`.
pub(super) fn mask(x: &mut [f64], seen: &[bool]) {
    if !are_all(seen) {
        x.iter_mut()
            .zip(seen)
            .filter(|(_, seen)| !**seen)
            .for_each(|(x, _)| *x = 0.0);
    }
}
