//! The mean of any stretch of a record, in constant time.

use crate::{Result, buffer};

#[derive(Default)]
pub(crate) struct Means {
    /// The sum and the count of the samples that are present, before each place.
    before: Vec<[f64; 2]>,
}

impl Means {
    pub(crate) fn load(&mut self, values: impl ExactSizeIterator<Item = f64>) -> Result<()> {
        buffer::clear_for(&mut self.before, values.len() + 1)?;
        let mut total = [0.0; 2];
        self.before.push(total);
        self.before.extend(values.map(|value| {
            let is_present = !value.is_nan();
            total = [
                total[0] + if is_present { value } else { 0.0 },
                total[1] + f64::from(is_present),
            ];
            total
        }));
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.before.len() - 1
    }

    /// The sum and the count of `length` samples from `start`.
    #[inline]
    pub(crate) fn total(&self, start: usize, length: usize) -> [f64; 2] {
        [0, 1].map(|k| self.before[start + length][k] - self.before[start][k])
    }

    /// The totals of `length` samples before and after each `stride`-th place from `first`, while there are as many.
    #[inline]
    pub(crate) fn around(
        &self,
        first: usize,
        length: usize,
        stride: usize,
    ) -> impl Iterator<Item = [[f64; 2]; 2]> {
        let rest = self.before.get(first - length..).unwrap_or_default();
        let between = |from: [f64; 2], to: [f64; 2]| [to[0] - from[0], to[1] - from[1]];
        rest.windows(2 * length + 1)
            .step_by(stride)
            .map(move |own| {
                [
                    between(own[0], own[length]),
                    between(own[length], own[2 * length]),
                ]
            })
    }

    /// NaN if all those samples are missing.
    pub(crate) fn over(&self, start: usize, length: usize) -> f64 {
        let [sum, count] = self.total(start, length);
        sum / count
    }

    /// The mean and the count of up to `length` samples about `centre`.
    pub(crate) fn about(&self, centre: usize, length: usize) -> (f64, f64) {
        let start = centre.saturating_sub(length / 2);
        let [sum, count] = self.total(start, length.min(self.len() - start));
        (sum / count, count)
    }

    /// The means of K blocks side by side, at each `stride`-th place where none is missing.
    pub(crate) fn blocks<const K: usize>(
        &self,
        length: usize,
        stride: usize,
    ) -> impl Iterator<Item = (usize, [f64; K])> {
        let places = (0..(self.len() + 1).saturating_sub(K * length)).step_by(stride);
        let means = move |start| {
            (
                start,
                std::array::from_fn(|k| self.over(start + k * length, length)),
            )
        };
        places
            .map(means)
            .filter(|own: &(usize, [f64; K])| !own.1.iter().any(|mean| mean.is_nan()))
    }
}
