//! The background (heartbeat, breathing, slow waves and noise) as an autoregression of the increments.

use super::missing::runs;
use crate::linalg::reduce::{self, add_scaled, dot};
use crate::linalg::simd::vectorised;
use crate::linalg::wide_band::{Row, WIDTH, factor, substitute};
use crate::{Result, buffer};
use std::mem::take;
use std::ops::Range;

/// The most increments that a prediction may look back on. A bridge's system is one wider.
pub(crate) const MAX_ORDER: usize = WIDTH - 2;

/// If less than one increment in this many is quiet, the exclusions are what is wrong.
const FEWEST_QUIET: usize = 8;

/// The recursion stops at an order that has fewer products than this for each coefficient.
const PRODUCTS_EACH: f64 = 3.0;

/// Consecutive increments. They join `increments.len() + 1` blocks.
#[derive(Clone)]
pub(crate) struct Span {
    pub increments: Range<usize>,
    pub first_block: usize,
}

impl Span {
    pub fn blocks(&self) -> Range<usize> {
        self.first_block..self.first_block + self.increments.len() + 1
    }
}

/// An autoregression, held as its precision matrix Q: the inverse of its covariance.
#[derive(Default)]
pub(crate) struct Background {
    pub order: usize,
    /// The variance of the error in predicting one increment.
    pub variance: f64,
    /// `sums[k][lag]` is the sum over j ≤ k of a(j) a(j + lag), over the variance.
    sums: Box<[[f64; WIDTH]; WIDTH]>,
    /// Q times the increments. Its sum over a range is the matched filter for a ramp there.
    pub score: Vec<f64>,
    forward: Vec<f64>,
    backward: Vec<f64>,
    quiet: Vec<Range<usize>>,
    /// The system of a bridge.
    unknowns: Vec<usize>,
    rows: Vec<Row>,
}

impl Background {
    /// Fits the increments that are not `excluded`, as if white noise of variance `floor` were
    /// added. That keeps Q bounded where a filter has emptied the spectrum.
    pub fn fit(
        &mut self,
        increments: &[f64],
        stretches: &[Span],
        excluded: &[bool],
        floor: f64,
    ) -> Result<()> {
        buffer::clear_for(&mut self.quiet, excluded.len().div_ceil(2))?;
        for stretch in stretches {
            let start = stretch.increments.start;
            for run in runs(&excluded[stretch.increments.clone()], false) {
                buffer::push(&mut self.quiet, start + run.start..start + run.end)?;
            }
        }
        if self.quiet.iter().map(Range::len).sum::<usize>() < excluded.len() / FEWEST_QUIET {
            let everything = stretches.iter().map(|span| span.increments.clone());
            buffer::assign(&mut self.quiet, everything)?;
        }
        buffer::assign(&mut self.forward, increments.iter().copied())?;
        buffer::assign(&mut self.backward, increments.iter().copied())?;
        let taps = self.burg(floor);
        let mut row = [0.0; WIDTH];
        for k in 0..WIDTH {
            add_scaled(&mut row, taps[k] / self.variance, &taps[k..]);
            self.sums[k] = row;
        }
        self.find_score(increments, stretches)
    }

    /// The prediction-error filter a, by Burg's recursion over all the quiet runs together.
    fn burg(&mut self, floor: f64) -> [f64; WIDTH] {
        let mut taps = [0.0; WIDTH];
        taps[0] = 1.0;
        self.variance = floor;
        for m in 1..=self.order {
            self.quiet.retain(|run| run.len() > m);
            // The backward errors stay at the start of their run, so the lag between the two is m.
            let pair = |run: &Range<usize>| (run.start + m..run.end, run.start..run.end - m);
            let (mut cross, mut power, mut count) = (0.0, 0.0, 0.0);
            for (late, early) in self.quiet.iter().map(pair) {
                let (f, b) = (&self.forward[late], &self.backward[early]);
                cross += dot(f, b);
                power += reduce::sum_pairs(f, b, |f, b| 0.5 * (f * f + b * b));
                count += f.len() as f64;
            }
            if count < PRODUCTS_EACH * m as f64 {
                break;
            }
            let mut mirrored = taps;
            mirrored[..=m].reverse();
            let power = power / count + floor * dot(&taps, &taps);
            let reflection = -(cross / count + floor * dot(&taps, &mirrored)) / power;
            add_scaled(&mut taps, reflection, &mirrored);
            self.variance = (power * (1.0 - reflection * reflection)).max(floor);
            for (late, early) in self.quiet.iter().map(pair) {
                let errors = self.forward[late].iter_mut().zip(&mut self.backward[early]);
                vectorised(
                    #[inline(always)]
                    || {
                        errors.for_each(|(f, b)| {
                            (*f, *b) = (*f + reflection * *b, *b + reflection * *f)
                        })
                    },
                );
            }
        }
        taps
    }

