//! Finds the stretches that move far faster than the background ever does.
//!
//! No sum of simple shapes fits such a stretch to within the noise, and what was left over would spoil the
//! spectrum. So the search treats its samples as missing, and all that they hold goes to one artifact.

use crate::stats::centre_and_deviation;
use crate::{Result, buffer};
use std::array::from_fn;
use std::ops::Range;

/// A stretch is wild if it has so many changes that are so many deviations from the usual one. Fewer
/// would be a sharp step or spike, which a shape fits exactly, unless it is so large that rounding matters.
const WILD: [(usize, f64); 3] = [(10, 4.5), (4, 12.0), (1, 3e4)];

/// The most tame changes in a row within a stretch.
const BREAK: usize = 3;

/// A shorter block has too few changes to tell what is usual.
const SHORTEST_BLOCK: usize = 16;

/// A stretch goes on outwards while the signal moves by this many deviations.
const MOVING: f64 = 2.5;

/// The usual change is measured in this many blocks of a window. No stretch is longer than one, so a noise
/// level that rises for longer is not taken for one.
const BLOCKS: usize = 6;

/// The lags at which a stretch's tails are followed. Each is twice the last.
const LAGS: usize = 7;

/// The usual change over some lag, and its deviation.
#[derive(Clone, Copy, Default)]
struct Usual {
    change: f64,
    deviation: f64,
}

impl Usual {
    /// The change of `y` from `t` over `lag`, in deviations from this. It is NaN if unknown.
    fn surprise(self, y: &[f64], t: usize, lag: usize) -> f64 {
        y.get(t.saturating_add(lag)).map_or(f64::NAN, |later| {
            (later - y[t] - self.change) / self.deviation
        })
    }
}

#[derive(Default)]
pub(super) struct Wild {
    /// In order and apart.
    pub stretches: Vec<Range<usize>>,
    scratch: Vec<f64>,
}

impl Wild {
    /// `y` has noise of at least 1, but only its `live` samples show it.
    pub(super) fn find(&mut self, y: &[f64], live: &[bool]) -> Result<()> {
        self.stretches.clear();
        let block = y.len().div_ceil(BLOCKS);
        if block < SHORTEST_BLOCK {
            return Ok(());
        }
        buffer::clear_for(&mut self.scratch, y.len())?;
        let own: [Usual; BLOCKS] =
            from_fn(|index| self.usual(y, live, index * block..(index + 1) * block, 1));
        let local: [Usual; BLOCKS] = from_fn(|index| {
            let near = &own[index.saturating_sub(1)..(index + 2).min(BLOCKS)];
            let deviation = near
                .iter()
                .fold(0.0, |most, usual| usual.deviation.max(most));
            Usual {
                deviation,
                ..own[index]
            }
        });
        let (mut t, mut by_lag) = (0, None);
        while t + 1 < y.len() {
            let (mut last, mut counts) = (t, [0; WILD.len()]);
            for next in t..y.len() - 1 {
                let surprise = local[next / block].surprise(y, next, 1).abs();
                (0..WILD.len())
                    .for_each(|rule| counts[rule] += usize::from(surprise > WILD[rule].1));
                last = if surprise > WILD[0].1 { next } else { last };
                if counts[0] == 0 || next > last + BREAK {
                    break;
                }
            }
            let is_wild = (0..WILD.len()).any(|rule| counts[rule] >= WILD[rule].0);
            if is_wild && last - t < block {
                let by_lag = by_lag.get_or_insert_with(|| {
                    from_fn(|level| self.usual(y, live, 0..y.len(), 1 << level))
                });
                let (from, to) = widen(y, by_lag, t, last + 1);
                self.add(from..to + 1, y.len())?;
            }
            t = last + 1;
        }
        self.stretches
            .retain(|stretch| 2 * stretch.len() <= y.len());
        Ok(())
    }

    fn usual(&mut self, y: &[f64], live: &[bool], samples: Range<usize>, lag: usize) -> Usual {
        let pairs = samples.filter(|&t| t + lag < y.len() && live[t] && live[t + lag]);
        self.scratch.clear();
        self.scratch.extend(pairs.map(|t| y[t + lag] - y[t]));
        let (change, deviation) = centre_and_deviation(&mut self.scratch);
        Usual {
            change,
            deviation: deviation.max(1.0),
        }
    }

    /// Adds the samples between the ends of `ends`, and an end that is the record's own.
    fn add(&mut self, ends: Range<usize>, n: usize) -> Result<()> {
        let mut new =
            ends.start + usize::from(ends.start > 0)..ends.end - usize::from(ends.end < n);
        if new.is_empty() {
            return Ok(());
        }
        // A few samples between it and an end of the record are no level to measure it from.
        let few = BREAK + new.len() / 2;
        new = if new.start < few { 0 } else { new.start }..if new.end + few > n {
            n
        } else {
            new.end
        };
        while let Some(last) = self.stretches.last()
            && new.start <= last.end + BREAK + last.len().min(new.len()) / 2
        {
            new = last.start.min(new.start)..last.end.max(new.end);
            self.stretches.pop();
        }
        buffer::push(&mut self.stretches, new)
    }
}

/// Moves the first and the last sample of a stretch outwards, to where the signal is at rest.
fn widen(y: &[f64], by_lag: &[Usual; LAGS], mut from: usize, mut to: usize) -> (usize, usize) {
    let length = to - from;
    // A slow tail moves the same way twice running, which a step nearby does not.
    let moves = |near: usize, far: usize, level: usize| {
        let [near, far] = [near, far].map(|t| by_lag[level].surprise(y, t, 1 << level));
        near.abs() > MOVING && (level == 0 || far * near.signum() > 0.3 * MOVING)
    };
    for level in (0..LAGS).take_while(|level| 1 << level <= length) {
        let lag = 1 << level;
        while moves(from.wrapping_sub(lag), from.wrapping_sub(2 * lag), level) {
            from -= lag;
        }
        while moves(to, to + lag, level) {
            to += lag;
        }
    }
    (from, to)
}
