//! From the pieces of one artifact to its events. It is a step only if the level ends up elsewhere.

use super::atom::Atom;
use super::evidence::inflation;
use super::group::{MISFIT, Piece, Source};
use super::metric::score;
use super::model::Model;
use super::shape::Shape;
use crate::engine::{Event, EventKind};
use crate::{Result, buffer};

/// A step that goes beyond its two levels by this share of its height has a pulse on it. A filter's
/// ringing is less.
const OVERSHOOT: f64 = 0.3;

/// One artifact, within a window.
#[derive(Default)]
pub(super) struct Artifact {
    pub first: usize,
    /// From `first` on. After it, the pulse is 0 and the step keeps its last value.
    pub step: Vec<f64>,
    pub pulse: Vec<f64>,
    pub events: [Option<Event>; 2],
}

fn is_member(pieces: &[Piece], index: usize) -> bool {
    pieces
        .iter()
        .any(|piece| piece.source == Source::Atom(index))
}

fn members<'a>(model: &'a Model, pieces: &'a [Piece]) -> impl Iterator<Item = &'a Atom> {
    pieces.iter().filter_map(|piece| piece.atom(&model.atoms))
}

impl Artifact {
    /// `y` has the samples that the model was not shown. A shift must gain `bar` to be a step.
    pub(super) fn describe(
        &mut self,
        model: &mut Model,
        y: &[f64],
        pieces: &[Piece],
        bar: f64,
    ) -> Result<()> {
        let shift = self.draw(model, y, pieces)?;
        let largest = members(model, pieces).max_by(|a, b| a.size.abs().total_cmp(&b.size.abs()));
        let inflation = largest.map_or(model.loudness.at(self.first), |atom| {
            inflation(model, atom.shape)
        });
        let (first, len) = (self.first, self.pulse.len());
        let event = |kind, span: (usize, usize), size, variance: f64| {
            let (start, end, error) = (
                first + span.0,
                first + span.1,
                (inflation * variance).sqrt(),
            );
            Some(Event {
                start,
                end,
                kind,
                size,
                error,
            })
        };
        self.events = [None; 2];

        // A level that is briefer than a tangled artifact is part of it.
        let margin = (model.limits.margin as usize).max(if pieces.len() > 1 { len / 2 } else { 0 });
        let sides =
            [0..first, first + len - 1..model.len()].map(|side| model.count_seen(side) >= margin);
        // The background's own change over the span is a doubt in any shift, and in a wild peak.
        let across = Shape::ramp(first as isize - 1, len as isize).bends(model.len());
        let wander = model.metric.product(&across, &across).recip();
        if let Some(shift) = shift {
            let variance = model.variance(|index, atom| {
                f64::from(atom.shape.is_step() && is_member(pieces, index))
            });
            let beyond = |x: &f64| (x - shift.max(0.0)).max(shift.min(0.0) - x);
            let overshoot = self.pulse.iter().map(beyond).fold(0.0, f64::max);
            if overshoot <= OVERSHOOT * shift.abs() && (sides == [true; 2] || pieces.len() == 1) {
                std::mem::swap(&mut self.step, &mut self.pulse);
                self.step[len - 1] = shift;
                self.events[0] = event(EventKind::Step, (0, len - 1), shift, variance);
                return Ok(());
            }
            let (net, variance) = (
                shift + wander * score(&model.scores, &across),
                variance.max(wander),
            );
            let is_shift = sides == [true; 2]
                && net * net > bar * inflation * variance
                && net.abs() > MISFIT * overshoot;
            self.end_at(if is_shift { net } else { 0.0 }, shift, sides);
            if is_shift {
                let place = self.separate(net);
                self.events[0] = event(EventKind::Step, (place, place), net, variance);
            }
        }

        let height = |t: &usize| {
            if y[first + t].is_nan() {
                0.0
            } else {
                self.pulse[*t].abs()
            }
        };
        let peak = (0..len)
            .max_by(|a, b| height(a).total_cmp(&height(b)))
            .unwrap_or(0);
        let mut variance = model.variance(|index, atom| {
            let mut height = [0.0];
            if is_member(pieces, index) {
                atom.shape.add_to(&mut height, first + peak, 1.0);
            }
            height[0]
        });
        if height(&peak) == 0.0 {
            self.pulse.fill(0.0);
            return Ok(());
        }
        // The peak of a tangle is known no better than one sample is.
        let of_sample = model.metric.precisions().0.recip();
        if !model.seen[first + peak] {
            variance += of_sample + 0.25 * wander.clamp(0.0, f64::MAX);
        } else if pieces.len() > 1 {
            variance = variance.max(of_sample);
        }
        // Straight sides only stand for curved ones, and may meet above or below the true peak.
        let is_sloped = |atom: &Atom| atom.shape.rise + atom.shape.fall > 2;
        if model.seen[first + peak] && members(model, pieces).any(is_sloped) {
            variance += (MISFIT * self.pulse[peak]).powi(2) / inflation;
        }
        self.events[1] = event(EventKind::Pulse, (0, len - 1), self.pulse[peak], variance);
        Ok(())
    }

    /// Puts the sum of the pieces in `pulse`. Returns the sum of the steps, if there are any.
    fn draw(&mut self, model: &Model, y: &[f64], pieces: &[Piece]) -> Result<Option<f64>> {
        let first = pieces[0].span.0;
        let last = pieces
            .iter()
            .fold(first, |last, piece| last.max(piece.span.1));
        self.first = first;
        buffer::refill(&mut self.step, last + 1 - first, 0.0)?;
        buffer::refill(&mut self.pulse, last + 1 - first, 0.0)?;
        members(model, pieces)
            .for_each(|atom| atom.shape.add_to(&mut self.pulse, first, atom.size));
        for piece in pieces
            .iter()
            .filter(|piece| matches!(piece.source, Source::Wild(_)))
        {
            for t in (piece.span.0..=piece.span.1).filter(|&t| !y[t].is_nan()) {
                self.pulse[t - first] += y[t] - model.level(t);
            }
        }
        let steps = members(model, pieces).filter(|atom| atom.shape.is_step());
        Ok(steps.map(|atom| atom.size).reduce(|a, b| a + b))
    }

    /// Tilts the pulse to end at `wanted` rather than at `shift`. If the record has no level on one of
    /// its two `sides`, the other side's is the one that counts.
    fn end_at(&mut self, wanted: f64, shift: f64, sides: [bool; 2]) {
        let len = self.pulse.len() as f64;
        for (t, x) in self.pulse.iter_mut().enumerate() {
            *x += match sides {
                [false, _] => -shift,
                [true, false] => 0.0,
                [true, true] => (wanted - shift) * (t + 1) as f64 / len,
            };
        }
    }

    /// Moves a step of `net` out of the pulse, where that leaves the least of it. Returns that place.
    fn separate(&mut self, net: f64) -> usize {
        let (mut left, mut least, mut place) = (0.0, 0.0, 0);
        for (t, x) in self.pulse.iter().enumerate() {
            if left < least {
                (least, place) = (left, t);
            }
            left += x.abs() - (x - net).abs();
        }
        self.step[place..].fill(net);
        self.pulse[place..].iter_mut().for_each(|x| *x -= net);
        place
    }
}
