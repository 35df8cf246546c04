//! Finds the best shape at a site, by moving its corners.

use super::model::Model;
use super::shape::{Form, Shape};
use super::site::{Site, Trial};

/// How far a corner is moved, in turn.
const STRIDES: [isize; 15] = [1, 2, 3, 4, 6, 9, 13, 19, 28, 42, 63, 95, 142, 213, 320];

/// A move goes on to longer strides until this many in a row are worse than the last.
const PATIENCE: usize = 3;

/// The passes over all moves. Most shapes settle in two.
const MOST_PASSES: usize = 6;

/// Another form is polished only if its first pass comes within this share of the best gain.
const PROMISING: f64 = 0.8;

/// Changes of the foot, the rise, the hold and the fall.
type Move = [isize; 4];
const SHIFT: Move = [1, 0, 0, 0];
const FOOT: Move = [-1, 1, 0, 0];
const FALL: Move = [0, 0, 0, 1];
const STEP_MOVES: &[Move] = &[SHIFT, [0, 1, 0, 0], FOOT, [-1, 2, 0, 0]];
const DECAY_MOVES: &[Move] = &[FALL, SHIFT, [0, 1, 0, 0], FOOT];
const TRAPEZIUM_MOVES: &[Move] = &[
    [0, 0, 1, 0],
    [-1, 0, 1, 0],
    [-1, 1, 0, 1],
    FALL,
    SHIFT,
    FOOT,
    [0, 1, 0, -1],
    [0, 1, -1, 0],
    [0, 0, -1, 1],
    [-1, 2, -2, 2],
    [0, 1, -2, 1],
];

/// The search at one open site.
pub(super) struct Carver<'a> {
    pub model: &'a Model,
    pub site: &'a mut Site,
    /// The gain that is worth one squared error here.
    pub variance: f64,
    /// The share of each shape's cost that counts.
    pub thrift: f64,
}

impl Carver<'_> {
    pub(super) fn merit(&self, trial: Trial) -> f64 {
        trial.gain / self.variance - self.thrift * self.model.cost(trial.shape)
    }

    fn attempt(&mut self, shape: Shape) -> Option<Trial> {
        self.model
            .admitted(shape)
            .map(|shape| self.site.try_shape(self.model, shape))
    }

    /// The best of `start` and the shapes that one move leads to.
    fn slide(&mut self, start: Trial, [foot, rise, hold, fall]: Move) -> Trial {
        let (mut best, from, mut highest) = (start, start.shape, self.merit(start));
        for sign in [1, -1] {
            let (mut last, mut worse) = (start.gain, 0);
            for stride in STRIDES.map(|stride| sign * stride) {
                let Some(trial) = self.attempt(Shape {
                    form: from.form,
                    foot: from.foot + stride * foot,
                    rise: from.rise + stride * rise,
                    hold: from.hold + stride * hold,
                    fall: from.fall + stride * fall,
                }) else {
                    break;
                };
                if trial.gain > highest * self.variance && self.merit(trial) > highest {
                    (best, highest) = (trial, self.merit(trial));
                }
                (last, worse) = (trial.gain, if trial.gain > last { 0 } else { worse + 1 });
                if worse == PATIENCE {
                    break;
                }
            }
        }
        best
    }

    /// Makes up to `passes` over the moves of a form, while they help.
    fn polish(&mut self, mut best: Trial, passes: usize) -> Trial {
        let moves = match best.shape.form {
            Form::Ramp | Form::Settle => STEP_MOVES,
            Form::Decay => DECAY_MOVES,
            Form::Trapezium => TRAPEZIUM_MOVES,
            Form::Trend => &[],
        };
        let mut idle = 0;
        for &change in moves.iter().cycle().take(passes * moves.len()) {
            let before = best.shape;
            best = self.slide(best, change);
            idle = if best.shape == before { idle + 1 } else { 0 };
            if idle == moves.len() {
                break;
            }
        }
        best
    }

    /// The best step and the best pulse near `shape`.
    pub(super) fn carve(&mut self, shape: Shape) -> Option<[Option<Trial>; 2]> {
        let start = self.attempt(shape)?;
        let mut best = self.polish(start, MOST_PASSES);
        let Shape {
            foot,
            rise,
            hold,
            fall,
            ..
        } = best.shape;
        let limits = self.model.limits;
        let (fall, length) = match best.shape.is_step() {
            true => (limits.rise / 2, limits.fall / 3),
            false => (fall, hold + fall / 2),
        };
        let rivals = [
            Shape::ramp(foot, rise),
            Shape::ramp(foot, 1),
            Shape {
                form: Form::Settle,
                ..Shape::ramp(foot, (rise / 2).max(1))
            },
            Shape::ramp(foot + rise + hold, fall),
            Shape::pulse(Form::Decay, foot, rise, 0, length.clamp(1, limits.fall)),
            Shape::pulse(Form::Trapezium, foot, rise, 0, fall),
            Shape::pulse(
                Form::Trapezium,
                foot + rise / 2,
                1,
                (rise / 2 + length).min(8),
                1,
            ),
        ];
        let (own, mut winners) = (best.shape, [None; 2]);
        winners[usize::from(!own.is_step())] = Some(best);
        for (index, rival) in rivals.into_iter().enumerate() {
            if rival == own || rivals[..index].contains(&rival) || (own.is_step() && index == 3) {
                continue;
            }
            let Some(mut trial) = self.attempt(rival) else {
                continue;
            };
            if trial.gain > (1.0 - PROMISING) * best.gain {
                trial = self.polish(trial, 1);
            }
            if trial.gain > PROMISING * best.gain {
                trial = self.polish(trial, MOST_PASSES);
            }
            if self.merit(trial) > self.merit(best) {
                best = trial;
            }
            let winner = &mut winners[usize::from(!trial.shape.is_step())];
            if winner.is_none_or(|winner| self.merit(trial) > self.merit(winner)) {
                *winner = Some(trial);
            }
        }
        Some(winners)
    }
}
