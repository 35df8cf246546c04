//! Searches a record sample by sample, and then a long one in ever coarser blocks.
//!
//! A window sees nothing that is much slower than itself. The means of blocks bring such events within
//! reach, once the briefer ones are out.

use super::floor::Floor;
use super::group::MISFIT;
use super::pass::{Pass, WINDOW};
use super::profile::Profile;
use crate::engine::{Event, EventKind, Tick};
use crate::signal::{Gauge, missing};
use crate::{Result, buffer};

/// Each pass has blocks this many times as long as the last.
const COARSER: usize = 16;

/// However many false events are allowed, no test passes by chance more often than this.
const LIKELIEST: f64 = 0.01;

/// The means of blocks also hold the errors of the events that were taken out, which are not Gaussian. So
/// an event must gain this many times as much there.
const COARSE_CAUTION: f64 = 1.5;

/// A slow event below this share of a briefer one that it meets is a detail of that one.
const DETAIL: f64 = 0.15;

/// The share of the work that the first pass does.
const FIRST_SHARE: f64 = 0.9;

/// The search is as likely to meet a false event as this many independent tests a sample would be.
const TESTS_EACH: f64 = 8.0;

/// A short record has room for fewer shapes: one test a sample for each this many samples.
const SHORT: f64 = 20.0;

/// The steps and pulses of a record, and the spectrum of the rest.
#[derive(Default)]
pub(crate) struct Survey {
    /// In order of time.
    pub events: Vec<Event>,
    pub steps: Vec<f64>,
    pub pulses: Vec<f64>,
    pub profile: Profile,
    /// One for each length of block, so that each keeps its tables.
    passes: Vec<Pass>,
    floor: Floor,
    gauge: Gauge,
    means: Vec<f64>,
    scratch: Vec<f64>,
}

/// The gain that Gaussian noise exceeds with this probability.
fn bar_for(probability: f64) -> f64 {
    // The tail is exp(−g/2) / √(π(g + 2)/2), to within 2% from g = 4 up.
    let step =
        |gain: f64, _| -2.0 * probability.ln() - (0.5 * std::f64::consts::PI * (gain + 2.0)).ln();
    (0..4).fold(-2.0 * probability.ln(), step)
}

impl Survey {
    /// Pure background gets about `false_alarms` events.
    pub(crate) fn run(&mut self, y: &[f64], false_alarms: f64, tick: Tick) -> Result<()> {
        let count = missing::count_finite(y) as f64;
        let tests = count * (count / SHORT).clamp(1.0, TESTS_EACH);
        let gain = bar_for((false_alarms / tests).clamp(f64::MIN_POSITIVE, LIKELIEST));
        let floor = Floor::of(y, &mut self.gauge, &mut self.scratch)?;
        self.floor = floor;
        let levels = 1
            + (0..)
                .take_while(|&level| y.len().div_ceil(COARSER.pow(level)) > WINDOW)
                .count();
        buffer::resize_with(&mut self.passes, levels, Pass::default)?;

        let first = &mut self.passes[0];
        first.run(y, floor, gain, &mut |fraction| tick(FIRST_SHARE * fraction))?;
        buffer::assign(&mut self.events, first.events.iter().copied())?;
        buffer::assign(&mut self.steps, first.steps.iter().copied())?;
        buffer::assign(&mut self.pulses, first.pulses.iter().copied())?;
        self.profile.start(&first.bands, floor.sigma, y.len())?;
        for level in 1..levels {
            self.go_over_blocks(y, level, COARSE_CAUTION * gain, &mut |_| tick(FIRST_SHARE))?;
        }
        self.events
            .sort_unstable_by_key(|event| (event.start, event.end, event.kind as u8));
        self.profile.steps = self
            .events
            .iter()
            .filter(|event| event.kind == EventKind::Step)
            .count();
        Ok(())
    }

    /// A sample less its events; NaN if that is not known.
    pub(crate) fn cleaned(&self, y: &[f64], t: usize) -> f64 {
        self.floor.beneath(y[t], self.pulses[t]) - self.steps[t]
    }

