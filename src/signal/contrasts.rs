//! The noise at several time scales, orders and places, from contrasts that a smooth curve hardly moves.

use super::changes::{Changes, MARKEDLY};
use super::idle::Noise;
use super::record::Sampled;
use crate::linalg::reduce;
use crate::stats::robust_deviation;
use crate::{Result, buffer};
use std::f64::consts::SQRT_2;

/// The usual order of a contrast, which is blind to a parabola, and the highest.
const USUAL: usize = 3;
const HIGHEST: usize = 8;

/// Each order leaves under this share of a wave of 20 samples a period. Noise that was smoothed falls more slowly.
const STEEP: f64 = 0.2;

/// Noise is white if two more orders leave this share of it.
const WHITE: f64 = 0.9;

/// Two orders are compared on at least the first of these many contrasts, and on at most the second.
const FEWEST: usize = 48;
const MOST: usize = 8192;

/// The noise is compared among up to this many stretches, of at least this many samples.
const STRETCHES: usize = 8;
const SHORTEST: usize = 128;

/// A stretch is loud at this many times the record's noise, which is five standard errors in the shortest.
const LOUD: f64 = 2.0;

/// Noise below this share of the signal is the arithmetic's, which varies with the values.
const ROUNDING: f64 = 1e-13;

/// Doubling the block multiplies the deviation by 1 for white noise, by 2 for a random walk, and by 11 for a
/// smooth wave. Beyond this it is taken for signal.
const MOST_GROWTH: f64 = 2.3;

/// A growth below this costs a fit little.
const LEAST_GROWTH: f64 = 1.15;

/// In white noise the growth's standard error is 1.5 over the root of the samples. This is four of those.
const CERTAIN: f64 = 6.0;

/// Steep flanks inflate the noise that changes show. It is replaced if the contrasts show less than this share
/// of it, and grow by less than this, as white noise beside a smooth signal does.
const INFLATED: f64 = 0.9;
const WHITE_GROWTH: f64 = 1.35;

/// Contrasts below this share of the noise are those of samples that stand still. Noise gives fewer than this.
const STILL: f64 = 1e-3;
const FEW_STILL: f64 = 0.02;

/// The taps of the divided difference over the places `at` the numbers 0 to `order`.
fn taps(order: usize, at: impl Fn(usize) -> f64) -> [f64; HIGHEST + 1] {
    let mut taps = [0.0; HIGHEST + 1];
    for j in 0..=order {
        let apart = (0..=order).filter(|&i| i != j).map(|i| at(j) - at(i));
        taps[j] = apart.product::<f64>().recip();
    }
    taps
}

