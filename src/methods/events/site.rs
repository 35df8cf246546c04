//! One place in the record, where shapes are tried while the nearest atoms adjust their sizes.

use super::atom::Atom;
use super::metric::score;
use super::model::Model;
use super::shape::{Bends, Shape};
use crate::linalg::dense;
use crate::{Result, buffer};

/// The atoms that adjust. In white noise the two nearest steps would be enough.
const NEAR: usize = 6;

/// A shape must have this share of its energy left once those atoms are taken out of it. With less, its
/// size and theirs would be large and opposite.
const DISTINCT: f64 = 1e-3;

/// What is known of a unit bend, or of a sum of them.
#[derive(Clone, Copy, Default)]
struct Projection {
    /// Its product with the residual, once the near atoms have adjusted.
    score: f64,
    /// Its products with those atoms, after [`dense::descend`].
    near: [f64; NEAR],
}

/// A shape's best size, and the fall in the squared error that it brings.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub shape: Shape,
    pub size: f64,
    pub gain: f64,
}

#[derive(Default)]
pub(super) struct Site {
    /// The atoms that were lifted from here, and the indices of those that adjust.
    lifted: Vec<Atom>,
    near: Vec<usize>,
    distances: Vec<(usize, usize)>,
    /// The factors of their products with each other, and their scores after [`dense::descend`].
    gram: Vec<f64>,
    pull: [f64; NEAR],
    /// For each sample: the visit in which it was last worked out, and what was found.
    known: Vec<(u64, Projection)>,
    visit: u64,
}

impl Site {
    /// Starts at the samples of `span`, as if the `lifted` atoms were not there.
    pub(super) fn open(
        &mut self,
        model: &Model,
        span: (usize, usize),
        lifted: &[usize],
    ) -> Result<()> {
        let Model { atoms, metric, .. } = model;
        self.visit += 1;
        buffer::resize_with(&mut self.known, model.len(), Default::default)?;
        buffer::assign(&mut self.lifted, lifted.iter().map(|&index| atoms[index]))?;
        buffer::clear_for(&mut self.distances, atoms.len())?;
        let others = atoms
            .iter()
            .enumerate()
            .filter(|(index, _)| !lifted.contains(index));
        self.distances.extend(others.map(|(index, atom)| {
            let apart = |t: usize| t.abs_diff(span.0).min(t.abs_diff(span.1));
            (apart(atom.span.0).min(apart(atom.span.1)), index)
        }));
        if self.distances.len() > NEAR {
            self.distances.select_nth_unstable(NEAR);
            self.distances.truncate(NEAR);
        }
        buffer::assign(
            &mut self.near,
            self.distances.iter().map(|&(_, index)| index),
        )?;

        let count = self.near.len();
        buffer::refill(&mut self.gram, count * count, 0.0)?;
        self.pull = [0.0; NEAR];
        for (i, &index) in self.near.iter().enumerate() {
            let bends = &atoms[index].bends;
            for j in 0..=i {
                self.gram[i * count + j] = metric.product(bends, &atoms[self.near[j]].bends);
            }
            let lifted = self
                .lifted
                .iter()
                .map(|atom| atom.size * metric.product(&atom.bends, bends));
            self.pull[i] = score(&model.scores, bends) + lifted.sum::<f64>();
        }
        dense::factor(&mut self.gram, count);
        dense::descend(&self.gram, &mut self.pull[..count]);
        Ok(())
    }

    fn overlap(&self, a: &[f64; NEAR], b: &[f64; NEAR]) -> f64 {
        dense::inverse_form(&self.gram, &a[..self.near.len()], b)
    }

    fn work_out(&mut self, model: &Model, t: usize) {
        let mut near = [0.0; NEAR];
        for (product, &index) in near.iter_mut().zip(&self.near) {
            *product = model.metric.with_bend(&model.atoms[index].bends, t);
        }
        dense::descend(&self.gram, &mut near[..self.near.len()]);
        let lifted = self
            .lifted
            .iter()
            .map(|atom| atom.size * model.metric.with_bend(&atom.bends, t));
        let score = model.scores[t] + lifted.sum::<f64>() - self.overlap(&near, &self.pull);
        self.known[t] = (self.visit, Projection { score, near });
    }

    #[inline]
    fn project(&mut self, model: &Model, bends: &Bends) -> Projection {
        let mut sum = Projection::default();
        for &(t, bend) in bends.iter() {
            if self.known[t].0 != self.visit {
                self.work_out(model, t);
            }
            let unit = &self.known[t].1;
            sum.score += bend * unit.score;
            (0..NEAR).for_each(|j| sum.near[j] += bend * unit.near[j]);
        }
        sum
    }

    pub(super) fn try_shape(&mut self, model: &Model, shape: Shape) -> Trial {
        let bends = shape.bends(model.len());
        let Projection { score, near } = self.project(model, &bends);
        let alone = model.metric.product(&bends, &bends);
        let energy = alone - self.overlap(&near, &near);
        let size = if energy > DISTINCT * alone.abs() {
            score / energy
        } else {
            0.0
        };
        Trial {
            shape,
            size,
            gain: size * score,
        }
    }

    /// The gain of the two lifted atoms together.
    pub(super) fn gain_of_pair(&mut self, model: &Model) -> f64 {
        let bends = [self.lifted[0].bends, self.lifted[1].bends];
        let parts = bends.map(|bends| self.project(model, &bends));
        let entry = |i: usize, j: usize| {
            model.metric.product(&bends[i], &bends[j])
                - self.overlap(&parts[i].near, &parts[j].near)
        };
        let (mut gram, mut scores) = (
            [entry(0, 0), 0.0, entry(1, 0), entry(1, 1)],
            parts.map(|part| part.score),
        );
        dense::factor(&mut gram, 2);
        dense::descend(&gram, &mut scores);
        dense::inverse_form(&gram, &scores, &scores)
    }

    /// Takes the lifted atoms out of the scores, puts `trial` in, and adjusts the near atoms. The
    /// caller updates the list of atoms to match.
    pub(super) fn commit(&mut self, model: &mut Model, trial: Option<Trial>) -> Option<Atom> {
        let new = trial.map(|trial| Atom::new(trial.shape, model.len(), trial.size));
        let mut changes = self.pull;
        if let Some(new) = &new {
            let near = self.project(model, &new.bends).near;
            (0..NEAR).for_each(|j| changes[j] -= new.size * near[j]);
            model
                .metric
                .take_from(&mut model.scores, &new.bends, new.size);
        }
        dense::ascend(&self.gram, &mut changes[..self.near.len()]);
        for old in &self.lifted {
            model
                .metric
                .take_from(&mut model.scores, &old.bends, -old.size);
        }
        for (&index, change) in self.near.iter().zip(changes) {
            model.atoms[index].size += change;
            model
                .metric
                .take_from(&mut model.scores, &model.atoms[index].bends, change);
        }
        new
    }
}
