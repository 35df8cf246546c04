//! Finds the noise of a series in which many changes are idle, and so show none: those of padding,
//! clipping, held or interpolated samples, and a converter that stays on one level.
//!
//! A noise-free signal has idle changes too. It lacks the flicker of a converter, and the
//! irregularity of true readings.

use super::changes::{Changes, KEPT_VARIANCE, ONE_QUANTUM, differences};
use super::held;
use super::record::Sampled;
use super::units::Units;
use crate::linalg::reduce;
use crate::stats::size_quantile;

/// The most samples for which one reading may be held. A longer level is taken for a step.
const LONGEST_HOLD: f64 = 16.0;

/// The share of the spacings that must agree, for readings to count as regular.
const REGULAR: f64 = 0.75;

/// The jumps within this multiple of their lowest decile are of one or two quanta.
const FEW_QUANTA: f64 = 2.5;

/// A flicker is a small jump that the next reading undoes, to within this share. Half of the jumps of
/// quantised white noise start one, and next to none of a step signal's. Two could be pulses.
const UNDONE: f64 = 0.1;
const FLICKER_SHARE: f64 = 0.25;
const FEWEST_FLICKERS: usize = 3;

/// With more than this share of its readings jumping, a signal is not sparse pulses.
const BUSY: f64 = 0.15;

/// In this many samples, one flicker is as many as noise may show, and no rest is too long for chance.
const SHORT: usize = 50;

/// A converter may rest for long by chance, while the signal is between two levels' edges. So it is only
/// stuck if it rests for this share of the record too.
const STUCK_SHARE: f64 = 0.1;

/// Finely quantised noise has idle changes by chance, but seldom this many in a row.
const CHANCE_RUN: usize = 4;

/// Readings bend one way and then the other. A noise-free shape does so a few times; noise at this
/// share of them, and a recording that is too smooth for that at least `MANY_BENDS` times.
const BEND_SHARE: f64 = 0.15;
const FEWEST_BENDS: usize = 8;
const MANY_BENDS: usize = 32;

/// A noise level, and how the readings that have it lie among the samples.
#[derive(Clone, Copy)]
pub(crate) struct Noise {
    pub sigma: f64,
    /// The samples for each reading: above 1 if they were held or interpolated.
    pub repeats: f64,
}

impl Noise {
    pub(crate) fn white(sigma: f64) -> Self {
        Self {
            sigma,
            repeats: 1.0,
        }
    }

    pub(crate) fn is_held(self) -> bool {
        self.repeats >= held::FEWEST_REPEATS
    }

    pub(crate) fn in_units(self, units: Units) -> Self {
        Self {
            sigma: self.sigma / units.scale,
            ..self
        }
    }

    /// The deviation of white noise whose long sums vary as much. Weights follow this.
    pub(crate) fn in_sums(self) -> f64 {
        self.sigma * self.repeats.sqrt()
    }
}

/// A series, and the rule for which of its changes are idle.
#[derive(Clone, Copy)]
pub(super) struct Series<'a> {
    pub values: &'a [f64],
    pub slope: f64,
    /// A change this near to the slope is idle. With 0, only one within rounding is.
    pub tolerance: f64,
    /// Changes this near to each other are in a straight line.
    pub straight: f64,
    /// Whether the idle changes are surely free of noise. If not, a burst on a smooth recording would
    /// pass for its only readings.
    pub is_dead: bool,
}

