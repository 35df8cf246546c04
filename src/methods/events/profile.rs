//! The background's spectrum over a whole record, and the cut-off and the weights that suit it.

use crate::filter::butterworth::Butterworth;
use crate::signal::spectrum::Band;
use crate::{Result, buffer};
use std::f64::consts::PI;

/// Above this cut-off, in cycles a sample, a baseline would follow pulses of a few samples.
const HIGHEST_CUTOFF: f64 = 0.05;

/// The cut-offs that are tried are this factor apart. The lowest wins at which a step stands out by this
/// share of the most, as its baseline is the smoothest.
const RUNG: f64 = 1.15;
const NEARLY_BEST: f64 = 0.93;

/// A smooth wave has this many times the power that there is an octave above it. It belongs to the baseline,
/// even if a step would stand out as well beside it.
const WAVE: f64 = 12.0;

/// The means of blocks show the spectrum up to this frequency of theirs, in radians. Beyond it they hold
/// power that was folded down.
const UNFOLDED: f64 = 0.25;

#[derive(Clone, Copy)]
struct Line {
    /// In radians a sample.
    frequency: f64,
    width: f64,
    power: f64,
}

#[derive(Default)]
pub(crate) struct Profile {
    /// In no order. There are none for a constant record.
    lines: Vec<Line>,
    /// The powers are in units of its square.
    unit: f64,
    samples: usize,
    pub(super) steps: usize,
}

fn lines(bands: &[Band], block: usize, scale: f64) -> impl ExactSizeIterator<Item = Line> + Clone {
    let (block, length) = (
        block as f64,
        bands.last().map_or(1, |band| band.coefficients.end) as f64,
    );
    bands.iter().map(move |band| Line {
        frequency: band.frequency / block,
        width: band.count() * PI / (length * block),
        power: band.power * block * scale,
    })
}

impl Profile {
    pub(super) fn start(&mut self, bands: &[Band], unit: f64, samples: usize) -> Result<()> {
        (self.unit, self.samples) = (unit, samples);
        buffer::assign(&mut self.lines, lines(bands, 1, 1.0))
    }

    /// Takes the lowest frequencies from the `bands` of the means of blocks.
    pub(super) fn extend_down(&mut self, bands: &[Band], unit: f64, block: usize) -> Result<()> {
        let is_low = |line: &Line| line.frequency * (block as f64) < UNFOLDED;
        if !bands.is_empty() {
            self.lines.retain(|line| !is_low(line));
        }
        let mut low = lines(bands, block, (unit / self.unit).powi(2)).filter(is_low);
        low.try_for_each(|line| buffer::push(&mut self.lines, line))
    }

    /// The sum over the lines of `term`, which gets the high-pass filter's squared gain, the first
    /// difference's, and the power.
    fn sum(&self, filter: Butterworth, term: impl Fn(f64, f64, f64) -> f64) -> f64 {
        let each = self.lines.iter().map(|line| {
            let tangent = (0.5 * line.frequency).tan();
            let difference = 4.0 / (1.0 + tangent.powi(-2));
            line.width * term(filter.squared_gain(tangent), difference, line.power)
        });
        each.sum()
    }

    /// Twice the frequency of the quickest smooth wave that a baseline could follow, or 0.
    fn above_waves(&self) -> f64 {
        let cutoff = |line: &Line| line.frequency / PI;
        let is_wave = |line: &&Line| {
            let octave = |other: &&Line| {
                (2.0 * line.frequency..3.0 * line.frequency).contains(&other.frequency)
            };
            let above = self
                .lines
                .iter()
                .filter(octave)
                .fold(0.0, |most, other| other.power.max(most));
            cutoff(line) <= HIGHEST_CUTOFF && above > 0.0 && line.power > WAVE * above
        };
        self.lines
            .iter()
            .filter(is_wave)
            .map(cutoff)
            .fold(0.0, f64::max)
    }

    /// The cut-off, in cycles a sample, at which a filter of this order shows steps best.
    ///
    /// A lower one lets in more of a step, and more drift. With under half a cycle between two steps, the
    /// weights that suit it would shrink both away.
    pub(crate) fn cutoff(&self, order: usize) -> f64 {
        let lowest = (0.5 * (self.steps + 1) as f64 / self.samples as f64).min(HIGHEST_CUTOFF);
        let lowest = lowest.max(self.above_waves());
        let rungs = std::iter::successors(Some(lowest), |cutoff| Some(cutoff * RUNG));
        let mut rungs = rungs.take_while(|&cutoff| cutoff <= HIGHEST_CUTOFF);
        let clarity = |cutoff: f64| {
            let filter = Butterworth::new(order, cutoff);
            let step = self.sum(filter, |gain, difference, _| gain / difference);
            step / self
                .sum(filter, |gain, difference, power| {
                    gain * gain * power / difference
                })
                .sqrt()
        };
        let best = rungs.clone().map(clarity).fold(0.0, f64::max);
        rungs
            .find(|&cutoff| clarity(cutoff) >= NEARLY_BEST * best)
            .unwrap_or(lowest)
    }

    /// The deviations of the white noises that would pull as hard as this background does, through this
    /// filter, on a value of the pulses and on a difference.
    pub(crate) fn as_white(&self, filter: Butterworth) -> [f64; 2] {
        [0, 1].map(|order| {
            let weight = |gain: f64, difference: f64| gain * gain / difference.powi(order);
            let weighted = self.sum(filter, |gain, difference, power| {
                weight(gain, difference) * power
            });
            let all = self.sum(filter, |gain, difference, _| weight(gain, difference));
            if all > 0.0 {
                self.unit * (weighted / all).sqrt()
            } else {
                self.unit
            }
        })
    }
}
