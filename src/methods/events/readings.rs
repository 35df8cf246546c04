//! The samples that tell something, in units of their noise, with their spacing and their weights.

use crate::engine::settings::{TIMES, WEIGHTS};
use crate::engine::{Options, Samples};
use crate::signal::NoiseEstimator;
use crate::signal::changes::quantum;
use crate::stats::{median, size_quantile};
use crate::{Error, Result, buffer};

/// The fewest readings in which a level on each side of an event can be told.
pub(crate) const FEWEST: usize = 5;

/// The noise is at least this share of the usual change between readings. A smooth recording has plenty of
/// finer detail, which is significant but cannot be seen.
const VISIBLE: f64 = 0.1;

/// It is at least this share of a converter's quantum too, or each flicker would be an event.
const FLICKER: f64 = 0.4;

/// Covariances lose their digits beyond this ratio of a disturbance to the noise. So the noise has a third
/// floor, and the few readings that are farther out still are clipped.
const WIDEST: f64 = 1e6;

/// Gaps and weights count up to this many times the usual, for the same reason.
const MOST_UNEVEN: f64 = 1e4;

/// The options that describe the samples.
#[derive(Default)]
pub(crate) struct Sampling {
    weights: Option<Samples>,
    times: Option<Samples>,
}

impl Sampling {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            weights: options.given(WEIGHTS),
            times: options.given(TIMES),
        }
    }

    /// The samples of `y` that are present, and have some weight.
    pub(super) fn count(&self, y: &[f64]) -> usize {
        let counts = |&t: &usize| !y[t].is_nan() && self.weight(t) > 0.0;
        (0..y.len()).filter(counts).count()
    }

    fn weight(&self, sample: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[sample])
    }

    pub(super) fn between(&self, from: usize, to: usize) -> f64 {
        match &self.times {
            Some(times) => (0.5 * times[to] - 0.5 * times[from]).abs(),
            None => (to - from) as f64,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Reading {
    pub value: f64,
    /// The time since the reading before, in usual gaps.
    pub gap: f64,
    /// The deviation of its noise, over that at the usual weight.
    pub spread: f64,
    /// Its sample, and the last that repeats it if the logger holds its readings.
    pub first: usize,
    pub last: usize,
}

#[derive(Default)]
pub(crate) struct Readings {
    pub all: Vec<Reading>,
    /// A sample is `centre` plus `unit` times the value.
    pub centre: f64,
    pub unit: f64,
    /// The least variance of the noise.
    pub(super) floor: f64,
    /// The usual gap, in samples.
    pub(super) stride: f64,
    /// Whether `Times` and `Weights` make no difference.
    pub(super) is_plain: bool,
    estimator: NoiseEstimator,
    pub scratch: Vec<f64>,
}

impl Readings {
    /// A noise-free record counts as quantised if it has more than `most_levels` levels.
    pub(super) fn load(&mut self, y: &[f64], sampling: &Sampling, most_levels: f64) -> Result<()> {
        buffer::clear_for(&mut self.scratch, y.len())?;
        let counted = |t: usize| {
            if sampling.weight(t) > 0.0 {
                y[t]
            } else {
                f64::NAN
            }
        };
        self.scratch.extend((0..y.len()).map(counted));
        let count = sampling.count(y);
        if count < FEWEST {
            return Err(Error::argument(format!(
                "Weights is positive at only {count} of the samples that are present, and {FEWEST} are needed"
            )));
        }
        let (noise, quantum) = (
            self.estimator.by_changes(&self.scratch)?,
            quantum(&self.scratch),
        );
        let is_held = noise.is_held()
            && self.scratch.chunk_by(|a, b| a == b).count() > FEWEST + y.len() - count;
        buffer::clear_for(&mut self.all, count)?;
        let mut first = 0;
        for run in self.scratch.chunk_by(|a, b| is_held && a == b) {
            let (value, last) = (run[0], first + run.len() - 1);
            if !value.is_nan() {
                let gap = self
                    .all
                    .last()
                    .map_or(f64::NAN, |before| sampling.between(before.first, first));
                self.all.push(Reading {
                    value,
                    gap,
                    spread: sampling.weight(first).sqrt().recip(),
                    first,
                    last,
                });
            }
            first = last + 1;
        }
        self.space(sampling, y.len());
        self.scale(noise.sigma, quantum, most_levels);
        Ok(())
    }

    /// Fills the scratch space from each reading and the one before it.
    fn list(&mut self, entry: impl Fn(&Reading, &Reading) -> f64) -> &mut [f64] {
        self.scratch.clear();
        self.scratch
            .extend(self.all.windows(2).map(|pair| entry(&pair[0], &pair[1])));
        &mut self.scratch
    }

    /// Makes the gaps and the spreads relative to the usual ones.
    fn space(&mut self, sampling: &Sampling, n: usize) {
        self.scratch.clear();
        self.scratch
            .extend((1..n).map(|t| sampling.between(t - 1, t)));
        let spacing = median(&mut self.scratch);
        // Even times differ by their rounding.
        let relative = |own: f64, usual: f64| match own / usual {
            ratio if (ratio - ratio.round()).abs() < ratio / WIDEST => {
                ratio.round().min(MOST_UNEVEN)
            }
            ratio => ratio.clamp(MOST_UNEVEN.recip(), MOST_UNEVEN),
        };
        let is_even = self
            .scratch
            .iter()
            .all(|&gap| relative(gap, spacing) == 1.0);
        let (gap, spread) = (
            median(self.list(|_, own| own.gap)),
            median(self.list(|_, own| own.spread)),
        );
        self.all[0].gap = gap;
        for reading in &mut self.all {
            (reading.gap, reading.spread) =
                (relative(reading.gap, gap), relative(reading.spread, spread));
        }
        self.stride = relative(gap, spacing);
        self.is_plain = is_even && self.all.iter().all(|reading| reading.spread == 1.0);
    }

    /// The median change in a usual gap.
    pub(super) fn slope(&mut self) -> f64 {
        median(self.list(|before, own| (own.value - before.value) / own.gap))
    }

    fn scale(&mut self, sigma: f64, quantum: f64, most_levels: f64) {
        let slope = self.slope();
        let changes = self.list(|before, own| {
            (own.value - before.value - slope * own.gap) / own.spread.hypot(before.spread)
        });
        // The quartile, as quantised noise may leave over half of the changes at 0. That of a normal is 1.15.
        let usual = (size_quantile(changes, 0.75) / 1.15).max(sigma);
        let centre = median(self.list(|_, own| own.value));
        let farthest = self
            .all
            .iter()
            .fold(0.0, |most, own| (own.value - centre).abs().max(most));
        let bulk = size_quantile(self.list(|_, own| own.value - centre), 0.98);
        let reach = if bulk > 0.0 {
            farthest.min(WIDEST.sqrt() * bulk)
        } else {
            farthest
        };
        let is_quantised = sigma > 0.0 || 2.0 * farthest > most_levels * quantum;
        let least = (VISIBLE * usual)
            .max(FLICKER * quantum * f64::from(is_quantised))
            .max(reach / WIDEST);
        let least = least.max(f64::MIN_POSITIVE);
        (self.centre, self.unit) = (centre, usual.max(least));
        self.floor = (least / self.unit).powi(2);
        let limit = 2.0 * WIDEST * least;
        for reading in &mut self.all {
            reading.value = (reading.value - centre).clamp(-limit, limit) / self.unit;
        }
    }

    /// How much of a sample was clipped from its reading.
    pub(super) fn clipped(&self, reading: &Reading, sample: f64) -> f64 {
        let excess = sample - self.centre - self.unit * reading.value;
        if excess.abs() > self.unit {
            excess
        } else {
            0.0
        }
    }

    /// The first sample at which a step may lie that reading `t` is the first to show.
    pub(super) fn after_previous(&self, t: usize) -> usize {
        t.checked_sub(1)
            .map_or(0, |before| self.all[before].last + 1)
    }
}

/// The median of the first few values.
pub(super) fn first_level(value: impl Fn(usize) -> f64) -> f64 {
    median(&mut std::array::from_fn::<_, FEWEST, _>(value))
}
