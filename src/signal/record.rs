//! One channel's samples.

/// A signal or an image, real or complex. A missing sample is NaN in each part.
#[derive(Default)]
pub(crate) struct Record {
    pub real: Vec<f64>,
    /// Empty for real input.
    pub imaginary: Vec<f64>,
    /// For an image, which is stored column by column; otherwise the length.
    pub rows: usize,
}

impl Record {
    pub(crate) fn len(&self) -> usize {
        self.real.len()
    }

    pub(crate) fn is_complex(&self) -> bool {
        !self.imaginary.is_empty()
    }

    /// The real part, and the imaginary one if there is one.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &[f64]> {
        let both = [&self.real[..], &self.imaginary[..]];
        both.into_iter().take(1 + usize::from(self.is_complex()))
    }

    /// Makes a sample missing if either of its parts is.
    pub(crate) fn unite_missing(&mut self) {
        for (real, imaginary) in self.real.iter_mut().zip(&mut self.imaginary) {
            if real.is_nan() || imaginary.is_nan() {
                (*real, *imaginary) = (f64::NAN, f64::NAN);
            }
        }
    }
}

/// A real signal, with NaN where it is missing.
#[derive(Clone, Copy)]
pub(crate) struct Sampled<'a> {
    pub y: &'a [f64],
    /// The noise of a sample that is present has the variance σ² over its weight, which is positive.
    pub weights: Option<&'a [f64]>,
    /// Where the samples are, in usual gaps, unless they are evenly spaced.
    pub places: Option<&'a [f64]>,
}

impl<'a> Sampled<'a> {
    pub(crate) fn evenly(y: &'a [f64]) -> Self {
        Self {
            y,
            weights: None,
            places: None,
        }
    }
}