impl Series<'_> {
    fn change(self, n: usize) -> f64 {
        self.values[n + 1] - self.values[n]
    }

    fn rounding(self, n: usize) -> f64 {
        8.0 * f64::EPSILON * (self.values[n].abs() + self.values[n + 1].abs())
    }

    fn is_still(self, n: usize) -> bool {
        let change = self.change(n);
        change.abs() <= self.rounding(n)
            || (change - self.slope).abs() <= self.rounding(n).max(self.tolerance)
    }

    /// Whether change `n` is still, or is continued in a straight line by the next.
    fn is_idle(self, n: usize) -> bool {
        let is_straight = || {
            (self.change(n + 1) - self.change(n)).abs()
                <= (2.0 * self.rounding(n)).max(self.straight)
        };
        self.is_still(n) || (n + 2 < self.values.len() && is_straight())
    }

    /// Where an interpolated reading falls between two samples, the line bends at both. One counts.
    fn leads_to_reading(self, n: usize) -> bool {
        let is_line = |n: usize| n + 1 < self.values.len() && self.is_idle(n) && !self.is_still(n);
        let is_second = || n >= 2 && is_line(n + 1) && !self.is_idle(n - 1) && is_line(n - 2);
        !self.is_idle(n) && !is_second()
    }

    pub(super) fn count_idle(self) -> usize {
        (0..self.values.len() - 1)
            .filter(|&n| self.is_idle(n))
            .count()
    }

    /// The place and size of each change that is not still.
    fn jumps(self) -> impl Iterator<Item = (usize, f64)> + Clone {
        let moving = (0..self.values.len() - 1).filter(move |&n| !self.is_still(n));
        moving.map(move |n| (n, self.change(n) - self.slope))
    }

    /// The number of jumps that are about as small as the smallest: of one quantum, if there is one.
    pub(super) fn count_least_jumps(self) -> usize {
        let sizes = self.jumps().map(|(_, size)| size.abs());
        let least = sizes.clone().fold(f64::INFINITY, f64::min);
        sizes.filter(|&size| size < ONE_QUANTUM * least).count()
    }

    /// Two levels in a regular pattern are a digital signal, rather than held readings.
    fn has_three_levels(self) -> bool {
        let (low, high) = reduce::bounds(self.values);
        self.values.iter().any(|&value| low < value && value < high)
    }

    /// The noise of a coarse converter, from its jumps of a quantum or two.
    pub(super) fn flicker(self, scratch: &mut Vec<f64>) -> Option<Noise> {
        scratch.clear();
        scratch.extend(self.jumps().map(|(_, size)| size));
        let limit = FEW_QUANTA * size_quantile(scratch, 0.1);
        let pairs = self.jumps().zip(self.jumps().skip(1));
        let rests = pairs.clone().map(|((a, _), (b, _))| b - a);
        let shortest = rests.clone().min()?;
        let on_beat = rests
            .clone()
            .filter(|rest| rest.is_multiple_of(shortest))
            .count();
        let is_held = shortest as f64 <= LONGEST_HOLD
            && on_beat as f64 >= REGULAR * (scratch.len() - 1) as f64
            && self.has_three_levels();
        let hold = if is_held { shortest } else { 1 };

        let is_flicker = |&((a, size), (b, next)): &((usize, f64), (usize, f64))| {
            b - a <= hold && size.abs() <= limit && (size + next).abs() <= UNDONE * size.abs()
        };
        let flickers = pairs.filter(is_flicker).count();
        let small = reduce::sum(scratch, |size| f64::from(size.abs() <= limit));
        let squares = reduce::sum(scratch, |size| {
            if size.abs() <= limit {
                (size / limit).powi(2)
            } else {
                0.0
            }
        });
        // Noise that is clipped at a floor returns to it too, but by jumps of every size.
        let jumps = scratch.len() as f64;
        let is_clipped =
            small < 0.5 * jumps && jumps * hold as f64 > BUSY * self.values.len() as f64;
        // Held noise rests for two readings now and then; a square wave or a staircase never does.
        let is_periodic = hold > 1 && rests.clone().all(|rest| rest < 2 * hold);
        if flickers < FEWEST_FLICKERS.min(self.values.len().div_ceil(SHORT))
            || (flickers as f64) < FLICKER_SHARE * small
            || is_periodic
            || is_clipped
        {
            return None;
        }

        scratch.clear();
        scratch.extend(rests.map(|rest| rest as f64));
        let stuck = held::stuck_among(scratch)
            .max(STUCK_SHARE * self.values.len() as f64)
            .max(SHORT as f64);
        let (first, last) = (self.jumps().next()?.0, self.jumps().last()?.0);
        let ends = [first + 1, self.values.len() - 2 - last].map(|rest| rest as f64);
        let live: f64 = scratch
            .iter()
            .chain(&ends)
            .filter(|&&rest| rest <= stuck)
            .sum();
        let repeats = hold as f64;
        let sigma = limit * (0.5 * squares * repeats / (live * KEPT_VARIANCE)).sqrt();
        Some(Noise { sigma, repeats })
    }

    /// The noise of the readings, which are the samples that idle changes do not lead to.
    /// `readings` and `scratch` have room for every sample.
    pub(super) fn of_readings(
        self,
        readings: &mut Vec<f64>,
        scratch: &mut Vec<f64>,
    ) -> Option<Noise> {
        let places = (0..self.values.len() - 1).filter(|&n| self.leads_to_reading(n));
        scratch.clear();
        scratch.extend(
            places
                .clone()
                .zip(places.clone().skip(1))
                .map(|(a, b)| (b - a) as f64),
        );
        let usual = size_quantile(scratch, 0.5);
        let regular = reduce::sum(scratch, |spacing| f64::from((spacing - usual).abs() <= 1.0));
        let is_regular = regular >= REGULAR * scratch.len() as f64 && self.has_three_levels();
        let is_dense = usual <= 2.0 && self.is_dead;
        if !(is_dense || is_regular && (2.0..=LONGEST_HOLD).contains(&usual)) {
            return None;
        }
        scratch.retain(|&spacing| spacing <= 2.0 * usual + 1.0);
        let mut repeats = reduce::sum(scratch, |spacing| spacing) / scratch.len() as f64;

        readings.clear();
        let by_chance = usual == 1.0 && self.count_least_jumps() >= FEWEST_BENDS;
        let mut next = 0;
        for n in places {
            let from = if by_chance && n - next < CHANCE_RUN {
                next
            } else {
                n
            };
            readings.extend(&self.values[from + 1..=n + 1]);
            next = n + 1;
        }
        if by_chance {
            repeats = 1.0;
        }
        let bends = readings.windows(3).map(|y| y[1] - y[0] > y[2] - y[1]);
        let turns = bends
            .clone()
            .zip(bends.skip(1))
            .filter(|(a, b)| a != b)
            .count();
        if turns < FEWEST_BENDS
            || (turns < MANY_BENDS && (turns as f64) < BEND_SHARE * readings.len() as f64)
        {
            return None;
        }
        let plain = Changes::of(differences(readings), scratch).sigma;
        let sigma = Sampled::evenly(readings)
            .beneath_curve(plain, scratch)
            .unwrap_or(plain);
        Some(Noise { sigma, repeats })
    }
}
