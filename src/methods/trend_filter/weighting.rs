//! The samples that count in a fit, how much, and where they are.

use crate::engine::Samples;
use crate::linalg::reduce;
use crate::signal::Sampled;
use crate::signal::missing::count_finite;
use crate::stats::median;
use crate::{Error, ErrorKind, Result, buffer};
use std::ops::Range;

/// Gaps that differ by less than this share are even, but for their rounding.
const EVEN: f64 = 1e-9;

#[derive(Default)]
pub(super) struct Weighting {
    given: Option<Samples>,
    /// The samples that are fitted.
    pub span: Range<usize>,
    /// Those samples, with NaN for any that is missing or has a weight of 0.
    pub y: Vec<f64>,
    /// Their weights over the `largest`. It is empty if all that count are equal.
    relative: Vec<f64>,
    pub largest: f64,
    /// Of every sample, in usual gaps. It is empty if they are evenly spaced.
    places: Vec<f64>,
}

impl Weighting {
    pub(super) fn new(given: Option<Samples>) -> Self {
        Self {
            given,
            ..Self::default()
        }
    }

    /// Places the samples at these times.
    pub(super) fn space(&mut self, times: &[f64]) -> Result<()> {
        let gaps = || times.windows(2).map(|pair| pair[1] - pair[0]);
        let usual = median(&mut buffer::collect(gaps())?);
        if gaps().any(|gap| (gap / usual - 1.0).abs() > EVEN) {
            self.places = buffer::collect(times.iter().map(|time| (time - times[0]) / usual))?;
        }
        Ok(())
    }

    pub(super) fn place(&self, n: usize) -> f64 {
        self.places.get(n).copied().unwrap_or(n as f64)
    }

    /// Takes a channel, of which `least` samples must count. If it `trims`, the span starts and ends with such.
    pub(super) fn load(&mut self, y: &[f64], least: usize, trims: bool) -> Result<()> {
        let n = y.len();
        let weight = |t: usize| match y[t].is_nan() {
            true => 0.0,
            false => self.given.as_ref().map_or(1.0, |given| given[t]),
        };
        let counts = |t: &usize| !trims || weight(*t) > 0.0;
        self.span =
            (0..n).find(counts).unwrap_or(0)..(0..n).rfind(counts).map_or(0, |last| last + 1);
        let counted = |t: usize| if weight(t) > 0.0 { y[t] } else { f64::NAN };
        buffer::assign(&mut self.y, self.span.clone().map(counted))?;
        let count = count_finite(&self.y);
        if count < least {
            let message = format!(
                "Weights is positive at only {count} of the samples that are present, and {least} are needed"
            );
            return Err(Error::new(ErrorKind::BadData, message));
        }
        self.largest = self.span.clone().map(weight).fold(0.0, f64::max);
        self.relative.clear();
        if self
            .span
            .clone()
            .map(weight)
            .any(|weight| 0.0 < weight && weight < self.largest)
        {
            let relative = self.span.clone().map(|t| weight(t) / self.largest);
            buffer::assign(&mut self.relative, relative)?;
        }
        Ok(())
    }

    pub(super) fn weights(&self) -> Option<&[f64]> {
        (!self.relative.is_empty()).then_some(&self.relative)
    }

    /// The root of the mean relative weight.
    pub(super) fn gain(&self) -> f64 {
        let mean = |weights| reduce::sum(weights, |weight| weight) / count_finite(&self.y) as f64;
        self.weights().map_or(1.0, mean).sqrt()
    }

    pub(super) fn signal(&self) -> Sampled<'_> {
        Sampled {
            places: self.places.get(self.span.clone()),
            y: &self.y,
            weights: self.weights(),
        }
    }
}