    fn go_over_blocks(&mut self, y: &[f64], level: usize, gain: f64, tick: Tick) -> Result<()> {
        let block = COARSER.pow(level as u32);
        let mut means = std::mem::take(&mut self.means);
        let mean = |index: usize| {
            let samples = index * block..((index + 1) * block).min(y.len());
            let cleaned = samples.map(|t| self.cleaned(y, t)).filter(|y| !y.is_nan());
            let (sum, count) = cleaned.fold((0.0, 0), |(sum, count), y| (sum + y, count + 1));
            if 2 * count > block {
                sum / count as f64
            } else {
                f64::NAN
            }
        };
        buffer::assign(&mut means, (0..y.len().div_ceil(block)).map(mean))?;
        self.means = means;
        let floor =
            Floor::of(&self.means, &mut self.gauge, &mut self.scratch)?.at_least(self.floor);
        let pass = &mut self.passes[level];
        pass.run(&self.means, floor, gain, tick)?;
        self.profile.extend_down(&pass.bands, floor.sigma, block)?;
        if pass.events.is_empty() {
            return Ok(());
        }
        for (fine, coarse) in [
            (&mut self.steps, &pass.steps),
            (&mut self.pulses, &pass.pulses),
        ] {
            add_between_centres(fine, coarse, block);
        }
        for index in 0..pass.events.len() {
            let event = self.passes[level].events[index];
            let start = (event.start * block).saturating_sub(block / 2);
            let end = (event.end * block
                + if event.kind == EventKind::Step {
                    block / 2
                } else {
                    3 * block / 2
                })
            .min(y.len() - 1);
            let event = self.unite(
                Event {
                    start,
                    end,
                    ..event
                },
                block,
                gain,
            )?;
            buffer::push(&mut self.events, event)?;
        }
        Ok(())
    }

    /// Makes one pulse of a slow event and a briefer one, if the slow one is only its return or its detail.
    fn unite(&mut self, slow: Event, block: usize, gain: f64) -> Result<Event> {
        let reach = 2 * block + (slow.end - slow.start) / 4;
        let is_whole = |brief: &Event| match brief.kind {
            EventKind::Pulse => {
                let overlap =
                    (brief.end.min(slow.end) + 1).saturating_sub(brief.start.max(slow.start));
                3 * overlap > slow.end - slow.start && slow.size.abs() < DETAIL * brief.size.abs()
            }
            EventKind::Step => {
                let doubt =
                    (gain.sqrt() * brief.error.hypot(slow.error)).max(DETAIL * brief.size.abs());
                brief.start.abs_diff(slow.start) <= reach
                    && (brief.size + shift(&slow)).abs() < doubt.min(0.5 * brief.size.abs())
            }
        };
        let Some(index) = self.events.iter().position(is_whole) else {
            return Ok(slow);
        };
        let brief = self.events.swap_remove(index);
        let mut whole = self.absorb(brief, slow)?;
        let is_misfit = |whole: Event, other: &Event| {
            (whole.start..=whole.end).contains(&other.start)
                && other.size.abs() < MISFIT * whole.size.abs()
        };
        while let Some(index) = self.events.iter().position(|other| is_misfit(whole, other)) {
            let part = self.events.swap_remove(index);
            whole = self.absorb(whole, part)?;
        }
        Ok(whole)
    }

    /// One pulse, of the size of `main`, that covers both events. Neither is in the list.
    fn absorb(&mut self, main: Event, part: Event) -> Result<Event> {
        let (start, end) = (main.start.min(part.start), main.end.max(part.end));
        let (net, len) = (shift(&main) + shift(&part), (end + 1 - start) as f64);
        let mut level = self.steps[start.saturating_sub(1)];
        let is_within =
            |event: &&Event| event.kind == EventKind::Step && (start..=end).contains(&event.start);
        // Other steps within the span stay steps. The baseline takes what is left of these two.
        buffer::refill(&mut self.scratch, end + 1 - start, 0.0)?;
        self.events
            .iter()
            .filter(is_within)
            .for_each(|event| self.scratch[event.start - start] += event.size);
        for (passed, change) in self.scratch.iter().enumerate() {
            level += change;
            let old = std::mem::replace(&mut self.steps[start + passed], level);
            self.pulses[start + passed] += old - level - net * (passed + 1) as f64 / len;
        }
        self.steps[end + 1..]
            .iter_mut()
            .for_each(|step| *step -= net);
        Ok(Event {
            start,
            end,
            kind: EventKind::Pulse,
            ..main
        })
    }
}

fn shift(event: &Event) -> f64 {
    if event.kind == EventKind::Step {
        event.size
    } else {
        0.0
    }
}

/// Adds the line through the values of `coarse`, each at the centre of its block.
fn add_between_centres(fine: &mut [f64], coarse: &[f64], block: usize) {
    for (t, x) in fine.iter_mut().enumerate() {
        let place = (t + 1).saturating_sub(block / 2);
        let (index, share) = (place / block, (place % block) as f64 / block as f64);
        let next = coarse[(index + 1).min(coarse.len() - 1)];
        *x += coarse[index] + share * (next - coarse[index]);
    }
}
