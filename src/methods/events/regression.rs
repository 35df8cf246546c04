//! Generalised least squares for the sizes of some jumps, on a background that is learnt beside them.

use super::background::Background;
use super::fit::{Fit, spread_stretches};
use super::prior::ANY_EVENTS;
use super::readings::Readings;
use super::refit::{Cleaned, Evidence, FREE, Refit};
use crate::stats::robust_deviation;
use crate::{Result, buffer};
use std::ops::Range;

/// A size is left free by this many times its own variance. More would cost that variance its digits.
const LOOSE: f64 = 1e4;

/// A reading that is this many deviations from what the rest expect of it counts as half an outlier.
const OUTLIER: f64 = 4.0;

/// The noise level at a reading rests on about this many on each side.
pub(super) const MEMORY: f64 = 60.0;

/// A lasting change of the level, or of the slope. It leaves at the reading `first`, and arrives at `last`.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    pub first: usize,
    pub last: usize,
    pub size: f64,
    /// Of the size, in noise of variance 1.
    pub variance: f64,
    /// The step that goes with a change of slope, and its variance. It stands for the doubt about the corner's
    /// place, or is a step in its own right.
    pub lead: f64,
    pub lead_variance: f64,
}

impl Jump {
    pub(super) fn at(reading: usize, size: f64) -> Self {
        Self {
            first: reading,
            last: reading,
            size,
            variance: FREE,
            lead: 0.0,
            lead_variance: FREE,
        }
    }
}

/// What is known of a reading, beside its [`Cleaned`] value.
#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    /// Whether it is inside an event, and so says nothing of the background.
    pub is_free: bool,
    /// How far it is from what the rest expect of it, and the variance of that.
    pub apart: f64,
    pub variance: f64,
    /// For a further step here, and for a further corner.
    pub shift: Evidence,
    pub bend: Evidence,
    /// Its square over its variance, and how far it tells of the noise.
    innovation: (f64, f64),
}

#[derive(Default)]
pub(super) struct Regression {
    /// Whether the jumps are of the slope.
    pub is_bent: bool,
    pub readings: Readings,
    /// In order of time.
    pub jumps: Vec<Jump>,
    pub points: Vec<Point>,
    pub background: Background,
    pub is_known: bool,
    cleaned: Vec<Cleaned>,
    stretches: Vec<Range<usize>>,
    refit: Refit,
}

impl Regression {
    /// Starts afresh on the loaded readings. A `known` background stays as it is.
    pub(super) fn start(&mut self, known: Option<Background>) -> Result<()> {
        let n = self.readings.all.len();
        let plain = Cleaned {
            precision: 1.0,
            ..Cleaned::default()
        };
        self.background = Background::CALM;
        self.background.normalise();
        (self.background, self.is_known) = (known.unwrap_or(self.background), known.is_some());
        buffer::refill(&mut self.cleaned, n, plain)?;
        buffer::refill(&mut self.points, n, Point::default())?;
        spread_stretches(n, &mut self.stretches)
    }

    /// The variance of the noise around a reading.
    pub(super) fn noise(&self, reading: usize) -> f64 {
        self.cleaned[reading].precision.recip()
    }

    /// The square of a jump's size over its error.
    pub(super) fn strength(&self, jump: &Jump) -> f64 {
        jump.size.powi(2) / (jump.variance * self.noise(jump.last))
    }

    /// The same for whichever is stronger, its size or its lead.
    pub(super) fn worth(&self, jump: &Jump) -> f64 {
        let of_lead = jump.lead.powi(2) / (jump.lead_variance * self.noise(jump.last));
        self.strength(jump).max(of_lead)
    }

    /// Takes the jumps out of the readings, and leaves their sizes free.
    fn clean(&mut self) {
        let (mut level, mut slope) = (0.0, 0.0);
        let mut jumps = self.jumps.iter().peekable();
        for (t, reading) in self.readings.all.iter().enumerate() {
            let (cleaned, point) = (&mut self.cleaned[t], &mut self.points[t]);
            level += slope * reading.gap;
            (cleaned.shift_variance, cleaned.bend_variance) = (0.0, 0.0);
            if let Some(jump) = jumps.next_if(|jump| jump.last == t) {
                let free = (LOOSE * jump.variance).min(FREE);
                if self.is_bent {
                    (level, slope) = (level + jump.lead, slope + jump.size);
                    cleaned.bend_variance = free;
                    cleaned.shift_variance = (LOOSE * jump.lead_variance).min(FREE);
                } else {
                    (level, cleaned.shift_variance) = (level + jump.size, free);
                }
            }
            if point.is_free {
                point.apart = reading.value - level - cleaned.value;
                cleaned.pulse_variance = FREE;
            } else {
                cleaned.value = reading.value - level;
            }
        }
    }

