//! Chooses BEADS's cut-off, from quick fits to the means of short blocks.
//!
//! A baseline that is too stiff misses the stretches that have no peak. Each trial is charged for the blocks that it
//! misses, up to a cap, so that a peak costs the same however much of it the baseline takes. It is also charged
//! for being supple on the scale of the peaks. The choice is the mean of the trials' periods, and so is smooth in the data.

use super::noise;
use crate::signal::means::Means;
use crate::signal::missing;
use crate::{Result, buffer};

pub(super) const TRIALS: usize = 10;

/// The trials run from this many cycles a record, below which the baseline is a cubic, to this many a peak's width.
const STIFFEST: f64 = 2.4;
const SUPPLEST: f64 = 0.5;

/// The charge for a cycle a peak's width; and that for a cycle a block, at which the baseline follows the noise.
const SUPPLENESS: [f64; 2] = [2.35, 0.6];

/// The charge for a miss grows as its logarithm, from this many deviations of a block's mean up to a cap. The first cap is for
/// data on the peaks' side, and the second for the side on which no peak explains it.
const MISSED: f64 = 0.4;
const CAPS: [f64; 2] = [2.5, 20.0];

/// At an end, where the baseline has support on one side only, a miss counts this many times more.
const AT_ENDS: f64 = 3.0;

/// Charges that are this close, times the square of the least, are about a tie. Where every trial misses much, the best
/// of them is so by luck.
const TIE: f64 = 0.00875;

/// A trial has this many blocks to a peak's width. But it has at least the first of `BLOCKS` in all; and if it has more
/// than the second, they are at least `LONG` samples long.
const IN_A_PEAK: f64 = 2.5;
const BLOCKS: [usize; 2] = [200, 500];
const LONG: usize = 16;

/// A block is in a peak if it is this many deviations above the baseline.
const IN_PEAK: f64 = 4.0;

/// What the trials' charges say, on average.
pub(super) struct Verdict {
    /// The cycles in a peak's width.
    pub suppleness: f64,
    /// The share of the record that is peaks.
    pub filled: f64,
}

#[derive(Default)]
pub(super) struct CutoffPath {
    /// The blocks' means, and their length.
    pub blocks: Vec<f64>,
    pub length: usize,
    /// The deviation of a block's mean, and the blocks in a peak's width.
    deviation: f64,
    in_a_peak: f64,
    /// Each trial's charge, with what it says.
    trials: Vec<(f64, Verdict)>,
}

impl CutoffPath {
    fn cut(&mut self, record: &Means, length: usize) -> Result<()> {
        let (count, first) = (record.len() / length, record.len() % length / 2);
        self.length = length;
        buffer::assign(
            &mut self.blocks,
            (0..count).map(|k| record.over(first + k * length, length)),
        )
    }

    /// `record` is in units of its noise, and a fit needs at least `least` blocks.
    pub(super) fn start(
        &mut self,
        record: &Means,
        width: f64,
        least: usize,
        scratch: &mut Vec<f64>,
    ) -> Result<()> {
        let resolving = ((width / IN_A_PEAK) as usize).min(record.len() / BLOCKS[0]);
        self.cut(
            record,
            resolving.max((record.len() / BLOCKS[1]).min(LONG)).max(1),
        )?;
        if missing::count_finite(&self.blocks) < 2 * least {
            self.cut(record, 1)?;
        }
        self.deviation = noise::of_means(record, self.length, scratch)?;
        self.in_a_peak = width / self.length as f64;
        buffer::clear_for(&mut self.trials, TRIALS)
    }

    /// The cycles in a peak's width at each trial. They are even in the cube root, and so closest where stiff.
    pub(super) fn suppleness(&self, trial: usize) -> f64 {
        let highest = SUPPLEST * (0.5 * self.in_a_peak).min(1.0);
        let lowest = (STIFFEST * self.in_a_peak / self.blocks.len() as f64).min(0.6 * highest);
        let share = trial as f64 / (TRIALS - 1) as f64;
        ((1.0 - share) * lowest.cbrt() + share * highest.cbrt()).powi(3)
    }

    /// Charges a trial for its `baseline`. The peaks have this `sign`.
    pub(super) fn add(&mut self, suppleness: f64, baseline: &[f64], sign: f64) {
        let (mut charge, mut weights, mut filled, mut count) = (0.0, 0.0, 0.0, 0.0);
        for (k, block) in self.blocks.iter().enumerate().filter(|own| !own.1.is_nan()) {
            let above = sign * (block - baseline[k]) / self.deviation;
            let [least, most] =
                [MISSED, CAPS[usize::from(above < 0.0)]].map(|knee| 1.0 + (above / knee).powi(2));
            let weight = 1.0 + AT_ENDS * ((2 * k + 1) as f64 / baseline.len() as f64 - 1.0).powi(4);
            charge += weight * (least / most).ln();
            filled += f64::from(above > 0.0) / (1.0 + (IN_PEAK / above).powi(4));
            (weights, count) = (weights + weight, count + 1.0);
        }
        let price = SUPPLENESS[0] + SUPPLENESS[1] / self.in_a_peak;
        self.trials.push((
            charge / weights + price * suppleness,
            Verdict {
                suppleness,
                filled: filled / count,
            },
        ));
    }

    pub(super) fn verdict(&self) -> Verdict {
        let least = self
            .trials
            .iter()
            .map(|trial| trial.0)
            .fold(f64::INFINITY, f64::min);
        let total = |of: fn(&Verdict) -> f64| {
            let each = self
                .trials
                .iter()
                .map(|(charge, own)| ((least - charge) / (TIE * least * least)).exp() * of(own));
            each.sum::<f64>()
        };
        let weights = total(|_| 1.0);
        Verdict {
            suppleness: weights / total(|own| own.suppleness.recip()),
            filled: total(|own| own.filled) / weights,
        }
    }
}
