//! The caller's axis, along which peaks are measured.

use crate::engine::settings::{SAMPLE_RATE, TIMES};
use crate::engine::{Doubt, Options, Samples};
use std::ops::Range;

/// The spacing of a spectrum may change slowly. A gap over this many times the one beside it is a break.
const BREAK: f64 = 1.6;

pub(super) struct Axis {
    times: Option<Samples>,
    rate: f64,
}

impl Axis {
    pub(super) fn new(options: &Options) -> Self {
        Self {
            times: options.given(TIMES).filter(|times| times.len() > 1),
            rate: options.given(SAMPLE_RATE).unwrap_or(1.0),
        }
    }

    /// The place of a sample, which need not be whole. The end gaps go on beyond the record.
    pub(super) fn place(&self, sample: f64) -> f64 {
        let Some(times) = &self.times else {
            return sample / self.rate;
        };
        let before = (sample as usize).min(times.len() - 2);
        times[before] + (sample - before as f64) * (times[before + 1] - times[before])
    }

    pub(super) fn between(&self, first: f64, last: f64) -> f64 {
        (self.place(last) - self.place(first)).abs()
    }

    /// The length of the axis that belongs to sample `n`.
    pub(super) fn gap(&self, n: usize) -> f64 {
        self.between(n as f64 - 0.5, n as f64 + 0.5)
    }

    /// The one of these `samples` that is nearest to a `place`.
    pub(super) fn sample(&self, place: f64, samples: Range<usize>) -> usize {
        let (first, off) = (samples.start, |&n: &usize| {
            (self.place(n as f64) - place).abs()
        });
        samples
            .min_by(|a, b| off(a).total_cmp(&off(b)))
            .unwrap_or(first)
    }

    pub(super) fn mean_gap(&self) -> f64 {
        let gaps = self.times.as_ref().map_or(1, |times| times.len() - 1) as f64;
        self.between(0.0, gaps) / gaps
    }

    /// The worst break, if there is one.
    pub(super) fn doubt(&self) -> Option<Doubt> {
        let times = self.times.as_ref()?;
        let odd = |t: usize| {
            let ratio = (times[t + 1] - times[t]) / (times[t] - times[t - 1]);
            if ratio > 1.0 {
                (t + 1, ratio)
            } else {
                (t, ratio.recip())
            }
        };
        let (index, ratio) = (1..times.len() - 1)
            .map(odd)
            .max_by(|a, b| a.1.total_cmp(&b.1))?;
        (ratio > BREAK).then_some(Doubt::AxisBreak { index, ratio })
    }
}
