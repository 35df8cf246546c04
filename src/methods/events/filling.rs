//! Fits the missing samples together with the atoms' sizes, by conjugate gradients.
//!
//! Each missing sample is a spike of its own. Where they are filled in so, they pull on no shape.

use super::atom::Atom;
use super::metric::{Metric, sample_score, score};
use crate::linalg::{dense, reduce};
use crate::{Result, buffer};

/// The filling of missing samples stops when a step gains less than this, in squared errors, or after
/// this many. The next round goes on from there.
const FILLED: f64 = 0.01;
const MOST_FILLINGS: usize = 20;

/// What the fit moves, and what it needs.
pub(super) struct Problem<'a> {
    pub y: &'a mut [f64],
    pub atoms: &'a mut [Atom],
    pub missing: &'a [usize],
    pub metric: &'a mut Metric,
    /// The factors of the atoms' products with each other, and the residual's scores.
    pub gram: &'a [f64],
    pub scores: &'a [f64],
}

/// Each vector has an entry for each atom, and then for each missing sample.
#[derive(Default)]
pub(super) struct Filling {
    gradient: Vec<f64>,
    direction: Vec<f64>,
    curvature: Vec<f64>,
    signal: Vec<f64>,
}

impl Filling {
    pub(super) fn run(&mut self, problem: Problem) -> Result<()> {
        let Problem {
            y,
            atoms,
            missing,
            metric,
            gram,
            scores,
        } = problem;
        let (count, spike) = (atoms.len(), metric.precisions().0);
        for vector in [&mut self.gradient, &mut self.direction, &mut self.curvature] {
            buffer::refill(vector, count + missing.len(), 0.0)?;
        }
        gather(atoms, missing, scores, &mut self.gradient);
        let mut before = f64::INFINITY;
        for _ in 0..MOST_FILLINGS {
            let scaled = &mut self.curvature;
            scaled.copy_from_slice(&self.gradient);
            dense::solve(gram, &mut scaled[..count]);
            scaled[count..].iter_mut().for_each(|x| *x /= spike);
            let slope = reduce::dot(scaled, &self.gradient);
            if slope < FILLED {
                break;
            }
            for (direction, scaled) in self.direction.iter_mut().zip(&*scaled) {
                *direction = scaled + slope / before * *direction;
            }
            before = slope;

            let (sizes, fills) = self.direction.split_at(count);
            buffer::refill(&mut self.signal, y.len(), 0.0)?;
            missing
                .iter()
                .zip(fills)
                .for_each(|(&t, &fill)| self.signal[t] = fill);
            atoms
                .iter()
                .zip(sizes)
                .for_each(|(atom, &size)| atom.shape.add_to(&mut self.signal, 0, size));
            metric.cosine.analyse(&mut self.signal);
            metric.score_bends(&mut self.signal);
            gather(atoms, missing, &self.signal, &mut self.curvature);
            let length = slope / reduce::dot(&self.curvature, &self.direction);
            if !(length > 0.0 && length.is_finite()) {
                break;
            }
            atoms
                .iter_mut()
                .zip(sizes)
                .for_each(|(atom, more)| atom.size += length * more);
            missing
                .iter()
                .zip(fills)
                .for_each(|(&t, fill)| y[t] -= length * fill);
            reduce::add_scaled(&mut self.gradient, -length, &self.curvature);
        }
        Ok(())
    }
}

/// The products of a signal with each atom, and then with each missing sample.
fn gather(atoms: &[Atom], missing: &[usize], scores: &[f64], products: &mut [f64]) {
    let of_atoms = atoms.iter().map(|atom| score(scores, &atom.bends));
    let all = of_atoms.chain(missing.iter().map(|&t| sample_score(scores, t)));
    products
        .iter_mut()
        .zip(all)
        .for_each(|(to, product)| *to = product);
}
