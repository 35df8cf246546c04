//! Fits the background to readings whose events are known, by Fisher's scoring on its innovations.
//!
//! One vector lane filters with the present parameters, and each other with one of them nudged.

use super::background::{Background, PARAMETERS};
use super::backward::WINDOW;
use super::kalman::{BACKGROUND, Dynamics, LEVEL, SLOPE, State, observe};
use super::prior::Prior;
use super::readings::{Reading, first_level};
use super::refit::{Cleaned, FREE};
use crate::linalg::dense;
use crate::linalg::simd::{Isa, Kernel, Lanes, MAX_LANES, Vector, dispatch};
use crate::{Result, buffer};
use std::ops::Range;

/// A longer record is learnt from this many windows, evenly spread.
pub(super) const STRETCHES: usize = 25;

const NUDGE: f64 = 1e-4;

/// How far each parameter may well move in one step, and its deviation in the prior, but for the first's and the
/// correlations'.
const STRIDES: [f64; PARAMETERS] = [3.0, 4.5, 3.0, 1.5, 1.5, 0.5, 0.5];
const DEVIATIONS: [f64; 4] = [6.0, 6.0, 2.5, 2.5];

/// No correlation's parameter goes beyond this, so that the autoregression's variance keeps its digits.
const MOST_CORRELATED: f64 = 4.0;

/// Chooses the stretches from which `n` readings are learnt.
pub(super) fn spread_stretches(n: usize, stretches: &mut Vec<Range<usize>>) -> Result<()> {
    let (count, length) = match n > STRETCHES * WINDOW {
        true => (STRETCHES, WINDOW),
        false => (1, n),
    };
    let first = |k: usize| (n - length) / (STRETCHES - 1) * k;
    buffer::assign(stretches, (0..count).map(|k| first(k)..first(k) + length))
}

/// The readings, and the stretches of them from which to learn.
pub(super) struct Fit<'a> {
    pub prior: &'a Prior,
    pub readings: &'a [Reading],
    pub cleaned: &'a [Cleaned],
    pub stretches: &'a [Range<usize>],
}

impl Fit<'_> {
    /// Takes some steps from a `background`. The precisions are in units of e to the `scale`, which follows the
    /// fit. Returns the log posterior before the last step.
    pub(super) fn improve(
        &self,
        background: &mut Background,
        scale: &mut f64,
        steps: usize,
    ) -> f64 {
        // The drift is expected to pass the noise at a few cycles a stretch.
        let slow = (self.prior.drift / (self.stretches[0].len() as f64).powi(2)).ln();
        let centre = [slow, 2.0 * slow, slow, -1.0, -1.0, self.prior.colour, 0.0];
        let deviation = |i: usize| match i.checked_sub(1) {
            None => self.prior.wander,
            Some(later) => *DEVIATIONS.get(later).unwrap_or(&self.prior.colour),
        };
        let mut log_posterior = 0.0;
        for _ in 0..steps {
            let mut score = dispatch(Scoring {
                fit: self,
                background: *background,
                scale: *scale,
            });
            for i in 0..PARAMETERS {
                let apart = (background.0[i] - centre[i]) / deviation(i);
                score.cost += 0.5 * apart * apart;
                // Fisher's information is too small where the slope is steep. No test accepts or refuses a step, so
                // the fit is a smooth function of the data.
                score.information[i][i] += score.gradient[i].abs() / STRIDES[i];
                score.gradient[i] += apart / deviation(i);
                score.information[i][i] += deviation(i).powi(-2);
            }
            log_posterior = -score.cost;
            let step = score.step();
            let length = (1.0 + 0.25 * step.iter().map(|far| far * far).sum::<f64>()).sqrt();
            for i in 0..PARAMETERS {
                background.0[i] += STRIDES[i] * step[i] / length;
            }
            for correlation in &mut background.0[1 + DEVIATIONS.len()..] {
                *correlation = correlation.clamp(-MOST_CORRELATED, MOST_CORRELATED);
            }
            *scale += background.normalise();
        }
        log_posterior
    }
}

/// The negative log likelihood, its gradient and Fisher's information.
#[derive(Default)]
struct Score {
    cost: f64,
    gradient: Lanes,
    information: [Lanes; PARAMETERS],
}

impl Score {
    /// Newton's step, in strides.
    fn step(&self) -> [f64; PARAMETERS] {
        let mut matrix: [[f64; PARAMETERS]; PARAMETERS] =
            self.information.map(|row| std::array::from_fn(|j| row[j]));
        dense::factor(matrix.as_flattened_mut(), PARAMETERS);
        let mut step: [f64; PARAMETERS] = std::array::from_fn(|i| -self.gradient[i]);
        dense::solve(matrix.as_flattened(), &mut step);
        std::array::from_fn(|i| step[i] / STRIDES[i])
    }
}