    /// Q(i, i + lag) for each lag, away from the ends of a stretch.
    pub fn interior(&self) -> &[f64; WIDTH] {
        &self.sums[WIDTH - 1]
    }

    /// The score's sum over a ramp of height 1 and the given length.
    pub fn response(&self, length: usize) -> f64 {
        let pairs = (0..length).flat_map(|i| (0..length).map(move |j| i.abs_diff(j)));
        pairs.map(|lag| self.interior()[lag]).sum::<f64>() / length as f64
    }

    /// Q(i, j) for i ≤ j in a stretch of at least twice the order.
    pub fn precision(&self, stretch: &Range<usize>, i: usize, j: usize) -> f64 {
        let from_end = (i - stretch.start).min(stretch.end - 1 - j);
        let row = &self.sums[from_end.min(WIDTH - 1)];
        row.get(j - i).copied().unwrap_or(0.0)
    }

    /// Moves the levels that are not `seen` to where they are likeliest.
    pub fn bridge(
        &mut self,
        increments: &mut [f64],
        stretches: &[Span],
        seen: &[bool],
    ) -> Result<()> {
        if seen.iter().all(|&seen| seen) {
            return Ok(());
        }
        let (mut unknowns, mut rows) = (take(&mut self.unknowns), take(&mut self.rows));
        buffer::start_list(&mut rows, increments.len())?;
        buffer::start_list(&mut self.forward, increments.len())?;
        for span in stretches {
            // Raising a level adds to the increment i that leads to it, and takes from i + 1.
            let (stretch, half_width) = (&span.increments, self.order + 1);
            let ends = stretch.clone().zip(&seen[span.first_block + 1..]);
            buffer::clear_for(&mut unknowns, increments.len())?;
            unknowns.extend(ends.filter(|(_, seen)| !**seen).map(|(i, _)| i));
            let q = |i: usize, j: usize| self.precision(stretch, i.min(j), i.max(j));
            let row = |(k, &i): (usize, &usize)| {
                let mut row = [0.0; WIDTH];
                for (entry, &j) in row[..=half_width].iter_mut().zip(&unknowns[k..]) {
                    *entry = q(i, j) - q(i, j + 1) - q(i + 1, j) + q(i + 1, j + 1);
                }
                row
            };
            buffer::assign(&mut rows, unknowns.iter().enumerate().map(row))?;
            let slopes = unknowns.iter().map(|&i| self.score[i + 1] - self.score[i]);
            buffer::assign(&mut self.forward, slopes)?;
            factor(&mut rows, half_width);
            substitute(&rows, half_width, &mut self.forward);
            for (&i, rise) in unknowns.iter().zip(&self.forward) {
                increments[i] += rise;
                increments[i + 1] -= rise;
            }
        }
        (self.unknowns, self.rows) = (unknowns, rows);
        self.find_score(increments, stretches)
    }

    fn find_score(&mut self, increments: &[f64], stretches: &[Span]) -> Result<()> {
        let (d, p, interior) = (increments, self.order, *self.interior());
        buffer::refill(&mut self.score, d.len(), 0.0)?;
        for stretch in stretches.iter().map(|span| &span.increments) {
            let inner = stretch.start + p..stretch.end - p;
            for shift in 0..=2 * p {
                let shifted = &d[stretch.start + shift..];
                add_scaled(
                    &mut self.score[inner.clone()],
                    interior[shift.abs_diff(p)],
                    shifted,
                );
            }
            for i in (stretch.start..inner.start).chain(inner.end..stretch.end) {
                let near = i.saturating_sub(p).max(stretch.start)..(i + p + 1).min(stretch.end);
                let terms = near.map(|j| self.precision(stretch, i.min(j), i.max(j)) * d[j]);
                self.score[i] = terms.sum();
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The covariance comes from the filter's impulse response, with no formula for the ends.
    #[test]
    fn precision_inverts_the_covariance() {
        let increments: Vec<f64> = (0..13).map(|n| f64::from(n * n).sin()).collect();
        let n = increments.len();
        let whole = [Span {
            increments: 0..n,
            first_block: 0,
        }];
        let mut model = Background {
            order: 3,
            ..Default::default()
        };
        model
            .fit(&increments, &whole, &vec![false; n], 0.01)
            .unwrap();
        let taps = model.sums[0].map(|entry| entry * model.variance);
        let mut response = vec![1.0];
        for t in 1..4000 {
            response.push(
                -(1..=t.min(3))
                    .map(|k| taps[k] * response[t - k])
                    .sum::<f64>(),
            );
        }
        let covariance = |lag: usize| model.variance * dot(&response[lag..], &response);
        for i in 0..n {
            let restored: f64 = (0..n)
                .map(|j| covariance(i.abs_diff(j)) * model.score[j])
                .sum();
            assert!((restored - increments[i]).abs() < 1e-10, "row {i}");
        }
    }
}
