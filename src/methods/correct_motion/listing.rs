//! Turns one channel's artifact into steps, pulses and a list of events.

use crate::engine::Component::{Corrected, Pulses, Steps};
use crate::engine::{Channel, Event, EventKind};
use crate::{Result, buffer};
use std::ops::Range;

/// An event is where the artifact is plain. Gentler corrections lie around that, and are not listed. It
/// takes in this many seconds on each side, and so any lull of twice that.
const MARGIN: f64 = 0.75;

/// An artifact is a step if it ends at least this share of its peak from where it began.
const LASTING: f64 = 0.5;

/// The kind and the size of an artifact with these slow `moves` and these `spikes`.
fn measure(moves: &[f64], spikes: &[f64]) -> (EventKind, f64) {
    let (mut net, mut peak) = (0.0, 0.0f64);
    for (change, spike) in moves.iter().zip(spikes) {
        net += change;
        peak = if (net + spike).abs() > peak.abs() {
            net + spike
        } else {
            peak
        };
    }
    match net.abs() > LASTING * peak.abs() {
        true => (EventKind::Step, net),
        false => (EventKind::Pulse, peak),
    }
}

/// The next stretch from `start` whose ends `hold`, and which has no more than `lull` values in a row that do not.
#[inline(always)]
fn next_run(
    values: &[f64],
    start: usize,
    lull: usize,
    holds: impl Fn(f64) -> bool,
) -> Option<Range<usize>> {
    let first = start + values[start..].iter().position(|&value| holds(value))?;
    let mut end = first;
    loop {
        end += values[end..]
            .iter()
            .take_while(|&&value| holds(value))
            .count();
        match values[end..]
            .iter()
            .take(lull + 1)
            .position(|&value| holds(value))
        {
            Some(skipped) => end += skipped,
            None => return Some(first..end),
        }
    }
}

/// `out` comes as [`deliver`](super::corrector::Corrector::deliver) leaves it.
pub(super) fn finish(y: &[f64], rate: f64, out: &mut Channel) -> Result<()> {
    list((MARGIN * rate).round() as usize, out)?;
    let [steps, pulses, corrected] = out.parts([Steps, Pulses, Corrected]);
    let (mut done, mut level) = (0, 0.0);
    while let Some(run) = next_run(steps, done, 0, |change| change != 0.0) {
        steps[done..run.start].fill(level);
        done = run.end;
        share_out(run, &mut level, steps, pulses);
    }
    steps[done..].fill(level);
    for (corrected, ((y, step), pulse)) in corrected.iter_mut().zip(y.iter().zip(steps).zip(pulses))
    {
        *corrected = y - *step - *pulse;
    }
    Ok(())
}

fn list(margin: usize, out: &mut Channel) -> Result<()> {
    let [moves, spikes, plainness] =
        [Steps, Pulses, Corrected].map(|which| &out.real[which as usize]);
    let mut done = 0;
    while let Some(plain) = next_run(plainness, done, 2 * margin, |own| own > 1.0) {
        let run = plain.start.saturating_sub(margin)..(plain.end + margin).min(moves.len());
        done = plain.end;
        let (mut kind, mut size) = measure(&moves[run.clone()], &spikes[run.clone()]);
        // A record that starts in a jolt has no level before it.
        if run.start == 0 && kind == EventKind::Step {
            (kind, size) = (EventKind::Pulse, -size);
        }
        buffer::push(
            &mut out.events,
            Event::new(run.start, run.end - 1, kind, size),
        )?;
    }
    Ok(())
}

/// Moves to the `pulses` the part of a run of slow `moves` that comes back, and sums the rest up from `step`.
fn share_out(run: Range<usize>, step: &mut f64, moves: &mut [f64], pulses: &mut [f64]) {
    let changes = moves[run.clone()].iter();
    let (net, path) = changes.fold((0.0, 0.0), |(net, path), change: &f64| {
        (net + change, path + change.abs())
    });
    // The first sample has no change, so a run from the second is at the start of the record.
    let is_first = run.start == 1;
    // The step rises wherever the artifact moves its way.
    let (way, share) = (
        net.signum(),
        if is_first {
            0.0
        } else {
            net / (path + net.abs())
        },
    );
    let (mut level, mut height, last) = (
        if is_first { -net } else { 0.0 },
        *step,
        pulses[run.end - 1],
    );
    pulses[run.start - 1] += level;
    for (change, pulse) in moves[run.clone()].iter_mut().zip(&mut pulses[run.clone()]) {
        let lasting = share * (way * *change + change.abs());
        level += *change - lasting;
        height += lasting;
        (*change, *pulse) = (height, *pulse + level);
    }
    (*step, pulses[run.end - 1]) = (height, last);
}
