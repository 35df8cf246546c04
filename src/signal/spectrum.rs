//! A smooth spectrum of the background, fitted to its cosine transform.
//!
//! The log spectrum is piecewise linear in log frequency. It maximises Whittle's likelihood less a
//! concave penalty on its bends, which keeps it straight where it can be and lets a real peak be sharp.

use crate::linalg::wide_band::{Row, WIDTH, factor, substitute};
use crate::stats::median;
use crate::{Result, buffer};
use std::f64::consts::PI;
use std::ops::Range;

/// A band is this share of its frequency wide, up to `1 / EVEN_BANDS` of the whole range.
const RELATIVE_WIDTH: f64 = 0.12;
const EVEN_BANDS: usize = 96;

/// A change b of the slope costs this times ln(1 + |b|) in log likelihood. Noise seldom pays for one.
const BEND_COST: f64 = 2.0;

/// A bend below this counts as none.
const STRAIGHT: f64 = 0.01;

/// The reweighted Newton steps. The last ones move a level by under 1%.
const STEPS: usize = 12;

/// Below this many half-cycles a record, the spectrum may not fall towards 0. So few coefficients are
/// often small by chance, and that would make any wander look like an event.
const FEW_CYCLES: usize = 24;

/// Nor may the power below this frequency, in radians, be under this share of the median above it. Many
/// steps in a loud stretch could otherwise empty it, and then look certain.
const SLOW: f64 = 0.3;
const LOWEST_SLOW_SHARE: f64 = 0.6;

/// Two fits of nearly the same coefficients seldom differ by this factor.
const MARKEDLY: f64 = 1.5;

/// A band counts as having at least this share of its coefficients free, which bounds the noise in its power.
const LEAST_FREE: f64 = 0.05;

/// Neighbouring coefficients of the transform.
#[derive(Clone, Default)]
pub(crate) struct Band {
    pub coefficients: Range<usize>,
    /// The variance of one of them: that of a sample, if the noise is white.
    pub power: f64,
    /// The share of them that other unknowns have not used up.
    pub free: f64,
    /// In radians a sample.
    pub frequency: f64,
    place: f64,
    energy: f64,
}

impl Band {
    pub(crate) fn count(&self) -> f64 {
        self.coefficients.len() as f64
    }

    pub(crate) fn middle(&self) -> usize {
        (self.coefficients.start + self.coefficients.end) / 2
    }

    /// The power of its own coefficients, over the fitted one.
    pub(crate) fn excess(&self) -> f64 {
        self.energy / (self.degrees() * self.power)
    }

    fn degrees(&self) -> f64 {
        self.free.max(LEAST_FREE) * self.count()
    }
}

#[derive(Default)]
pub(crate) struct Spectrum {
    pub bands: Vec<Band>,
    /// Twice the negative log likelihood of the last fit, with its penalty.
    pub deviance: f64,
    levels: Vec<f64>,
    next: Vec<f64>,
    rows: Vec<Row>,
}

impl Spectrum {
    /// Lays out the bands for `n` samples, with white noise of variance 1.
    pub(crate) fn prepare(&mut self, n: usize) -> Result<()> {
        self.bands.clear();
        let mut start = 1;
        while start < n {
            let width = ((RELATIVE_WIDTH * start as f64) as usize)
                .min(n / EVEN_BANDS)
                .max(1);
            let end = if start + 2 * width > n {
                n
            } else {
                start + width
            };
            let frequency = 0.5 * (start + end - 1) as f64 * PI / n as f64;
            let band = Band {
                coefficients: start..end,
                power: 1.0,
                free: 1.0,
                frequency,
                place: frequency.ln(),
                energy: 0.0,
            };
            buffer::push(&mut self.bands, band)?;
            start = end;
        }
        buffer::refill(&mut self.levels, self.bands.len(), 0.0)?;
        buffer::refill(&mut self.next, self.bands.len(), 0.0)?;
        buffer::refill(&mut self.rows, self.bands.len(), [0.0; WIDTH])
    }