struct Scoring<'a> {
    fit: &'a Fit<'a>,
    background: Background,
    scale: f64,
}

impl Kernel for Scoring<'_> {
    type Output = Score;

    #[inline(always)]
    fn run<I: Isa>(self) -> Score {
        let mut score = Score::default();
        for stretch in self.fit.stretches {
            self.add::<I::Wide>(
                &self.fit.readings[stretch.clone()],
                &self.fit.cleaned[stretch.clone()],
                &mut score,
            );
        }
        score
    }
}

impl Scoring<'_> {
    #[inline(always)]
    fn add<V: Vector>(&self, readings: &[Reading], cleaned: &[Cleaned], score: &mut Score) {
        let nudged: [Background; MAX_LANES] = std::array::from_fn(|lane| {
            Background(std::array::from_fn(|i| {
                self.background.0[i] + NUDGE * f64::from(i == lane)
            }))
        });
        let (over, starts) = (
            nudged.map(|own| own.dynamics()),
            nudged.map(|own| own.start(0.0, FREE)),
        );
        let (origin, zero, vectors) = (
            first_level(|t| cleaned[t].value),
            V::splat(0.0),
            MAX_LANES / V::COUNT,
        );
        let mut states = [State {
            mean: [zero; BACKGROUND],
            covariance: [[zero; BACKGROUND]; BACKGROUND],
        }; MAX_LANES / 2];
        for (i, j) in (0..BACKGROUND).flat_map(|i| (0..BACKGROUND).map(move |j| (i, j))) {
            let entries = starts.map(|start| start.covariance[i][j]);
            (0..vectors).for_each(|k| states[k].covariance[i][j] = V::view(&entries)[k]);
        }
        let mut dynamics =
            [Dynamics::<V>::from_lanes(&[Dynamics::default(); MAX_LANES]); MAX_LANES / 2];
        let (unit, mut gap, mut product) = ((-self.scale).exp(), 0.0, 1.0f64);
        for (reading, cleaned) in readings.iter().zip(cleaned) {
            if reading.gap != gap {
                gap = reading.gap;
                let lanes = over.each_ref().map(|over| over(gap));
                for k in 0..vectors {
                    dynamics[k] = Dynamics::from_lanes(&lanes[k * V::COUNT..]);
                }
            }
            let (mut innovations, mut variances, spread) =
                ([0.0; MAX_LANES], [0.0; MAX_LANES], V::splat(reading.spread));
            for k in 0..vectors {
                let state = &mut states[k];
                state.predict(&dynamics[k]);
                state.widen(LEVEL, V::splat(cleaned.shift_variance));
                state.widen(SLOPE, V::splat(cleaned.bend_variance));
                let (cross, variance) = state.forecast(spread, dynamics[k].white);
                let variance = variance + V::splat(cleaned.pulse_variance);
                let innovation = V::splat(cleaned.value - origin) - observe(state.mean, spread);
                state.update(cross, variance.recip(), innovation);
                (
                    V::view_mut(&mut innovations)[k],
                    V::view_mut(&mut variances)[k],
                ) = (innovation, variance);
            }
            let (innovation, variance) = (innovations[PARAMETERS], variances[PARAMETERS]);
            let inverse = variance.recip();
            let precision = unit * cleaned.precision * inverse;
            let squared = precision * innovation * innovation;
            // One logarithm serves many variances.
            product *= variance;
            if !(1e-100..1e100).contains(&product) {
                score.cost += 0.5 * std::mem::replace(&mut product, 1.0).ln();
            }
            score.cost += 0.5 * (squared + self.scale);
            for lane in 0..MAX_LANES {
                innovations[lane] = (innovations[lane] - innovation) * NUDGE.recip();
                variances[lane] = (variances[lane] - variance) * (inverse * NUDGE.recip());
                score.gradient[lane] += 0.5 * (1.0 - squared) * variances[lane]
                    + precision * innovation * innovations[lane];
            }
            for k in 0..vectors {
                let by_mean = V::splat(precision) * V::view(&innovations)[k];
                let by_variance = V::splat(0.5) * V::view(&variances)[k];
                for i in 0..PARAMETERS {
                    let entry = &mut V::view_mut(&mut score.information[i])[k];
                    *entry = V::splat(innovations[i])
                        .mul_add(by_mean, V::splat(variances[i]).mul_add(by_variance, *entry));
                }
            }
        }
        score.cost += 0.5 * product.ln();
    }
}
