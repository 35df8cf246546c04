//! Takes a channel's offset and scale out, so that no answer depends on them.
//!
//! | Rule | Used by | Because |
//! |---|---|---|
//! | [`Units::spanning`] | The filter family, PATV and TV denoising | Their tolerances are for a range near 1 |
//! | [`Units::about_median`] | Robust wavelets | The fit starts at 0, which an outlier must not move |
//! | [`Units::about_zero`] | Wavelets with `PenaliseCoarse` | The offset is part of that problem |
//! | [`Units::from_first`] | Waveshrink, WATAR and `remove_artifacts` | An offset only costs them digits |
//! | [`Units::scaled_to`] | `remove_artifacts`, next | It works on increments, whatever the range |

use super::missing::present;
use super::record::Record;
use crate::linalg::reduce;
use crate::{Result, buffer, stats};

/// y = offset + scale · (normalised y)
#[derive(Clone, Copy, Default)]
pub(crate) struct Units {
    pub offset: f64,
    pub scale: f64,
}

impl Units {
    /// The normalised signal is centred, and spans 1 to 2. The scale is a power of two, and so exact.
    pub(crate) fn spanning(y: &[f64]) -> Self {
        let (low, high) = reduce::bounds(y);
        let power = f64::from_bits((high - low).to_bits() & f64::INFINITY.to_bits());
        Self {
            offset: low + 0.5 * (high - low),
            scale: if power > 0.0 { power } else { 1.0 },
        }
    }

    /// For each part: its median is 0, and the largest magnitude of either is 1.
    pub(crate) fn about_median(y: &Record, scratch: &mut Vec<f64>) -> Result<[Self; 2]> {
        let mut medians = [0.0; 2];
        for (median, part) in medians.iter_mut().zip(y.parts()) {
            buffer::clear_for(scratch, part.len())?;
            scratch.extend(present(part));
            *median = stats::median(scratch);
        }
        Ok(Self::about(y, medians))
    }

    /// Like [`about_median`](Self::about_median), but with no offset.
    pub(crate) fn about_zero(y: &Record) -> [Self; 2] {
        Self::about(y, [0.0; 2])
    }

    /// The scale is 0 if every sample is at the offset.
    fn about(y: &Record, offsets: [f64; 2]) -> [Self; 2] {
        let reach = |(part, offset): (&[f64], f64)| reduce::largest(part, |y| (y - offset).abs());
        let scale = y.parts().zip(offsets).map(reach).fold(0.0, f64::max);
        offsets.map(|offset| Self { offset, scale })
    }

    /// The first sample that is present is 0, and the scale is the data's.
    pub(crate) fn from_first(y: &[f64]) -> Self {
        Self {
            offset: present(y).next().unwrap_or(0.0),
            scale: 1.0,
        }
    }

    /// The largest of `changes` is 1, unless all are below `floor`.
    pub(crate) fn scaled_to(self, changes: &[f64], floor: f64) -> Self {
        let scale = reduce::largest(changes, f64::abs).max(floor);
        Self { scale, ..self }
    }

    #[inline]
    pub(crate) fn normalise(self, value: f64) -> f64 {
        (value - self.offset) / self.scale
    }

    /// A level of the normalised signal, in the data's units.
    #[inline]
    pub(crate) fn restore(self, level: f64) -> f64 {
        self.offset + self.scale * level
    }

    /// A sum of squares of the normalised signal, in the data's units.
    pub(crate) fn restore_cost(self, cost: f64) -> f64 {
        cost * self.scale * self.scale
    }
}