    /// Fits the `transform`, whose squares times `scale` estimate the power. No power is below 1.
    pub(crate) fn fit(&mut self, transform: &[f64], scale: f64) {
        for band in &mut self.bands {
            let squares: f64 = transform[band.coefficients.clone()]
                .iter()
                .map(|x| x * x)
                .sum();
            band.energy = (scale * squares).max(band.degrees());
        }
        for (b, level) in self.levels.iter_mut().enumerate() {
            // A band of one coefficient is too noisy to start from.
            let reach = if self.bands[b].degrees() < 8.0 { 2 } else { 0 };
            let near = &self.bands[b.saturating_sub(reach)..(b + reach + 1).min(self.bands.len())];
            let total = |of: fn(&Band) -> f64| near.iter().map(of).sum::<f64>();
            *level = (total(|band| band.energy) / total(Band::degrees)).ln();
        }
        for step in 0..STEPS {
            self.improve(STRAIGHT.max(0.3f64.powi(step as i32)));
        }
        let bends = (2..self.bands.len()).map(|b| self.bend(b).1.abs().ln_1p());
        self.deviance = 2.0 * BEND_COST * bends.sum::<f64>();
        let fast = self.bands.partition_point(|band| band.frequency < SLOW);
        self.next.copy_from_slice(&self.levels);
        let slow_floor = (median(&mut self.next[fast..]) + LOWEST_SLOW_SHARE.ln()).max(0.0);
        let mut above = 0.0;
        for (band, &level) in self.bands.iter_mut().zip(&self.levels).rev() {
            let least = if band.coefficients.start < FEW_CYCLES {
                above
            } else {
                0.0
            };
            let level = level.max(least).max(if band.frequency < SLOW {
                slow_floor
            } else {
                0.0
            });
            band.power = level.exp();
            self.deviance += band.count() * level + band.energy / band.power;
            // A short record has no more than its lowest quarter held up.
            above = if 4 * band.coefficients.start < transform.len() {
                level
            } else {
                0.0
            };
        }
    }

    /// Lowers the slow bands to those of `ceiling`, where they are markedly higher.
    pub(crate) fn hold_below(&mut self, ceiling: &Self) {
        let pairs = self.bands.iter_mut().zip(&ceiling.bands);
        for (band, highest) in pairs.take_while(|(band, _)| band.frequency < SLOW) {
            let power = band.power.min(MARKEDLY * highest.power);
            self.deviance += band.count() * (power / band.power).ln()
                + band.energy * (1.0 / power - 1.0 / band.power);
            band.power = power;
        }
    }

    /// The weights of the three levels that end at band `b` in their change of slope, and that change.
    fn bend(&self, b: usize) -> ([f64; 3], f64) {
        let over = |b: usize| 1.0 / (self.bands[b].place - self.bands[b - 1].place);
        let weights = [over(b - 1), -over(b - 1) - over(b), over(b)];
        (
            weights,
            (0..3).map(|j| weights[j] * self.levels[b - 2 + j]).sum(),
        )
    }

    /// One step, in which a bend below `straight` counts as that large.
    fn improve(&mut self, straight: f64) {
        for (b, band) in self.bands.iter().enumerate() {
            let (observed, expected) = (band.energy * (-self.levels[b]).exp(), band.degrees());
            // The larger curvature never overshoots.
            let weight = 0.5 * observed.max(expected);
            self.rows[b] = [0.0; WIDTH];
            self.rows[b][0] = weight;
            self.next[b] = weight * self.levels[b] + 0.5 * (observed - expected);
        }
        for b in 2..self.bands.len() {
            let (weights, bend) = self.bend(b);
            let stiffness = BEND_COST / ((1.0 + bend.abs()) * bend.abs().max(straight));
            for (i, j) in [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)] {
                self.rows[b - 2 + i][j - i] += stiffness * weights[i] * weights[j];
            }
        }
        factor(&mut self.rows, 2);
        substitute(&self.rows, 2, &mut self.next);
        std::mem::swap(&mut self.levels, &mut self.next);
    }

    /// Gives each coefficient its power, by geometric interpolation between the bands.
    pub(crate) fn spread(&self, powers: &mut [f64]) {
        for pair in self.bands.windows(2) {
            let (from, to) = (pair[0].middle(), pair[1].middle());
            let ratio = (pair[1].power / pair[0].power).powf(1.0 / (to - from) as f64);
            let mut power = pair[0].power;
            for entry in &mut powers[from..to] {
                (*entry, power) = (power, power * ratio);
            }
        }
        if let Some(last) = self.bands.last() {
            powers[last.middle()..].fill(last.power);
        }
    }
}