impl Sampled<'_> {
    /// The differences of this order between blocks that start at `firsts`, in the units of white noise.
    fn list(
        self,
        (order, block): (usize, usize),
        firsts: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = f64> {
        let (even, span) = (taps(order, |j| j as f64), (order + 1) * block);
        let contrast = move |first: usize| {
            let taps = self.places.map_or(even, |places| {
                taps(order, |j| places[first + j * block..][..block].iter().sum())
            });
            let (mut sum, mut variance) = (0.0, 0.0);
            for (j, tap) in taps[..=order].iter().enumerate() {
                for n in first + j * block..first + (j + 1) * block {
                    sum += tap * (self.y[n] - self.y[first]);
                    variance += tap * tap / self.weights.map_or(1.0, |weights| weights[n]);
                }
            }
            sum / variance.sqrt()
        };
        let fitting = firsts.take_while(move |first| first + span <= self.y.len());
        fitting.map(contrast).filter(|x| !x.is_nan())
    }

    /// The σ of white noise that would explain the contrasts between four blocks of this length. Leaves them
    /// in `scratch`, in any order and of either sign.
    fn deviation(self, block: usize, scratch: &mut Vec<f64>) -> Result<f64> {
        buffer::clear_for(scratch, self.y.len())?;
        scratch.extend(self.list((USUAL, block), 0..));
        Ok(robust_deviation(scratch))
    }

    /// The same for single samples and any order. `scratch` has room for the signal.
    fn level(self, order: usize, scratch: &mut Vec<f64>) -> f64 {
        let firsts = (0..).step_by((self.y.len() / MOST) | 1);
        SQRT_2 * Changes::of(self.list((order, 1), firsts), scratch).sigma
    }

    /// The deviation of white noise on a steep curve, if that is markedly below the `plain` one of the changes.
    /// The order rises while the curve falls away steeply, until what is left is white.
    pub(super) fn beneath_curve(self, plain: f64, scratch: &mut Vec<f64>) -> Option<f64> {
        let (mut before, mut was_steep) = (plain, false);
        for order in (2..=HIGHEST - 2).filter(|_| self.y.len() > FEWEST) {
            let own = self.level(order, scratch);
            let is_steep = own < STEEP * before;
            if own >= MARKEDLY * plain {
                break;
            } else if self.level(order + 2, scratch) >= WHITE * own
                || (is_steep && order == HIGHEST - 2)
            {
                return Some(own);
            } else if !is_steep && !was_steep {
                break;
            }
            (before, was_steep) = (own, is_steep);
        }
        None
    }

    /// The noise, where weights or uneven places leave the plain changes no meaning.
    pub(crate) fn sigma(self, scratch: &mut Vec<f64>) -> Result<f64> {
        let usual = self.deviation(1, scratch)?;
        let beneath = self.beneath_curve(self.level(1, scratch), scratch);
        Ok(beneath
            .filter(|&own| own < MARKEDLY * usual)
            .unwrap_or(usual))
    }

    /// The middle of the loudest stretch and its noise over `sigma`, if one weight cannot suit the whole record.
    pub(crate) fn loudest(self, sigma: f64) -> Option<(usize, f64)> {
        let count = (self.y.len() / SHORTEST).min(STRETCHES);
        let stretch = |k: usize| {
            let len = self.y.len() / count;
            // A low order is blind to close steps, and a high one to a curve.
            let [low, high] = [2, HIGHEST - 2].map(|order| {
                let (mut room, mut filled) = ([0.0; 2 * SHORTEST], 0);
                let firsts = (k * len..(k + 1) * len).step_by(len.div_ceil(room.len()));
                for own in self.list((order, 1), firsts) {
                    (room[filled], filled) = (own, filled + 1);
                }
                robust_deviation(&mut room[..filled]) * f64::from(2 * filled >= SHORTEST)
            });
            (k * len + len / 2, low.min(high) / sigma)
        };
        let loud = (0..count).map(stretch).filter(|own| own.1 > LOUD);
        loud.max_by(|a, b| a.1.total_cmp(&b.1))
            .filter(|own| sigma > 0.0 && own.1 * sigma > ROUNDING * reduce::peak(self.y))
    }

    /// The noise that the signal's changes show, or less if they owe much to its slopes.
    pub(crate) fn past_slopes(self, by_changes: Noise, scratch: &mut Vec<f64>) -> Result<Noise> {
        let quick = self.deviation(1, scratch)?;
        let still = scratch
            .iter()
            .filter(|x| x.abs() < STILL * by_changes.sigma);
        let is_lively = (still.count() as f64) < FEW_STILL * scratch.len() as f64;
        let is_inflated =
            is_lively && by_changes.repeats == 1.0 && quick < INFLATED * by_changes.sigma;
        Ok(
            match is_inflated && self.deviation(2, scratch)? < WHITE_GROWTH * quick {
                true => Noise::white(quick),
                false => by_changes,
            },
        )
    }

    /// The σ that a smooth fit feels, if the noise is plainly correlated.
    pub(crate) fn of_correlated(self, scratch: &mut Vec<f64>) -> Result<Option<f64>> {
        let [quick, middle] = [self.deviation(1, scratch)?, self.deviation(2, scratch)?];
        let least = LEAST_GROWTH.max(1.0 + CERTAIN / (scratch.len() as f64).sqrt());
        let [slow, slowest] = [self.deviation(4, scratch)?, self.deviation(8, scratch)?];
        let is_noise =
            (least..MOST_GROWTH).contains(&(middle / quick)) && slow < MOST_GROWTH * middle;
        Ok(is_noise.then_some(slowest.min(MOST_GROWTH * slow).max(middle)))
    }
}
