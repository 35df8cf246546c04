//! Proposes places and rough shapes for new atoms, by matched filters.

use super::metric::score;
use super::model::Model;
use super::shape::{Form, Shape};
use crate::linalg::reduce;
use crate::{Result, buffer};

/// Each run of this many samples proposes its best shape.
const CELL: usize = 8;

/// A rough shape in a rough place has at least this share of the gain of the right one.
pub(super) const ROUGH: f64 = 0.7;

#[derive(Clone, Copy)]
pub(super) struct Proposal {
    pub shape: Shape,
    /// Its gain, if no other atom adjusts, over the noise's variance there.
    pub gain: f64,
}

/// The rough shapes, with their feet at 0.
fn templates() -> impl Iterator<Item = Shape> {
    let ramps = [1, 3, 8, 20].map(|rise| Shape::ramp(0, rise));
    let boxes =
        [0, 1, 2, 4, 7, 11, 17, 26, 40].map(|hold| Shape::pulse(Form::Trapezium, 0, 1, hold, 1));
    let peaks =
        [2, 3, 5, 8, 13, 21, 34, 55].map(|side| Shape::pulse(Form::Trapezium, 0, side, 0, side));
    let decays = [(1, 4), (1, 14), (8, 30), (20, 100)]
        .map(|(rise, fall)| Shape::pulse(Form::Decay, 0, rise, 0, fall));
    ramps.into_iter().chain(boxes).chain(peaks).chain(decays)
}

/// The gain of a shape when no atom adjusts.
pub(super) fn plain_gain(model: &Model, shape: Shape) -> f64 {
    let bends = shape.bends(model.len());
    score(&model.scores, &bends).powi(2) / model.metric.product(&bends, &bends)
}

#[derive(Default)]
pub(super) struct Scan {
    /// The shapes that may gain the bar, best first.
    pub proposals: Vec<Proposal>,
    /// For each foot that keeps the template inside the record: its score, and its energy.
    scores: Vec<f64>,
    energies: Vec<f64>,
}

impl Scan {
    pub(super) fn run(&mut self, model: &Model, bar: f64) -> Result<()> {
        let n = model.len();
        let nothing = Proposal {
            shape: Shape::ramp(0, 1),
            gain: ROUGH * bar,
        };
        buffer::refill(&mut self.proposals, n.div_ceil(CELL), nothing)?;
        for template in templates() {
            if template.rise > model.limits.rise || template.fall > model.limits.fall {
                continue;
            }
            let bends = template.bends(usize::MAX / 2);
            let inside = n.saturating_sub(bends[bends.len() - 1].0);
            buffer::refill(&mut self.scores, inside, 0.0)?;
            buffer::refill(&mut self.energies, inside, 0.0)?;
            if inside > 0 {
                bends.iter().for_each(|&(t, bend)| {
                    reduce::add_scaled(&mut self.scores, bend, &model.scores[t..])
                });
                model.metric.energies(&bends, &mut self.energies);
            }
            let least = ROUGH * bar * model.loudness.least();
            for foot in 0..inside {
                let (square, energy) = (self.scores[foot].powi(2), self.energies[foot]);
                if square > least * energy {
                    self.propose(
                        model,
                        Shape {
                            foot: foot as isize,
                            ..template
                        },
                        square / energy,
                    );
                }
            }
            let cut = (-template.rise..0).chain(inside as isize..n as isize - template.rise);
            for foot in cut.step_by((template.rise as usize / 2).max(1)) {
                let shape = Shape { foot, ..template };
                if model.limits.admit(shape) {
                    self.propose(model, shape, plain_gain(model, shape));
                }
            }
        }
        self.proposals
            .retain(|proposal| proposal.gain > nothing.gain);
        self.proposals
            .sort_unstable_by(|a, b| b.gain.total_cmp(&a.gain));
        Ok(())
    }

    #[inline]
    fn propose(&mut self, model: &Model, shape: Shape, gain: f64) {
        let top = (shape.foot + shape.rise).clamp(0, model.len() as isize - 1) as usize;
        let gain = gain / model.loudness.at(top);
        if gain > self.proposals[top / CELL].gain && model.limits.admit(shape) {
            self.proposals[top / CELL] = Proposal { shape, gain };
        }
    }
}

/// The likeliest place for a step between the samples `from` and `to`, if the atoms there adjust.
/// Its plain gain can be far less than its true one.
pub(super) fn step_between(model: &Model, from: usize, to: usize) -> Option<Shape> {
    let strength = |foot: usize| {
        let weight = ((foot + 1 - from) * (to - foot)) as f64;
        (
            foot,
            (model.scores[foot] - model.scores[foot + 1]).powi(4) / weight,
        )
    };
    let (foot, _) = (from..to)
        .map(strength)
        .max_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(Shape::ramp(foot as isize, 1))
}