    /// Improves the background by some steps.
    pub(super) fn learn(&mut self, steps: usize) {
        if self.is_known {
            return;
        }
        self.clean();
        let fit = Fit {
            prior: &ANY_EVENTS,
            readings: &self.readings.all,
            cleaned: &self.cleaned,
            stretches: &self.stretches,
        };
        fit.improve(&mut self.background, &mut 0.0, steps);
    }

    /// Refits the sizes without shrinkage. Then it follows the noise level, and sets the outliers aside.
    pub(super) fn measure(&mut self) -> Result<()> {
        self.clean();
        let (cleaned, points) = (&self.cleaned, &mut self.points);
        let (misses, is_bent) = (&mut self.readings.scratch, self.is_bent);
        buffer::refill(misses, cleaned.len(), 0.0)?;
        let mut later = self.jumps.iter_mut().rev().peekable();
        let take = |t: usize, [shift, bend, pulse]: [Evidence; 3], innovation| {
            let (own, point) = (&cleaned[t], &mut points[t]);
            (misses[t], point.variance) = pulse.estimate(own.pulse_variance);
            (point.shift, point.bend, point.innovation) = (shift, bend, innovation);
            if let Some(jump) = later.next_if(|jump| jump.last == t) {
                let (mut more, mut variance) = shift.estimate(own.shift_variance);
                if is_bent {
                    jump.lead += own.shift_variance * shift.slope;
                    jump.lead_variance = variance;
                    (more, variance) = bend.estimate(own.bend_variance);
                }
                (jump.size, jump.variance) = (jump.size + more, variance);
            }
        };
        self.refit
            .run(&self.background, &self.readings.all, cleaned, take)?;
        for (point, (cleaned, &miss)) in
            points.iter_mut().zip(self.cleaned.iter_mut().zip(&*misses))
        {
            if point.is_free {
                (point.apart, cleaned.value) = (point.apart + miss, cleaned.value - miss);
            } else {
                point.apart = miss;
                let square = miss * miss * cleaned.precision;
                let odds = (square / (point.variance * OUTLIER * OUTLIER)).powi(6);
                cleaned.pulse_variance = square * odds / (1.0 + odds);
            }
        }
        self.follow_noise();
        Ok(())
    }

    /// Averages the squared innovations from each end, with a fading memory.
    fn follow_noise(&mut self) {
        let (floor, sizes) = (self.readings.floor, &mut self.readings.scratch);
        sizes.clear();
        let innovations = self.points.iter().map(|point| point.innovation);
        let telling = innovations.clone().filter(|&(_, weight)| weight > 0.1);
        sizes.extend(telling.map(|(square, _)| square));
        let usual = robust_deviation(sizes) / crate::stats::NORMAL_MAD;
        let follow = |(sum, count): &mut (f64, f64), (square, weight): (f64, f64)| {
            let kept = 1.0 - weight * MEMORY.recip();
            // Few are cut back, so few wait for a division.
            let is_wild = square * *count > OUTLIER * OUTLIER * *sum;
            let tamed = if is_wild {
                tame(square, *sum / *count, floor)
            } else {
                square
            };
            *sum = kept * *sum + weight * tamed;
            *count = kept * *count + weight;
            (*sum, *count)
        };
        let [mut ahead, mut behind] = [(OUTLIER * usual, OUTLIER); 2];
        sizes.clear();
        for (cleaned, innovation) in self.cleaned.iter_mut().zip(innovations.clone()) {
            let (sum, count) = follow(&mut ahead, innovation);
            cleaned.precision = sum;
            sizes.push(count);
        }
        for (t, innovation) in innovations.clone().enumerate().rev() {
            let ((sum, count), own) = (behind, &mut self.cleaned[t].precision);
            *own = ((*own + sum) / (sizes[t] + count)).max(floor).recip();
            follow(&mut behind, innovation);
        }
    }
}

/// A squared innovation, cut back to that of an outlier in noise of this `variance`.
#[cold]
fn tame(square: f64, variance: f64, floor: f64) -> f64 {
    square.min(OUTLIER * OUTLIER * variance.max(floor))
}
